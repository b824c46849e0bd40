# SPDX-License-Identifier: GPL-3.0-or-later
"""A station on devices that can be broken, and a campaign that is watched for losses."""

import os
import random
import sqlite3
import time
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from program import Running, wait_for
from servers import FastRotator, line_server

DISK = Path("disk")
CAMPAIGN = DISK / "c.db"
RECOVERY_S = 150


@contextmanager
def full_disk():
    with suppress(OSError), (DISK / "filler").open("wb", buffering=0) as filler:
        while True:
            filler.write(bytes(1 << 16))
    try:
        yield
    finally:
        (DISK / "filler").unlink()


class Devices(ExitStack):
    """A rotctld and a gpsd that hang up while they are down."""

    def __init__(self):
        super().__init__()
        self.down = set()
        self._mast = FastRotator(-180, 450)
        self.rotator = self.enter_context(line_server(self._answer_rotator))
        self.gps = self.enter_context(line_server(self._answer_gps))

    def _answer_rotator(self, line):
        if "rotator" in self.down:
            raise ConnectionError
        return self._mast(line)

    def _answer_gps(self, _):
        while "gps" not in self.down:
            yield '{"class":"TPV","mode":3,"lat":55.75,"lon":37.62,"altHAE":150}\n'
            time.sleep(0.2)
        raise ConnectionError


class Ledger:
    """Starts the programs, and checks that all they announced is stored, and stays as it was."""

    def __init__(self):
        self.jobs = []
        self.rows = {}

    def start(self, *words):
        self.jobs.append(Running(*words, "--db", CAMPAIGN))
        return self.jobs[-1]

    def audit(self):
        announced = sum(map(measured, self.jobs))
        with closing(sqlite3.connect(CAMPAIGN, timeout=60)) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            rows = {row[0]: hash(row) for row in database.execute("SELECT * FROM measurement")}
        assert self.rows.items() <= rows.items(), "a stored measurement was lost or changed"
        assert len(rows) >= announced, "an announced measurement is not stored"
        self.rows = rows

    def close(self):
        for job in self.jobs:
            job.process.kill()


def measured(job):
    return job.log.count(" noise ")


def await_more(job, count):
    """False if it ended first. A program that does neither has hung."""
    wanted = measured(job) + count
    try:
        wait_for(lambda: measured(job) >= wanted or job.process.poll() is not None, RECOVERY_S)
    except AssertionError:
        raise AssertionError(f"it hangs:\n{job.log[-1500:]}") from None
    return measured(job) >= wanted


def kill(job):
    time.sleep(random.uniform(0, 0.05))
    job.process.kill()
    job.finish(10)


def resources(job):
    """Resident MB and open files."""
    folder = Path(f"/proc/{job.process.pid}")
    return int(
        (folder / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6, len(os.listdir(folder / "fd"))
