# SPDX-License-Identifier: GPL-3.0-or-later
"""Elements as people downloaded them, and rotator plans for their passes."""

import csv
import json

import numpy as np
import pytest
from orbits import SITE, apart_deg, assert_passes_match, iso, sight, unix
from program import DATA, document, needs_data, run, station
from sgp4.api import Satrec

pytestmark = needs_data
FOLDER = DATA / "elements"
COUNTS = {
    "spacetrack_3le_2022-01-22.txt": 23939, "celestrak_noaa_2022.txt": 22, "celestrak_glo-ops_2014.txt": 30,
    "celestrak_weather_2026.tle": 70, "celestrak_weather_2026.json": 70, "celestrak_glo-ops_2026.tle": 28,
    "celestrak_glo-ops_2026.json": 28, "celestrak_analyst_2026.tle": 226, "celestrak_analyst_2026.json": 589,
    "celestrak_geo_2026.tle": 574, "celestrak_active_2026.csv": 15985, "spacetrack_omm.csv": 2,
    "celestrak_vanguard.csv": 1, "celestrak_vanguard.xml": 1, "celestrak_vanguard.json": 1,
    "celestrak_45018.kvn": 1, "spacetrack_45018.kvn": 1, "celestrak_45018.json": 1,
    "spacetrack_45018.json": 1, "spacetrack_45018.xml": 1, "leosar_2023-01-19.tle": 5}


def sets_of(name, *flags):
    return document("elements", FOLDER / name, *flags)["sets"]


def lines_of(name):
    lines = [line for line in (FOLDER / name).read_text().splitlines() if line[:2] in ("1 ", "2 ")]
    return list(zip(lines[::2], lines[1::2]))


def assert_same(found, lines):
    theirs = Satrec.twoline2rv(*lines)
    assert found["sat"] == theirs.satnum
    assert unix(found["epoch"]) == pytest.approx(
        (theirs.jdsatepoch - 2440587.5 + theirs.jdsatepochF) * 86400, abs=1e-3)
    assert [found[key] for key in ("eccentricity", "inclination_deg", "node_deg", "perigee_deg",
                                   "mean_anomaly_deg", "mean_motion_rev_per_day", "bstar")] == pytest.approx(
        [theirs.ecco, *np.degrees([theirs.inclo, theirs.nodeo, theirs.argpo, theirs.mo]),
         theirs.no_kozai * 720 / np.pi, theirs.bstar], rel=1e-4, abs=1e-7)


