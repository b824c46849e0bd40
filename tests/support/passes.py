# SPDX-License-Identifier: GPL-3.0-or-later
"""IQ of a pass, from NumPy and Skyfield alone."""

import json
from pathlib import Path

import numpy as np
from orbits import SCALE, iso, moment, tle, unix, write_sets
from scipy.interpolate import CubicSpline
from skyfield.api import EarthSatellite, wgs84

LIGHT_MPS = 299792458
START_S = unix("2022-01-20T16:38:00Z")


def satellite_flags():
    return "--elements", write_sets(X=tle()), "--sat", "X"


def under(after_s):
    place = wgs84.subpoint_of(EarthSatellite(*tle(), ts=SCALE).at(moment(START_S + after_s)))
    return place.latitude.degrees, place.longitude.degrees


def delay_s(place):
    """Light's time between a place and the satellite, against the satellite's time from the start."""
    times_s = np.arange(-10.0, 1000, 2)
    seen = (EarthSatellite(*tle(), ts=SCALE) - wgs84.latlon(*place)).at(moment(START_S + times_s))
    return CubicSpline(times_s, seen.distance().m / LIGHT_MPS)


def smooth(function, times_s):
    """A slow function, through one in a hundred of its values."""
    knots_s = np.linspace(times_s[0], times_s[-1], len(times_s) // 100 + 2)
    return np.interp(times_s, knots_s, function(knots_s))


def turn(cycles):
    angle = (2 * np.pi * (cycles - np.floor(cycles))).astype(np.float32)
    return np.cos(angle) + 1j * np.sin(angle)


def record(stem, rate_hz, center_hz, length_s, signal, seed=1):
    """Writes `signal(times_s)` and noise of unit power as SigMF."""
    noise = np.random.default_rng(seed)
    with open(f"{stem}.sigmf-data", "wb") as data:
        for second in range(length_s):
            samples = signal(second + np.arange(rate_hz) / rate_hz).astype(np.complex64).view(np.float32)
            (800 *
             (samples + noise.standard_normal(2 * rate_hz, np.float32) / 2**0.5)).round().astype("<i2").tofile(data)
    Path(f"{stem}.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "ci16_le", "core:sample_rate": rate_hz, "core:version": "1.0.0"},
        "captures": [{"core:sample_start": 0, "core:frequency": center_hz, "core:datetime": iso(START_S)}]}))
    return f"{stem}.sigmf-meta"


def burst(hex_digits, ages_s):
    """A beacon's envelope, from all its bits as hexadecimal."""
    bits = np.array([int(bit) for digit in hex_digits for bit in f"{int(digit, 16):04b}"])
    half = np.floor((ages_s - 0.16) * 800).astype(int)
    level = (2 * bits[np.clip(half // 2, 0, len(bits) - 1)] - 1) * (1 - 2 * (half % 2))
    return ((ages_s >= 0) & (half < 2 * len(bits))) * np.exp(1.1j * level * (half >= 0))
