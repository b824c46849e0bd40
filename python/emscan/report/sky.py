# SPDX-License-Identifier: GPL-3.0-or-later
"""Satellites' tracks across the sky, flat and on a hemisphere."""

import numpy as np
from matplotlib.figure import Figure

from .style import (FAINT, INK, LEVEL_COLOURS, Json, column, compass_figure, mark_bearing,
                    unit_label, unit_vectors)


def sky_plot(analysis: Json) -> Figure:
    figure, axes = compass_figure()
    labels: set[str] = set()

    def once(label: str) -> str | None:
        is_new = label not in labels
        labels.add(label)
        return label if is_new else None

    for track in analysis["pass"]["tracks"]:
        is_followed = track["sat"] == analysis["pass"]["sat"]
        colour = LEVEL_COLOURS["peak"] if is_followed else "#7b8794"
        angles, radii = np.radians(track["azimuth_deg"]), 90 - np.array(track["elevation_deg"])
        axes.plot(angles, radii, color=colour, lw=2.4 if is_followed else 0.8,
                  zorder=3 if is_followed else 2,
                  label=once("followed" if is_followed else "other satellites"))
        for end, event, face in ((0, "rises", colour), (-1, "sets", "white")):
            if track[event]:
                axes.plot(angles[end], radii[end], "o", color=colour, mfc=face, clip_on=False,
                          ms=8 if is_followed else 4, zorder=4, label=once(event))
    for number, each in enumerate(analysis["pass"]["emissions"][:8], 1):
        mark_bearing(axes, number, (np.radians(each["azimuth_deg"]), 90 - each["elevation_deg"]),
                     xytext=(14, 0), textcoords="offset points", zorder=5)
    axes.set_ylim(0, 90)
    axes.set_yticks([30, 60], ["60°", "30°"])
    axes.legend(loc="upper left", bbox_to_anchor=(1.08, 1))
    return figure


def levels_on_hemisphere(analysis: Json) -> Figure:
    """The mean level as a spike that stands out from the track."""
    points = analysis["directions"]
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot(projection="3d", computed_zorder=False)
    circle = np.linspace(0, 360, 121)
    for elevation_deg in (0, 30, 60):
        axes.plot(*unit_vectors(circle, np.full_like(circle, elevation_deg)).T,
                  color=INK if elevation_deg == 0 else FAINT, lw=0.6)
    for azimuth_deg in range(0, 180, 45):
        axes.plot(*unit_vectors(np.full_like(circle, azimuth_deg), circle / 2).T, color=FAINT, lw=0.4)
    for name, azimuth_deg in zip("NESW", range(0, 360, 90)):
        axes.text(*(1.18 * unit_vectors(azimuth_deg, 0)), name, ha="center", va="center", weight="bold")

    feet = unit_vectors(column(points, "azimuth_deg"), column(points, "elevation_deg"))
    means_db = column(points, "mean_db")
    low_db, extent_db = np.nanmin(means_db), max(float(np.ptp(means_db[np.isfinite(means_db)])), 3)
    tips = feet * (1.04 + 0.45 * (means_db - low_db) / extent_db)[:, None]
    for foot, tip in list(zip(feet, tips))[::len(points) // 300 + 1]:
        axes.plot(*np.stack([foot, tip]).T, color=FAINT, lw=0.6, clip_on=False, in_layout=False)
    axes.plot(*feet.T, color=LEVEL_COLOURS["peak"], lw=1.5)
    dots = axes.scatter(*tips.T, c=means_db, vmin=low_db, vmax=low_db + extent_db, s=12,
                        depthshade=False, zorder=5, clip_on=False, in_layout=False)
    figure.colorbar(dots, label=f"Mean ({unit_label(analysis)})", shrink=0.7)
    axes.set(xlim=(-0.95, 0.95), ylim=(-0.95, 0.95), zlim=(0, 1.05))
    axes.set_box_aspect((1.9, 1.9, 1.05), zoom=1.2)
    axes.set_axis_off()
    # From the side, so that the track is seen at its full length.
    east, north, _ = feet[-1] - feet[0]
    axes.view_init(elev=25, azim=np.degrees(np.arctan2(north, east)) - 75)
    return figure
