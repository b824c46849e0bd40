# SPDX-License-Identifier: GPL-3.0-or-later
"""Real daemons and scripted stand-ins, on loopback only."""

import os
import shutil
import signal
import socket
import socketserver
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from functools import reduce
from pathlib import Path

import pytest
from program import BUILD, wait_for


def needs(*programs):
    absent = [name for name in programs if not shutil.which(name)]
    return pytest.mark.skipif(bool(absent), reason=f"not installed: {absent}")


needs_soapy = pytest.mark.skipif(not list((BUILD / "tests").glob("soapy/*.so")),
                                 reason="the SoapySDR test driver was not built")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Rotctld:
    """Hamlib's dummy rotator, which turns at 6 degrees a second."""

    def __init__(self, limits="min_az=-180,max_az=450"):
        self.port = free_port()
        self.address = f"127.0.0.1:{self.port}"
        self._limits = limits

    def start(self):
        self._process = subprocess.Popen(
            ["rotctld", "-m", "1", "-T", "127.0.0.1", "-t", str(self.port), "-C", self._limits],
            env=os.environ | {"LD_PRELOAD": ""})  # a sanitizer would report Hamlib's own faults
        wait_for(lambda: is_listening(self.port))
        return self

    def kill(self):
        self._process.kill()
        self._process.wait(10)

    def azimuth_deg(self):
        with socket.create_connection(("127.0.0.1", self.port), 5) as link:
            link.sendall(b"p\n")
            return float(link.makefile().readline())

    __enter__ = start

    def __exit__(self, *_):
        self.kill()


def write_nmea(path, seconds=600):
    """A receiver at rest at 55.75 N, 37.62 E."""
    def sentence(body):
        return f"${body}*{reduce(lambda a, b: a ^ b, body.encode()):02X}\r\n"

    place = "5545.000,N,03737.200,E"
    stamps = [f"12{second // 60:02}{second % 60:02}.00" for second in range(seconds)]
    Path(path).write_text("".join(
        sentence(f"GPRMC,{stamp},A,{place},0.0,0.0,010626,,,A")
        + sentence(f"GPGGA,{stamp},{place},1,08,0.9,136.0,M,14.0,M,,") for stamp in stamps))
    return path


@contextmanager
def gpsfake(log, seconds_per_sentence=0.1):
    """The real gpsd, fed from a log. It yields the address."""
    port = free_port()
    # gpsd shares its time with NTP through System V memory, which a log must not reach.
    private = subprocess.run(["unshare", "-ri", "true"], capture_output=True).returncode == 0
    process = subprocess.Popen(
        ["unshare", "-ri"] * private
        + ["gpsfake", "-q", "-P", str(port), "-c", str(seconds_per_sentence), str(log)],
        start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
        env=os.environ | {"PATH": "/usr/bin:/usr/sbin:" + os.environ["PATH"], "TMPDIR": "/tmp"})
    try:
        wait_for(lambda: is_listening(port))
        yield f"127.0.0.1:{port}"
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait(10)


@contextmanager
def line_server(answer):
    """Calls answer(line) for each line received, and sends what it returns or yields."""
    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            with suppress(OSError):
                for line in self.rfile:
                    reply = answer(line.decode()) or []
                    for text in [reply] if isinstance(reply, str) else reply:
                        self.wfile.write(text.encode())

    server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
    server.daemon_threads = True
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    try:
        yield f"127.0.0.1:{server.server_address[1]}"
    finally:
        server.shutdown()
        server.server_close()


class FastRotator:
    """Speaks as rotctld does, turns at 200 degrees a second, and can be given faults."""

    def __init__(self, low_deg=0, high_deg=360, kind="AzEl"):
        self.limits = (low_deg, high_deg, kind)
        self.lines = []
        self.azimuth_deg = self.target_deg = max(0.0, low_deg)
        self._when = time.monotonic()

    def targets(self):
        return [float(line.split()[1]) for line in self.lines if line.startswith("+P")]

    def reading(self):
        return f"get_pos:\nAzimuth: {self.azimuth_deg:.2f}\nElevation: 0.00\nRPRT 0\n"

    def accept(self, target_deg):
        self.target_deg = target_deg
        return "RPRT 0\n"

    def __call__(self, line):
        self.lines.append(line)
        reach_deg = 200 * (time.monotonic() - self._when)
        self._when = time.monotonic()
        self.azimuth_deg += max(-reach_deg, min(reach_deg, self.target_deg - self.azimuth_deg))
        low_deg, high_deg, kind = self.limits
        if line == "+p\n":
            return self.reading()
        if line.startswith("+P"):
            target_deg = float(line.split()[1])
            return self.accept(target_deg) if low_deg <= target_deg <= high_deg else "RPRT -1\n"
        if line == "+\\dump_state\n":
            return (f"dump_state:\nMinimum Azimuth: {low_deg}\nMaximum Azimuth: {high_deg}\n"
                    f"Minimum Elevation: 0\nMaximum Elevation: 90\nrot_type={kind}\nRPRT 0\n")
        return "RPRT 0\n"