@pytest.mark.parametrize("name", COUNTS)
def test_each_file_gives_its_stated_answer(name):
    result = run("elements", FOLDER / name, "--json")
    sets = json.loads(result.stdout)["sets"]
    assert len(sets) == COUNTS[name] and not result.stderr
    if name.endswith((".tle", ".txt")):
        for found, lines in list(zip(sets, lines_of(name)))[::-1 - len(sets) // 1000]:
            assert_same(found, lines)
    large = {"spacetrack_3le_2022-01-22.txt": 278, "celestrak_analyst_2026.json": 363}
    assert name not in large or sum(each["sat"] > 99999 for each in sets) == large[name]


def test_the_particulars():
    assert "Invalid query" in run("elements", FOLDER / "celestrak_error_reply.tle", status=2).stderr
    assert len(sets_of("SGP4-VER.TLE", "--ignore-checksums")) == 33
    assert document("elements", FOLDER / "SGP4-VER.TLE")["rejected"] == 3  # with five bad lines
    assert sets_of("celestrak_vanguard.csv") == sets_of("celestrak_vanguard.xml")
    assert [sets_of(f"{source}_45018.kvn")[0]["epoch"] for source in ("celestrak", "spacetrack")] == [
        "2020-12-29T11:59:56.951808Z", "2020-12-29T03:57:59.406624Z"]
    for found, row in zip(sets_of("spacetrack_omm.csv"), csv.DictReader(open(FOLDER / "spacetrack_omm.csv"))):
        assert_same(found, (row["TLE_LINE1"], row["TLE_LINE2"]))


@pytest.mark.parametrize("name, sat", [
    ("spacetrack_3le_2022-01-22.txt", "NOAA 19"), ("spacetrack_3le_2022-01-22.txt", "ISS (Zarya)"),
    ("celestrak_noaa_2022.txt", "NOAA 15"), ("celestrak_glo-ops_2014.txt", "Cosmos 2434"),
    ("celestrak_glo-ops_2026.tle", "32393"), ("celestrak_weather_2026.tle", "Metop-C")])
def test_looks_and_passes_agree_with_skyfield(name, sat):
    common = ("--elements", FOLDER / name, "--site", SITE, "--sat", sat)
    known = json.loads(run("look", *common, "--json", "--at", sets_of(name)[0]["epoch"]).stdout)
    lines = next(pair for pair in lines_of(name) if pair[0][2:7] == f"{known['sat']:05}")
    passes = document("passes", *common, "--from", known["epoch"], "--hours", 48)["passes"]
    assert assert_passes_match(passes, lines, unix(known["epoch"]), 48) >= 6
    worst = np.zeros(2)
    for each in sorted(passes, key=lambda each: -each["max_elevation_deg"])[:3]:
        for time_s in np.linspace(unix(each["aos"]), unix(each["los"]), 5):
            look, truth = document("look", *common, "--at", iso(time_s)), sight(lines, time_s)
            worst = np.maximum(worst, [apart_deg((look["azimuth_deg"], look["elevation_deg"]), truth[:2]),
                                       abs(look["range_rate_mps"] - truth[3])])
    print(sat, worst)
    assert worst[0] < 0.02 and worst[1] < 1


def test_every_geostationary_object_gets_an_answer():
    name = "celestrak_geo_2026.tle"
    result = document("passes", "--elements", FOLDER / name, "--site", SITE, "--from", sets_of(name)[0]["epoch"])
    seen = {each["sat"] for each in result["passes"]}
    assert len(seen) + len(result["never_up"]) == 574 and 100 < len(seen) < 400


ROTATORS = {"0-360": (0, 360, 90), "180": (-180, 180, 90), "450": (0, 450, 90), "flip": (0, 360, 180)}
SPEED_DEG_PER_S, HALF_BEAM_DEG = 6, 10


def play(commands, times_s):
    """Where a rotator with two independent axes is at each time."""
    when = np.array([unix(each["time"]) for each in commands])
    goals = np.array([(each["azimuth_deg"], each["elevation_deg"]) for each in commands])
    starts = [goals[0]]
    for goal, lasts_s in zip(goals, np.diff(when)):
        starts.append(starts[-1] + np.clip(goal - starts[-1], *(SPEED_DEG_PER_S * lasts_s * np.array([-1, 1]))))
    current = np.searchsorted(when, times_s, "right") - 1
    reach = SPEED_DEG_PER_S * (times_s - when[current])[:, None]
    return (np.array(starts)[current] + np.clip((goals - starts)[current], -reach, reach)).T


@pytest.mark.parametrize("kind", ROTATORS)
def test_plans_for_hundreds_of_real_passes(kind):
    low_deg, high_deg, top_deg = ROTATORS[kind]
    name = "celestrak_weather_2026.tle"
    sets = sets_of(name)
    lines = {found["sat"]: pair for found, pair in zip(sets, lines_of(name))}
    low_orbits = [each["sat"] for each in sets if each["mean_motion_rev_per_day"] > 12]
    path = station(site={"position": SITE}, antenna=[{"beamwidth_deg": 2 * HALF_BEAM_DEG}],
                   rotator={"min_azimuth_deg": low_deg, "max_azimuth_deg": high_deg, "min_elevation_deg": 0,
                            "max_elevation_deg": top_deg},
                   track={"elements": str(FOLDER / name)}, scene={"start": sets[0]["epoch"]},
                   satellite=[{"sat": sat} for sat in low_orbits[:6]])
    passes = document("track", path, "--plan", "--hours", 144)["passes"][1:]
    assert len(passes) > 200
    lost = 0
    for each in passes:
        for command in each["commands"]:
            assert low_deg <= command["azimuth_deg"] <= high_deg and 0 <= command["elevation_deg"] <= top_deg
        assert unix(each["start"]) - unix(each["commands"][0]["time"]) >= (high_deg - low_deg) / SPEED_DEG_PER_S
        times_s = np.arange(unix(each["start"]), unix(each["end"]), 2.0)
        azimuths, elevations, _, _ = sight(lines[each["sat"]], times_s)
        is_out = apart_deg(play(each["commands"], times_s), (azimuths, elevations)) > HALF_BEAM_DEG + 0.05
        for loss in each["losses"]:
            is_out &= (times_s < unix(loss["start"])) | (times_s > unix(loss["end"]))
        assert not is_out.any(), "the beam lost it where the plan did not say so"

        # The mechanics allow it if some branch, plain or flipped, holds the whole pass.
        path_deg = np.unwrap(azimuths, period=360)
        fits = any(low_deg <= path_deg.min() + turn and path_deg.max() + turn <= high_deg
                   for turn in range(-720, 721, 180 if top_deg == 180 else 360))
        assert not (fits and each["losses"])
        assert sum(unix(x["end"]) - unix(x["start"]) for x in each["losses"]) < 75  # one turn at most
        lost += bool(each["losses"])
    print(kind, len(passes), "passes,", lost, "with a loss")
