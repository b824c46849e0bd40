# SPDX-License-Identifier: GPL-3.0-or-later
"""The real gr-soapy, gr-uhd and gr-zeromq blocks, on a driver that serves a scene."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, gr, zeromq
from graphs import running
from program import EMSCAN, ROOT, Running, document, query, run, station
from servers import needs, needs_soapy

pytestmark = needs_soapy
CARRIER = {"freq": "1410.3M", "azimuth_deg": 0, "power_dbm": -100}
TWO_PORTS = [{"name": "horn", "gain_dbi": 12, "port": "RX1"}, {"name": "whip", "port": "RX2"}]


def radio_station(args="", radio=(), scene=(), scan=(), **sections):
    """The rotator is simulated and unseen by the driver, so the antenna keeps facing north."""
    here = Path.cwd()
    args = f"driver=emscan_scene,station={here}/station.toml,log={here}/log,faults={here}{args}"
    return station(radio={"driver": "soapy", "args": args, "rate": "1M", "gain_db": 30,
                          **dict(radio)},
                   rotator={"driver": "sim", "speed_deg_per_s": 1000, "settle_s": 0.1},
                   scene={"emitter": [CARRIER], **dict(scene)},
                   scan={"band": "1410M:1412M", "window": "flattop", "step_deg": 180,
                         **dict(scan)}, **sections)


def lines_hz(row):
    """The frequencies of the lines in a stored spectrum."""
    power = np.frombuffer(row["average"], "f4")
    bins = np.flatnonzero(power > max(10 * np.median(power), power.max() / 1e3))
    groups = np.split(bins, np.flatnonzero(np.diff(bins) > 1) + 1)
    return [row["low_hz"] + row["bin_hz"] * group.mean() for group in groups]


@pytest.mark.parametrize("settle_s, is_clean", [(0.2, True), (0, False)])
def test_stale_samples_after_an_untagged_retune_make_no_ghost(settle_s, is_clean):
    path = radio_station(radio={"settle_s": settle_s, "avoid_dc": False},
                         scene={"latency_s": 0.12})
    run("survey", path, "--db", "c.db")
    found = lines_hz(query("SELECT * FROM measurement")[0])
    assert (found == pytest.approx([1410.3e6], abs=1000)) == is_clean


def test_the_axis_comes_from_the_rate_and_frequency_read_back():
    result = run("survey", radio_station(radio={"rate": "2.56M"}), "--db", "c.db")
    assert "runs at 2.564103 MHz" in result.stderr and "emscan_scene simulated" in result.stderr
    row = query("SELECT * FROM measurement")[0]
    assert row["bin_hz"] == pytest.approx(100e6 / 39 / 1024)
    assert lines_hz(row) == pytest.approx([1410.3e6], abs=row["bin_hz"])
    assert (row["peak_db"], row["missing_bins"]) == (pytest.approx(-48, abs=0.05), 0)


def test_overflows_are_counted_and_their_dwells_repeated():
    path = radio_station(",overflow_every_s=0.33", scan={"average": 200, "attempts": 20})
    Path("timeout").touch()
    run("survey", path, "--db", "c.db")
    rows = query("SELECT * FROM measurement")
    assert sum(row["overflows"] for row in rows) >= sum(row["repeats"] for row in rows) > 0
    assert [(row["gaps"], row["frames"]) for row in rows] == 2 * [(0, 200)]


def test_a_radio_that_always_overflows_is_still_measured_and_flagged():
    path = radio_station(",overflow_every_s=0.02", scan={"band": "1410.2M:1410.4M", "average": 200})
    result = document("survey", path, "--db", "c.db")
    assert result["directions"][0]["peak_db"] == pytest.approx(-48, abs=0.05)
    assert "overflows" in result["warnings"][-1]


def test_a_silent_radio_is_opened_again_even_if_it_is_away_at_first():
    path = radio_station(radio={"silence_timeout_s": 1}, scan={"step_deg": 120})
    with Running("survey", path, "--db", "c.db") as job:
        job.until("[1/3]")
        Path("absent").touch()
        Path("silent").touch()
        assert job.finish() == 0, job.log
    assert "sent no samples" in job.log and "no such device" in job.log
    assert Path("log").read_text().count("open") == 2
    assert [row["step"] for row in query("SELECT * FROM measurement")] == [0, 1, 2]


def test_a_radio_that_stays_silent_ends_the_survey():
    path = radio_station(radio={"silence_timeout_s": 0.5, "restarts": 0})
    Path("silent").touch()
    assert "sent no samples" in run("survey", path, "--db", "c.db", status=1).stderr


@pytest.mark.parametrize("sections, words", [
    ({"scan": {"band": "2400M:2400.1M"}}, "within its range"),
    ({"radio": {"rate": "50M"}}, "cannot open the soapy radio"),
    ({"antenna": [{"port": "TX"}]}, "RX1, RX2"),
    ({"antenna": [{"port": 1}], "switch": {"driver": "gpio", "mask": 1, "bank": "J5"}}, "FP0"),
])
def test_what_the_radio_cannot_do_is_said_and_nothing_is_stored(sections, words):
    result = run("survey", radio_station(**sections), "--db", "c.db", status=1)
    assert words in result.stderr
    assert not Path("c.db").exists() or not query("SELECT * FROM measurement")


GPIO = {"switch": {"driver": "gpio", "mask": 3},
        "antenna": [{**TWO_PORTS[0], "port": 1}, {**TWO_PORTS[1], "port": 2}]}
SWITCHES = [({"antenna": TWO_PORTS}, ["antenna RX2", "antenna RX1"]),
            (GPIO, ["gpio_dir FP0 3 3", "gpio FP0 2 3", "gpio FP0 1 3"])]


def assert_switched(result, calls):
    assert result["references"][0]["peak_db"] == pytest.approx(-60, abs=0.05)
    assert result["directions"][0]["peak_db"] == pytest.approx(-48, abs=0.05)
    assert result["directions"][0]["peak_hz"] == pytest.approx(1410.3e6, abs=2000)
    assert re.findall("^(?:antenna|gpio).*", Path("log").read_text(), re.M)[-len(calls):] == calls


@pytest.mark.parametrize("sections, calls", SWITCHES, ids=["ports", "gpio"])
def test_antennas_are_switched_through_soapy(sections, calls):
    assert_switched(document("survey", radio_station(**sections), "--db", "c.db"), calls)


def test_calibration_through_the_radio():
    path = radio_station(antenna=[{"gain_dbi": 0}], scene={"full_scale_dbm": -37.5})
    result = document("calibrate", path, "--tone", "1410.3M", "--power", -100, "--out", "cal.csv")
    assert result["full_scale_dbm"] == pytest.approx(-37.5, abs=0.05)


def without_network(*words, status=0):
    """UHD is run where there is no network for it to search."""
    if not list(Path("/usr/lib").glob("**/uhd/modules/libsoapySupport.so")):
        pytest.skip("uhd-soapysdr is not installed")
    if subprocess.run(["unshare", "-rn", "true"], capture_output=True).returncode != 0:
        pytest.skip("network namespaces are not allowed here")
    result = subprocess.run(["unshare", "-rn", *words], capture_output=True, text=True, timeout=60)
    assert result.returncode == status, result.stdout + result.stderr
    return result


@needs("unshare")
def test_a_survey_through_uhd():
    sections, calls = SWITCHES[0]
    path = radio_station(",type=soapy", radio={"driver": "uhd"}, **sections)
    result = without_network(EMSCAN, "survey", path, "--db", "c.db", "--json")
    assert_switched(json.loads(result.stdout), calls)


@needs("unshare")
def test_an_exception_from_uhd_is_reported_and_hangs_nothing():
    # UHD 4.3 refuses to set up the GPIO pins of a device that it reaches through SoapySDR.
    path = radio_station(",type=soapy", radio={"driver": "uhd"}, **GPIO)
    result = without_network(EMSCAN, "survey", path, "--db", "c.db", status=1)
    assert re.search("radio: .*FP0/CTRL.* 0 of 3 steps", result.stderr)


@needs("unshare")
@pytest.mark.parametrize("kind, switch, ports", [("soapy", "soapy-gpio", ["1", "2"]),
                                                 ("soapy", "radio", ["RX1", "RX2"]),
                                                 ("uhd", "radio", ["RX1", "RX2"])])
def test_the_stock_sources_take_our_commands(kind, switch, ports):
    path = radio_station(**SWITCHES[switch != "radio"][0])
    output = without_network(sys.executable, ROOT / "tests" / "support" / "stock_source.py", kind,
                             f"driver=emscan_scene,station={path}", switch, *ports).stdout
    assert "error" not in output.lower()
    assert json.loads(output.splitlines()[-1]) == pytest.approx([-60, -48, -48], abs=0.05)


@pytest.mark.parametrize("sink, args", [(zeromq.pub_sink, ""), (zeromq.push_sink, "pull, tags")])
def test_a_remote_radio_through_zeromq(sink, args):
    graph = gr.top_block()
    remote = sink(gr.sizeof_gr_complex, 1, "tcp://127.0.0.1:*", 100, "tags" in args)
    graph.connect(blocks.vector_source_c([0.1, 0.1j, -0.1, -0.1j], True),
                  blocks.throttle(gr.sizeof_gr_complex, 1e6), remote)
    sections = {"radio": {"driver": "zmq", "address": remote.last_endpoint(), "args": args,
                          "center": "1600M"},
                "rotator": {"driver": "sim", "speed_deg_per_s": 1000}}
    with running(graph):
        path = station(scan={"band": "1599.7M:1600.3M", "step_deg": 180}, **sections)
        facing = document("survey", path, "--db", "c.db")["directions"][0]
        wide = station(scan={"band": "L1"}, **sections)
        assert "cannot be tuned" in run("survey", wide, "--db", "c.db", status=2).stderr
    assert (facing["peak_hz"], facing["peak_db"]) == pytest.approx((1600.25e6, -20), abs=0.01)
