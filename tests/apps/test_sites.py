# SPDX-License-Identifier: GPL-3.0-or-later
"""`sites`, `feedback`, `itu-report` and `merge`, from tables of solutions."""

import csv
import json
import sqlite3
import sys
from contextlib import closing
from datetime import datetime, time
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from fixes import miss_km
from orbits import iso, sight, tle, unix, write_sets
from program import document, query, run, station

HEADER = ("Solution_Id,Alert_Site_Number,Sat_ID,Orbit_Number,LUT_ID,A_Prob,A_Lat,A_Lon,A_TCA,A_CTA,A_Freq_Bias,"
          "B_Lat,B_Lon,B_TCA,B_CTA,B_Freq_Bias")
LAREDO = (27.428, -99.340)
FIRST_S = unix("2000-10-14T23:03:47Z")


def rows(place, passes, sigma_deg=0.02, first=0, lines=1, bias_hz=9000, step_s=6 * 3600, seed=1):
    noise = np.random.default_rng(seed + first)
    for number in range(first, first + passes):
        tca, away_deg = iso(FIRST_S + number * step_s), 3 + number % 23 * 1.3
        for line in range(lines):
            real = np.add(place, noise.normal(0, sigma_deg, 2))
            sides = [
                f"{lat:.5f},{(lon + 180) % 360 - 180:.5f},{tca},5,{bias_hz + 700 * line}"
                for lat, lon in (real, real + (-1, away_deg))
            ]
            yield f"{number}-{line},,13,{number},3661,60," + ",".join(sides[::1 if number % 2 else -1])


def table(*parts, name="s.csv"):
    Path(name).write_text("\n".join([HEADER, *(row for part in parts for row in part)]) + "\n")
    return name


def sites(*words, **options):
    return document("sites", *words, "--db", "c.db", **options)


def test_the_estimates_are_the_methods():
    places = np.add(LAREDO, np.random.default_rng(5).standard_t(2, (29, 2)).clip(-8, 8) * 0.03).round(5)
    [site] = sites(table(row for number, place in enumerate(places) for row in rows(place, 1, 0, number)))["sites"]

    def estimate(points):
        lat, lon = points.mean(axis=0)
        scale = 111.195 * np.array([1, np.cos(np.radians(lat))])
        return {"lat_deg": lat, "lon_deg": lon, "radius_km": np.hypot(*points.std(axis=0, ddof=1) * scale)}

    steps, shrinks = [estimate(places)], []
    while not shrinks or shrinks[-1] >= 0.18:
        places = np.array(sorted(places, key=lambda place: miss_km(steps[-1], place))[:int(0.9 * len(places) + 0.5)])
        steps.append(estimate(places))
        shrinks.append(1 - steps[-1]["radius_km"] / steps[-2]["radius_km"])
    assert site["mean"] == pytest.approx(steps[0], rel=1e-5)
    assert site["iterated"] == pytest.approx(steps[1 + np.abs(np.array(shrinks) - 0.18).argmin()], rel=1e-5)
    assert (site["passes"], site["alert"]) == (29, True) and miss_km(site["best"], LAREDO) < site["best"]["radius_km"]


def test_sub_carriers_are_one_pass_and_bands_and_places_part_sites():
    found = sites(table(rows(LAREDO, 1, lines=40), rows(LAREDO, 9, first=1, bias_hz=400e3), rows((-16.5, 180), 9),
                        rows((28.1, -99.34), 7, first=30)))["sites"]
    assert sorted((site["passes"], site["solutions"], site["alert"]) for site in found) == [
        (1, 40, False), (7, 7, False), (9, 9, True), (9, 9, True)]
    run("export", "--db", "c.db", "--what", "sites", "--out", "sites.geojson")
    cut = [each["geometry"] for each in json.loads(Path("sites.geojson").read_text())["features"]
           if each["geometry"]["type"] == "MultiPolygon"]
    assert cut and all(abs(lon) <= 180 for each in cut for part in each["coordinates"] for lon, _ in part[0])


def test_pass_by_pass_the_id_holds_and_one_alert_comes_at_the_eighth():
    seen = [sites(table(rows(LAREDO, 1, first=number)), "--mid", 345) for number in range(11)]
    assert [[site["id"] for site in each["sites"]] for each in seen] == 11 * [[1]]
    assert [len(each["alerts"]) for each in seen] == 7 * [0] + [1, 0, 0, 0]
    assert seen[0]["sites"][0]["mirror"] and not seen[1]["sites"][0]["mirror"]
    assert seen[7]["alerts"][0]["site_id"] == "345000001"


