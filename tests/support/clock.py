# SPDX-License-Identifier: GPL-3.0-or-later
"""A clock that can be set, for the programs that get its environment."""

import os
import time
from pathlib import Path


class Clock:
    """The time of day that the programs see, through libfaketime. Their steady clocks run on."""

    def __init__(self):
        self.set(time.time())
        [library] = Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
        self.environment = {"LD_PRELOAD": f"{os.environ.get('LD_PRELOAD', '')} {library}", "FAKETIME_NO_CACHE": "1",
                            "FAKETIME_TIMESTAMP_FILE": str(Path("clock").resolve()),
                            "FAKETIME_DONT_FAKE_MONOTONIC": "1", "FAKETIME_FORCE_MONOTONIC_FIX": "0"}

    def now(self):
        return time.time() + self._offset_s

    def set(self, unix_s):
        self._offset_s = round(unix_s - time.time())
        Path("clock.new").write_text(f"{self._offset_s:+d}\n")
        os.replace("clock.new", "clock")
