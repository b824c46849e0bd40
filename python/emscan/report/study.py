# SPDX-License-Identifier: GPL-3.0-or-later
"""A sharing study's charts, drawn as its document describes them."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .style import FAINT, INK, Json, column

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b5ea7", "#6b6b00")
MOST_PANELS = 16
MOST_IN_LEGEND = 24
UNITS = {"dbw_per_m2_hz": "dBW/m²/Hz", "dbw_per_m2": "dBW/m²", "dbw_per_hz": "dBW/Hz", "db_per_km": "dB/km",
         "per_km2": "per km²", "dbm": "dBm", "dbw": "dBW", "dbi": "dBi", "db": "dB", "km": "km", "deg": "°",
         "percent": "%", "mk": "mK", "hz": ""}


def _split(name: str) -> tuple[str, str]:
    """A column's words, and the key of its unit."""
    unit = next((key for key in UNITS if name.endswith("_" + key)), "")
    return name[:len(name) - len(unit)].replace("_", " ").strip(), unit


def heading(name: str) -> str:
    words, unit = _split(name)
    words = words.capitalize().replace("Eirp", "EIRP").replace("eirp", "EIRP").replace("Freq", "Frequency")
    return f"{words} ({UNITS[unit]})" if UNITS.get(unit) else words


def cell_text(value: str | float | None, name: str) -> str:
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    unit = _split(name)[1]
    if unit == "hz":
        scale, letter = _scale(value)
        return f"{value / scale:.5g}\u00a0{letter}Hz"
    text = f"{value:.1f}" if unit.startswith("db") and unit != "db_per_km" else f"{round(value, 6):.5g}"
    return text.replace("-", "−")


def _scale(freq_hz: float) -> tuple[float, str]:
    return (1e9, "G") if freq_hz >= 1e9 else (1e6, "M") if freq_hz >= 1e6 else (1e3, "k")


def _group(rows: list[Json], keys: list[str]) -> dict[tuple[Any, ...], list[Json]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row.get(key) for key in keys)].append(row)
    return groups


def _label(key: str, value: Any) -> str:
    return cell_text(value, key) + ("°" if key.endswith("_deg") else "")


def _bands(study: Json) -> Figure:
    cases = _group(study["unusable"], ["case"])
    scale, letter = _scale(study["protected"][0]["high_hz"])
    figure = Figure(figsize=(9, 0.9 + 0.36 * len(cases)), layout="constrained")
    axes = figure.add_subplot(xlabel=f"Frequency ({letter}Hz)", ylim=(len(cases) - 0.5, -0.5))
    for band in study["protected"]:
        axes.axvspan(band["low_hz"] / scale, band["high_hz"] / scale, color=FAINT, alpha=0.3, lw=0)
    for place, rows in enumerate(cases.values()):
        axes.broken_barh([(row["low_hz"] / scale, (row["high_hz"] - row["low_hz"]) / scale)
                          for row in rows if row["low_hz"]], (place - 0.3, 0.6), color=COLOURS[1])
    axes.set_yticks(range(len(cases)), [name[:50] for name, in cases])
    axes.grid(False)
    axes.use_sticky_edges = False
    axes.margins(x=0.01)
    return figure


def _curves(rows: list[Json], chart: Json) -> Figure:
    panels = list(_group(rows, [chart["panel"]]).items())[:MOST_PANELS]
    keys = [key for key in chart["by"] if len({row[key] for row in rows}) > 1]
    # Where two things tell curves apart and the last has two values, that one sets the line's weight.
    weights = list(_group(rows, keys[-1:])) if len(keys) > 1 else []
    hues = list(_group(rows, keys[:-1] if len(weights) == 2 else keys))
    across = 2 if len(panels) > 1 else 1
    down = math.ceil(len(panels) / across)
    figure = Figure(figsize=(9.6, 0.6 + (2.7 if across == 2 else 3.4) * down))
    scale, letter = _scale(max(column(rows, "freq_hz"))) if chart["x"] == "freq_hz" else (1, "")
    legend = {}
    for place, ((title,), members) in enumerate(panels, 1):
        axes = figure.add_subplot(down, across, place, ylabel=chart["y_label"], title=title or "",
                                  xlabel=f"Frequency ({letter}Hz)" if letter else heading(chart["x"]),
                                  xscale="log" if chart["log_x"] else "linear",
                                  yscale="log" if chart["log_y"] else "linear")
        for axis, is_log in ((axes.xaxis, chart["log_x"]), (axes.yaxis, chart["log_y"])):
            if is_log:  # the usual labels need mathematical text, which is off
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter("")
        for values, curve in _group(members, keys).items():
            is_light = len(weights) == 2 and values[-1:] == weights[1]
            colour = COLOURS[hues.index(values[:-1] if len(weights) == 2 else values) % len(COLOURS)]
            look = {"color": colour, "lw": 0.8 if is_light else 1.7}
            legend[", ".join(map(_label, keys, values))[:50]] = Line2D([], [], **look)
            for piece in _group(curve, ["band"]).values():
                along = column(piece, chart["x"]) / scale
                axes.plot(along, column(piece, chart["y"][0]), **look)
                for other in chart["y"][1:]:
                    is_shared = other.startswith(("limit", "available"))
                    axes.plot(along, column(piece, other), ls="--", **{"color": INK, "lw": 0.9} if is_shared else look)
        if chart["span_db"]:
            limits = column(members, chart["y"][1])
            axes.set_ylim(limits.min() - chart["span_db"] / 2,
                          np.nanmax([limits, column(members, chart["y"][0])]) + 5)
    shown = list(legend)[:MOST_IN_LEGEND] if keys else []
    if shown:
        figure.legend([legend[name] for name in shown], shown, loc="lower center", ncols=min(4, len(shown)))
    figure.tight_layout(rect=(0, (0.1 + 0.22 * math.ceil(len(shown) / 4)) / figure.get_figheight(), 1, 1))
    return figure


def draw(study: Json, chart: Json) -> Figure | None:
    rows = study[chart["table"]]
    if not rows:
        return None
    return _curves(rows, chart) if chart["x"] else _bands(study)