def test_the_alert_has_the_methods_fields():
    step_s = (unix("2000-10-24T02:32:34Z") - FIRST_S) / 7
    text = run("sites", table(rows(LAREDO, 8, 0, lines=2, step_s=step_s)), "--db", "c.db", "--spool", "out").stdout
    for words in ("27 25.7 N, 099 20.4 W", "27.428 -99.340", "406.0340 to 406.0347 MHz", "2000-10-14T23:03:47Z",
                  "219 h 28 min 47 s", "Search radius", "true position"):
        assert words in text and words in Path("out/000000001-1.txt").read_text()
    assert json.loads(Path("out/000000001-1.json").read_text())["duration_s"] == 790127


def test_alerts_are_neither_lost_nor_repeated():
    Path("take.py").write_text("import sys\nopen('log', 'a').write(sys.argv[1] + sys.stdin.read())\n")
    good = ("--command", f"{sys.executable} take.py '$(touch hacked); x'")
    failed = run("sites", table(rows(LAREDO, 8)), "--db", "c.db", "--spool", "out", "--command", "false", status=1)
    assert "kept for the next time" in failed.stderr
    for each in Path("out").iterdir():
        each.unlink()
    for _ in range(2):
        assert sites("s.csv", "--spool", "out", *good)["alerts"] == []
    assert not list(Path("out").iterdir()) and not Path("hacked").exists()
    assert Path("log").read_text().count("$(touch hacked); x{") == 1

    # As if it had been killed between showing the text and the JSON.
    Path("out/.000000001-1.json.part").write_text("{}")
    with closing(sqlite3.connect("c.db")) as database, database:
        database.execute("UPDATE delivery SET state = 1 WHERE channel = 'spool'")
    sites("--spool", "out")
    assert [each.name for each in Path("out").iterdir()] == ["000000001-1.json"]


def test_feedback_closes_a_site_until_it_is_heard_again():
    [site] = sites(table(rows(LAREDO, 10)))["sites"]
    closed = document("feedback", site["site_id"], "--db", "c.db", "--position", "27.5,-99.34", "--closed",
                      "2000-10-20")
    assert closed["error_km"] == pytest.approx(miss_km(site["best"], (27.5, -99.34)), abs=0.01)
    assert not sites(table(rows(LAREDO, 1, first=40)))["sites"][0]["alert"]
    assert [each["reason"] for each in sites(table(rows(LAREDO, 1, first=41)))["alerts"]] == ["heard again"]
    assert "no site 7" in run("feedback", 7, "--db", "c.db", status=2).stderr


def test_the_workbook_has_typed_cells_and_no_formula():
    sites(table(rows(LAREDO, 12, lines=2), rows((40, -111), 9), rows(LAREDO, 2, first=80)))
    run("feedback", 1, "--db", "c.db", "--position", "27.43,-99.34", "--equipment", "=1+1", "--cause", "<b>é\n@x",
        "--closed", "2000-12-05")

    def report(month, *more):
        run("itu-report", "--db", "c.db", "--month", month, "--out", "r.xlsx", "--mid", 345, *more)
        return list(openpyxl.load_workbook("r.xlsx").active.iter_rows())

    header, row = report("2000-10")
    assert len(header) == 34 and "0.1" in header[11].value and "10 passes" in header[18].value
    values = [cell.value for cell in row]
    assert values[:4] == ["345000001", "Mexico", "Nuevo Laredo", "E"] and values[4] == pytest.approx(18, abs=2)
    assert values[6:9] == pytest.approx([27.43, -99.34, 406.035], abs=0.011)
    assert values[12:20] == [
        datetime(2000, 10, 14),
        datetime(2000, 10, 17),
        datetime(2000, 10, 17), "Tu",
        time(5, 3),
        time(17, 3), 12, 12
    ]
    assert (values[21], values[26], row[12].number_format) == (1, None, "yymmdd")
    header, *listed = report("2000-10", "--min-passes", 5)
    assert len(listed) == 2 and "5 passes" in header[18].value

    [november] = report("2000-11")[1:]
    assert [cell.value for cell in november[18:20]] == [2, 14] and "continuity" in november[20].value
    [december] = report("2000-12")[1:]
    assert (december[21].value, december[26].value, december[26].data_type, december[31].value) == (0, "=1+1", "s",
                                                                                                    "<b>é\n@x")
    assert len(report("2001-01")) == len(report("2000-09")) == 1
    run("itu-report", "--db", "c.db", "--month", "2000-12", "--out", "r.csv")
    [_, line] = csv.reader(open("r.csv"))
    assert (len(line), line[12], line[25], line[26]) == (34, "001014", "-99.340", "'=1+1")
    page = Path(document("report", "--db", "c.db", "--out", "r", "--tiles", "none")["report"]).read_text()
    assert "&lt;b&gt;é" in page and "<b>" not in page


