# SPDX-License-Identifier: GPL-3.0-or-later
"""`study` and `demo sharing`, against NumPy, link budgets and the report's printed values."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import emscan
from links import aggregates_dbm
from program import ROOT, document, run

EXAMPLES = ROOT / "examples" / "sharing"
LINKS = 'transmitter = [{ preset = "fixed" }]\nband = [{ preset = "296-306 GHz" }]\nstep = "5G"\n'


def write(text):
    Path("s.toml").write_text(text)
    return "s.toml"


def normal_within_30(random, shape):
    angles = random.normal(0, 10, shape)
    while (outside := abs(angles) > 30).any():
        angles[outside] = random.normal(0, 10, outside.sum())
    return angles


@pytest.mark.parametrize("sensor, scenario, elevations", [
    ("ICI", 1, lambda random, shape: random.uniform(-20, 20, shape)),
    ("TWICE", 4, normal_within_30),
    ("TWICE", 5, lambda random, shape: np.where(random.random(shape) < 0.02, random.uniform(20, 65, shape),
                                                random.uniform(-20, 20, shape)))])
def test_deployments_are_distributed_as_numpy_s(sensor, scenario, elevations):
    found = document("study", write(f'kind = "monte-carlo"\n{LINKS}sensor = [{{ preset = "{sensor}" }}]\n'
                                    f'scenario = [{{ preset = "scenario {scenario}" }}]\nruns = 300_000'))
    runs = 30_000
    theirs = aggregates_dbm(runs, int(found["aggregates"][0]["links"]), found["required"][0]["elevation_deg"],
                            elevations)
    points = [row for row in found["distributions"] if row["percent"] > 0.05]
    assert len(points) > 20
    for row in points:
        share = row["percent"] / 100
        assert np.mean(theirs > row["eirp_dbm"]) == pytest.approx(share, abs=4 * math.sqrt(share * (1 - share) / runs))


def test_a_seed_fixes_the_result_and_few_runs_are_called_few():
    text = f'kind = "monte-carlo"\n{LINKS}sensor = [{{ preset = "nadir" }}]\nruns = 1000\n'
    one = document("study", write(text), "--threads", 1)
    assert one == document("study", "s.toml", "--threads", 3)
    assert one["aggregates"][0]["eirp_high_dbm"] is None
    assert any("cannot resolve" in each for each in one["warnings"])
    assert one["aggregates"] != document("study", write(text + "seed = 2"))["aggregates"]


def test_a_population_table_sets_the_number_of_links():
    # 10,000 people on each square km, so that 200 of those hold 700 links.
    Path("p.csv").write_text("lat;lon;population\n" + "".join(
        f"{north / 221.15:.6f};{east / 222.64:.6f};2500\n" for north in range(-20, 21) for east in range(-20, 21)))
    found = document("study", write(f'kind = "monte-carlo"\n{LINKS}sensor = [{{ preset = "ICI" }}]\nruns = 100\n'
                                    'population = { table = "p.csv", center = "0, 0" }'))
    assert found["aggregates"][0]["links"] == pytest.approx(700, abs=7)


def test_the_highest_density_follows_from_the_link_budget():
    found = document("study", write("""kind = "density"
