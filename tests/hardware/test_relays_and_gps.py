# SPDX-License-Identifier: GPL-3.0-or-later
"""Relays over TCP and a serial port, and gpsd."""

import itertools
import json
import os
import socket
import threading
import time
from contextlib import contextmanager, suppress

import pytest
from program import document, run, station
from servers import gpsfake, line_server, needs, write_nmea

ANTENNAS = [{"name": "horn", "port": "SET A=1"}, {"name": "whip", "port": "SET A=0"}]
SCAN = {"step_deg": 120}


def test_a_tcp_relay_gets_its_lines_and_must_answer_rightly():
    lines = []
    with line_server(lambda line: lines.append(line) or "echo\r\nOK\r\n") as address:
        switch = {"driver": "tcp", "address": address, "reply": "OK", "line_end": "\r\n"}
        run("survey", station(switch=switch, antenna=ANTENNAS, scan=SCAN), "--db", "c.db")
    assert lines == ["SET A=0\r\n", "SET A=1\r\n"]

    with line_server(lambda line: "ERROR 7\n") as address:
        path = station(switch={**switch, "address": address}, antenna=ANTENNAS, scan=SCAN)
        assert 'answered "ERROR 7"' in run("survey", path, "--db", "c.db", status=1).stderr


def test_a_serial_relay_gets_its_lines():
    board, port = os.openpty()
    switch = {"driver": "serial", "address": os.ttyname(port), "baud": 115200}
    run("survey", station(switch=switch, antenna=ANTENNAS, scan=SCAN), "--db", "c.db")
    assert os.read(board, 100) == b"SET A=0\nSET A=1\n"


@needs("gpsfake")
def test_the_real_gpsd_gives_each_measurement_its_position():
    with gpsfake(write_nmea("log.nmea")) as address:
        path = station(site={"position": "gpsd"}, gps={"address": address}, scan=SCAN)
        result = document("survey", path, "--db", "c.db")
    places = [(each["position"]["lat_deg"], each["position"]["lon_deg"])
              for each in result["directions"]]
    assert places == 3 * [pytest.approx((55.75, 37.62))]


@contextmanager
def scripted_gpsd(report):
    """Sends report(n) to each client twenty times a second."""
    def serve(client):
        with client, suppress(OSError):
            for count in itertools.count():
                if message := report(count):
                    line = json.dumps({"class": "TPV", **message}, separators=(",", ":"))
                    client.sendall(line.encode() + b"\r\n")
                time.sleep(0.05)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=serve, args=(server.accept()[0],), daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=accept, daemon=True).start()
        yield f"127.0.0.1:{server.getsockname()[1]}"


FIX = {"mode": 2, "lat": 10.5, "lon": -20.25, "time": "2026-06-01T12:00:00.000Z"}


@pytest.mark.parametrize("report, words, steps", [
    (lambda count: FIX if count == 0 else None, "older than", "1 of 3"),
    (lambda count: FIX, "older than", "1 of 3"),
    (lambda count: {"mode": 1}, "has no fix", "0 of 3"),
], ids=["falls silent", "repeats itself", "no fix"])
def test_an_old_fix_is_refused(report, words, steps):
    with scripted_gpsd(report) as address:
        path = station(site={"position": "gpsd"}, scan=SCAN, scene={"speed": 0.5},
                       gps={"address": address, "max_age_s": 0.5, "fix_timeout_s": 1})
        result = run("survey", path, "--db", "c.db", status=1)
    assert words in result.stderr and steps in result.stderr
