# SPDX-License-Identifier: GPL-3.0-or-later
"""Qt under a private Xvfb."""

import os
import subprocess
import time
from contextlib import contextmanager

from PyQt5 import QtWidgets


@contextmanager
def qt_application():
    reader, writer = os.pipe()
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-nolisten", "tcp", "-screen", "0", "1400x900x24"],
                              pass_fds=[writer], stderr=subprocess.DEVNULL, env=os.environ | {"LD_PRELOAD": ""})
    os.close(writer)
    try:
        with os.fdopen(reader) as numbers:
            os.environ.update(DISPLAY=":" + numbers.readline().strip(), QT_QPA_PLATFORM="xcb")
        application = QtWidgets.QApplication([])
        yield application
        # Qt ends the process if its server goes first.
        from PyQt5 import sip
        for window in application.topLevelWidgets():
            window.hide()
        sip.delete(application)
    finally:
        server.terminate()
        server.wait(10)


def spin_until(condition, timeout_s=90):
    end = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < end, "the window did not get there in time"
        QtWidgets.QApplication.processEvents()
        time.sleep(0.01)


def settle(seconds=1.0):
    end = time.monotonic() + seconds
    spin_until(lambda: time.monotonic() > end)


def lines(view):
    return [view.lines.item(row).text() for row in range(view.lines.count())]
