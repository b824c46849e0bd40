# SPDX-License-Identifier: GPL-3.0-or-later
"""`emscan survey` on the simulator."""

import resource
import signal
from pathlib import Path

import numpy as np
import pytest
from program import Running, angle_between, document, query, run, station

CARRIER = {"freq": "1600.05M", "azimuth_deg": 358, "power_dbm": -110}


def survey(**sections):
    return document("survey", station(**sections), "--db", "c.db")


def test_levels_follow_the_link_budget_in_each_unit():
    sections = {"scene": {"emitter": [CARRIER], "noise_figure_db": 5, "full_scale_dbm": -40},
                "antenna": [{"gain_dbi": 12, "beamwidth_deg": 30, "amplifier_db": 20,
                             "cable_loss_db": 3}]}
    for unit, calibration, power_db in (("dBFS", None, -110 + 12 + 17 + 40), ("dBm", -40, -98),
                                        ("dBuV/m", -40, -110 + 77.22 + 20 * np.log10(1600.05))):
        result = survey(radio={"calibration": calibration},
                        scan={"unit": unit if calibration else None}, **sections)
        [bearing] = result["bearings"]
        assert result["unit"] == unit
        assert bearing["power_db"] == pytest.approx(power_db, abs=0.3)
        assert angle_between(bearing["azimuth_deg"], 358) < 0.5


def test_a_station_with_no_scene_hears_the_example_emitters():
    found = survey(radio={"rate": "4M"}, scan={"band": "1599M:1601M", "fft": 4096, "average": 100})
    assert sorted(round(each["azimuth_deg"]) for each in found["bearings"]) == [67, 140, 212, 356]


def test_an_empty_scene_gives_no_bearing():
    result = survey(scene={"emitter": []})
    assert result["bearings"] == result["undirected"] == result["fixes"] == []
    assert result["summary"]["noise_corrected"]["average"] == pytest.approx(
        -173.975 + 5 + 40 + 10 * np.log10(1.5e6 / 1024), abs=0.1)


@pytest.mark.parametrize("pattern", ["hemisphere", "combined"])
def test_sky_scans_part_ground_from_sky(pattern):
    satellite = {"freq": "1599.95M", "azimuth_deg": 200, "elevation_deg": 52, "power_dbm": -115}
    result = survey(scan={"pattern": pattern, "sky_step_deg": 18},
                    scene={"emitter": [CARRIER, satellite]})
    ground, sky = result["bearings"]
    assert (ground["group"], sky["group"]) == ("ground", "sky")
    assert sky["elevation_deg"] == pytest.approx(52, abs=1)
    assert angle_between(sky["azimuth_deg"], 200) < 1.5
    assert sum(each["group"] == "ground" for each in result["directions"]) == (
        24 if pattern == "combined" else 20)
    assert result["groups"]["ground"]["peak"]["max"] > result["groups"]["sky"]["peak"]["max"]


def test_hops_have_no_seams_no_spike_and_no_stale_samples_but_keep_a_carrier_at_the_centre():
    # The filter droops well inside the part that is kept, and the radio retunes late.
    sections = {"scan": {"band": "1598.6M:1601.4M", "fft": 512, "average": 3000, "step_deg": 180}}
    scene = {"dc_spike_dbfs": -30, "flat_fraction": 0.65, "latency_s": 0.09}
    survey(scene={**scene, "emitter": []}, **sections)
    quiet_db = 10 * np.log10(np.frombuffer(query("SELECT * FROM measurement")[0]["average"], "f4"))
    smooth_db = np.convolve(quiet_db, np.ones(4) / 4, "valid")
    assert np.abs(smooth_db[4:] - smooth_db[:-4]).max() < 0.5
    assert quiet_db.max() < np.median(quiet_db) + 0.5

    hop_center_hz = 1598.6e6 + 179 * 1e6 / 512
    carrier = {"freq": hop_center_hz, "azimuth_deg": 0, "power_dbm": -120}
    facing = survey(scene={**scene, "emitter": [carrier]}, **sections)["directions"][0]
    assert (facing["peak_hz"], facing["peak_db"]) == pytest.approx((hop_center_hz, -68), abs=0.05)
    stored = np.frombuffer(query("SELECT * FROM measurement WHERE survey_id = 2")[0]["average"], "f4")
    assert np.count_nonzero(stored > 3 * np.median(stored)) == 3  # the carrier, once


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_survey_loses_nothing_and_resumes(how):
    with Running("survey", station(scene={"emitter": [CARRIER], "speed": 20}), "--db", "c.db") as job:
        job.until("[5/24]")
        job.process.send_signal(how)
        assert job.finish(20) == (-9 if how == signal.SIGKILL else 1)
    before = query("SELECT * FROM measurement")
    assert 24 > len(before) >= job.log.count("/24]") >= 5
    assert how == signal.SIGKILL or "--resume" in job.log
    assert "unfinished" in run("analyze", "--db", "c.db").stderr

    other = station("other.toml", scan={"step_deg": 10})
    assert "scan.step_deg" in run("survey", other, "--db", "c.db", "--resume", status=2).stderr
    for _ in range(2):
        result = document("survey", station(scene={"emitter": [CARRIER]}), "--db", "c.db", "--resume")
        after = query("SELECT * FROM measurement")
        assert after[:len(before)] == before
        assert [(row["survey_id"], row["step"]) for row in after] == [(1, i) for i in range(24)]
    assert np.all(np.diff([row["time_ns"] for row in after]) > 0)
    assert angle_between(result["bearings"][0]["azimuth_deg"], 358) < 1


