# SPDX-License-Identifier: GPL-3.0-or-later
"""`emscan calibrate` and `emscan check`."""

from pathlib import Path

import numpy as np
import pytest
from program import ROOT, document, run, station
from servers import free_port


def test_a_recorded_tone_and_recorded_noise_give_their_known_values():
    noise = np.random.default_rng(1).standard_normal(1_000_000).view(complex) * np.sqrt(0.5e-6)
    tone = 0.1 * np.exp(2j * np.pi * 0.10037 * np.arange(noise.size))
    noise.astype("c8").tofile("load.cf32")
    (noise + tone).astype("c8").tofile("tone.cf32")
    common = ("--rate", "1M", "--center", "1000M", "--gain", 30, "--out", "cal.csv")
    scale = document("calibrate", "tone.cf32", "--tone", "1000.1M", "--power", -65, *common)
    assert scale["full_scale_dbm"] == pytest.approx(-45, abs=0.02)
    assert scale["frequency_error_ppm"] == pytest.approx(0.37, abs=0.01)
    floor = document("calibrate", "load.cf32", "--terminated", *common)
    assert floor["noise_dbm_per_hz"] == pytest.approx(-120 - 45, abs=0.05)

    table = Path("cal.csv").read_text()
    assert "no tone" in run("calibrate", "load.cf32", "--tone", "1000.1M", "--power", -65, *common,
                            status=1).stderr
    assert Path("cal.csv").read_text() == table


@pytest.mark.parametrize("figure_db, verdict", [(6, "ok"), (22, "warning")])
def test_a_station_is_calibrated_checked_and_then_surveys_in_dbm(figure_db, verdict):
    sections = {"scene": {"full_scale_dbm": -33, "noise_figure_db": figure_db, "emitter": []}}
    path = station(radio={"calibration": "cal.csv", "gain_db": 40}, **sections)
    assert "cal.csv" in run("survey", path, "--db", "c.db", status=2).stderr
    run("calibrate", path, "--tone", "1600M", "--power", -70)
    assert document("calibrate", path, "--terminated")["noise_figure_db"] == pytest.approx(
        figure_db, abs=0.1)

    checked = document("check", path)
    assert checked["noise_dbm_per_hz"] == pytest.approx(-173.975 + figure_db, abs=0.2)
    assert checked["checks"][-1]["status"] == verdict
    result = document("survey", path, "--db", "c.db")
    assert result["unit"] == "dBm"
    assert result["survey"]["receiver_noise_db"] == pytest.approx(
        result["summary"]["mean"]["average"], abs=0.1)

    path = station(radio={"calibration": "cal.csv", "gain_db": 30}, **sections)
    assert "gain of 40 dB" in run("survey", path, "--db", "c.db", status=2).stderr


def test_check_tries_every_device_though_some_fail():
    nobody = f"127.0.0.1:{free_port()}"
    path = station(rotator={"driver": "rotctld", "address": nobody},
                   switch={"driver": "tcp", "address": nobody}, site={"position": "gpsd"},
                   gps={"address": nobody, "fix_timeout_s": 0.5})
    checks = {each["part"]: each for each in document("check", path, status=1)["checks"]}
    assert {part: each["status"] for part, each in checks.items()} == {
        "rotator": "failed", "switch": "failed", "position": "failed", "radio": "ok",
        "sensitivity": "warning"}
    assert "is rotctld running" in checks["rotator"]["text"]
    assert "is gpsd running" in checks["position"]["text"]
    assert "dBFS/Hz" in checks["sensitivity"]["text"]


@pytest.mark.parametrize("name", ["b200", "rtlsdr", "hackrf"])
def test_a_hardware_example_runs_once_its_drivers_say_sim(name):
    text = (ROOT / "examples" / f"{name}.toml").read_text()
    for driver in ("uhd", "soapy", "rotctld", "manual", "serial"):
        text = text.replace(f'driver = "{driver}"', 'driver = "sim"')
    Path("s.toml").write_text(text.replace('"gpsd"', '"0, 0"'))
    assert document("check", "s.toml")["ok"]
