# SPDX-License-Identifier: GPL-3.0-or-later
"""The computer's clock is set while a live station works."""

import os
from pathlib import Path
from unittest import mock

from clock import Clock
from orbits import SITE, tle, unix, write_sets
from program import Running, document, query, station
from servers import FastRotator, line_server, needs, needs_soapy

pytestmark = [needs("faketime"), needs_soapy]


def start(clock, command, address):
    write_sets(X=tle())
    path = station(site={"position": SITE}, rotator={"driver": "rotctld", "address": address},
                   radio={"driver": "soapy", "args": f"driver=emscan_scene,station={Path.cwd()}/station.toml"},
                   scan={"step_deg": 60}, satellite=[{"sat": "X"}], track={"elements": "sats.tle", "interval_s": 1})
    with mock.patch.dict(os.environ, clock.environment):
        return Running(command, path, "--db", "c.db")


def test_a_survey_does_not_wait_for_a_time_that_was_taken_back():
    clock = Clock()
    with line_server(FastRotator()) as address, start(clock, "survey", address) as job:
        job.until("[2/6]")
        clock.set(clock.now() - 86400)
        assert job.finish(90) == 0, job.log
    times = [row["time_ns"] for row in query("SELECT time_ns FROM measurement ORDER BY step")]
    assert len(times) == 6 and times[-1] < times[0] - 86000e9


def test_a_track_plans_again_and_measures_the_same_moments_apart():
    passes = document("passes", "--elements", write_sets(X=tle()), "--site", SITE, "--from", "2022-01-21")["passes"]
    top_s = unix(passes[1]["tca"])
    clock = Clock()
    clock.set(top_s)
    with line_server(FastRotator()) as address, start(clock, "track", address) as job:
        job.until("[6/")
        clock.set(top_s - 2)
        job.until("the clock was set")
        job.until("[6/")
    assert "cannot store" not in job.log
    assert len(query("SELECT * FROM pass")) == 2
