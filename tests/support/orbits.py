# SPDX-License-Identifier: GPL-3.0-or-later
"""Elements for tests, and Skyfield as the judge of where they lead."""

from datetime import datetime, timezone
from pathlib import Path

import numpy as np
from skyfield.api import EarthSatellite, load, wgs84

SCALE = load.timescale(builtin=True)
SITE = "55.75,37.62,150"
PLACE = wgs84.latlon(55.75, 37.62, 150)


def checked(line):
    return line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10)


def tle(number=90001, epoch="22020.50000000", inclination=98.7, node=100.0, eccentricity=0.001,
        perigee=90.0, anomaly=0.0, motion=14.2, bstar=" 10000-3"):
    """A made-up set, by default of a weather satellite on 20 January 2022."""
    return (checked(f"1 {number:>5}U 22001A   {epoch}  .00000000  00000-0 {bstar} 0  999"),
            checked(f"2 {number:>5} {inclination:8.4f} {node:8.4f} {round(eccentricity * 1e7):07}"
                    f" {perigee:8.4f} {anomaly:8.4f} {motion:11.8f}    1"))


def write_sets(path="sats.tle", **named):
    Path(path).write_text("".join(f"{name}\n{one}\n{two}\n" for name, (one, two) in named.items()))
    return path


def unix(text):
    return datetime.fromisoformat(text).timestamp()


def iso(unix_s):
    return datetime.fromtimestamp(unix_s, timezone.utc).isoformat()


def moment(unix_s):
    days, seconds = np.divmod(unix_s, 86400)
    return SCALE.utc(1970, 1, 1 + np.asarray(days, dtype=int), 0, 0, seconds)


def sight(lines, unix_s):
    """Azimuth, elevation, range and range rate."""
    seen = (EarthSatellite(*lines, ts=SCALE) - PLACE).at(moment(unix_s))
    elevation, azimuth, distance, _, _, rate = seen.frame_latlon_and_rates(PLACE)
    return azimuth.degrees, elevation.degrees, distance.m, rate.m_per_s


def apart_deg(one, other):
    """The angle between two (azimuth, elevation) pairs, which may be flipped over the zenith."""
    (a, e), (b, f) = np.radians(one), np.radians(other)
    return np.degrees(np.arccos(np.clip(np.sin(e) * np.sin(f) + np.cos(e) * np.cos(f) * np.cos(a - b), -1, 1)))


def assert_passes_match(passes, lines, start_s, hours, level_deg=0):
    """Each rise and set lies within a second of Skyfield's crossing, and none of its events is missed."""
    edges = [(unix(each[key]), sign) for each in passes
             for key, cut, sign in (("aos", "up_at_start", 1), ("los", "up_at_end", -1)) if not each[cut]]
    for time_s, sign in edges:
        before, after = sight(lines, time_s + np.array([-1, 1]))[1] - level_deg
        assert sign * before < 0 < sign * after
    times, kinds = EarthSatellite(*lines, ts=SCALE).find_events(
        PLACE, moment(start_s), moment(start_s + 3600 * hours), level_deg)
    # Its find_events stops early, seconds from where its own elevation crosses.
    for time in times[kinds != 1]:
        assert min(abs(time.utc_datetime().timestamp() - time_s) for time_s, _ in edges) < 15
    for each in passes:
        assert abs(sight(lines, unix(each["tca"]))[1] - each["max_elevation_deg"]) < 0.02
    return len(edges)
