# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings that change while a flowgraph runs."""

import numpy as np
import pmt
import pytest
from gnuradio import emscan, gr
from graphs import post, running, spectrum_message
from orbits import SITE, tle, write_sets
from program import station, wait_for
from servers import needs_soapy


def listen(graph, block, port):
    box = emscan.mailbox([port])
    graph.msg_connect(block, port, box, port)

    def until(fits=lambda _: True):
        return wait_for(lambda: next((each for _, each in box.take(1) if fits(each)), None))

    return until


def test_a_spectrum_follows_each_setter_and_a_bad_value_is_refused_at_once():
    graph = gr.top_block()
    scene = emscan.scene_source(1.024e6, 1e9, [{"freq_hz": 1e9 + 1e5, "power_dbm": -80}], speed=1)
    estimator, calibrator = emscan.spectrum_estimator(1.024e6), emscan.spectrum_calibrator(-40)
    aggregate = emscan.band_aggregate()
    graph.connect(scene, estimator)
    graph.msg_connect(estimator, "spectrum", calibrator, "spectrum")
    graph.msg_connect(calibrator, "calibrated", aggregate, "spectrum")
    until = listen(graph, aggregate, "levels")
    with running(graph):
        assert until()["peak_db"] == pytest.approx(-80, abs=0.01)
        with pytest.raises(ValueError, match="overlap"):
            estimator.set_analysis(overlap=2)
        estimator.set_analysis(fft_size=256, window="rectangular", average=700)
        found = until(lambda each: each["bins"] == 256)
        assert (found["rbw_hz"], found["frames"]) == (pytest.approx(4000), 700)
        calibrator.set_calibration(-30, "dBm", None, 3, 0, None)
        until(lambda each: each["peak_db"] == pytest.approx(-73, abs=0.01))
        scene.set_emitters([{"freq_hz": 1e9 - 2e5, "power_dbm": -90}])
        assert until(lambda each: each["peak_db"] == pytest.approx(-83, abs=0.01))["peak_hz"] == 1e9 - 2e5
        estimator.set_tuning(2.048e6, 2e9)
        until(lambda each: each["peak_hz"] == 2e9 - 4e5)
        aggregate.set_band("2000M:2000.08M")
        until(lambda each: each["bins"] == 11)


@needs_soapy
def test_a_radio_takes_a_new_frequency_and_gain(tmp_path):
    log = tmp_path / "log"
    graph = gr.top_block()
    radio = emscan.radio_source("soapy", 1e6, 1e9, args=f"driver=emscan_scene,station={station()},log={log}")
    graph.connect(radio, emscan.spectrum_estimator(1e6))
    until = listen(graph, radio, "report")
    with running(graph):
        radio.set_gain_db(17)
        radio.set_center_hz(1.2e9)
        assert until()["center_hz"] == 1.2e9
        wait_for(lambda: " 17" in log.read_text())
    radio.close()


def test_the_tracker_and_the_devices_take_new_settings():
    write_sets(X=tle())
    graph = gr.top_block()
    tracker, place = emscan.pass_tracker("sats.tle", "X", SITE, 1e9), emscan.position_source("1, 2")
    rotator = emscan.rotator(max_azimuth_deg=90)
    shift, fix, turn = listen(graph, tracker, "doppler"), listen(graph, place,
                                                                 "report"), listen(graph, rotator, "report")

    def doppler_hz():
        post(tracker, "clock", pmt.to_pmt({"time_ns": 1_642_700_000 * 10**9}))
        return shift()["doppler_hz"]

    with running(graph):
        first_hz = doppler_hz()
        tracker.set_freq_hz(2e9)
        assert doppler_hz() == pytest.approx(2 * first_hz)
        tracker.set_target("sats.tle", "X", "-30, 100")
        assert abs(doppler_hz() - 2 * first_hz) > 100
        place.set_position("3, 4")
        post(place, "command", pmt.to_pmt({"id": 1}))
        assert fix()["lat_deg"] == 3
        post(rotator, "command", pmt.to_pmt({"azimuth_deg": 200.0}))
        assert "error" in turn()
        rotator.set_north_offset_deg(150)
        post(rotator, "command", pmt.to_pmt({"azimuth_deg": 200.0}))
        assert turn()["azimuth_deg"] == pytest.approx(200)


def test_a_mailbox_gives_plain_values():
    graph, stitcher = gr.top_block(), emscan.spectrum_stitcher()
    until = listen(graph, stitcher, "stitched")
    with running(graph):
        post(stitcher, "spectrum", spectrum_message([1, 2], unit="dBm", gaps=3))
        found = until()
    assert (found["unit"], found["gaps"], found["average"].dtype, list(found["average"])) == ("dBm", 3, np.float32,
                                                                                              [1, 2])