def test_the_detection_ratio_counts_the_passes_that_were_observed():
    times_s = unix("2022-01-19T12:00:00Z") + np.arange(0, 3 * 86400, 20.0)
    _, elevations, _, rates = sight(tle(), times_s)
    spans = [
        slice(rise + 1, end) for rise, end in np.flatnonzero(np.diff(elevations > 0)).reshape(-1, 2)
        if elevations[rise:end].max() > 12
    ]
    # It is heard in every third pass. The others hold a stub, and the last two are not observed.
    for number, span in enumerate(spans[:-2]):
        points = list(zip(times_s[span], 406.04e6 * (1 - rates[span] / 299792458)))
        Path(f"{number}.csv").write_text("time,freq_hz\n" +
                                         "".join(f"{iso(t)},{f}\n"
                                                 for t, f in (points[::len(points) - 1] if number % 3 else points)))
    run("locate", *Path().glob("*.csv"), "--elements", write_sets(X=tle()), "--sat", "X", "--db", "c.db")
    heard = len(spans[:-2:3])
    [listed] = document("itu-report", "--db", "c.db", "--month", "2022-01", "--out", "r.xlsx", "--min-passes",
                        3)["sites"]
    assert (listed["passes"], listed["ratio"]) == (heard, pytest.approx(heard / (len(spans) - 2)))
    assert not document("itu-report", "--db", "c.db", "--month", "2022-01", "--out", "r.xlsx", "--min-passes", 3,
                        "--min-ratio", 0.5)["sites"]

    run("merge", "c.db", "--db", "all.db")
    [site] = document("sites", "--db", "all.db")["sites"]
    assert site["curves"] == heard and miss_km(site["best"], (55.75, 37.62)) < 0.5


def test_merging_twice_changes_nothing():
    for name, first in (("a.db", 0), ("b.db", 4)):
        run("sites", table(rows(LAREDO, 5, 0, first), rows((40, -111), 2, 0, 2 * first)), "--db", name)
        run("survey", station(scan={"step_deg": 90}), "--db", name)
    run("feedback", 2, "--db", "b.db", "--cause", "a short", "--closed", "2001-01-01")
    before = Path("b.db").read_bytes()
    merged = document("merge", "a.db", "b.db", "--db", "c.db")["merged"]
    assert [(each["surveys"], each["measurements"], each["solutions"], each["closed_sites"])
            for each in merged] == [(1, 4, 7, 0), (1, 4, 6, 1)]

    def dump():
        with closing(sqlite3.connect("c.db")) as database:
            return list(database.iterdump())

    first = dump()
    run("merge", "b.db", "a.db", "c.db", "--db", "c.db")
    assert dump() == first and Path("b.db").read_bytes() == before
    result = sites()
    assert [(site["passes"], site["open"]) for site in result["sites"]] == [(9, True),
                                                                            (4, False)] and len(result["alerts"]) == 1
    assert document("analyze", "--db", "c.db", "--survey", 2)["directions"] == document("analyze", "--db",
                                                                                        "b.db")["directions"]


def test_a_campaign_of_surveys_alone_opens_and_grows():
    run("survey", station(scan={"step_deg": 90}), "--db", "c.db")
    with closing(sqlite3.connect("c.db")) as database:
        for name in "delivery alert site member solution lost_burst burst curve reception property".split():
            database.execute(f"DROP TABLE {name}")
    run("merge", "c.db", "--db", "all.db")
    assert run("export", "--db", "c.db").stdout == run("export", "--db", "all.db").stdout
    assert len(sites(table(rows(LAREDO, 2)))["sites"]) == 1


@pytest.mark.parametrize("old, new, words", [
    (",60,", ",160,", "line 2: A_Prob"), (",26.", ",96.", "line 2: a latitude"), ("A_Lat", "X", "no header row"),
    ("2000-10-15T05", "10/11/2000 05", "line 3"), (",-96.", ",x96.", "not a number")])
def test_a_bad_table_is_refused_and_adds_nothing(old, new, words):
    sites(table(rows((40, -111), 2)))
    Path("bad.csv").write_text(Path(table(rows(LAREDO, 3))).read_text().replace(old, new))
    assert words in run("sites", "s.csv", "bad.csv", "--db", "c.db", status=2).stderr
    assert query("SELECT count(*) AS n FROM solution") == [{"n": 2}]
