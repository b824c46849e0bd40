# SPDX-License-Identifier: GPL-3.0-or-later
"""`locate`, on curves whose geometry comes from Skyfield."""

from pathlib import Path

import numpy as np
import pytest
from fixes import inside, miss_km, nearest
from orbits import iso, sight, tle, unix, write_sets
from program import document, run

TRUTH = (55.75, 37.62)
FREQ_HZ = 406.0371e6


@pytest.fixture(scope="module")
def spans():
    """Rise and set of the passes that reach 10 degrees, within a day of the epoch."""
    times_s = unix("2022-01-19T12:00:00Z") + np.arange(0, 2 * 86400, 20.0)
    elevations = sight(tle(), times_s)[1]
    edges = np.flatnonzero(np.diff(elevations > 0))
    return [(times_s[rise + 1], times_s[end]) for rise, end in zip(edges[::2], edges[1::2])
            if elevations[rise:end].max() > 10]


def heard_hz(times_s, lines=tle()):
    return FREQ_HZ * (1 - sight(lines, times_s)[3] / 299792458)


def write(name, times_s, freqs_hz):
    Path(name).write_text("time,freq_hz\n" + "".join(f"{iso(t)},{f:.3f}\n" for t, f in zip(times_s, freqs_hz)))
    return name


def write_each(spans, count, spoil, lines=tle()):
    grids = [np.linspace(*span, count) for span in spans]
    return [write(f"{i}.csv", times_s, heard_hz(times_s, lines) + spoil(times_s - times_s.mean()))
            for i, times_s in enumerate(grids)]


def flags():
    return "--elements", write_sets(X=tle()), "--sat", "X", "--height", 150


def locate(*words):
    return document("locate", *words, *flags())["solutions"]


def test_a_steady_carrier_gives_the_place_the_side_and_the_frequency(spans):
    noise = np.random.default_rng(1)
    found = locate(*write_each(spans, 600, lambda t: noise.normal(0, 0.3, len(t))), "--orbit-error", 0)
    assert len(found) == len(spans) > 12
    print("steady", [round(miss_km(each["candidates"][0], TRUTH), 2) for each in found])
    for each in found:
        first, second = each["candidates"]
        assert miss_km(first, TRUTH) < 0.5 and first["probability"] > 0.9
        assert first["probability"] + second["probability"] == pytest.approx(1)
        assert first["cross_track_deg"] * second["cross_track_deg"] < 0
        assert each["freq_hz"] == pytest.approx(FREQ_HZ, abs=1)
        assert first["bias_hz"] == pytest.approx(12100, abs=1)
        before, after = sight(tle(), unix(each["tca"]) + np.array([-0.2, 0.2]))[3]
        assert before < 0 < after


def test_drift_and_stray_points_are_overcome(spans):
    noise = np.random.default_rng(2)

    def spoil(t):
        return 0.2 * t + noise.normal(0, 1, len(t)) + noise.uniform(-5e3, 5e3, len(t)) * (noise.random(len(t)) < 0.15)
    for each in locate(*write_each(spans, 400, spoil)):
        best = nearest(each, TRUTH)
        assert miss_km(best, TRUTH) < 5 and 30 < each["outliers"] < 90
        assert best["drift_hz_per_s"] == pytest.approx(0.2, abs=0.1)


def test_sparse_noisy_curves_have_honest_ellipses_and_sides(spans):
    noise = np.random.default_rng(3)
    found = locate(*write_each(spans * 10, 10, lambda t: noise.normal(0, 100, len(t))))
    best = [nearest(each, TRUTH) for each in found]
    share = np.mean([inside(each, TRUTH) for each in best])
    right = np.mean([each["probability"] >= 0.5 for each in best])
    claimed = np.mean([each["candidates"][0]["probability"] for each in found])
    print("sparse", len(found), np.median([miss_km(each, TRUTH) for each in best]), share, right, claimed)
    assert np.median([miss_km(each, TRUTH) for each in best]) < 40
    assert share > 0.88 and right == pytest.approx(claimed, abs=0.12)


def test_one_file_of_sparse_passes_gives_one_joint_place(spans):
    noise = np.random.default_rng(4)
    times_s = noise.permutation(np.concatenate([np.linspace(*span, 10) for span in spans]))
    result = document("locate", write("all.csv", times_s, heard_hz(times_s) + noise.normal(0, 100, len(times_s))),
                      "--joint", *flags())
    [joint] = result["solutions"]
    best = joint["candidates"][0]
    print("joint", len(spans), miss_km(best, TRUTH), best)
    assert len(result["passes"]) == len(spans) and joint["quality"] == "good"
    assert miss_km(best, TRUTH) < 15 and inside(best, TRUTH) and best["probability"] > 0.99


