# SPDX-License-Identifier: GPL-3.0-or-later
"""Levels against azimuth, as the antenna turns."""

import math

import numpy as np

from . import compass
from .view import ALARM, FAINT, INK, LEVEL_COLOURS, Message, View, clock, note_alarm, number, pen


def _key(message: Message) -> int:
    return round(number(message, "commanded_azimuth_deg", number(message, "azimuth_deg"))) % 360


class polar_view(View):
    """In: `levels` and `alarm`, from band_aggregate. Directions above `max_elevation_deg` are left out."""

    def __init__(self, title: str = "", max_elevation_deg: float = 10) -> None:
        super().__init__(title, {"levels": self._read_levels, "alarm": self._read_alarm})
        self.directions: dict[int, dict[str, float]] = {}
        self.alarms: dict[int, float] = {}  # the time of each direction's latest
        self._omni_db = self._latest_deg = math.nan
        self.set_max_elevation_deg(max_elevation_deg)
        compass.prepare(self)

    def set_max_elevation_deg(self, max_elevation_deg: float) -> None:
        self._max_elevation_deg = max_elevation_deg

    def _read_levels(self, message: Message) -> None:
        levels = {name: number(message, f"{name}_db", math.nan) for name in (*LEVEL_COLOURS, "norm")}
        if any(abs(each) > 1000 for each in levels.values()):
            raise ValueError("a level must be within 1000 dB")
        if message.get("role") == "omni":
            self._omni_db = levels["peak"]
        elif message.get("role") != "terminator" and number(message, "elevation_deg", 0) <= self._max_elevation_deg:
            self._latest_deg = number(message, "azimuth_deg")
            self.directions[_key(message)] = levels | {"azimuth": self._latest_deg,
                                                       "time": number(message, "time_ns", 0)}
            self.status = (f"{clock(message)}{self._latest_deg:.0f}°: peak {levels['peak']:.1f} "
                           f"{message.get('unit', 'dB')}  {message.get('verdict', '')}")

    def _read_alarm(self, message: Message) -> None:
        note_alarm(self, message)
        if "azimuth_deg" in message:
            self.alarms[_key(message)] = number(message, "time_ns", 0)

    def draw(self) -> None:
        keys = sorted(self.directions)
        values = {name: np.array([self.directions[key][name] for key in keys])
                  for name in (*LEVEL_COLOURS, "norm", "azimuth")}
        known = [each for name in (*LEVEL_COLOURS, "norm") for each in values[name] if math.isfinite(each)] or [0]
        step_db = 10 * math.ceil((max(known) - min(known) + 1) / 60)
        low_db = step_db * (math.floor(min(known) / step_db) - 1)
        span_db = step_db * math.ceil((max(known) + 1 - low_db) / step_db)
        compass.start_afresh(self, {up / span_db: f"{low_db + up}" if keys else ""
                                    for up in range(step_db, span_db + 1, step_db)})
        if not keys:
            return
        radii = {name: (levels - low_db) / span_db for name, levels in values.items()}
        self.plot.plot(*compass.place([self._latest_deg] * 2, np.array([0, 1])), pen=pen(FAINT, 2), name="antenna")
        # A line crosses no gap that is still to be measured.
        gaps = np.diff(keys + [keys[0] + 360])
        order = np.arange(len(keys) + 1) % len(keys)
        for name, colour in LEVEL_COLOURS.items():
            if np.isfinite(radii[name]).all():
                self.plot.plot(*compass.place(values["azimuth"][order], radii[name][order]), pen=pen(colour, 2),
                               connect=np.append(gaps <= min(90, 1.5 * np.median(gaps)), False), name=name,
                               symbol="o", symbolSize=4, symbolPen=colour, symbolBrush=colour, antialias=True)
        if low_db < self._omni_db:
            self.plot.plot(*compass.place(compass.TURN_DEG, (self._omni_db - low_db) / span_db),
                           pen=pen(LEVEL_COLOURS["peak"], dashed=True), name="omni peak")
        if (has_norm := np.isfinite(radii["norm"])).any():
            self.dots(*compass.place(values["azimuth"][has_norm], radii["norm"][has_norm]), INK, "d", name="norm")
        if alarmed := [i for i, key in enumerate(keys) if self.alarms.get(key) == self.directions[key]["time"]]:
            self.dots(*compass.place(values["azimuth"][alarmed], radii["peak"][alarmed]), ALARM, size=14,
                      is_open=True, name="alarm")