runs = 10
humidity_g_per_m3 = 0
densities_per_km2 = [1, 100]
transmitter = [{ eirp_dbm = -10, bandwidth = "1M", density_per_km2 = 10 }]
sensor = [{ height_km = 1000, gain_dbi = 30, footprint_km2 = 100 }]
band = [{ edges = "1400M:1427M", level_dbw = -131, reference = "27M" }]"""))
    # One device gives -40 dBW, less 155.37 dB of free space and 0.035 of oxygen, through 30 dBi.
    first = found["interference"][0]
    assert first["level_dbw"] == pytest.approx(-165.405 + 30, abs=0.01)
    assert first["highest_per_km2"] == pytest.approx(10**((-134 + 165.405) / 10) / 100, rel=0.003)


def test_separations_close_the_link_budget():
    found = document("study", EXAMPLES / "telescope.toml")
    models = emscan.propagation

    def flux_db(gain_dbi, km, gas_db):
        return -10 - 10 * math.log10(3) + gain_dbi - 10 * math.log10(4 * math.pi * 1e6 * km**2) - gas_db

    def chosen(name):
        return [row for row in found[name] if (row["observatory"], row["mode"], row["freq_hz"])
                == ("IRAM 30 m", "continuum", 345e9)]

    [row] = chosen("separations")
    per_km = models.gas_db_per_km(345e9, **models.reference_air(2850))
    # Table 9 gives -112.2 dBW/m2.
    for gain_dbi, km in ((50, row["aimed_km"]), (-10, row["turned_away_km"]),
                         (32 - 25 * math.log10(row["avoidance_deg"]), 10)):
        assert flux_db(gain_dbi, km, per_km * km) == pytest.approx(-112.2, abs=0.05)
    assert flux_db(50, row["aimed_in_clutter_km"], per_km * row["aimed_in_clutter_km"]) == pytest.approx(
        -112.2 + 47.8, abs=0.3)

    below = min(chosen("elevations"), key=lambda row: abs(row["distance_km"] - 2))
    gas_db = models.gas_path(90, 0, 2850).loss_db(345e9) / math.sin(math.atan2(2.85, below["distance_km"]))
    angle_deg = below["telescope_elevation_deg"] - below["highest_elevation_deg"]
    assert flux_db(32 - 25 * math.log10(angle_deg), math.hypot(2.85, below["distance_km"]), gas_db) == pytest.approx(
        -112.2, abs=0.05)


def test_names_stay_text_in_pages_and_tables():
    text = (EXAMPLES / "24-ghz.toml").read_text().replace("small cells", "=<b>$x^$</b>")
    found = document("study", write(text), "--out", "r")
    assert found["aggregates"][0]["transmitter"] == "=<b>$x^$</b>"
    assert "<b>" not in Path(found["report"]).read_text()
    [row] = csv.DictReader(Path("r/aggregates.csv").read_text().splitlines())
    assert row["transmitter"].startswith("'")
    assert float(row["eirp_dbm"]) == pytest.approx(found["aggregates"][0]["eirp_dbm"])


@pytest.mark.parametrize("old, new, cause", [
    ('kind = "aggregate"', "", "monte-carlo"), ("footprint_km2", "footprint_km", "did you mean footprint_km2"),
    ("footprint_km2 = 300", "", "footprint_km2"), ('bandwidth = "200M"', "", "bandwidth"),
    ("47.5", "80", "misses the Earth"), ("[-15, -5]", "[-5, -15]", "lower first"), ("[-15, -5]", '"4,5"', "point"),
    ("title =", "runs = 1e8\nstep = 1\ntitle =", "steps"), ("per_km2 = 3", "per_km2 = 3e5", "limits"),
    ("title =", 'range = "1G:2G"\ntitle =', "[[band]]"), ('name = "imager"', 'preset = "ICY"', "ICI"),
    ("title =", "freqs = 1e9\ntitle =", "unknown key")])
def test_a_bad_study_is_refused_with_its_cause(old, new, cause):
    error = run("study", write((EXAMPLES / "24-ghz.toml").read_text().replace(old, new)), status=2).stderr
    assert cause in error and "s.toml" in error


def test_the_demo_computes_the_report_again():
    found = document("demo", "sharing", "--out", "d")
    assert len(found["comparison"]) > 300
    assert {row["reason"] for row in found["comparison"]} == {"", "rounding", "gas", "limb", "pattern"}
    for row in found["comparison"]:
        if not row["table"].startswith(("A4-1,", "A4-3", "A4-10")) and row["table"] != "A4-1":
            assert abs(row["difference"]) < 0.06, row

    def edges_ghz(case, prefix=""):
        return [row[f"{prefix}{end}_hz"] / 1e9 for row in found["unusable"] if row["case"] == case
                for end in ("low", "high")]

    # The inner edges are from an independent calculation.
    assert edges_ghz("given aggregates") == pytest.approx([296, 306, 313, 319.43, 331.31, 356], abs=0.01)
    assert edges_ghz("scenario 1", "rounded_") == [296, 306, 313, 320, 331, 356]
    for row in found["aggregates"]:
        assert max(row[f"scenario_{n}_dbm"] for n in (1, 3, 4, 5)) == pytest.approx(row["printed_dbm"], abs=3)
    pages = list(Path("d").glob("*/analysis.json"))
    assert len({json.loads(each.read_text())["kind"] for each in pages}) == 6
    assert all("<img" in each.with_name("index.html").read_text() for each in pages)
