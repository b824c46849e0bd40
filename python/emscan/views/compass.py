# SPDX-License-Identifier: GPL-3.0-or-later
"""Round plots, with north up and the azimuth running clockwise."""

from typing import Any

import numpy as np

from .view import FAINT, INK, View, pen

TURN_DEG = np.linspace(0, 360, 121)


def place(azimuth_deg: Any, radius: Any) -> tuple[Any, Any]:
    angle = np.radians(np.atleast_1d(azimuth_deg))
    return radius * np.sin(angle), radius * np.cos(angle)


def prepare(view: View) -> None:
    view.plot.hideAxis("left")
    view.plot.hideAxis("bottom")
    view.plot.setAspectLocked(True)
    view.plot.setRange(xRange=(-1.12, 1.6), yRange=(-1.12, 1.12), padding=0)
    view.plot.addLegend(offset=(-4, 4), labelTextColor=INK, verSpacing=-5)


def start_afresh(view: View, rings: dict[float, str]) -> None:
    """Clears the plot, and draws labelled rings at radii of up to one."""
    view.plot.clear()
    spokes = np.repeat(np.arange(0, 360, 30), 2)
    view.plot.plot(*place(spokes, np.tile([0, 1], 12)), connect="pairs", pen=pen("#e4e7eb"))
    for azimuth_deg in range(0, 360, 30):
        x, y = place(azimuth_deg, 1.08)
        view.label({0: "N", 90: "E", 180: "S", 270: "W"}.get(azimuth_deg, f"{azimuth_deg}°"), x[0], y[0])
    for radius, text in rings.items():
        view.plot.plot(*place(TURN_DEG, radius), pen=pen(FAINT if radius == 1 else "#d5dadf"))
        view.label(text, 0, -radius, "#52606d", anchor=(0, 1))
