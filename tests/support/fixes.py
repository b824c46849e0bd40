# SPDX-License-Identifier: GPL-3.0-or-later
"""How far a candidate is from the truth, a latitude and longitude, by Skyfield's ellipsoid."""

import numpy as np
from skyfield.api import wgs84


def offset_km(candidate, truth):
    return wgs84.latlon(*truth).itrs_xyz.km - wgs84.latlon(candidate["lat_deg"], candidate["lon_deg"]).itrs_xyz.km


def miss_km(candidate, truth):
    return float(np.linalg.norm(offset_km(candidate, truth)))


def nearest(solution, truth):
    return min(solution["candidates"], key=lambda each: miss_km(each, truth))


def inside(candidate, truth):
    ellipse = candidate["ellipse95"]
    lat, lon, turn = np.radians([candidate["lat_deg"], candidate["lon_deg"], ellipse["azimuth_deg"]])
    east = offset_km(candidate, truth) @ [-np.sin(lon), np.cos(lon), 0]
    north = offset_km(candidate, truth) @ [-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)]
    return np.hypot((north * np.cos(turn) + east * np.sin(turn)) / ellipse["major_km"],
                    (east * np.cos(turn) - north * np.sin(turn)) / ellipse["minor_km"]) <= 1
