# SPDX-License-Identifier: GPL-3.0-or-later
"""The latest spectrum with its three levels, and a log of alarms."""

import math
from typing import Any

import numpy as np

from .view import FAINT, INK, LEVEL_COLOURS, Message, View, clock, note_alarm, number, pen, series

MOST_POINTS = 2048


class spectrum_view(View):
    """In: `levels` and `alarm`, from band_aggregate."""

    def __init__(self, title: str = "") -> None:
        super().__init__(title, {"levels": self._read_levels, "alarm": lambda alarm: note_alarm(self, alarm)})
        self.levels_db: dict[str, float] = {}
        self.traces: dict[str, tuple[Any, Any]] = {}
        self._unit = "dB"
        self._span_db = (math.inf, -math.inf)
        self.plot.setLabel("bottom", "Frequency (MHz)")
        self.plot.showGrid(True, True, 0.15)
        self.plot.addLegend(offset=(-4, 4), labelTextColor=INK, verSpacing=-5, brush="#ffffffc0", colCount=5)

    def _read_levels(self, message: Message) -> None:
        traces = {}
        for name in ["max_hold"] * ("max_hold" in message) + ["average"]:
            [power] = series(message, name)
            # The highest bin of each group stands for it, so that no line is lost.
            firsts = np.arange(0, len(power), math.ceil(len(power) / MOST_POINTS))
            traces[name] = ((number(message, "low_hz") + firsts * number(message, "bin_hz")) / 1e6,
                            10 * np.log10(np.clip(np.fmax.reduceat(power, firsts), 1e-30, 1e30)))
        self.levels_db = {name: number(message, f"{name}_db") for name in LEVEL_COLOURS}
        self.traces = traces
        unit = str(message.get("unit"))
        self._unit = unit if unit in ("dBFS", "dBm", "dBuV/m") else "dB"
        self.status = (f"{clock(message)}peak {self.levels_db['peak']:.1f}, mean {self.levels_db['mean']:.1f}, "
                       f"noise {self.levels_db['noise']:.1f} {self._unit}  {message.get('class', '')}")

    def draw(self) -> None:
        if not self.traces:
            return
        self.plot.clear()
        self.plot.setLabel("left", f"Level ({self._unit})")
        for name, (freqs_mhz, levels_db) in self.traces.items():
            self.plot.plot(freqs_mhz, levels_db, pen=pen(INK if name == "average" else FAINT), connect="finite",
                           name=name.replace("_", "-"))
        for name, level_db in self.levels_db.items():
            self.plot.plot(freqs_mhz[[0, -1]], [level_db] * 2, pen=pen(LEVEL_COLOURS[name], dashed=True), name=name)
        # The scale moves only when it must, so that changes can be seen.
        low_db, high_db = self.levels_db["noise"] - 3, self.levels_db["peak"] + 15
        if not (self._span_db[0] <= low_db < self._span_db[0] + 20 and high_db <= self._span_db[1] < high_db + 50):
            self._span_db = (low_db - 4, high_db + 5)
            self.plot.setYRange(*self._span_db, padding=0)
