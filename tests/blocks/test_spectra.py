# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that make and handle spectra."""

import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, emscan, gr
from graphs import MALFORMED, Tap, post, run_to_end, running, spectrum_message, tag
from program import query, wait_for
from scipy import signal

NOISE = np.random.default_rng(1).standard_normal(80_000, np.float32).view(np.complex64)


def estimate(samples, tags=(), chunk=10_000_000, **settings):
    graph = gr.top_block()
    estimator = emscan.spectrum_estimator(1e6, **settings)
    graph.connect(blocks.vector_source_c(samples, False, 1, tags), estimator)
    tap = Tap(graph, estimator, "spectrum")
    run_to_end(graph, max_noutput_items=chunk)
    return tap.all()


@pytest.mark.parametrize("window", ["boxcar", "hann", "hamming", "blackman", "blackmanharris",
                                    "flattop"])
def test_estimator_matches_scipy(window):
    [result] = estimate(NOISE, fft_size=500, window=window, overlap=0.6, average=0)
    _, _, frames = signal.spectrogram(NOISE.astype(complex), window=window, nperseg=500,
                                      noverlap=300, detrend=False, return_onesided=False,
                                      scaling="spectrum")
    assert result["frames"] == frames.shape[1]
    assert result["average"] == pytest.approx(np.fft.fftshift(frames.mean(axis=1)), rel=1e-4)
    assert result["max_hold"] == pytest.approx(np.fft.fftshift(frames.max(axis=1)), rel=1e-4)


@pytest.mark.parametrize("chunk", [1, 97, 4096])
def test_estimator_does_not_depend_on_buffer_sizes(chunk):
    tags = [tag(0, "rx_time", pmt.make_tuple(pmt.from_uint64(1000), pmt.from_double(0.5))),
            tag(0, "rx_freq", pmt.from_double(6e9)), tag(5000, "rx_freq", pmt.from_double(6e9)),
            tag(7000, "rx_time", pmt.intern("not a time")),
            tag(9001, "rx_freq", pmt.from_double(5e9))]
    settings = {"fft_size": 256, "average": 20, "retune_guard_s": 1e-3}
    whole = estimate(NOISE[:20_000], tags, **settings)
    np.testing.assert_equal(estimate(NOISE[:20_000], tags, chunk, **settings), whole)
    assert whole[1]["time_ns"] == 1000_500_000_000 + 20 * 128_000
    assert sum(each["gaps"] for each in whole) == 1
    retuned = next(each for each in whole if each["low_hz"] == 5e9 - 5e5)
    assert retuned["time_ns"] == 1000_500_000_000 + 10_001_000


def test_a_frame_may_be_longer_than_the_buffer():
    [result] = estimate(np.full(70_000, 0.5, np.complex64), fft_size=65536, average=0)
    assert result["average"].max() == pytest.approx(0.25, rel=1e-5)


