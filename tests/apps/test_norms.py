# SPDX-License-Identifier: GPL-3.0-or-later
"""`loss`, and norms and fixes from tables."""

import json
import math
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
from gnuradio import emscan
from program import document, run


def loss_db(*words):
    return document("loss", *words)["loss_db"]


def test_losses_agree_with_their_textbook_forms():
    assert loss_db("free-space", "--freq", "1G", "--distance", 1) == pytest.approx(92.448, abs=0.001)
    # Hata's own formula for a small city, from which the extended one differs by its rounding.
    log_f = math.log10(900)
    hata = (69.55 + 26.16 * log_f - 13.82 * math.log10(50) - (1.1 * log_f - 0.7) * 1.5 + 1.56 * log_f - 0.8
            + (44.9 - 6.55 * math.log10(50)) * math.log10(5))
    path = ["hata", "--freq", "900M", "--distance", 5, "--tx-height", 50, "--rx-height", 1.5]
    assert loss_db(*path, "--area", "urban") == pytest.approx(hata, abs=0.2)
    assert loss_db(*path) == pytest.approx(hata - 2 * math.log10(900 / 28)**2 - 5.4, abs=0.2)


@pytest.mark.parametrize("words, key, printed, rounding", [
    ("building --freq 300G", "loss_db", 27.7, 0.1), ("building --freq 300G --efficient", "loss_db", 73, 0.5),
    ("clutter --freq 300G --distance 5 --edition 0", "loss_db", 47, 0.5),
    ("clutter --freq 300G --elevation 12", "loss_db", 16, 0.5),
    ("f699 --freq 300G --gain 24 --angle 21", "gain_dbi", 10.8, 0.05),
    ("F.1245 --freq 300G --gain 50 --angle 90", "gain_dbi", -13, 0.005),
    ("f1245 --freq 300G --gain 24 --angle 90", "gain_dbi", -7.07, 0.01)])
def test_figures_that_sm2450_prints_come_out_and_are_called_extrapolated(words, key, printed, rounding):
    result = run("loss", *words.split(), "--json")
    assert json.loads(result.stdout)[key] == pytest.approx(printed, abs=rounding)
    assert "extrapolated" in result.stderr


@pytest.mark.parametrize("kind, gain_dbi", [("rs1813", 55), ("gaussian", 30)])
def test_a_pattern_radiates_about_what_it_is_fed(kind, gain_dbi):
    angles = np.geomspace(1e-5, np.pi, 20000)
    gain = 10**(emscan.propagation.pattern(kind, gain_dbi).gain_dbi(np.degrees(angles)) / 10)
    assert np.trapz(gain * np.sin(angles), angles) / 2 == pytest.approx(1, abs=0.3)


def test_python_takes_arrays_and_warns():
    freqs_hz = np.array([[22e9, 60e9], [183e9, 301e9]])
    losses = emscan.propagation.gas_path().loss_db(freqs_hz)
    assert losses[1, 1] == pytest.approx(loss_db("gas", "--freq", "301G", "--elevation", 90))
    assert losses[0, 1] > 100 > 1 > losses[0, 0]
    with pytest.warns(RuntimeWarning, match="extrapolated"):
        assert emscan.propagation.hata_db([9e8, 5e9], 1e3).shape == (2,)


@pytest.mark.parametrize("words, cause", [
    ("hata --freq 1G", "--distance"), ("p1546 --freq 1G --distance 5", "--p1546-table"), ("hatta --freq 1G", "hata"),
    ("free-space --freq 1G --distance 5 --elevation 3", "no meaning"), ("gas --freq 1G --elevation -5", "ground"),
    ("building --freq 1G --percent 100", "100")])
def test_loss_names_what_is_wrong(words, cause):
    assert cause in run("loss", *words.split(), status=2).stderr


def survey(site, azimuth_deg, unit="dbm"):
    """One emitter, at -50 in a beam of 30 degrees."""
    levels = [(az, max(-100, -50 - 12 * (((az - azimuth_deg + 180) % 360 - 180) / 30)**2)) for az in range(0, 360, 10)]
    Path("t.csv").write_text(f"azimuth,peak_{unit},mean_{unit},noise_{unit}\n"
                             + "".join(f"{az},{level},-110,-111\n" for az, level in levels))
    run("import", "t.csv", "--db", "c.db", "--site", site, "--beamwidth", 30)


def test_tables_from_two_sites_give_a_verdict_a_fix_and_maps():
    name = "<b>&</script>"
    Path("l.csv").write_text(f"name,lat,lon,freq_mhz,eirp_dbw,height_m\n{name},0.1,0.1,1000,0,10\n")
    survey("0,0.2", 315)
    survey("0,0", 45)
    flags = ["--db", "c.db", "--transmitters", "l.csv", "--model", "free-space", "--antenna-gain", 10]
    found = document("analyze", *flags)
    [violation], [fix] = found["violations"], found["fixes"]
    assert (violation["kind"], violation["stations"], violation["fix"]) == ("overpowered", [name], 0)
    assert violation["excess_db"] == pytest.approx(-50.3 - (40 - 92.45 - 20 * math.log10(15.69)), abs=0.2)
    assert [fix["lat_deg"], fix["lon_deg"]] == pytest.approx([0.1007, 0.1], abs=0.001)
    assert document("analyze", *flags, "--protection", 30)["violations"] == []

    run("export", *flags, "--format", "kml", "--out", "m.kml")
    assert any(name in each.text for each in ElementTree.parse("m.kml").iterfind(".//{*}name"))
    run("report", *flags, "--out", "r", "--tiles", "none")
    assert name not in Path("r/index.html").read_text()


def test_uncalibrated_levels_get_no_verdict():
    Path("l.csv").write_text("lat,lon,freq_mhz,eirp_dbw\n0.1,0.1,1000,0\n")
    survey("0,0", 45, "db")
    result = run("analyze", "--db", "c.db", "--transmitters", "l.csv", "--json")
    found = json.loads(result.stdout)
    assert (found["violations"], {each["verdict"] for each in found["directions"]}) == ([], {None})
    assert "not calibrated" in result.stderr
