# SPDX-License-Identifier: GPL-3.0-or-later
"""`import`, `analyze`, `export`, `report` and `demo`."""

import csv
import io
import sqlite3
from contextlib import closing
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from program import angle_between, document, query, run, spectra, station

HOSTILE = '=cmd|"<script>alert(1)</script>", $\\frac{$ {{ 7*7 }}'


def write_table(path="t.csv", truth_deg=356.0):
    azimuths = np.arange(0, 360, 15)
    off_deg = (azimuths - truth_deg + 180) % 360 - 180
    peaks = -130 + 10 * np.log10(1 + 100 * 0.5 ** (off_deg / 15) ** 2)
    Path(path).write_text("azimuth_deg,peak_dbm,mean_dbm,noise_dbm\nomni,-118.7,-130.5,-134.4\n"
                          + "".join(f"{a},{p:.2f},-136,-137\n" for a, p in zip(azimuths, peaks)))
    return peaks


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, name, attributes):
        self.tags.add(name)
        self.links += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_a_table_gives_its_summary_and_its_bearing():
    peaks = write_table()
    run("import", "t.csv", "--db", "c.db", "--site", "-7.04,-38.27", "--beamwidth", 30)
    result = document("analyze", "--db", "c.db", "--threshold", -115)
    assert result["summary"]["peak"] == pytest.approx(
        {"average": 10 * np.log10(np.mean(10 ** (peaks / 10))), "max": peaks.max(), "min": -130},
        abs=0.01)
    [bearing] = result["bearings"]
    assert angle_between(bearing["azimuth_deg"], 356) < 0.2
    assert bearing["excess_db"] == pytest.approx(20, abs=0.3)
    assert [each["azimuth_deg"] for each in result["directions"] if each["alarm"]] == [0, 15, 345]
    assert result["references"][0]["peak_db"] == -118.7
    assert result["survey"]["position"]["lat_deg"] == -7.04


def test_a_bad_row_in_any_table_stores_nothing():
    write_table()
    Path("bad.csv").write_text("azimuth,file\n0,gone.csv\n")
    assert "bad.csv, line 2: cannot open gone.csv" in run(
        "import", "t.csv", "bad.csv", "--db", "c.db", status=2).stderr
    assert not Path("c.db").exists()


def test_recordings_are_imported_through_a_file_column():
    Path("in").mkdir()
    noise = np.random.default_rng(1).standard_normal((12, 2 * 20000)).view(complex) / 1000
    for step in range(12):
        amplitude = 0.01 * 0.5 ** (((30 * step - 100) / 30) ** 2 / 2)
        (noise[step] + amplitude * 1j ** np.arange(20000)).astype("c8").tofile(f"in/{step}.cf32")
    Path("in/t.csv").write_text("az,file\n" + "".join(f"{30 * i},{i}.cf32\n" for i in range(12)))
    run("import", "in/t.csv", "--db", "c.db", "--rate", "1M", "--center", "100M")
    [bearing] = document("analyze", "--db", "c.db")["bearings"]
    assert (bearing["freq_hz"], bearing["class"]) == (100.25e6, "narrowband")
    assert angle_between(bearing["azimuth_deg"], 100) < 0.5


def test_exports_can_be_read_back():
    path = station(site={"name": HOSTILE}, radio={"calibration": -40},
                   antenna=[{"name": HOSTILE}, {"name": "whip"}])
    original = document("survey", path, "--db", "c.db")
    rows = list(csv.DictReader(io.StringIO(run("export", "--db", "c.db").stdout)))
    assert len(rows) == 25 and rows[1]["site"] == rows[1]["antenna"] == "'" + HOSTILE
    bearings = list(csv.DictReader(io.StringIO(
        run("export", "--db", "c.db", "--what", "bearings").stdout)))
    assert len(bearings) == len(original["bearings"]) > 0

    run("export", "--db", "c.db", "--out", "levels.csv")
    for kind in ("csv", "cef"):
        run("export", "--db", "c.db", "--what", "spectra", "--format", kind, "--out", kind)
    for table in ("levels.csv", "csv/directions.csv", "cef/directions.csv"):
        run("import", table, "--db", "again.db")
        again = document("analyze", "--db", "again.db")
        assert (again["unit"], len(again["references"])) == ("dBm", 1)
        for level in ("peak", "mean", "noise"):
            assert again["summary"][level] == pytest.approx(original["summary"][level], abs=0.01)

    run("export", "--db", "c.db", "--out", "all.cef")
    assert [line["peak_db"] for line in spectra("all.cef")[1:]] == pytest.approx(
        [each["peak_db"] for each in original["directions"]], abs=0.01)
    assert "campaign itself" in run("export", "--db", "c.db", "--out", "c.db", status=2).stderr