def test_estimator_holds_the_stream_back_for_a_slow_listener():
    class Slow(gr.basic_block):
        def __init__(self):
            super().__init__("slow", None, None)
            self.message_port_register_in(pmt.intern("in"))
            self.set_msg_handler(pmt.intern("in"), self.take)
            self.leads = []

        def take(self, _):
            self.leads.append(source.nitems_written(0) // 64 - len(self.leads))
            time.sleep(0.0002)

    graph = gr.top_block()
    source = blocks.null_source(gr.sizeof_gr_complex)
    estimator = emscan.spectrum_estimator(1e6, fft_size=64, overlap=0, average=1)
    aggregate, slow = emscan.band_aggregate(), Slow()
    graph.connect(source, estimator)
    graph.msg_connect(estimator, "spectrum", aggregate, "spectrum")
    graph.msg_connect(aggregate, "levels", slow, "in")
    with running(graph):
        wait_for(lambda: len(slow.leads) > 2000)
    assert max(slow.leads) < 600  # the queues' bound and one stream buffer


def handle(block, port, messages, **outputs):
    """Posts rubbish and then the messages, and waits for so many on each output."""
    graph = gr.top_block()
    taps = {name: Tap(graph, block, name) for name in outputs}
    with running(graph):
        for message in MALFORMED + messages:
            post(block, port, message)
        wait_for(lambda: all(len(taps[name]) >= count for name, count in outputs.items()))
    assert {name: len(tap) for name, tap in taps.items()} == outputs
    return [tap.all() for tap in taps.values()]


def test_aggregate_crops_and_raises_alarms():
    block = emscan.band_aggregate(peak_threshold_db=50, band="110:150")
    block.set_thresholds(peak_threshold_db=15, noise_threshold_db=3)
    message = spectrum_message([1e9, 1, 100, 4, 10, 10, 1e-9], azimuth_deg=60.0)
    [levels], [alarm] = handle(block, "spectrum", [message], levels=1, alarm=1)
    assert [levels[key] for key in ("noise_db", "peak_db", "peak_hz")] == [0, 20, 120]
    assert levels["mean_db"] == pytest.approx(10 * np.log10(25))
    assert (alarm["quantity"], alarm["level_db"], alarm["azimuth_deg"]) == ("peak", 20, 60)


def test_aggregate_raises_alarms_against_norms(tmp_path):
    (tmp_path / "l.csv").write_text("name,lat,lon,freq_mhz,eirp_dbw,height_m\nAlpha,0,0.09,1000,0,10\n")
    norms = emscan.norms("l.csv", "0,0", beamwidth_deg=20, model="free-space", threshold_db=-100)
    messages = [spectrum_message([1e-12] * 50 + [10**(dbm / 10)] + [1e-12] * 49, low_hz=1e9 - 50e3, bin_hz=1e3,
                                 rbw_hz=1e3, unit="dBm", azimuth_deg=90.0) for dbm in (-82.5, -72.5)]
    levels, [alarm] = handle(emscan.band_aggregate(norms=norms), "spectrum", messages, levels=2, alarm=1)
    assert [each["verdict"] for each in levels] == ["within", "violation"]
    assert (alarm["kind"], alarm["station"]) == ("overpowered", "Alpha")
    assert alarm["threshold_db"] == pytest.approx(30 - 112.46, abs=0.05)


def test_stitcher_joins_hops_and_drops_a_step_that_lacks_one():
    hops = [spectrum_message([9], hop=1, hops=2), spectrum_message([1, 2], hop=0, hops=2, gaps=1),
            spectrum_message([3, 4], hop=1, hops=2, low_hz=120.0, gaps=2)]
    [[whole]] = handle(emscan.spectrum_stitcher(), "spectrum", hops, stitched=1)
    assert (list(whole["average"]), whole["gaps"]) == ([1, 2, 3, 4], 3)


def test_calibrator_converts_only_dbfs():
    block = emscan.spectrum_calibrator(-30, amplifier_db=13, cable_loss_db=3)
    [result], [fault] = handle(block, "spectrum",
                               [spectrum_message([1], unit="dB"), spectrum_message([1])],
                               calibrated=1, report=1)
    assert (result["unit"], result["average"][0]) == ("dBm", pytest.approx(1e-4))
    assert fault["event"] == "fault"


def test_sink_stores_each_measurement_and_reports_one_that_it_cannot():
    block = emscan.campaign_sink("c.db", site="Roof", position="55.75,37.62")
    message = spectrum_message([1, 10], step=4, azimuth_deg=15.0)
    _, [fault] = handle(block, "levels", [message, message], stored=1, report=1)
    assert query("SELECT step, azimuth_deg, lat_deg, peak_db FROM measurement") == [
        {"step": 4, "azimuth_deg": 15, "lat_deg": 55.75, "peak_db": 10}]
    assert "cannot store" in fault["text"]


@pytest.mark.parametrize("make, words", [
    (lambda: emscan.spectrum_estimator(0), "sample rate"),
    (lambda: emscan.spectrum_estimator(1e6, fft_size=3), "FFT size is 3"),
    (lambda: emscan.spectrum_estimator(1e6, window="kaiser"), "flattop"),
    (lambda: emscan.band_aggregate(band="2M:1M"), "lower edge"),
    (lambda: emscan.spectrum_calibrator(-30, unit="dBuV/m"), "antenna"),
    (lambda: emscan.campaign_sink("none/c.db"), "none/c.db"),
    (lambda: emscan.recording_source("none.cf32"), "none.cf32"),
    (lambda: emscan.scan_controller(step_deg=0), "step_deg"),
    (lambda: emscan.rotator("rotctld", "nowhere"), "HOST:PORT"),
    (lambda: emscan.antenna_switch("uhd-gpio"), "mask"),
    (lambda: emscan.position_source("209,0"), "latitude"),
    (lambda: emscan.scene_source(1e6, emitters=[{"kind": "noise"}]), "bandwidth"),
    (lambda: emscan.radio_source("soapy", 1e6, 1e8), "driver="),
])
def test_constructors_name_the_bad_argument(make, words):
    with pytest.raises(ValueError, match=words):
        make()
