# SPDX-License-Identifier: GPL-3.0-or-later
"""Delfi-C3 as TU Delft's DopTrack station heard it, which must give that station's place."""

from pathlib import Path

import numpy as np
import pytest
from fixes import inside, miss_km, nearest
from program import DATA, document, needs_data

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
