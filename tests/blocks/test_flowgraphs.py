# SPDX-License-Identifier: GPL-3.0-or-later
"""The example flowgraphs, compiled by grcc and run in their windows.

With EMSCAN_PICTURES naming a folder, each window is saved there.
"""

import os
import runpy
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import yaml
from companion import compile_flowgraph
from gnuradio import emscan, gr
from graphs import running, spectrum_message, post
from program import ROOT, angle_between, document, station, wait_for
from servers import needs, needs_soapy
from windows import lines, qt_application, settle, spin_until

pytestmark = needs("grcc", "Xvfb")
EXAMPLES = sorted(path.stem for path in ROOT.glob("examples/*.grc"))


@pytest.fixture(scope="module", autouse=True)
def application():
    with qt_application():
        yield


@contextmanager
def window(name, script=None, size=(900, 620)):
    graph = runpy.run_path(str(script or compile_flowgraph(ROOT / "examples" / f"{name}.grc")))[name]()
    graph.resize(*size)
    graph.show()
    with running(graph):
        yield graph
    graph.hide()


def look(graph, name):
    """Something in colour must have been drawn."""
    settle()
    picture = graph.grab().toImage()
    colours = [picture.pixelColor(x, y) for x in range(0, picture.width(), 3) for y in range(0, picture.height(), 3)]
    assert sum(each.saturation() > 150 for each in colours) > 50
    if folder := os.environ.get("EMSCAN_PICTURES"):
        picture.save(f"{folder}/{name}.png")


def test_the_band_monitor_is_quiet_until_the_intruder_is_raised():
    with window("band_monitor") as graph:
        spin_until(lambda: graph.view.levels_db)
        assert graph.view.levels_db["peak"] == pytest.approx(-127, abs=1.5) and not lines(graph.view)
        graph.set_intruder(-110)
        spin_until(lambda: len(lines(graph.view)) > 2)
        assert graph.view.levels_db["peak"] == pytest.approx(-110.9, abs=0.2)  # it lies 0.4 of a bin off
        assert "1602.30" in lines(graph.view)[0]
        look(graph, "band_monitor")
        graph.set_freq(1602.5e6)
        spin_until(lambda: graph.view.traces["average"][0][0] == pytest.approx(1601.5))


def test_the_survey_fills_its_view_and_accuses_only_the_unlicensed_carrier():
    with window("azimuth_survey") as graph:
        graph.set_speed(0)
        spin_until(lambda: len(graph.view.directions) == 36)
        look(graph, "azimuth_survey")
        assert graph.view.alarms and all(angle_between(azimuth, 67) < 30 for azimuth in graph.view.alarms)
        assert all("unlicensed" in each for each in lines(graph.view))
    found = sorted(each["azimuth_deg"] for each in document("analyze", "--db", "survey.db")["bearings"])
    assert found == pytest.approx([67, 212, 310], abs=1)


def test_the_track_keeps_the_antenna_on_target_and_the_carrier_still():
    with window("satellite_track", size=(1200, 560)) as graph:
        graph.set_speed(40)
        peaks_mhz = []
        for elevation_deg in (10, 20, 30):
            spin_until(lambda: graph.sky.target and graph.sky.target[1] > elevation_deg)
            freqs_mhz, levels_db = graph.view.traces["average"]
            peaks_mhz.append(freqs_mhz[np.argmax(levels_db)])
        graph.set_speed(2)
        look(graph, "satellite_track")
        assert graph.sky.error_deg() < 3 and len(graph.sky.passes) == 5
    assert peaks_mhz == pytest.approx([1544.52] * 3, abs=250e-6)


def test_the_406_station_draws_curves_and_beacons_and_stores_places():
    with window("station_406", size=(1380, 760)) as graph:
        graph.set_speed(0)
        spin_until(lambda: any("located" in each for each in lines(graph.view)), 800)
        graph.set_speed(1)
        look(graph, "station_406")
        assert len(graph.view.curves) >= 4
        assert len({name for _, _, name in graph.view.bursts if name}) == 2
    sites = document("sites", "--db", "sites.db")["sites"]
    for truth in ((50.95, 7.12), (45.21, 9.55), (53.52, -1.85)):
        places = [side for site in sites for side in (site["best"], site["mirror"]) if side]
        assert min(abs(each["lat_deg"] - truth[0]) + abs(each["lon_deg"] - truth[1]) for each in places) < 0.1


def test_the_beacon_receiver_decodes_both_beacons():
    with window("beacon_receiver") as graph:
        graph.set_speed(0)
        spin_until(lambda: len(graph.view.bursts) >= 10)
        graph.set_speed(1)
        look(graph, "beacon_receiver")
        heard = {(name, round(freq_mhz, 5)) for _, freq_mhz, name in graph.view.bursts}
        assert sorted(freq_mhz for name, freq_mhz in heard if name) == [406.025, 406.04] and len(heard) == 2
        assert all("test-coded" in each for each in lines(graph.view))


def test_the_replay_takes_its_frequency_and_time_from_the_file():
    with window("replay") as graph:
        spin_until(lambda: lines(graph.view))
        look(graph, "replay")
        assert lines(graph.view)[0].startswith("12:00:00 UTC") and "433.9300 MHz" in lines(graph.view)[0]


def switched_to(name, radio):
    """The flowgraph as its comment tells a user to change it."""
    flowgraph = yaml.safe_load((ROOT / "examples" / f"{name}.grc").read_text())
    for block in flowgraph["blocks"]:
        if block["name"] in (radio, "recorder"):
            assert block["states"]["state"] == "disabled"
            block["states"]["state"] = "enabled"
        if block["name"] in ("scene", "recording", "throttle"):
            block["states"]["state"] = "disabled"
        if block["name"] == "live":
            block["parameters"]["value"] = "True"
    Path(f"{name}.grc").write_text(yaml.safe_dump(flowgraph))
    return compile_flowgraph(f"{name}.grc")


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("radio, code", [("usrp", "uhd.usrp_source("), ("rtlsdr", "soapy.source(")])
def test_each_compiles_with_a_radio_in_place_of_the_simulator(name, radio, code):
    script = switched_to(name, radio).read_text()
    assert code in script and "scene_source" not in script


@needs_soapy
def test_the_band_monitor_runs_on_gr_soapy():
    path = station(scene={"emitter": [{"freq": "1602.5M", "azimuth_deg": 0, "power_dbm": -110}]})
    script = switched_to("band_monitor", "rtlsdr")
    # The test's driver has neither the RTL-SDR's name nor its named gain.
    text = script.read_text().replace("driver=rtlsdr", f"driver=emscan_scene,station={path}")
    script.write_text(text.replace("0, 'TUNER', ", "0, "))
    with window("band_monitor", script) as graph:
        spin_until(lambda: lines(graph.view))
        assert "1602.5000 MHz" in lines(graph.view)[0]


def test_a_window_that_never_draws_holds_nothing_up_and_keeps_little():
    graph, view, aggregate = gr.top_block(), emscan.spectrum_view(), emscan.band_aggregate()
    graph.msg_connect(aggregate, "levels", view, "levels")
    message = spectrum_message(np.ones(1 << 20))
    with running(graph):
        for _ in range(40):
            post(aggregate, "spectrum", message)
        wait_for(lambda: view.dropped() == 25)
    assert len(view.take()) == 15
