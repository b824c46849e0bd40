# SPDX-License-Identifier: GPL-3.0-or-later
"""What the figures share: colours, labels and the way they are saved."""

import base64
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

Json = dict[str, Any]

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
LEVEL_COLOURS = {"peak": "#d55e00", "mean": "#0072b2", "noise": "#009e73"}
INK = "#1f2933"
FAINT = "#9aa5b1"
THRESHOLD = "#cc79a7"

matplotlib.rcParams.update({
    "font.size": 9.5,
    "axes.edgecolor": FAINT,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e7eb",
    "legend.frameon": False,
    "text.color": INK,
    "text.parse_math": False,  # a name may hold dollar signs
    "svg.hashsalt": "emscan",
})


@dataclass
class Picture:
    name: str
    uri: str


def unit_label(analysis: Json) -> str:
    names = {"dBuV/m": "dBµV/m", "dB": "dB, uncalibrated"}
    return str(names.get(analysis["unit"], analysis["unit"]))


def column(rows: list[Json], key: str) -> Any:
    """One key of each row, with NaN for null."""
    return np.array([row.get(key) for row in rows], dtype=float)


def lowest_ring(directions: list[Json]) -> list[Json]:
    """The directions at the scan's lowest elevation, clockwise from north."""
    if not directions:
        return []
    lowest = min(row["elevation_deg"] for row in directions)
    ring = [row for row in directions if row["elevation_deg"] <= lowest + 3]
    return sorted(ring, key=lambda row: float(row["azimuth_deg"]))


def unit_vectors(azimuth_deg: Any, elevation_deg: Any) -> Any:
    """East, north and up, along the last axis."""
    azimuth, elevation = np.radians(azimuth_deg), np.radians(elevation_deg)
    return np.stack([np.sin(azimuth) * np.cos(elevation), np.cos(azimuth) * np.cos(elevation),
                     np.sin(elevation)], axis=-1)


def compass_figure() -> tuple[Figure, Any]:
    """Polar axes with north up, running clockwise, and room for a legend on the right."""
    figure = Figure(figsize=(8.4, 6.2))
    axes = figure.add_axes((0.055, 0.07, 0.635, 0.86), projection="polar",
                           theta_offset=np.pi / 2, theta_direction=-1)
    names = {0: "N", 90: "E", 180: "S", 270: "W"}
    axes.set_thetagrids(range(0, 360, 30), [names.get(a, f"{a}°") for a in range(0, 360, 30)])
    axes.tick_params(axis="x", pad=9)
    axes.tick_params(axis="y", labelsize=8.5)
    return figure, axes


def trace(row: Json, key: str) -> Any:
    return np.array(row["trace"][key], dtype=float)


def describe_pointing(row: Json) -> str:
    if "azimuth_deg" not in row:
        names = {"omni": "omnidirectional", "terminator": "receiver alone"}
        return names.get(row["role"], "no pointing")
    azimuth = round(row["azimuth_deg"]) % 360
    return f"az {azimuth}°, el {round(row['elevation_deg'])}°"


def mark_bearing(axes: Any, number: int, place: tuple[float, float], **options: Any) -> None:
    axes.annotate(
        str(number), place, ha="center", va="center", color="white", weight="bold",
        fontsize=8.5, annotation_clip=False,
        bbox={"boxstyle": "circle,pad=0.25", "fc": INK, "ec": "white", "lw": 0.6}, **options)


def save(figure: Figure, folder: Path, name: str, embed: str = "svg") -> Picture:
    """Writes SVG and PNG, and returns one of them ready to embed."""
    figure.savefig(folder / f"{name}.png", dpi=130)
    figure.set_layout_engine("none")  # the layout is known by now, and slow to find
    figure.savefig(folder / f"{name}.svg", dpi=130, metadata={"Date": None})
    data = base64.b64encode((folder / f"{name}.{embed}").read_bytes()).decode()
    kind = "svg+xml" if embed == "svg" else embed
    return Picture(name, f"data:image/{kind};base64,{data}")
