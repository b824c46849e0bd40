# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixed links under a sensor in vectorised NumPy, with no code of ours."""

import numpy as np


def f1245_dbi(peak_dbi, angle_deg):
    lg_size = (peak_dbi - 7.7) / 20
    size = 10**lg_size
    shelf_dbi = 2 + 15 * lg_size
    slope_dbi = np.where(size > 100, 29, 39 - 5 * lg_size)
    side_dbi = np.where(angle_deg < 48, slope_dbi - 25 * np.log10(np.maximum(angle_deg, 1e-6)), slope_dbi - 42)
    side_dbi = np.where((size > 100) & (angle_deg < 12.02 * size**-0.6), shelf_dbi, side_dbi)
    return np.where(angle_deg < 20 / size * np.sqrt(peak_dbi - shelf_dbi),
                    peak_dbi - 0.0025 * (size * angle_deg)**2, side_dbi)


def aggregates_dbm(runs, links, sensor_deg, elevations=lambda random, shape: random.uniform(-20, 20, shape)):
    """In 200 MHz. Batches stay within the cache, which is NumPy's fastest way."""
    random = np.random.default_rng(5)
    sensor = np.radians(sensor_deg)
    totals = []
    for _ in range(runs // 10):
        shape = (10, links)
        tilt, turn = np.radians(elevations(random, shape)), random.uniform(0, 2 * np.pi, shape)
        cosine = np.sin(tilt) * np.sin(sensor) + np.cos(tilt) * np.cos(sensor) * np.cos(turn)
        peak_dbi = random.uniform(24, 50, shape)
        eirp_dbm = random.uniform(30, 67, shape) - peak_dbi + f1245_dbi(peak_dbi, np.degrees(np.arccos(cosine)))
        totals.append(np.exp(eirp_dbm * (np.log(10) / 10)).sum(axis=1))
    return 10 * np.log10(np.concatenate(totals) / 5)
