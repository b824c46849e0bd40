# SPDX-License-Identifier: GPL-3.0-or-later
"""A scan of the sky, as a dome and flattened."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from .style import INK, Json, column, mark_bearing, unit_label, unit_vectors


def _nearest_peaks(rows: list[Json], azimuth_deg: Any, elevation_deg: Any) -> Any:
    """The nearest measurement's peak: nothing is interpolated, and far from all it is NaN."""
    measured = unit_vectors(column(rows, "azimuth_deg"), column(rows, "elevation_deg"))
    some = measured[::len(rows) // 200 + 1]
    spacing = np.median(np.arccos(np.clip(np.sort(some @ measured.T)[:, -2], -1, 1)))
    peaks_db = column(rows, "peak_db")
    lines = []
    for line in unit_vectors(azimuth_deg, elevation_deg):
        closeness = line @ measured.T
        is_near = closeness.max(axis=1) >= np.cos(max(spacing, np.radians(3)))
        lines.append(np.where(is_near, peaks_db[closeness.argmax(axis=1)], np.nan))
    return np.array(lines)


def _draw_dome(axes: Any, rows: list[Json], scale: Normalize, facing_deg: float) -> None:
    azimuths, elevations = np.meshgrid(np.arange(0, 361, 3.0), np.arange(0, 91, 3.0))
    levels_db = _nearest_peaks(rows, azimuths + 1.5, elevations + 1.5)
    colours = colormaps["viridis"](scale(levels_db))
    colours[np.isnan(levels_db)] = (0.9, 0.9, 0.9, 1)
    axes.plot_surface(*np.moveaxis(unit_vectors(azimuths, elevations), -1, 0), rstride=1,
                      cstride=1, facecolors=colours, shade=False, antialiased=False, lw=0,
                      rasterized=True)
    for name, azimuth_deg in zip("NESW", range(0, 360, 90)):
        # A letter behind the dome would seem to lie on it.
        if np.cos(np.radians(azimuth_deg - facing_deg)) > -0.5:
            axes.text(*(1.17 * unit_vectors(azimuth_deg, 0)), name, ha="center", va="center",
                      color=INK, weight="bold")
    axes.set(xlim=(-0.8, 0.8), ylim=(-0.8, 0.8), zlim=(0, 0.8), box_aspect=(2, 2, 1))
    axes.set_axis_off()
    axes.view_init(elev=35, azim=90 - facing_deg)


def hemisphere(analysis: Json) -> Figure | None:
    rows = [row for row in analysis["directions"] if row["peak_db"] is not None]
    if len(rows) < 3 or np.ptp(column(rows, "elevation_deg")) <= 3:
        return None
    peaks_db = column(rows, "peak_db")
    scale = Normalize(peaks_db.min(), max(peaks_db.max(), peaks_db.min() + 6))
    figure = Figure(figsize=(9, 7), layout="constrained")
    grid = figure.add_gridspec(2, 2, height_ratios=(1.25, 1))
    facing_deg = rows[int(peaks_db.argmax())]["azimuth_deg"]
    for side in range(2):
        _draw_dome(figure.add_subplot(grid[0, side], projection="3d"), rows, scale,
                   facing_deg + 180 * side)

    lowest_deg = min(0, column(rows, "elevation_deg").min())
    axes = figure.add_subplot(grid[1, :], xlabel="Azimuth (°)", ylabel="Elevation (°)",
                              xticks=np.arange(0, 361, 30), yticks=np.arange(-90, 91, 15))
    axes.grid(False)
    azimuths, elevations = np.meshgrid(np.arange(0.5, 360), np.arange(lowest_deg + 0.5, 90))
    image = axes.imshow(_nearest_peaks(rows, azimuths, elevations), norm=scale, origin="lower",
                        extent=(0, 360, lowest_deg, 90), aspect="auto")
    axes.plot(column(rows, "azimuth_deg"), column(rows, "elevation_deg"), ".", color="white", ms=2)
    axes.set(xlim=(0, 360), ylim=(lowest_deg, 90))
    for number, found in enumerate(analysis["bearings"][:12], 1):
        mark_bearing(axes, number,
                     (found["azimuth_deg"], max(found["elevation_deg"], lowest_deg + 4)))
    figure.colorbar(image, ax=axes, label=f"Peak ({unit_label(analysis)})", pad=0.02)
    return figure
