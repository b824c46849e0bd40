# SPDX-License-Identifier: GPL-3.0-or-later
"""Delfi-C3 as TU Delft's DopTrack station heard it, which must give that station's place."""

from pathlib import Path

import numpy as np
import pytest
from fixes import inside, miss_km, nearest
from program import DATA, document, needs_data, run

pytestmark = needs_data
FOLDER = DATA / "doppler" / "delfi-c3"
TRUTH = (51.9989, 4.3733585)


def solve(files):
    return document("locate", *files, "--elements", FOLDER / "32789.tle", "--sat", 32789, "--joint")


def test_it_beats_plain_least_squares_and_knows_its_error():
    result = solve(sorted(FOLDER.glob("*.csv")))
    best = [nearest(each, TRUTH) for each in result["passes"]]
    assert len(best) == 98
    assert np.median([miss_km(each, TRUTH) for each in best]) < 8.7
    assert 0.85 <= np.mean([inside(each, TRUTH) for each in best]) <= 0.99
    claimed = np.mean([each["candidates"][0]["probability"] for each in result["passes"]])
    assert abs(np.mean([each["probability"] >= 0.5 for each in best]) - claimed) < 0.12
    joint = result["solutions"][0]["candidates"][0]
    assert miss_km(joint, TRUTH) < 3.7 and inside(joint, TRUTH)


@pytest.mark.parametrize("is_sparse", [False, True])
def test_five_passes_settle_the_side(is_sparse):
    noise, files = np.random.default_rng(1), sorted(FOLDER.glob("*.csv"))[:95]
    if is_sparse:  # ten points, with the scatter that 100 Hz is at 406 MHz
        for file in files:
            rows = [line.split(",") for line in file.read_text().splitlines()[1:]]
            Path(file.name).write_text("time,freq_hz\n" + "".join(
                f"{rows[i][0]},{float(rows[i][1]) + noise.normal(0, 36)}\n"
                for i in np.linspace(0, len(rows) - 1, 10, dtype=int)))
        files = [file.name for file in files]
    best = [solve(files[i:i + 5])["solutions"][0]["candidates"][0] for i in range(0, 95, 5)]
    misses_km = [miss_km(each, TRUTH) for each in best]
    print(np.median(misses_km), max(misses_km), sum(inside(each, TRUTH) for each in best))
    assert max(misses_km) < (80 if is_sparse else 18) and np.median(misses_km) < (19.5 if is_sparse else 4.7)


def test_blocks_of_eight_passes_as_sites():
    files, misses_km, held = sorted(FOLDER.glob("*.csv")), [], []
    for block in range(12):
        run("locate", *files[8 * block:8 * block + 8], "--elements", FOLDER / "32789.tle", "--sat", 32789,
            "--db", f"{block}.db", "--out", "s.csv")
        fitted = document("sites", "--db", f"{block}.db")["sites"][0]
        bare = document("sites", "s.csv", "--db", f"bare{block}.db")["sites"][0]
        estimates = [bare["mean"], bare["iterated"], bare["best"], fitted["best"]]
        misses_km.append([miss_km(each, TRUTH) for each in estimates])
        held.append([miss_km(each, TRUTH) < each["radius_km"] for each in estimates])
    mean_km, iterated_km, positions_km, curves_km = np.median(misses_km, axis=0)
    print(mean_km, iterated_km, positions_km, curves_km, np.sum(held, axis=0), np.mean(misses_km, axis=0))
    assert positions_km <= iterated_km and curves_km < iterated_km
    assert min(np.sum(held, axis=0)[2:]) >= 11


def test_the_real_waterfall_needs_no_picking():
    folder, truth = DATA / "doppler" / "waterfall", (52.8344, 6.3785)
    [found] = document("locate", *folder.glob("*.bin"), "--elements", folder / "35937.tle", "--sat", 35937)["solutions"]
    print(miss_km(found["candidates"][0], truth), found["candidates"][0])
    assert miss_km(found["candidates"][0], truth) < 20 and found["candidates"][0]["probability"] > 0.9
