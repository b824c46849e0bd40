# SPDX-License-Identifier: GPL-3.0-or-later
"""The 406 MHz blocks in flowgraphs."""

import shutil

import numpy as np
import pmt
import pytest
from fixes import miss_km
from gnuradio import blocks, emscan, gr
from graphs import MALFORMED, Tap, post, run_to_end, running, tag
from orbits import iso, tle, write_sets
from passes import START_S, burst, delay_s, turn, under
from program import ROOT, document, query, wait_for

BEACON = "FFFED08E3301E240298056CF99F61503780B"


def hear_downlink(max_noutput_items):
    shutil.copy(ROOT / "examples" / "sarsat-nominal.csv", ".")
    graph = gr.top_block()
    source = emscan.scene_source(500e3, 1544.5e6, antennas=[dict(gain_dbi=24)], start="2026-06-01T10:43:00Z",
                                 scene_file=str(ROOT / "examples" / "lut.toml"))
    demod = emscan.sarsat_demod(500e3, elements="sarsat-nominal.csv", sat="99406", site="47,2.5,180")
    extractor, decoder, deframer = emscan.curve_extractor(), emscan.beacon_decoder(), emscan.pds_deframer()
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, 30_000_000), demod, extractor)
    graph.connect(demod, decoder)
    graph.connect((demod, 1), deframer)
    taps = [
        Tap(graph, *port)
        for port in ((extractor, "curve"), (decoder, "beacon"), (deframer, "beacon"), (demod, "carrier"))
    ]
    run_to_end(graph, max_noutput_items=max_noutput_items)
    assert deframer.counts()["frames"] >= 238 and deframer.counts()["duplicates"] > 100
    return [tap.all() for tap in taps]


def test_results_do_not_depend_on_the_buffers():
    (curves, heard, records, carrier), again = hear_downlink(10_000_000), hear_downlink(1111)
    assert len(curves) >= 10 and [each["last"] for each in curves[-2:]] == [0, 1]
    assert len(heard) >= 2 and all(each["locked"] for each in carrier)
    for each in heard:
        record = min((other for other in records if "time_ns" in other),
                     key=lambda other: abs(other["time_ns"] - each["time_ns"]))
        assert record["hex"] == each["hex"] and each["freq_hz"] - record["freq_hz"] == pytest.approx(35, abs=0.5)
    np.testing.assert_equal([curves, heard, records, carrier], again)


def test_an_overflow_keeps_the_time_and_a_bad_stream_is_reported():
    times_s = np.arange(0, 3, 1 / 16000)
    samples = np.delete(burst(BEACON, times_s - 2) * turn(1000 * times_s), np.s_[8000:20000])
    graph = gr.top_block()
    source = blocks.vector_source_c(
        samples, tags=[tag(8000, "rx_time", pmt.to_pmt((int(START_S) + 1, 0.25))),
                       tag(9000, "rx_freq", pmt.PMT_T)])
    decoder, extractor = emscan.beacon_decoder(16000, 406e6, iso(START_S)), emscan.curve_extractor(16000, 0)
    graph.connect(source, decoder)
    graph.connect(source, extractor)
    found, reports = Tap(graph, decoder, "beacon"), Tap(graph, extractor, "report")
    run_to_end(graph)
    [heard] = found.all()
    assert (heard["time_ns"] / 1e9 - START_S, heard["freq_hz"] - 406e6) == pytest.approx((2.26, 1000), abs=0.01)
    assert "centre frequency" in reports.all()[0]["text"]


def test_curves_become_solutions_and_stored_passes():
    place = np.add(under(240), (0, 10))
    times_s = np.arange(0.0, 480, 5)
    graph = gr.top_block()
    locator, sink = emscan.doppler_locator(write_sets(X=tle()), "X", lut="Roof"), emscan.campaign_sink("c.db")
    graph.msg_connect(locator, "pass", sink, "pass")
    solutions = Tap(graph, locator, "solution")
    with running(graph):
        for message in MALFORMED:
            for block, port in ((locator, "curve"), (locator, "beacon"), (locator, "row"), (sink, "pass")):
                post(block, port, message)
        post(
            locator, "curve",
            pmt.to_pmt({
                "start_ns": int(START_S) * 10**9, "offsets_s": times_s, "freqs_hz":
                406.04e6 * (1 - delay_s(place)(times_s, 1))
            }))
        wait_for(lambda: len(solutions) and query("SELECT * FROM solution"))
    [found] = solutions.all()
    assert miss_km({"lat_deg": found["a_lat_deg"], "lon_deg": found["a_lon_deg"]},
                   place) < 0.5 and found["lut"] == "Roof"
    assert document("sites", "--db", "c.db")["sites"][0]["curves"] == 1


def test_the_monitor_alerts_once_across_a_restart():
    def feed(orbits):
        graph = gr.top_block()
        monitor = emscan.site_monitor("c.db", alert_passes=3)
        alerts = Tap(graph, monitor, "alert")
        with running(graph):
            for message in MALFORMED:
                post(monitor, "solution", message)
                post(monitor, "pass", message)
            for orbit in orbits:
                post(
                    monitor, "solution",
                    pmt.to_pmt({
                        "orbit": orbit, "a_lat_deg": 50 + orbit / 100, "a_lon_deg": 8.0, "b_lat_deg": 50.0, "b_lon_deg":
                        20.0 + 2 * orbit
                    }))
            wait_for(lambda: query("SELECT passes FROM site") == [{"passes": orbits[-1] + 1}] and
                     (orbits[-1] != 2 or len(alerts)))
        return alerts.all()

    assert feed([0, 1]) == []
    [alert] = feed([1, 2])
    assert (alert["reason"], alert["passes"]) == ("new", 3) and "Interference alert" in alert["text"]
    assert feed([3]) == []
