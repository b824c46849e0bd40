# SPDX-License-Identifier: GPL-3.0-or-later
"""Rotators: the real rotctld, and scripted ones with the faults that users have met."""

import itertools
import os
import random
import re
import signal
import time

import pytest
from program import Running, angle_between, document, query, run, station, wait_for
from servers import FastRotator, Rotctld, free_port, line_server, needs


def station_with(address, scan=None, **rotator):
    return station(rotator={"driver": "rotctld", "address": address, **rotator},
                   scan=scan or {"step_deg": 120})


def azimuths(mast, scan=None, **rotator):
    with line_server(mast) as address:
        result = document("survey", station_with(address, scan, **rotator), "--db", "c.db")
    return [each["azimuth_deg"] for each in result["directions"]]


@needs("rotctld")
@pytest.mark.parametrize("limits", ["min_az=0,max_az=360", "min_az=-180,max_az=180"])
def test_the_real_daemon_with_a_north_offset(limits):
    with Rotctld(limits) as daemon:
        path = station_with(daemon.address, {"step_deg": 6, "start_deg": 354, "span_deg": 12},
                            north_offset_deg=-7)
        assert limits.split(",")[0].replace("min_az=", "azimuth ") in run("check", path).stdout
        result = document("survey", path, "--db", "c.db")
        assert daemon.azimuth_deg() == 13
    assert [each["azimuth_deg"] for each in result["directions"]] == [354, 0, 6]


@needs("rotctld")
def test_the_real_daemon_is_stopped_on_exit():
    with Rotctld() as daemon:
        with Running("survey", station_with(daemon.address), "--db", "c.db") as job:
            wait_for(lambda: daemon.azimuth_deg() > 2)
            job.process.send_signal(signal.SIGINT)
            assert job.finish(15) == 1
        readings = {daemon.azimuth_deg() for _ in range(10) if not time.sleep(0.03)}
    assert len(readings) == 1 and readings.pop() < 100


@pytest.mark.parametrize("limits, start_deg, targets", [
    ((0, 360), 0, [0, 120, 240]), ((-180, 180), 0, [0, 120, -120]),
    ((0, 450), 200, [200, 320, 440])])
def test_each_range_of_azimuth(limits, start_deg, targets):
    mast = FastRotator(*limits)
    found = azimuths(mast, {"step_deg": 120, "start_deg": start_deg})
    assert found == [target % 360 for target in targets]
    assert mast.targets() == targets  # once each, to spare the relays
    assert all(re.fullmatch(r"\+P -?\d+\.\d\d \d+\.\d\d\n", line)
               for line in mast.lines if line.startswith("+P"))
    assert mast.lines[-1] == "+S\n"


def test_readings_in_another_turn_with_a_comma_and_a_bias_are_stored_as_measured():
    class Odd(FastRotator):
        def reading(self):
            return f"Azimuth: {self.azimuth_deg - 359:.2f}\nElevation: 0\nRPRT 0\n".replace(".", ",")

    assert azimuths(Odd()) == [1, 121, 241]


def test_an_error_in_place_of_a_position_is_shown_and_outlasted():
    class Flaky(FastRotator):
        polls = itertools.count()

        def reading(self):
            return "get_pos:\nRPRT -5\n" if next(self.polls) in (3, 4, 9) else super().reading()

    with line_server(Flaky()) as address:
        assert "RPRT -5" in run("survey", station_with(address), "--db", "c.db").stderr
    assert [row["azimuth_deg"] for row in query("SELECT * FROM measurement")] == [0, 120, 240]


