# SPDX-License-Identifier: GPL-3.0-or-later
"""A survey of L1 at 20 MS/s through gr-soapy, rotctld and gpsd, while each radio and rotator
fault is dealt to it in turn."""

from pathlib import Path

import pytest
from program import Running, angle_between, document, query, station
from servers import Rotctld, gpsfake, needs, needs_soapy, write_nmea

PLANTED = [{"kind": "carrier", "freq": 1575.42e6, "azimuth_deg": 37, "power_dbm": -115},
           {"kind": "noise", "freq": 1603e6, "bandwidth": 1e6, "azimuth_deg": 128, "power_dbm": -98},
           {"kind": "chirp", "freq": 1562e6, "bandwidth": 2e6, "period_s": 0.005,
            "azimuth_deg": 83, "power_dbm": -98}]


@needs_soapy
@needs("rotctld", "gpsfake")
def test_it_finds_the_planted_emitters_and_loses_nothing():
    here = Path.cwd()
    with Rotctld() as daemon, gpsfake(write_nmea("log.nmea")) as gpsd:
        path = station(
            site={"position": "gpsd"}, gps={"address": gpsd},
            radio={"driver": "soapy", "rate": "20M", "gain_db": 30, "calibration": -40,
                   "silence_timeout_s": 2,
                   "args": f"driver=emscan_scene,station={here}/station.toml,faults={here},"
                           f"rotctld={daemon.address},overflow_every_s=0.9"},
            rotator={"driver": "rotctld", "address": daemon.address},
            antenna=[{"name": "horn", "gain_dbi": 12, "beamwidth_deg": 30, "port": "RX1"},
                     {"name": "whip", "port": "RX2"}],
            scan={"band": "L1", "fft": None, "rbw": "2k", "average": 100, "span_deg": 180},
            scene={"emitter": PLANTED, "latency_s": 0.05, "dc_spike_dbfs": -50,
                   "flat_fraction": 0.8})
        with Running("survey", path, "--db", "c.db") as job:
            job.until("[3/14]")
            daemon.kill()
            job.until("rotator: ")
            daemon.start()
            job.until("[7/14]")
            Path("silent").touch()
            job.until("opening it again")
            assert job.finish(600) == 0, job.log

    rows = query("SELECT * FROM measurement ORDER BY step")
    assert [row["azimuth_deg"] for row in rows] == [None] + list(range(0, 181, 15))
    assert sum(row["overflows"] for row in rows) > 0
    for row in rows:
        assert (row["gaps"], row["missing_bins"], row["low_hz"]) == (0, 0, pytest.approx(1559e6))
        assert row["lat_deg"] == pytest.approx(55.75)

    result = document("analyze", "--db", "c.db")
    assert result["directions"][0]["high_hz"] == pytest.approx(1610e6, abs=2e3)
    assert len(result["bearings"]) == 3 and not result["undirected"]
    for truth in PLANTED:
        [found] = [b for b in result["bearings"] if b["low_hz"] <= truth["freq"] <= b["high_hz"]]
        print(truth["azimuth_deg"], found["azimuth_deg"], found["power_db"], found["class"])
        assert angle_between(found["azimuth_deg"], truth["azimuth_deg"]) < 1
        assert found["power_db"] == pytest.approx(truth["power_dbm"] + 12, abs=0.5)
