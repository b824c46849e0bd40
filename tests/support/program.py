# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs `emscan` as a user would."""

import json
import os
import queue
import sqlite3
import subprocess
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EMSCAN_BUILD", ROOT / "build"))
DATA = Path(os.environ.get("EMSCAN_DATA", ROOT.parent / "shared" / "data"))
EMSCAN = BUILD / "apps" / "emscan"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=f"no reference data in {DATA}")


def run(*words, status=0, typed=None, **options):
    result = subprocess.run([EMSCAN, *map(str, words)], capture_output=True, text=True,
                            timeout=300, input=typed or "", **options)
    assert result.returncode == status, result.stderr
    return result


def document(*words, **options):
    return json.loads(run(*words, "--json", **options).stdout)


def spectra(*words):
    return [json.loads(line) for line in run("spectrum", *words, "--json").stdout.splitlines()]


def query(sql, path="c.db"):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(sql)]


def wait_for(condition, timeout_s=30):
    end = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < end, "the condition did not come true in time"
        time.sleep(0.01)
    return result


def angle_between(a_deg, b_deg):
    return abs((a_deg - b_deg + 180) % 360 - 180)


def station(path="station.toml", **sections):
    """Writes a small simulated station. Each argument adds to a section, or replaces a list."""
    whole = {"radio": {"driver": "sim", "rate": "1M"},
             "antenna": [{"name": "horn", "gain_dbi": 12, "beamwidth_deg": 30}],
             "scan": {"band": "1599.9M:1600.1M", "fft": 1024, "average": 50}}
    for name, given in sections.items():
        whole[name] = {**whole.get(name, {}), **given} if isinstance(given, dict) else given

    def value(item):
        if isinstance(item, dict):
            pairs = [f"{key} = {value(v)}" for key, v in item.items() if v is not None]
            return "{ " + ", ".join(pairs) + " }"
        if isinstance(item, list):
            return "[" + ", ".join(map(value, item)) + "]"
        return json.dumps(item)

    Path(path).write_text("".join(f"{name} = {value(item)}\n" for name, item in whole.items()))
    return str(Path(path).resolve())


class Running:
    """A command in the background, whose progress can be waited on."""

    def __init__(self, *words):
        self.process = subprocess.Popen([EMSCAN, *map(str, words)], stdin=subprocess.DEVNULL,
                                        stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                        text=True)
        self.log = ""
        self._lines = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.process.stderr:
            self.log += line
            self._lines.put(line)
        self._lines.put(None)

    def until(self, words, timeout_s=120):
        while (line := self._lines.get(timeout=timeout_s)) is not None:
            if words in line:
                return
        pytest.fail(f"it ended without saying {words!r}:\n{self.log}")

    def finish(self, timeout_s=300):
        self.process.wait(timeout_s)
        self._reader.join(10)
        return self.process.returncode

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.finish()