def test_a_full_disk_ends_the_survey_with_what_was_stored():
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    result = run("survey", station(), "--db", "c.db", status=1, preexec_fn=limit_files)
    assert "cannot store a measurement" in result.stderr
    assert 24 > len(query("SELECT * FROM measurement")) == result.stderr.count("/24]") > 0
    assert document("survey", station(), "--db", "c.db", "--resume")["survey"]["complete"]


def test_clipping_is_repeated_counted_and_said():
    result = survey(scene={"emitter": [{**CARRIER, "power_dbm": -50}]}, scan={"step_deg": 180})
    facing, behind = result["directions"]
    assert facing["repeats"] == 2 and facing["clipped_samples"] > 1000
    assert behind["repeats"] == behind["clipped_samples"] == 0
    assert "lower the gain" in result["warnings"][-1]


def test_a_recording_stands_in_for_the_radio():
    # One second a step: 0.5 s to turn, 0.25 s to settle. Its level tells the time.
    levels = np.repeat(np.arange(1, 41, dtype=np.float32), 2500) / 100
    (levels * np.exp(0.5j * np.pi * np.arange(levels.size))).astype(np.complex64).tofile("r.cf32")
    sections = {"radio": {"driver": "file", "file": "r.cf32", "rate": "10k", "center": "1M"},
                "rotator": {"driver": "sim", "speed_deg_per_s": 180, "settle_s": 0.25}}
    scan = {"band": "997k:1003k", "fft": 100, "overlap": 0, "average": 25, "step_deg": 90}
    peaks_db = [each["peak_db"] for each in survey(scan=scan, **sections)["directions"]]
    assert peaks_db == pytest.approx(20 * np.log10([0.02, 0.06, 0.10, 0.14]), abs=0.01)
    too_long = station(scan={**scan, "average": 400}, **sections)
    assert "samples ended" in run("survey", too_long, "--db", "c.db", status=1).stderr


def test_a_bad_station_file_stores_nothing():
    result = run("survey", station(radio={"gain": 40}), "--db", "c.db", status=2)
    assert "radio.gain: unknown key; did you mean gain_db?" in result.stderr
    assert not Path("c.db").exists()


def test_a_baseline_shows_a_new_emitter_and_a_raised_floor():
    survey(scene={"emitter": []})
    survey(scene={"emitter": [CARRIER], "noise_figure_db": 8, "seed": 2})
    changes = document("analyze", "--db", "c.db", "--baseline", "c.db")["changes"]
    assert changes["noise_raised"] and changes["noise_change_db"] == pytest.approx(3, abs=0.15)
    assert [each["change"] for each in changes["emitters"]] == ["new"]
    assert "RISEN" in run("analyze", "--db", "c.db", "--baseline", "c.db").stdout
    run("report", "--db", "c.db", "--baseline", "c.db", "--out", "r")
    assert "Since the baseline" in Path("r/index.html").read_text()