def test_a_wrong_orbit_leaves_no_residual_and_the_ellipse_must_carry_it(spans):
    [name] = write_each(spans[:1], 300, np.zeros_like, tle(anomaly=0.25))  # 31 km ahead
    [unaware], [told] = locate(name), locate(name, "--orbit-error", 30_000)
    assert unaware["residual_hz"] < 1 and not inside(nearest(unaware, TRUTH), TRUTH)
    assert inside(nearest(told, TRUTH), TRUTH)


def test_weak_geometry_is_flagged(spans):
    rise_s, set_s = spans[0]
    middle_s = (rise_s + set_s) / 2
    for start_s, end_s, word in ((rise_s, middle_s - 60, "one-sided"), (middle_s - 60, middle_s + 60, "short")):
        times_s = np.arange(start_s, end_s)
        noise_hz = np.random.default_rng(5).normal(0, 1, len(times_s))
        [found] = locate(write("c.csv", times_s, heard_hz(times_s) + noise_hz))
        assert found["quality"] == word and inside(nearest(found, TRUTH), TRUTH)


def test_noise_and_two_emitters_are_not_called_good(spans):
    times_s = np.arange(*spans[0], 5)
    [found] = locate(write("c.csv", times_s, FREQ_HZ + np.random.default_rng(6).normal(0, 3e3, len(times_s))))
    assert found["quality"] == "poor-fit"
    Path("far.csv").write_text(Path(write_each(spans[2:3], 100, np.zeros_like, tle(node=103))[0]).read_text())
    [joint] = locate(*write_each(spans[:2], 100, np.zeros_like), "far.csv", "--joint")
    assert joint["quality"] == "passes-disagree"


def test_other_spellings_give_the_same_place(spans):
    times_s = np.arange(*spans[0], 10)
    points = list(zip(times_s, heard_hz(times_s)))
    Path("strf.dat").write_text("".join(f"{40587 + t / 86400:.9f} {f:.3f} 3.1 4171\n" for t, f in points))
    Path("sheet.csv").write_text("Pass 1\n\nDate;Time;Frequency (MHz)\n" + "".join(
        f"{iso(t)[8:10]}.01.2022;{iso(t)[11:19]};" + f"{f / 1e6:.9f}\n".replace(".", ",") for t, f in points), "utf-16")
    clean, *others = locate(write("c.csv", *zip(*points)), "strf.dat", "sheet.csv")
    assert [miss_km(each["candidates"][0], TRUTH) for each in others] == pytest.approx(
        2 * [miss_km(clean["candidates"][0], TRUTH)], abs=0.02)


def test_a_curve_column_parts_curves_and_a_bad_one_does_not_stop_the_rest(spans):
    times_s = np.arange(*spans[0], 10)
    Path("c.csv").write_text("curve,time,freq_hz\n" + f"stub,{iso(times_s[0])},406e6\n" + "".join(
        f"{name},{iso(t)},{f + offset_hz}\n" for t, f in zip(times_s, heard_hz(times_s))
        for name, offset_hz in (("a", 0), ("b", 500))))
    result = document("locate", "c.csv", *flags())
    assert [(each["input"], round(each["freq_hz"] - FREQ_HZ, -1)) for each in result["solutions"]] == [
        ("c.csv#a", 0), ("c.csv#b", 500)]
    assert [each["input"] for each in result["errors"]] == ["c.csv#stub"]


@pytest.mark.parametrize("text, words", [
    ("time,level\n1,2\n", "freq_hz"), ("time,freq_hz\n2022-01-20T12:00Z,-3100\n", "line 2"),
    ("time,freq_hz\n12.5,406e6\n", "neither a date"), ("time,freq_hz\n2022-01-20T12:00Z,406e6\n", "four times"),
    ("time,freq_hz\n" + "".join(f"2022-01-20T12:{m}0Z,406e6\n" for m in range(6)), "no place sees")])
def test_bad_curves_are_refused(text, words):
    Path("c.csv").write_text(text)
    assert words in run("locate", "c.csv", *flags(), status=2).stderr
