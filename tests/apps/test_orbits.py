# SPDX-License-Identifier: GPL-3.0-or-later
"""`elements`, `look` and `passes`, against Skyfield."""

import json
from pathlib import Path

import numpy as np
import pytest
from orbits import SITE, apart_deg, assert_passes_match, iso, sight, tle, unix, write_sets
from program import document, run

START = "2022-01-20T12:00:00Z"
ORBITS = {"weather": tle(), "station": tle(inclination=51.6, motion=15.5),
          "glonass": tle(inclination=64.8, motion=2.131),
          "molniya": tle(inclination=63.4, eccentricity=0.72, perigee=270, motion=2.006),
          "tilted geo": tle(inclination=14, node=200, motion=1.0027)}


@pytest.mark.parametrize("lines", ORBITS.values(), ids=ORBITS)
def test_looks_and_passes_agree_with_skyfield(lines):
    common = ("--elements", write_sets(X=lines), "--site", SITE)
    for level_deg in (10, 0):
        passes = document("passes", *common, "--from", START, "--hours", 48,
                          "--min-elevation", level_deg)["passes"]
        assert_passes_match(passes, lines, unix(START), 48, level_deg)
    assert passes
    for time in [each[key] for each in passes[:6] for key in ("aos", "tca")]:
        look = document("look", *common, "--sat", "x", "--at", time, "--freq", "1544.5M")
        azimuth_deg, elevation_deg, range_m, rate_mps = sight(lines, unix(time))
        assert apart_deg((look["azimuth_deg"], look["elevation_deg"]), (azimuth_deg, elevation_deg)) < 0.002
        assert look["range_m"] == pytest.approx(range_m, abs=20)
        assert look["range_rate_mps"] == pytest.approx(rate_mps, abs=0.2)
        assert look["doppler_hz"] == pytest.approx(-1544.5e6 * rate_mps / 299792458, abs=1)


def test_a_mask_cuts_the_passes():
    Path("mask.csv").write_text("Skyline\nAzimuth (°);Elevation (°)\n0;5\n90;25,5\n180;5\n")
    passes = document("passes", "--elements", write_sets(X=tle()), "--site", SITE, "--from", START,
                      "--mask", "mask.csv")["passes"]
    assert len(passes) > 3
    for each in passes:
        azimuths, elevations, _, _ = sight(tle(), np.array([unix(each["aos"]), unix(each["los"])]))
        assert elevations == pytest.approx(np.interp(azimuths, [0, 90, 180], [5, 25.5, 5]), abs=0.02)


def test_a_decayed_object_gives_an_answer():
    # It reached the ground within a day; SGP4's polynomials would fly it again later.
    dead = tle(11007, "15223.34532704", 62.2871, 61.7119, 0.0627378, 263.5453, 276.0639, 15.20396923, " 10171-2")
    common = ("--elements", write_sets(DEAD=dead, OTHER=tle(epoch="15236.00000000")), "--site", SITE)
    assert document("look", *common, "--sat", "dead", "--at", "2015-08-11T10:41")["range_m"] > 0
    for time in ("2015-08-11T20:17", "2015-08-25"):
        assert "decayed" in run("look", *common, "--sat", "dead", "--at", time, status=1).stderr
    result = document("passes", *common, "--from", "2015-08-25")
    assert [each["sat"] for each in result["errors"]] == [11007]
    assert {each["sat"] for each in result["passes"]} == {90001}


def test_the_nearest_epoch_is_used_and_old_elements_are_warned_of():
    path = write_sets(A=tle(epoch="22001.00000000"), B=tle(epoch="22021.00000000"))
    common = ("look", "--elements", path, "--site", SITE, "--sat", "a", "--json", "--at")
    fresh = run(*common, START)
    assert json.loads(fresh.stdout)["epoch"] == "2022-01-21T00:00:00Z" and not fresh.stderr
    assert "are 39 days old" in run(*common, "2022-03-01").stderr


