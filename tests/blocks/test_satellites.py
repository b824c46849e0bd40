# SPDX-License-Identifier: GPL-3.0-or-later
"""pass_tracker and doppler_corrector, on a pass that Skyfield works out."""

import json
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, emscan, gr
from graphs import MALFORMED, Tap, post, run_to_end, running, tag
from orbits import SITE, apart_deg, iso, sight, tle, unix, write_sets
from program import document, wait_for
from scipy.interpolate import CubicSpline

LINES = tle(inclination=51.6, motion=15.5)
FREQ_HZ = 1544.5e6


def highest_pass():
    passes = document("passes", "--elements", write_sets(X=LINES), "--site", SITE,
                      "--from", "2022-01-20", "--hours", 48)["passes"]
    return max(passes, key=lambda each: each["max_elevation_deg"])


def correct(samples, rate_hz, start_s, chunk=10_000_000):
    graph = gr.top_block()
    time = pmt.make_tuple(pmt.from_uint64(start_s), pmt.from_double(0))
    source = blocks.vector_source_c(samples, False, 1, [tag(0, "rx_time", time)])
    tracker = emscan.pass_tracker("sats.tle", "X", SITE, FREQ_HZ, rate_hz, start=iso(start_s - 99))
    corrector, sink = emscan.doppler_corrector(rate_hz), blocks.vector_sink_c()
    graph.connect(source, tracker)
    graph.connect(source, corrector, sink)
    graph.msg_connect(tracker, "doppler", corrector, "doppler")
    for message in MALFORMED:
        post(corrector, "doppler", message)
    run_to_end(graph, max_noutput_items=chunk)
    return np.array(sink.data())


def test_an_l_band_pass_is_corrected_to_under_a_hertz_with_no_step_in_phase():
    # The carrier folds over many times at this low rate, which the correction undoes too.
    best, rate_hz = highest_pass(), 1000
    start_s = int(unix(best["aos"]))
    knots = np.arange(0, unix(best["los"]) - start_s)
    times = np.arange(0, knots[-1], 1 / rate_hz)
    cycles = -FREQ_HZ / 299792458 * CubicSpline(knots, sight(LINES, start_s + knots)[3]).antiderivative()(times)
    carrier = np.exp(2j * np.pi * cycles).astype(np.complex64)
    output = correct(carrier, rate_hz, start_s)
    residual_hz = np.angle(output[1:] * output[:-1].conj()) * rate_hz / (2 * np.pi)
    print("worst residual", np.abs(residual_hz).max(), "Hz at", best["max_elevation_deg"], "degrees")
    assert len(output) == len(carrier) and np.abs(residual_hz).max() < 1
    assert correct(carrier[:20_000], rate_hz, start_s, 37) == pytest.approx(output[:20_000], abs=1e-5)


def test_a_plain_doppler_message_applies_at_once():
    graph = gr.top_block()
    corrector, sink = emscan.doppler_corrector(1000), blocks.vector_sink_c()
    graph.connect(blocks.vector_source_c(1j ** np.arange(100)), corrector, sink)
    post(corrector, "doppler", pmt.cons(pmt.intern("doppler_hz"), pmt.from_double(250)))
    run_to_end(graph)
    assert sink.data() == pytest.approx(np.ones(100), abs=1e-5)


def test_the_tracker_plans_announces_and_points_by_clock_messages():
    best = highest_pass()
    rise_s, set_s = unix(best["aos"]), unix(best["los"])
    graph = gr.top_block()
    tracker, rotator = emscan.pass_tracker("sats.tle", "X", SITE, interval_s=10), emscan.rotator()
    graph.msg_connect(tracker, "plan", rotator, "command")
    events, pointings, plans = (Tap(graph, tracker, port) for port in ("event", "pointing", "plan"))
    motions = Tap(graph, rotator, "motion")
    with running(graph):
        post(tracker, "clock", pmt.to_pmt({"time_ns": "soon"}))
        for time_s in range(int(rise_s) - 300, int(set_s) + 30, 5):
            post(tracker, "clock", pmt.to_pmt({"time_ns": time_s * 10 ** 9}))
        wait_for(lambda: len(events) == 2 and len(plans) and len(motions) == len(plans.all()[0]["offsets_s"]))
    assert [(each["event"], each["time_ns"] / 1e9) for each in events.all()] == [
        ("rise", pytest.approx(rise_s, abs=0.01)), ("set", pytest.approx(set_s, abs=0.01))]
    assert len(plans) == 1 and plans.all()[0]["time_ns"] / 1e9 < rise_s - 60
    assert len(pointings) == pytest.approx((set_s - rise_s) / 10, abs=2)
    for each in pointings.all():
        assert apart_deg((each["azimuth_deg"], each["elevation_deg"]), sight(LINES, each["time_ns"] / 1e9)[:2]) < 0.01


def test_the_recording_sink_writes_captures_and_overwrites_nothing():
    graph = gr.top_block()
    tags = [tag(0, "rx_time", pmt.make_tuple(pmt.from_uint64(86400), pmt.from_double(0.5))),
            tag(2, "rx_freq", pmt.from_double(6e9))]
    graph.connect(blocks.vector_source_c([0.5, -0.25j, 2, -2], False, 1, tags), emscan.recording_sink("r", 4, 1e8))
    run_to_end(graph)
    assert list(np.fromfile("r.sigmf-data", "<i2")) == [16384, 0, 0, -8192, 32767, 0, -32768, 0]
    assert [tuple(each.values()) for each in json.loads(Path("r.sigmf-meta").read_text())["captures"]] == [
        (0, 1e8, "1970-01-02T00:00:00.500Z"), (2, 6e9, "1970-01-02T00:00:01Z")]
    with pytest.raises(ValueError, match="exists already"):
        emscan.recording_sink("r", 4)
