# SPDX-License-Identifier: GPL-3.0-or-later
"""What the views share: a mailbox, a timer, a plot and a log."""

import logging
import math
import time
from datetime import datetime, timezone
from typing import Any, Callable

import numpy as np
import pyqtgraph
from PyQt5 import QtCore, QtWidgets

from ..emscan_python import mailbox

Message = dict[str, Any]

LEVEL_COLOURS = {"peak": "#d55e00", "mean": "#0072b2", "noise": "#009e73"}
INK, FAINT, ALARM = "#1f2933", "#9aa5b1", "#d7191c"
MOST_LINES = 200


def number(message: Message, key: str, default: float | None = None) -> float:
    """Without a default, the key is required."""
    value = message.get(key)
    if value is None and default is not None:
        return default
    if not isinstance(value, (int, float)) or not abs(value) < 1e19:
        raise ValueError(f"{key} must be a number")
    return value


def series(message: Message, *keys: str) -> Any:
    """Vectors of one length, as the rows of an array."""
    vectors = [message.get(key) for key in keys]
    sizes = {each.size if isinstance(each, np.ndarray) else 0 for each in vectors}
    if len(sizes) > 1 or 0 in sizes:
        raise ValueError(f"{' and '.join(keys)} must be vectors of one length")
    return np.array(vectors, dtype=float)


def clock(message: Message) -> str:
    if "time_ns" not in message:
        return ""
    return f"{datetime.fromtimestamp(number(message, 'time_ns') / 1e9, timezone.utc):%H:%M:%S} UTC  "


def pen(colour: str, width: float = 1, dashed: bool = False) -> Any:
    return pyqtgraph.mkPen(colour, width=width, style=QtCore.Qt.DashLine if dashed else QtCore.Qt.SolidLine)


class View(mailbox):
    """Messages wait in C++ until the window's thread comes, so no block ever waits for Python."""

    def __init__(self, title: str, readers: dict[str, Callable[[Message], None]]) -> None:
        super().__init__(list(readers))
        self._readers = readers
        self._title = title
        self._next_s = 0.0
        self._is_stale = True
        self.status = ""
        self.widget = QtWidgets.QWidget()
        self.plot = pyqtgraph.PlotWidget(background="w")
        self.plot.setMinimumSize(380, 300)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setTextPen(INK)
            self.plot.getAxis(side).enableAutoSIPrefix(False)
        self.lines = QtWidgets.QListWidget(maximumHeight=92)
        self._heading = QtWidgets.QLabel(textFormat=QtCore.Qt.PlainText)
        self._heading.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        layout = QtWidgets.QVBoxLayout(self.widget)
        for part in (self._heading, self.plot, self.lines):
            layout.addWidget(part)
        self._timer = QtCore.QTimer(self.widget, timeout=self.refresh)
        self._timer.start(50)

    def set_title(self, title: str) -> None:
        self._title, self._is_stale = title, True

    def note(self, text: str) -> None:
        self.lines.insertItem(0, text[:300])
        self.lines.takeItem(MOST_LINES)

    def refresh(self) -> None:
        """PyQt ends the program if a slot raises, so nothing may leave this."""
        for port, message in self.take(2000):
            try:
                self._readers[port](message)
                self._is_stale = True
            except Exception as error:
                logging.getLogger(type(self).__name__).warning("dropped a message on port %s: %s", port, error)
        start_s = time.monotonic()
        if not self._is_stale or start_s < self._next_s:
            return
        self._is_stale = False
        try:
            self._heading.setText("   ".join(filter(None, (self._title, self.status))))
            self.draw()
            self.plot.viewport().repaint()
        except Exception:
            logging.getLogger(type(self).__name__).exception("cannot draw")
        # Drawing gets a fifth of one core at most.
        self._next_s = start_s + max(0.1, 5 * (time.monotonic() - start_s))

    def draw(self) -> None:
        raise NotImplementedError

    def label(self, text: str, x: float, y: float, colour: str = INK, **options: Any) -> Any:
        item = pyqtgraph.TextItem(text[:40], colour, **{"anchor": (0.5, 0.5), **options})
        item.setPos(x, y)
        self.plot.addItem(item, ignoreBounds=True)
        return item

    def dots(self, x: Any, y: Any, colour: str, symbol: str = "o", size: int = 7, is_open: bool = False,
             name: str | None = None) -> None:
        self.plot.plot(x, y, pen=None, symbol=symbol, symbolSize=size, symbolPen=pen(colour, 2 if is_open else 1),
                       symbolBrush=None if is_open else colour, name=name)


def note_alarm(view: View, alarm: Message) -> None:
    what = f"{alarm['kind']} {alarm.get('station', '')}".strip() if "kind" in alarm else alarm.get("quantity", "level")
    freq_hz, azimuth_deg = number(alarm, "peak_hz", math.nan), number(alarm, "azimuth_deg", math.nan)
    view.note(f"{clock(alarm)}{what}: {number(alarm, 'level_db'):.1f} {alarm.get('unit', 'dB')}, over "
              f"{number(alarm, 'threshold_db'):.1f}" + ("" if math.isnan(freq_hz) else f", on {freq_hz / 1e6:.4f} MHz")
              + ("" if math.isnan(azimuth_deg) else f", at {azimuth_deg:.0f}°"))