def test_the_report_keeps_text_as_text_and_needs_no_other_file():
    write_table()
    run("import", "t.csv", "--db", "c.db", "--name", HOSTILE)
    run("report", "--db", "c.db", "--out", "r")
    page = Page("r/index.html")
    assert HOSTILE in page.text and "script" not in page.tags
    assert len(page.links) == 2 and all(link.startswith("data:") for link in page.links)
    assert page.text.index("One emitter was found") < page.text.index("Directions")


@pytest.mark.parametrize("table", ["azimuth,peak\n10,-100\n", "azimuth,noise\n0,-1\n90,-1\n",
                                   "azimuth,peak,mean\nomni,-100,\n"])
def test_a_scanty_survey_still_gets_a_report(table):
    Path("t.csv").write_text(table)
    run("import", "t.csv", "--db", "c.db")
    assert "Traceback" not in run("report", "--db", "c.db", "--out", "r").stderr
    assert "no bearing" in Page("r/index.html").text


def test_the_demo_finds_what_was_planted_and_draws_every_picture():
    result = document("demo", "--out", "d", "--tiles", "none")
    assert result["city"]["lawful"] == []
    overpowered, unlicensed = sorted(result["city"]["violations"], key=lambda each: each["kind"])
    assert (overpowered["kind"], unlicensed["kind"]) == ("overpowered", "unlicensed")
    assert overpowered["azimuth_deg"] == pytest.approx(50, abs=1)
    assert overpowered["excess_db"] == pytest.approx(12, abs=1.6)
    assert (unlicensed["sites"], unlicensed["inside"]) == (3, True)
    kinds = {"carrier": "narrowband", "noise": "wideband"}
    assert len(result["bearings"]) == len(result["truth"]) == 5
    for truth in result["truth"]:
        [found] = [b for b in result["bearings"] if b["low_hz"] <= truth["freq_hz"] <= b["high_hz"]]
        assert angle_between(found["azimuth_deg"], truth["azimuth_deg"]) < 1
        assert found["elevation_deg"] == pytest.approx(truth["elevation_deg"], abs=1.5)
        assert found["class"] == kinds.get(truth["kind"], truth["kind"])
    assert "was simulated" in Page(result["report"]).text
    for name in ("polar", "levels", "hemisphere", "spectrum-1", "spectra-sheet-3"):
        assert Path(f"d/figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert "<svg" in Path(f"d/figures/{name}.svg").read_text()


def test_the_campaign_is_versioned_and_a_later_one_is_refused():
    write_table()
    run("import", "t.csv", "--db", "c.db")
    assert query("PRAGMA user_version") == [{"user_version": 1}]
    assert query("PRAGMA journal_mode") == [{"journal_mode": "wal"}]
    with closing(sqlite3.connect("c.db")) as database:
        database.execute("PRAGMA user_version = 99")
    assert "upgrade gr-emscan" in run("import", "t.csv", "--db", "c.db", status=2).stderr


@pytest.mark.parametrize("words, said", [
    ((), "Usage"), (("analyse",), "did you mean analyze"), (("analyze",), "--db"),
    (("analyze", "--db", "none.db"), "none.db"), (("demo", "moon"), "survey"),
    (("import", "t.csv", "--db", "c.db", "--site", "Roof"), "--site")])
def test_bad_usage_exits_with_2(words, said):
    assert said in run(*words, status=2).stderr
