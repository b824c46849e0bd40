# SPDX-License-Identifier: GPL-3.0-or-later
"""`emscan track` on the simulator."""

import json
import signal
from pathlib import Path

import numpy as np
import pytest
from orbits import SITE, apart_deg, sight, tle, unix, write_sets
from program import Running, document, query, run, spectra, station

START = "2022-01-20T12:00:00Z"
SETS = {"LOW": tle(1), "HIGH": tle(2, anomaly=350, node=104)}
BEACON = {"sat": "LOW", "freq": "1600M", "power_dbm": -110}


def track_station(satellite=({"sat": "LOW", "freq": "1600M"},), track=(), scene=(), **sections):
    write_sets(**SETS)
    return station(site={"position": SITE}, satellite=list(satellite),
                   track={"elements": "sats.tle", "interval_s": 20, **dict(track)},
                   scene={"start": START, "emitter": [BEACON], **dict(scene)}, **sections)


def test_a_pass_is_stored_with_its_times_its_pointing_and_its_doppler():
    path = track_station(rotator={"max_elevation_deg": 180, "north_offset_deg": 20},
                         track={"park": "180, 90"})
    assert "Parked" in run("track", path, "--db", "c.db", "--passes", 2).stderr
    result = document("analyze", "--db", "c.db")
    points = result["directions"]
    azimuths, elevations, _, rates = sight(SETS["LOW"], np.array([unix(p["time"]) for p in points]))
    measured = [[p[key] for p in points] for key in ("azimuth_deg", "elevation_deg")]
    assert len(points) > 15 and elevations[0] < 0.1 and elevations[-1] < 2
    assert apart_deg(measured, (azimuths, elevations)).max() < 4
    assert [p["peak_hz"] for p in points] == pytest.approx(1600e6 * (1 - rates / 299792458), abs=600)
    assert result["pass"]["heard"] == len(points) and not result["pass"]["emissions"]
    assert result["pass"]["signal_db"] == pytest.approx(-110 + 12 + 40, abs=0.3)

    run("report", "--db", "c.db", "--out", "r", "--at", points[3]["time"])
    assert len(list(Path("r/figures").glob("spectrum-*.svg"))) == 4
    assert "the pass ran from" in run("report", "--db", "c.db", "--out", "r", "--at", START, status=2).stderr


def test_priorities_decide_and_the_run_keeps_to_its_plan():
    path = track_station([{"sat": "LOW"}, {"sat": 2, "priority": 5}], track={"interval_s": 60})
    planned = document("track", path, "--plan", "--hours", 8)["passes"]
    whole = document("passes", "--elements", "sats.tle", "--sat", 2, "--site", SITE, "--from", START,
                     "--hours", 8)["passes"]
    assert [unix(p["start"]) for p in planned if p["sat"] == 2] == pytest.approx(
        [unix(p["aos"]) for p in whole], abs=0.01)
    assert all(unix(a["end"]) + 60 < unix(b["start"]) for a, b in zip(planned, planned[1:]))
    assert {p["sat"] for p in planned} == {1, 2}

    run("track", path, "--db", "c.db", "--hours", 8)
    stored = query("SELECT sat, start_ns FROM pass")
    assert [row["sat"] for row in stored] == [p["sat"] for p in planned]
    assert [row["start_ns"] / 1e9 for row in stored] == pytest.approx([unix(p["start"]) for p in planned], abs=0.01)


def first_rise():
    write_sets(**SETS)
    return document("passes", "--elements", "sats.tle", "--sat", 1, "--site", SITE, "--from", START,
                    "--min-elevation", 10)["passes"][0]["aos"]


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_it_picks_a_pass_up_after_a_restart(how):
    path = track_station(scene={"start": first_rise(), "speed": 200})
    with Running("track", path, "--db", "c.db") as job:
        job.until("[5/")
        job.process.send_signal(how)
        assert job.finish(20) == (-9 if how == signal.SIGKILL else 0)
    before = query("SELECT * FROM measurement")
    run("track", path, "--db", "c.db", "--passes", 1)
    after = query("SELECT * FROM measurement")
    assert after[:len(before)] == before and len(after) > len(before) + 5
    assert {row["survey_id"] for row in after} == {1}
    assert np.diff([row["time_ns"] for row in after]).max() < 21e9


def test_new_elements_are_taken_and_bad_ones_are_not():
    path = track_station(scene={"speed": 1, "emitter": []}, track={"min_elevation_deg": 30})
    with Running("track", path, "--db", "c.db") as job:
        job.until("Next: LOW (1)")
        Path("sats.tle").write_text("Invalid query")
        job.until("The elements from before are kept")
        write_sets("new.tle", RENAMED=tle(1, node=200))
        Path("new.tle").rename("sats.tle")
        job.until("Next: RENAMED (1)")
    times = [line.split(" at ")[1] for line in job.log.splitlines() if line.startswith("Next")]
    assert len(set(times)) == 2


def test_a_pass_is_recorded_without_a_gap():
    sections = {"radio": {"rate": "100k"}, "scan": {"band": "1599.965M:1600.035M"}}
    path = track_station(track={"record": "passes", "min_elevation_deg": 10, "interval_s": 10},
                         scene={"start": first_rise()}, **sections)
    run("track", path, "--db", "c.db", "--hours", 0.02)
    [meta] = Path("passes").glob("1_*.sigmf-meta")
    assert len(json.loads(meta.read_text())["captures"]) == 1
    lines = spectra(meta, "--fft", 4096, "--overlap", 0, "--average", 10)
    assert 69 < lines[-1]["offset_s"] < 73
    rates = sight(SETS["LOW"], np.array([unix(line["time"]) + 0.2 for line in lines[-20:-1]]))[3]
    assert [line["peak_hz"] for line in lines[-20:-1]] == pytest.approx(1600e6 * (1 - rates / 299792458), abs=30)


def test_what_tracking_needs_is_said():
    assert "names no satellite" in run("track", station(), "--db", "c.db", status=2).stderr
    assert "no satellite" in run("track", track_station([{"sat": 7}]), "--db", "c.db", status=2).stderr
    wide = track_station(track={"record": "passes"}, scan={"band": "1599M:1601M"})
    assert "while it is recorded" in run("track", wide, "--db", "c.db", status=2).stderr


def test_the_sky_demo_shows_the_satellite_and_a_ground_interferer():
    result = document("demo", "sky", "--out", "d")
    track, truth = result["pass"], result["truth"]
    assert track["sat"] == 32393 and track["heard"] == len(result["directions"]) > 100
    assert track["signal_db"] == pytest.approx(truth[0]["power_dbm"] + 24, abs=0.5)
    [found] = track["emissions"]
    assert found["from_ground"] and found["freq_hz"] == pytest.approx(truth[1]["freq_hz"], abs=50e3)
    assert apart_deg((found["azimuth_deg"], found["elevation_deg"]), (truth[1]["azimuth_deg"], 1)) < 4
    for name in ("sky", "levels-time", "hemisphere", "spectrum-3"):
        assert Path(f"d/figures/{name}.png").exists()
