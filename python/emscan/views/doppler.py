# SPDX-License-Identifier: GPL-3.0-or-later
"""The waterfall, with curves and beacons drawn on it."""

import math
from collections import deque
from typing import Any

import numpy as np
import pyqtgraph

from .view import FAINT, Message, View, clock, number, pen, series

COLOURS = ("#56b4e9", "#7dff9a", "#ffffff", "#f0e442", "#ff9de2")
MOST_COLUMNS, MOST_ROWS, MOST_LABELS = 1024, 1500, 20


class doppler_view(View):
    """In: `row` and `curve`, from curve_extractor; `beacon`; `solution`, from doppler_locator."""

    def __init__(self, title: str = "", span_s: float = 1200) -> None:
        super().__init__(title, {"row": self._read_row, "curve": self._read_curve, "beacon": self._read_beacon,
                                 "solution": self._read_solution})
        self.rows: deque[tuple[float, float, Any]] = deque(maxlen=20_000)
        self.curves: deque[tuple[Any, Any, str]] = deque(maxlen=500)
        self.bursts: deque[tuple[float, float, str]] = deque(maxlen=5000)
        self._edges_mhz = (0.0, 0.0)
        self.set_span_s(span_s)
        self._image = pyqtgraph.ImageItem(axisOrder="row-major")
        self._image.setLookupTable(pyqtgraph.colormap.get("magma").getLookupTable(nPts=256))
        self.plot.setLabel("bottom", "Frequency (MHz)")
        self.plot.setLabel("left", "Minutes before the newest row")
        self.plot.invertY(True)

    def set_span_s(self, span_s: float) -> None:
        if not 1 <= span_s <= 7200:
            raise ValueError("span_s must be from 1 to 7200")
        self._span_s = span_s

    def _read_row(self, message: Message) -> None:
        [power] = np.clip(np.nan_to_num(series(message, "power")), 1e-30, 1e30)
        time_s, low_hz = number(message, "time_ns") / 1e9, number(message, "low_hz")
        edges_mhz = (low_hz / 1e6, (low_hz + len(power) * number(message, "bin_hz")) / 1e6)
        if not (edges_mhz[0] < edges_mhz[1] and number(message, "duration_s") > 0):
            raise ValueError("bin_hz and duration_s must be above zero")
        pooled = np.maximum.reduceat(power, np.arange(0, len(power), math.ceil(len(power) / MOST_COLUMNS)))
        # From 1 dB under the row's median to 19 dB over it.
        cells = np.clip(12.75 * (10 * np.log10(pooled / np.median(pooled)) + 1), 0, 255).astype(np.uint8)
        if self.rows and (edges_mhz != self._edges_mhz or time_s < self.rows[-1][0]
                          or len(cells) != len(self.rows[-1][2])):
            self.rows.clear()
        self._edges_mhz = edges_mhz
        self.rows.append((time_s, message["duration_s"], cells))
        while self.rows[0][0] < time_s - self._span_s:
            self.rows.popleft()
        self.status = clock(message)

    def _read_curve(self, message: Message) -> None:
        offsets_s, freqs_hz = series(message, "offsets_s", "freqs_hz")
        self.curves.append((number(message, "start_ns") / 1e9 + offsets_s, freqs_hz / 1e6,
                            str(message.get("number", ""))))

    def _read_beacon(self, message: Message) -> None:
        name, freq_mhz = str(message.get("hex_id", "")), number(message, "freq_hz") / 1e6
        self.note(f"{clock(message)}Beacon {name or 'with a damaged ID'} on {freq_mhz:.4f} MHz"
                  + (f", country {message['country']}" if "country" in message else "")
                  + ", test-coded" * bool(message.get("test_coded")) + ", self-test" * bool(message.get("self_test")))
        if "time_ns" in message:
            self.bursts.append((number(message, "time_ns") / 1e9, freq_mhz, name))

    def _read_solution(self, message: Message) -> None:
        self.note(f"{str(message.get('kind', 'source')).capitalize()}: located at {number(message, 'a_lat_deg'):.3f}, "
                  f"{number(message, 'a_lon_deg'):.3f}, within {number(message, 'a_major_km', math.nan):.1f} km; "
                  f"{number(message, 'a_probability'):.0%} for this side, {message.get('quality', '')}")

    def _draw_rows(self, now_s: float) -> None:
        row_s = max(self.rows[-1][1], self._span_s / MOST_ROWS)
        picture = np.zeros((round((now_s - self.rows[0][0]) / row_s) + 1, len(self.rows[0][2])), np.uint8)
        for time_s, _, cells in self.rows:
            line = picture[round((now_s - time_s) / row_s)]
            np.maximum(line, cells, out=line)
        self._image.setImage(picture, levels=(0, 255))
        low_mhz, high_mhz = self._edges_mhz
        self._image.setRect(low_mhz, -row_s / 120, high_mhz - low_mhz, len(picture) * row_s / 60)
        self.plot.addItem(self._image)

    def draw(self) -> None:
        self.plot.clear()
        if not self.rows:
            return
        now_s = self.rows[-1][0]
        self._draw_rows(now_s)
        for times_s, freqs_mhz, name in self.curves:
            if (seen := times_s >= now_s - self._span_s).any():
                ages_min, freqs_mhz = (now_s - times_s[seen]) / 60, freqs_mhz[seen]
                self.plot.plot(freqs_mhz, ages_min, pen=pen("#00e5ff", dashed=True))
                self.label(name, freqs_mhz[-1], ages_min[-1], "#00e5ff", anchor=(0.5, 1))
        beacons: dict[str, list[tuple[float, float]]] = {}
        for time_s, freq_mhz, name in self.bursts:
            if 0 <= now_s - time_s <= self._span_s:
                beacons.setdefault(name, []).append((freq_mhz, (now_s - time_s) / 60))
        for place, name in enumerate(sorted(beacons)[:MOST_LABELS]):
            colour = COLOURS[place % len(COLOURS)] if name else FAINT
            freqs_mhz, ages_min = np.transpose(beacons[name])
            self.dots(freqs_mhz, ages_min, colour, size=9, is_open=True)
            # Each takes another of its bursts, so that neighbours' labels stay apart.
            at = len(ages_min) * (place % 4 + 1) // 6
            self.label(name, freqs_mhz[at], ages_min[at], colour, anchor=(-0.06, 0.5), fill="#000000a0")
