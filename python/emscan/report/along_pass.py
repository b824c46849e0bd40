# SPDX-License-Identifier: GPL-3.0-or-later
"""Levels and spectra against time along a pass."""

from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure

from . import spectra
from .style import (INK, LEVEL_COLOURS, THRESHOLD, Json, column, describe_pointing, mark_bearing,
                    trace, unit_label)


def _times(points: list[Json]) -> Any:
    return dates.date2num(np.array([row["time"][:-1] for row in points], dtype="datetime64[ms]"))


def _show_as_times(axis: Any, times: Any) -> None:
    is_short = np.ptp(times) < 10 / 1440
    if np.ptp(times) > 0:
        axis.set_major_locator(dates.AutoDateLocator())
    axis.set_major_formatter(dates.DateFormatter("%H:%M:%S" if is_short else "%H:%M"))


def levels_against_time(analysis: Json) -> Figure:
    points = analysis["directions"]
    times = _times(points)
    figure = Figure(figsize=(9, 5.2), layout="constrained")
    levels, angles = figure.subplots(2, sharex=True, height_ratios=(2.2, 1))
    for name, colour in LEVEL_COLOURS.items():
        levels.plot(times, column(points, f"{name}_db"), ".-", ms=2.5, color=colour, label=name)
    if analysis["pass"]["heard"]:
        levels.plot(times, column(points, "signal_db"), ".-", ms=2.5, color=INK,
                    label="satellite's power")
    if analysis["threshold_db"] is not None:
        levels.axhline(analysis["threshold_db"], color=THRESHOLD, ls=":", label="threshold")
    for number, each in enumerate(analysis["pass"]["emissions"][:8], 1):
        mark_bearing(levels, number, (times[each["direction"]], 1.05),
                     xycoords=("data", "axes fraction"))
    levels.set_ylabel(unit_label(analysis))
    angles.plot(times, column(points, "sat_elevation_deg"), color=INK, label="elevation")
    angles.plot(times, column(points, "pointing_error_deg"), color=THRESHOLD, label="pointing error")
    angles.set(xlabel="UTC", ylabel="Degrees")
    _show_as_times(angles.xaxis, times)
    for axes in (levels, angles):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def waterfall(analysis: Json) -> Figure:
    points = [row for row in analysis["directions"] if "trace" in row]
    times = _times(points)
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    axes = figure.add_subplot(xlabel="Frequency (MHz)", ylabel="UTC")
    axes.grid(False)
    if points:
        mesh = axes.pcolormesh(trace(points[0], "freq_hz") / 1e6, times,
                               [trace(row, "high_db") for row in points], shading="nearest",
                               rasterized=True)
        figure.colorbar(mesh, label=unit_label(analysis), pad=0.02)
        _show_as_times(axes.yaxis, times)
    return figure


def spectrum_at(analysis: Json, index: int, reason: str) -> Figure:
    row, track = analysis["directions"][index], analysis["pass"]
    figure = spectra.spectrum(analysis, row)
    axes = figure.axes[0]
    axes.set_title(f"{row['time'][11:19]} UTC, {describe_pointing(row)}: {reason}", loc="left",
                   fontsize=10, pad=18)
    if track["freq_hz"] is not None:
        axes.annotate("satellite", ((track["freq_hz"] + row["doppler_hz"]) / 1e6, 1.02),
                      xycoords=("data", "axes fraction"), ha="center", color=LEVEL_COLOURS["mean"])
    for number, each in enumerate(track["emissions"][:8], 1):
        if each["direction"] == index:
            mark_bearing(axes, number, (each["freq_hz"] / 1e6, 1.05),
                         xycoords=("data", "axes fraction"))
    return figure
