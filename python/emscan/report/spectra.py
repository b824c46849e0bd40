# SPDX-License-Identifier: GPL-3.0-or-later
"""Spectra with their three levels drawn across them."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .style import (INK, LEVEL_COLOURS, THRESHOLD, Json, column, describe_pointing,
                    lowest_ring, mark_bearing, trace, unit_label)

SHEET_COLUMNS = 4
SHEET_SIZE = 24


def _draw_spectrum(axes: Any, row: Json) -> None:
    mhz = trace(row, "freq_hz") / 1e6
    axes.fill_between(mhz, trace(row, "low_db"), trace(row, "high_db"), color="#7b8794",
                      lw=0.5, label="average")
    for name, colour in LEVEL_COLOURS.items():
        if (level_db := row[f"{name}_db"]) is not None:
            axes.axhline(level_db, color=colour, lw=1.1, label=f"{name} {level_db:.1f}")
    axes.set_xlim(mhz[0], mhz[-1])


def spectrum(analysis: Json, row: Json, number: int | None = None) -> Figure:
    """One measurement. `number` is the bearing that it was chosen for."""
    figure = Figure(figsize=(9, 2.9), layout="constrained")
    axes = figure.add_subplot(xlabel="Frequency (MHz)", ylabel=unit_label(analysis))
    if np.isfinite(trace(row, "max_hold_db")).any():
        axes.plot(trace(row, "freq_hz") / 1e6, trace(row, "max_hold_db"), color="#c3cad2",
                  lw=0.5, label="max-hold")
    _draw_spectrum(axes, row)
    if analysis["threshold_db"] is not None:
        axes.axhline(analysis["threshold_db"], color=THRESHOLD, ls=":", label="threshold")
    if number is not None and (freq_hz := analysis["bearings"][number - 1]["freq_hz"]):
        mark_bearing(axes, number, (freq_hz / 1e6, 1.05), xycoords=("data", "axes fraction"))
    axes.set_title(describe_pointing(row), loc="left", fontsize=10, pad=18, color=INK)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def spectrum_sheet(analysis: Json, rows: list[Json]) -> Figure:
    """Up to SHEET_SIZE spectra, on the scale of the whole survey."""
    everything = analysis["directions"] + analysis["references"]
    low_db = np.nanmin(column(everything, "noise_db")) - 3
    high_db = np.nanmax(column(everything, "peak_db")) + 3
    lines = -(-len(rows) // SHEET_COLUMNS)
    height = 0.7 + 1.5 * lines
    figure = Figure(figsize=(10, height))
    figure.subplots_adjust(0.08, 0.6 / height, 0.99, 1 - 0.3 / height, 0.08, 0.3)
    for place, row in enumerate(rows):
        axes = figure.add_subplot(lines, SHEET_COLUMNS, place + 1, ylim=(low_db, high_db))
        _draw_spectrum(axes, row)
        axes.set_title(describe_pointing(row), fontsize=8.5, y=1, pad=3)
        axes.grid(False)
        axes.tick_params(labelsize=7.5)
        # Ticks are most of the cost of a small plot, so only the outer ones have any.
        is_left = place % SHEET_COLUMNS == 0
        is_bottom = place + SHEET_COLUMNS >= len(rows)
        for axis, has_ticks in ((axes.xaxis, is_bottom), (axes.yaxis, is_left)):
            if has_ticks:
                axis.set_major_locator(MaxNLocator(4))
            else:
                axis.set_visible(False)
    figure.supxlabel("Frequency (MHz)", fontsize=9.5)
    figure.supylabel(unit_label(analysis), fontsize=9.5, x=0.005)
    return figure


def direction_against_frequency(analysis: Json) -> Figure | None:
    ring = [row for row in lowest_ring(analysis["directions"]) if "trace" in row]
    if len(ring) < 3 or len({(row["low_hz"], len(row["trace"]["freq_hz"])) for row in ring}) > 1:
        return None
    # Each degree shows its nearest direction, and stays blank if none is near.
    azimuths = column(ring, "azimuth_deg")
    degrees = np.arange(360) + 0.5
    apart = np.abs((degrees[:, None] - azimuths + 180) % 360 - 180)
    levels_db = np.array([trace(row, "high_db") for row in ring])[apart.argmin(axis=1)]
    levels_db[apart.min(axis=1) > max(0.75 * float(np.median(np.diff(azimuths))), 1)] = np.nan

    figure = Figure(figsize=(9, 4.2), layout="constrained")
    axes = figure.add_subplot(xlabel="Frequency (MHz)", ylabel="Azimuth (°)",
                              yticks=np.arange(0, 361, 45))
    axes.grid(False)
    mesh = axes.pcolormesh(trace(ring[0], "freq_hz") / 1e6, degrees, levels_db,
                           shading="nearest", rasterized=True)
    figure.colorbar(mesh, label=unit_label(analysis), pad=0.02)
    for number, found in enumerate(analysis["bearings"][:12], 1):
        if found["high_hz"] is not None and found["group"] == ring[0]["group"]:
            place = (found["high_hz"] / 1e6, min(max(found["azimuth_deg"], 10), 350))
            mark_bearing(axes, number, place, xytext=(12, 0), textcoords="offset points")
    return figure
