# SPDX-License-Identifier: GPL-3.0-or-later
"""A campaign of format version 1, which every later release must open whole. Never write it again.

It holds a simulated survey with an emitter at 67 degrees, a tracked pass, four minutes of the
406 MHz demo's pass, and two sites from a table, of which one is closed.
"""

import lzma
import shutil
from pathlib import Path

import pytest
from program import document, query, run


@pytest.fixture(autouse=True)
def campaign(in_scratch_folder):
    Path("c.db").write_bytes(lzma.decompress(Path(__file__).with_name("version-1.db.xz").read_bytes()))


def assert_whole(path):
    survey = document("analyze", "--db", path, "--survey", 1)
    [bearing] = survey["bearings"]
    assert (survey["survey"]["site"], survey["unit"], len(survey["directions"])) == ("Roof A", "dBm", 18)
    assert [bearing["azimuth_deg"], bearing["power_db"]] == pytest.approx([67, -110 + 12], abs=1)
    tracked = document("analyze", "--db", path, "--survey", 2)
    assert (tracked["pass"]["sat"], tracked["pass"]["heard"], len(tracked["directions"])) == (99406, 8, 8)
    sites = {round(each["best"]["lat_deg"], 1): each for each in document("sites", "--db", path)["sites"]}
    assert {place: each["passes"] for place, each in sites.items()} == {40: 9, 30: 9, 39.6: 1, 51: 1, 53.5: 1}
    assert sites[40]["alert"] and sites[30]["feedback"]["equipment"] == "Émetteur vidéo"
    run("report", "--db", path, "--what", "pass", "--out", "r", "--tiles", "none")
    assert "1C7C00032CFFBFF" in Path("r/index.html").read_text()


def test_it_opens_whole():
    assert_whole("c.db")


def test_it_can_be_merged_into_a_new_campaign():
    run("merge", "c.db", "--db", "new.db")
    assert_whole("new.db")


def test_adding_to_it_keeps_every_row_and_repeats_no_alert():
    shutil.copy("c.db", "before.db")
    Path("t.csv").write_text("azimuth,peak\n0,-100\n120,-100\n240,-100\n")
    run("import", "t.csv", "--db", "c.db")
    run("sites", "--db", "c.db", "--spool", "spool")
    assert not list(Path("spool").glob("*"))
    for table in query("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'", "before.db"):
        rows = query(f"SELECT * FROM {table['name']}", "before.db")
        after = query(f"SELECT * FROM {table['name']}")
        assert all(any(row.items() <= each.items() for each in after) for row in rows), table
