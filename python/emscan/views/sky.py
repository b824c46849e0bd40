# SPDX-License-Identifier: GPL-3.0-or-later
"""Passes on the sky, with the target and the antenna."""

from typing import Any

import numpy as np

from . import compass
from .view import FAINT, LEVEL_COLOURS, Message, View, clock, number, pen, series

MOST_PASSES = 30


def _on_sky(azimuth_deg: Any, elevation_deg: Any) -> tuple[Any, Any]:
    return compass.place(azimuth_deg, 1 - np.clip(elevation_deg, -5, 90) / 90)


def _apart_deg(one: tuple[float, float], other: tuple[float, float]) -> float:
    (az1, el1), (az2, el2) = np.radians([one, other])
    cosine = np.sin(el1) * np.sin(el2) + np.cos(el1) * np.cos(el2) * np.cos(az1 - az2)
    return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


class sky_view(View):
    """In: `track`, `pointing` and `event`, from pass_tracker; `antenna`, from the rotator's `report`."""

    def __init__(self, title: str = "") -> None:
        super().__init__(title, {"track": self._read_track, "pointing": self._read_pointing,
                                 "event": self._read_event, "antenna": self._read_antenna})
        self.passes: dict[tuple[float, int], Message] = {}
        self.target: tuple[float, float] | None = None
        self.antenna: tuple[float, float] | None = None
        self._now_ns = self._set_ns = 0.0
        compass.prepare(self)

    def _read_track(self, message: Message) -> None:
        rise_ns, set_ns = number(message, "aos_ns"), number(message, "los_ns")
        self.passes[number(message, "sat"), round(set_ns / 60e9)] = {
            "path": series(message, "azimuths_deg", "elevations_deg"), "rise_ns": rise_ns, "set_ns": set_ns,
            "label": clock({"time_ns": rise_ns})[:5], "name": message.get("name", "")}
        self._now_ns = number(message, "time_ns", self._now_ns)
        coming = sorted((each for each in self.passes.items() if each[1]["set_ns"] > self._now_ns),
                        key=lambda each: float(each[1]["rise_ns"]))
        self.passes = dict(coming[:MOST_PASSES])
        self._name_the_next()

    def _name_the_next(self) -> None:
        coming = [each for each in self.passes.values() if each["rise_ns"] > self._now_ns]
        if not self.target:
            self.status = f"Next: {coming[0]['name']} at {coming[0]['label']} UTC" if coming else ""

    def _read_pointing(self, message: Message) -> None:
        # Ports keep no order between them, so a pass's last pointing may follow its end.
        if 0 <= self._set_ns - number(message, "time_ns", -1e18) < 3600e9 and not self.target:
            return
        self.target = number(message, "azimuth_deg"), number(message, "elevation_deg")
        self._now_ns = number(message, "time_ns", self._now_ns)
        self.status = f"{clock(message)}az {self.target[0]:.1f}°, el {self.target[1]:.1f}°"

    def _read_event(self, message: Message) -> None:
        self.note(f"{clock(message)}{message.get('sat', '')} {'sets' if message['event'] == 'set' else 'rises'} "
                  f"at {number(message, 'azimuth_deg'):.0f}°")
        self._set_ns = 0
        if message["event"] == "set":
            self.target, self._set_ns = None, number(message, "time_ns", 0)
            self._name_the_next()

    def _read_antenna(self, message: Message) -> None:
        if trouble := message.get("error") or message.get("text"):
            self.note(str(trouble))
        self.antenna = None
        if "azimuth_deg" in message:
            self.antenna = number(message, "azimuth_deg"), number(message, "elevation_deg", 0)

    def error_deg(self) -> float | None:
        return _apart_deg(self.target, self.antenna) if self.target and self.antenna else None

    def draw(self) -> None:
        compass.start_afresh(self, {1 - elevation / 90: f"{elevation}°" for elevation in (0, 30, 60)})
        for each in self.passes.values():
            is_now = each["rise_ns"] <= self._now_ns <= each["set_ns"]
            x, y = _on_sky(*each["path"])
            self.plot.plot(x, y, pen=pen(LEVEL_COLOURS["mean"], 2) if is_now else pen(FAINT, dashed=True),
                           antialias=True)
            self.label(each["label"], 0.9 * x[0], 0.9 * y[0], LEVEL_COLOURS["mean"] if is_now else "#52606d")
        if self.target:
            self.dots(*_on_sky(*self.target), LEVEL_COLOURS["mean"], size=10, name="target")
        if self.antenna:
            error_deg = self.error_deg()
            self.dots(*_on_sky(*self.antenna), LEVEL_COLOURS["peak"], size=18, is_open=True,
                      name="antenna" if error_deg is None else f"antenna, {error_deg:.0f}° off")