def test_names_and_alpha_5():
    path = write_sets(**{"NOAA 19 [+]": tle("T0000"), "NOAA 19 DEB": tle("A0000"), "0 NOAA 18": tle("Z9999")})
    common = ("look", "--elements", path, "--site", SITE, "--at", START, "--sat")
    found = [document(*common, name)["sat"] for name in ("noaa-19", "deb", "NOAA18", "T0000", 100000)]
    assert found == [270000, 100000, 339999, 270000, 100000]
    assert "fits 3 satellites" in run(*common, "NOAA", status=2).stderr
    assert "no satellite" in run(*common, "NOAA 1", status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_names_survive_any_encoding_and_a_guess_is_admitted(encoding):
    Path("sats.tle").write_bytes("\r\n".join(["MÉTÉO", *tle(), ""]).encode(encoding))
    result = run("elements", "sats.tle")
    assert "MÉTÉO" in result.stdout
    assert ("Windows-1252" in result.stderr) == (encoding == "cp1252")


def test_one_bad_set_is_reported_by_line_and_does_not_stop_the_rest():
    one, two = tle(5)
    lines = ["GOOD", *tle(1), "WRONG SUM", one, two[:-1] + str((int(two[-1]) + 1) % 10),
             tle(2)[0][:68], tle(2)[1][:68], "HALF", one, "SHORT", one, two[:40], "LAST", *tle(3)]
    Path("x.txt").write_bytes("\r\n".join(lines).encode("utf-16"))
    result = run("elements", "x.txt", "--json")
    assert [(s["sat"], s["name"]) for s in json.loads(result.stdout)["sets"]] == [(1, "GOOD"), (2, ""), (3, "LAST")]
    for words in ("line 6: left out a set, because its checksum", "line 7: there is no checksum",
                  "line 10: left out", "line 13: left out"):
        assert words in result.stderr


OMM = {"OBJECT_NAME": "", "OBJECT_ID": "", "EPOCH": "2022-01-20T12:34:56.789012", "MEAN_MOTION": 14.2,
       "ECCENTRICITY": ".001", "INCLINATION": 98.7, "RA_OF_ASC_NODE": "100", "ARG_OF_PERICENTER": 90,
       "MEAN_ANOMALY": 0, "NORAD_CAT_ID": 999100101, "BSTAR": ".1E-3"}
WRITERS = {
    "json": json.dumps,
    "csv": lambda sets: "".join(",".join(map(str, row)) + "\n" for row in [OMM, *(s.values() for s in sets)]),
    "kvn": lambda sets: "".join("CCSDS_OMM_VERS = 2.0\nCOMMENT a = b\n" + "".join(
        f"{k} = {v}{' [deg]' * (k == 'INCLINATION')}\n" for k, v in s.items()) for s in sets),
    "xml": lambda sets: "<ndm>\n" + "".join("<omm>" + "".join(
        f"<{k}>{v}</{k}>" for k, v in s.items()) + "</omm>\n" for s in sets) + "</ndm>",
}


@pytest.mark.parametrize("kind, place", [("json", "set 2"), ("csv", "line 3"), ("kvn", "line 14"), ("xml", "line 3")])
def test_omm_in_each_encoding(kind, place):
    sets = [OMM, {**OMM, "ECCENTRICITY": 1.5}, {**OMM, "EPOCH": "2022-020T12:34:56.789012"}]
    Path("x").write_text(WRITERS[kind](sets))
    result = run("elements", "x", "--json")
    first, second = json.loads(result.stdout)["sets"]
    assert first == second and f"{place}: left out" in result.stderr
    assert (first["sat"], first["epoch"], first["bstar"], first["inclination_deg"]) == (
        999100101, "2022-01-20T12:34:56.789012Z", 1e-4, 98.7)
    Path("x").write_text(WRITERS[kind](sets)[:-40])
    assert len(document("elements", "x")["sets"]) == 1


@pytest.mark.parametrize("flags, words", [
    (("--site", "209,0"), "latitude"), (("--site", SITE, "--hours", "1e9"), "--hours"), ((), "--site")])
def test_bad_requests_are_refused(flags, words):
    assert words in run("passes", "--elements", write_sets(X=tle()), *flags, "--from", iso(0), status=2).stderr
