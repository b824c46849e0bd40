# SPDX-License-Identifier: GPL-3.0-or-later
"""The waterfall of a located pass, and its residuals."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .style import FAINT, INK, Json

# Okabe and Ito's again, and then darker shades.
COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a3b9c", "#8c6d1f", "#b2182b", "#01665e")
DAMAGED = "#7b8794"
MOST_RESIDUALS = 12
_HALO = [patheffects.withStroke(linewidth=2.5, foreground="white")]


def sources(analysis: Json) -> list[Json]:
    """Each source's strongest curve, with its colour and the number of its lines."""
    curves = analysis["curves"]
    leaders = [each for each in curves if each["group"] == each["id"]]
    return [
        each
        | {"colour": COLOURS[place % len(COLOURS)], "lines": sum(other["group"] == each["id"] for other in curves)}
        for place, each in enumerate(leaders)
    ]


def _draw_cells(axes: Any, picture: Json, folder: Path) -> Any:
    cells = np.fromfile(folder / picture["file"], dtype=np.uint8).reshape(-1, picture["columns"])
    # The figure has fewer pixels than columns, and a thin line must survive.
    pooled = -(-cells.shape[1] // 900)
    cells = np.pad(cells, ((0, 0), (0, -cells.shape[1] % pooled))).reshape(len(cells), -1, pooled).max(axis=2)
    heard = cells[cells > 0]
    level_db = np.where(cells > 0, (cells - (np.median(heard) if heard.size else 0)) * picture["step_db"], np.nan)
    low_mhz = (picture["low_hz"] - picture["bin_hz"] / 2) / 1e6
    extent = (picture["start_s"] / 60, (picture["start_s"] + len(cells) * picture["row_s"]) / 60,
              low_mhz, low_mhz + cells.shape[1] * pooled * picture["bin_hz"] / 1e6)
    return axes.imshow(level_db.T, origin="lower", aspect="auto", extent=extent, cmap="Greys", vmin=-1, vmax=18,
                       interpolation="antialiased")


def _label(axes: Any, text: str, place: tuple[float, float], colour: str, below: bool = False) -> None:
    axes.annotate(text, place, xytext=(3, -7 if below else 5), textcoords="offset points", color=colour, weight="bold",
                  fontsize=8.5, path_effects=_HALO, va="top" if below else "bottom")


def _draw_bursts(axes: Any, analysis: Json, colours: dict[str, str]) -> list[Any]:
    named = set()
    for burst in analysis["bursts"]:
        if burst["time_s"] is None or burst["freq_hz"] is None or not 0 <= burst["time_s"] <= analysis["length_s"]:
            continue
        place = (burst["time_s"] / 60, burst["freq_hz"] / 1e6)
        colour = colours.get(burst["hex_id"], DAMAGED)
        axes.plot(*place, "s" if "record" in burst else "o", color=colour, markeredgecolor="white", markersize=7,
                  zorder=3)
        if burst["hex_id"] and burst["hex_id"] not in named:
            named.add(burst["hex_id"])
            _label(axes, burst["hex_id"], place, colour, below=True)
    for burst in analysis["lost"]:
        if burst["freq_hz"] is not None:
            axes.plot(burst["time_s"] / 60, burst["freq_hz"] / 1e6, "X", color=colours.get(burst["hex_id"], INK),
                      markeredgecolor="white", markersize=11)
    kinds = (("burst", "o", INK, any("record" not in each for each in analysis["bursts"])),
             ("from the satellite's processor", "s", INK, any("record" in each for each in analysis["bursts"])),
             ("damaged ID", "o", DAMAGED, any(each["damaged"] for each in analysis["bursts"])),
             ("lost burst", "X", INK, analysis["lost"]))
    return [Line2D([], [], marker=marker, color=colour, linestyle="", label=label)
            for label, marker, colour, is_shown in kinds if is_shown]


def waterfall(analysis: Json, folder: Path) -> Figure:
    figure = Figure(figsize=(9.6, 8.2), layout="constrained")
    axes = figure.add_subplot()
    if analysis["waterfall"]:
        figure.colorbar(_draw_cells(axes, analysis["waterfall"], folder), label="dB over the usual noise", aspect=45,
                        pad=0.015)
        axes.grid(False)
        axes.set_autoscale_on(False)
    leaders = {each["id"]: each for each in sources(analysis)}
    for curve in analysis["curves"]:
        if curve["kind"] == "beacon":
            continue
        minutes, freqs_mhz = np.array(curve["times_s"]) / 60, np.array(curve["freqs_hz"]) / 1e6
        gaps = np.flatnonzero(
            np.diff(minutes) > max(0.3, 3 * np.median(np.diff(minutes)))) + 1 if len(minutes) > 1 else []
        colour = leaders[curve["group"]]["colour"] if curve["group"] in leaders else INK
        is_leader = curve["id"] in leaders
        axes.plot(np.insert(minutes, gaps, np.nan), np.insert(freqs_mhz, gaps, np.nan), color=colour,
                  linewidth=2.4 if is_leader else 1.4, alpha=0.6, marker="." if len(minutes) < 40 else "")
        if is_leader:
            _label(axes, str(curve["id"]), (minutes[0], freqs_mhz[0]), colour)
    for freq_hz in analysis["steady_hz"]:
        axes.annotate("no Doppler", (1, freq_hz / 1e6), xycoords=("axes fraction", "data"), xytext=(-3, 2),
                      textcoords="offset points", ha="right", fontsize=8, color=DAMAGED, path_effects=_HALO)
    handles = _draw_bursts(axes, analysis,
                           {each["hex_id"]: each["colour"]
                            for each in leaders.values() if each["hex_id"]})
    if handles:
        axes.legend(handles=handles, loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0.2)
    axes.set(xlabel=f"Minutes from {analysis['start'][11:19]} UTC", ylabel="MHz")
    return figure


def residuals(analysis: Json) -> Figure | None:
    solved = [each for each in sources(analysis) if each["solution"]][:MOST_RESIDUALS]
    if not solved:
        return None
    columns = min(len(solved), 3)
    rows = -(-len(solved) // columns)
    figure = Figure(figsize=(9.6, 0.9 + 2 * rows), layout="constrained")
    for place, curve in enumerate(solved, 1):
        axes = figure.add_subplot(rows, columns, place)
        minutes = np.array(curve["times_s"]) / 60
        candidates = curve["solution"]["candidates"]
        for candidate, colour in reversed(list(zip(candidates, (curve["colour"], FAINT)))):
            axes.plot(minutes, candidate["residuals_hz"], ".", color=colour, markersize=7 if len(minutes) < 40 else 2,
                      rasterized=len(minutes) >= 40)
        reach_hz = 1.5 * max(np.quantile(np.abs(each["residuals_hz"]), 0.97) for each in candidates) + 0.01
        axes.set_ylim(-reach_hz, reach_hz)
        axes.set_title(f"{curve['id']}, {curve['kind']}: {curve['solution']['residual_hz']:.2g} Hz rms", fontsize=9.5,
                       loc="left")
    figure.supxlabel(f"Minutes from {analysis['start'][11:19]} UTC", fontsize=9.5)
    figure.supylabel("Measured less fitted (Hz)", fontsize=9.5)
    return figure
