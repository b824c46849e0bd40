# SPDX-License-Identifier: GPL-3.0-or-later
"""Short tracks in real time, on a satellite that is put overhead just now."""

import time
from datetime import datetime, timezone

import numpy as np
from orbits import SITE, apart_deg, sight, tle, unix, write_sets
from program import Running, document, run, station
from servers import FastRotator, Rotctld, line_server, needs, needs_soapy


def satellite_in_view():
    """A low orbit that stands some 15 degrees up now, and its azimuth."""
    now = datetime.now(timezone.utc)
    day = (now - datetime(now.year, 1, 1, tzinfo=timezone.utc)).total_seconds() / 86400 + 1
    for node in range(0, 360, 3):
        lines = tle(epoch=f"{now:%y}{day:012.8f}", node=node, perigee=0, anomaly=45)
        azimuth_deg, elevation_deg, _, _ = sight(lines, now.timestamp())
        if 12 < elevation_deg < 19:
            write_sets(X=lines)
            return lines, float(azimuth_deg)
    raise AssertionError("no such orbit")


def track_station(address, azimuth_deg, radio=(), **rotator):
    # North is set so that the rotator starts near the satellite.
    return station(site={"position": SITE}, satellite=[{"sat": "X", "freq": "1600M"}], radio=dict(radio),
                   rotator={"driver": "rotctld", "address": address,
                            "north_offset_deg": round(azimuth_deg) - 15, **rotator},
                   track={"elements": "sats.tle", "interval_s": 1, "dead_band_deg": 0.3},
                   scene={"emitter": [{"sat": "X", "freq": "1600M", "power_dbm": -110}]})


@needs("rotctld")
def test_a_real_time_track_drives_the_real_rotctld_through_a_restart():
    lines, azimuth_deg = satellite_in_view()
    with Rotctld() as daemon:
        with Running("track", track_station(daemon.address, azimuth_deg), "--db", "c.db",
                     "--hours", 22 / 3600) as job:
            job.until("[7/")
            daemon.kill()
            job.until("the pass goes on")
            daemon.start()
            assert job.finish(60) == 0, job.log
        last_deg = daemon.azimuth_deg()
    points = document("analyze", "--db", "c.db")["directions"]
    assert len(points) >= 18 and abs(unix(points[-1]["time"]) - time.time()) < 15
    for point in points[5:6] + points[-4:]:
        truth = sight(lines, unix(point["time"]))[:2]
        assert apart_deg((point["azimuth_deg"], point["elevation_deg"]), truth) < 1
        assert abs(point["signal_db"] - (-110 + 12 + 40)) < 0.3
    assert points[0]["pointing_error_deg"] > 10 and last_deg > 5


@needs_soapy
def test_a_live_radio_is_recorded_and_errors_in_place_of_a_position_stop_nothing(tmp_path):
    class Deaf(FastRotator):
        def reading(self):
            return "RPRT -5\n" if self.targets() else super().reading()

    _, azimuth_deg = satellite_in_view()
    mast = Deaf(-180, 450)
    radio = {"driver": "soapy", "args": f"driver=emscan_scene,station={tmp_path}/station.toml"}
    with line_server(mast) as address:
        path = track_station(address, azimuth_deg, radio)
        text = (tmp_path / "station.toml").read_text()
        (tmp_path / "station.toml").write_text(text.replace("interval_s = 1", 'interval_s = 1, record = "."'))
        result = run("track", path, "--db", "c.db", "--hours", 11 / 3600)
    assert "RPRT -5" in result.stderr and result.stderr.count("no reading") >= 7
    assert len(mast.targets()) >= 2 and mast.lines[-1] == "+S\n"
    [data] = tmp_path.glob("90001_*.sigmf-data")
    assert np.fromfile(data, "<i2").size > 2 * 5e6