@pytest.mark.parametrize("seed", range(4))
def test_garbled_replies_never_give_a_wrong_direction(seed):
    draw = random.Random(seed)
    junk = ["inf", "-inf", "nan", "1e308", "-1e308", "", "\0", "\r", "-", "9" * 400, "0x78", "12 0", "é", "x" * 9000]

    class Garbled(FastRotator):
        polls = itertools.count()

        def reading(self):
            if next(self.polls) % 4 != 3:
                return super().reading()
            azimuth, elevation = (draw.choice([value, *junk]) for value in (self.azimuth_deg, 0))
            return f"Azimuth: {azimuth}\nElevation: {elevation}\nRPRT 0\n"

    assert azimuths(Garbled()) == [0, 120, 240]
    assert {row["elevation_deg"] for row in query("SELECT * FROM measurement")} == {0}


def test_a_late_reply_is_not_paired_with_the_next_command():
    class Slow(FastRotator):
        polls = itertools.count()

        def reading(self):
            poll, reply = next(self.polls), super().reading()
            time.sleep({2: 0.9, 6: 5.5}.get(poll, 0))
            return reply

    mast = Slow()
    assert azimuths(mast) == [0, 120, 240]
    assert mast.lines.count("+p\n") > 7


def test_a_rotator_without_feedback_is_never_polled():
    class Blind(FastRotator):
        def reading(self):
            return "RPRT -11\n"

    with line_server(Blind()) as address:
        assert "feedback = false" in run("survey", station_with(address), "--db", "c.db",
                                         status=1).stderr
    mast = Blind()
    assert azimuths(mast, feedback=False, speed_deg_per_s=400) == [0, 120, 240]
    assert "+p\n" not in mast.lines


def test_a_rotator_that_stops_short_is_sent_its_target_again_despite_glitches():
    class Forgetful(FastRotator):
        polls = itertools.count()

        def accept(self, target_deg):
            is_first = self.targets().count(target_deg) == 1
            return super().accept(target_deg - 30 if is_first and target_deg else target_deg)

        def reading(self):
            is_glitch = next(self.polls) % 5 == 4
            return "Azimuth: 120\nElevation: 0\nRPRT 0\n" if is_glitch else super().reading()

    mast = Forgetful()
    assert azimuths(mast, stall_timeout_s=2) == [0, 120, 240]
    assert mast.targets().count(120) >= 2


def test_a_stall_is_reported_and_the_rotator_stopped():
    class Snagged(FastRotator):
        def accept(self, target_deg):
            return super().accept(min(target_deg, 70))

    mast = Snagged()
    with line_server(mast) as address:
        result = run("survey", station_with(address, stall_timeout_s=1), "--db", "c.db", status=1)
    assert "stalled at azimuth 70.0" in result.stderr and "+S\n" in mast.lines
    assert len(query("SELECT * FROM measurement")) == 1


@pytest.mark.parametrize("mast, scan, words", [
    (FastRotator(0, 200), None, "azimuth 240 is out of reach"),
    (FastRotator(kind="Az"), {"pattern": "hemisphere"}, "azimuth only")])
def test_a_scan_out_of_reach_is_refused_before_it_starts(mast, scan, words):
    with line_server(mast) as address:
        assert words in run("survey", station_with(address, scan), "--db", "c.db", status=1).stderr
    assert not mast.targets() and not os.path.exists("c.db")


def test_an_absent_daemon_is_named():
    path = station_with(f"127.0.0.1:{free_port()}")
    assert "is rotctld running" in run("survey", path, "--db", "c.db", status=1).stderr


def test_an_operator_is_prompted_and_may_type_the_angle():
    path = station(rotator={"driver": "manual"}, scan={"step_deg": 90})
    result = run("survey", path, "--db", "c.db", typed="\nninety\n92,5 3\n", status=1)
    assert "azimuth 90.0" in result.stderr and '"ninety" is not' in result.stderr
    found = document("survey", path, "--db", "c.db", "--resume", typed="181\r\n\n")["directions"]
    assert all(angle_between(each["azimuth_deg"], wanted) == 0
               for each, wanted in zip(found, [0, 92.5, 181, 270], strict=True))
    assert found[1]["elevation_deg"] == 3
