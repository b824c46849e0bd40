# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator, and the whole way from `track` to the workbook."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from fixes import miss_km
from orbits import iso, tle, unix, write_sets
from passes import START_S, delay_s, under
from program import ROOT, document, run, station


def test_the_demo_finds_what_it_planted():
    result = document("demo", "406", "--out", "d", "--tiles", "none")
    found = {each["name"]: each for each in result["truth"] if each["kind"] != "noise"}
    assert [each["found_as"]
            for each in found.values()] == ["carrier", "modulated", "pulsed", "carrier", "beacon", "beacon"]
    assert all(each["miss_km"] < min(1.5, each["major_km"]) for each in found.values())
    assert {each["cause"] for each in result["lost"]} == {"wideband noise"}
    assert all(each["site_miss_km"] < each["site_radius_km"] for each in found.values() if each["kind"] != "beacon")
    assert len(list(Path("d/alerts").glob("*.json"))) == sum(site["alert"] for site in result["sites"]) == 4
    assert "SIMULATED" in next(Path("d/alerts").glob("*.txt")).read_text()
    rows = list(openpyxl.load_workbook(result["workbook"]).active.values)[1:]
    assert sorted(row[9] for row in rows) == ["ME", "N", "N", "PE"] and all(0.4 < row[11] < 0.7 for row in rows)
    for page in (result["report"], result["sites_report"]):
        assert not re.search(r'(src|href)="(?!#|data:)',
                             re.sub(r"<script>.*?</script>", "",
                                    Path(page).read_text(), flags=re.S))


def test_the_simulators_doppler_shift_is_skyfields():
    place = np.add(under(60), (1, 12))
    scene = {
        "start": iso(START_S), "repeater": {"sat": "X"}, "transmitter":
        [{"position": "{},{}".format(*place), "freq": "406.031M", "cn0_dbhz": 40, "drift_hz_per_s": 0.5}]
    }
    path = station(site={"position": "{},{}".format(*under(100))}, track={"elements": write_sets(X=tle())}, scene=scene)
    made = document("simulate", path, "--out", "band", "--band", "--start", iso(START_S), "--seconds", 100)
    [curve] = document("curves", made["recording"])["curves"]
    times_s = np.array([unix(point["time"]) for point in curve["points"]]) - START_S
    expected_hz = 406.031e6 * (1 - delay_s(place)(times_s, 1)) + 0.5 * times_s
    assert [point["freq_hz"] for point in curve["points"]] == pytest.approx(expected_hz, abs=0.5)
    assert curve["snr_db"] == pytest.approx(40, abs=0.5)
    assert "exists already" in run("simulate", path, "--out", "band", "--band", status=2).stderr


@pytest.mark.parametrize("processor", ["sarp3", "sarp2"])
def test_track_reports_each_pass_and_beacons_come_through_the_processor_alone(processor):
    shutil.copy(ROOT / "examples" / "sarsat-nominal.csv", ".")
    text = (ROOT / "examples" / "lut.toml").read_text().split("[[reference]]")[0]
    text = text.replace('"500k"', '"280k"').replace("1544.35M:1544.65M",
                                                    "1544.45M:1544.55M").replace("min_elevation_deg = 5",
                                                                                 "min_elevation_deg = 27")
    # The repeater is set so far off that its band is not heard.
    Path("lut.toml").write_text(
        text.replace('"sarr1"', f'"sarr2"\nreport = "passes"\ntiles = "none"\nprocessor = "{processor}"') + f"""
        [scene]
        start = "2026-06-01T10:30:00Z"
        [scene.repeater]
        sat = "99406"
        type = "sarr2"
        inverted = true
        offset_hz = 9000
        processor = "{processor}"
        [[scene.transmitter]]
        kind = "beacon"
        long = {json.dumps(processor == "sarp3")}
        position = "49, 1"
        freq = "406.0999M"
        cn0_dbhz = 42""")
    run("track", "lut.toml", "--db", "c.db", "--passes", 1)
    [report] = Path("passes").glob("99406_20260601T*/analysis.json")
    analysis = json.loads(report.read_text())
    assert report.with_name("index.html").exists() and len(analysis["bursts"]) >= 8
    [best, _] = analysis["curves"][0]["solution"]["candidates"]
    assert miss_km(best, (49, 1)) < best["ellipse95"]["major_km"] < 15
