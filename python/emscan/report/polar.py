# SPDX-License-Identifier: GPL-3.0-or-later
"""Level against azimuth, north up and clockwise."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .style import (INK, LEVEL_COLOURS, THRESHOLD, Json, column, compass_figure, lowest_ring,
                    mark_bearing, unit_label)

CIRCLE = np.linspace(0, 2 * np.pi, 181)
MOST_BEARINGS = 12


def _closed_line(azimuths_deg: Any, levels_db: Any) -> tuple[Any, Any]:
    """Closes the curve across north, but leaves a sector that was not scanned open."""
    angles = np.append(azimuths_deg, azimuths_deg[0] + 360)
    levels = np.append(levels_db, levels_db[0])
    steps = np.diff(angles)
    gaps = np.flatnonzero(steps > max(2.5 * float(np.median(steps)), 10)) + 1
    return np.radians(np.insert(angles, gaps, np.nan)), np.insert(levels, gaps, np.nan)


def _draw_circles(axes: Any, analysis: Json) -> None:
    def circle(level_db: float | None, **style: Any) -> None:
        if level_db is not None:
            axes.plot(CIRCLE, np.full_like(CIRCLE, level_db), **style)

    for omni in [row for row in analysis["references"] if row["role"] == "omni"][:1]:
        for name, colour in LEVEL_COLOURS.items():
            circle(omni[f"{name}_db"], color=colour, lw=0.9, ls="--", label=f"omni {name}")
    circle(analysis["threshold_db"], color=THRESHOLD, lw=1.5, ls=":", label="threshold")


def _draw_norms(axes: Any, ring: list[Json]) -> None:
    if any(row.get("verdict") for row in ring):
        axes.plot(np.radians(column(ring, "azimuth_deg")), column(ring, "norm_db"), "D", color=INK, ms=3.5,
                  label="norm")
    if wrong := [row for row in ring if row.get("verdict") == "violation"]:
        axes.plot(np.radians(column(wrong, "azimuth_deg")), column(wrong, "peak_db"), "o", ms=13, mew=2, mfc="none",
                  color="#b2182b", label="violation")


def _draw_bearings(axes: Any, analysis: Json, ring_deg: float, span: tuple[float, float]) -> None:
    placed: list[float] = []
    for number, found in enumerate(analysis["bearings"][:MOST_BEARINGS], 1):
        if abs(found["elevation_deg"] - ring_deg) > found["beamwidth_deg"] / 2:
            continue
        angle = np.radians(found["azimuth_deg"])
        wedge = angle + np.radians(2 * found["sigma_deg"]) * np.linspace(-1, 1, 20)
        axes.fill_between(wedge, *span, color=INK, alpha=0.12, lw=0,
                          label=None if placed else "bearing ± 2σ")
        axes.plot([angle, angle], span, color=INK, lw=0.8)
        crowd = sum(np.cos(angle - other) > np.cos(np.radians(7)) for other in placed)
        mark_bearing(axes, number, (angle, span[1] - 0.09 * crowd * (span[1] - span[0])))
        placed.append(angle)


def polar_diagram(analysis: Json) -> Figure | None:
    ring = lowest_ring(analysis["directions"])
    if not ring:
        return None
    figure, axes = compass_figure()
    for name, colour in LEVEL_COLOURS.items():
        levels_db = column(ring, f"{name}_db")
        if np.isfinite(levels_db).any():
            axes.plot(*_closed_line(column(ring, "azimuth_deg"), levels_db), color=colour,
                      lw=1.7, marker="o" if len(ring) <= 72 else "", ms=3, label=name)
    _draw_circles(axes, analysis)
    _draw_norms(axes, ring)

    drawn = np.concatenate([line.get_ydata() for line in axes.lines])
    low, high = np.nanmin(drawn), np.nanmax(drawn)
    # A flat scan must look flat, so the scale is never finer than 10 dB.
    extent = max(high - low, 10)
    span = (low - 0.25 * extent, low + 1.1 * extent)
    if not analysis.get("violations"):
        _draw_bearings(axes, analysis, ring[0]["elevation_deg"], span)
    axes.set_ylim(span)
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], prune="both"))
    quietest = min(ring, key=lambda row: row["peak_db"] or 0)
    axes.set_rlabel_position(quietest["azimuth_deg"])
    axes.legend(loc="upper left", bbox_to_anchor=(1.08, 1), title=unit_label(analysis))
    return figure
