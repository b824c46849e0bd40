# SPDX-License-Identifier: GPL-3.0-or-later
"""The controller with the devices round it."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, emscan, gr
from graphs import MALFORMED, Tap, post, run_to_end, running
from program import angle_between, wait_for


def scan(source, chunk=10_000_000, rotator=None, rubbish=(), **settings):
    graph = gr.top_block()
    controller = emscan.scan_controller(port="A", omni_port="B", average=8, **settings)
    estimator = emscan.spectrum_estimator(1e6, fft_size=256, on_command=True)
    rotator = rotator or emscan.rotator(stop_error_deg=1)
    switch, position = emscan.antenna_switch(), emscan.position_source("55.75,37.62")
    graph.connect(source, estimator)
    for device, port in ((rotator, "rotator"), (switch, "switch"), (position, "position"),
                         (estimator, "dwell")):
        graph.msg_connect(controller, port, device, "command")
        graph.msg_connect(device, "report", controller, "report")
    for sender, port in ((rotator, "motion"), (switch, "selected"), (controller, "radio"),
                         (estimator, "demand")):
        graph.msg_connect(sender, port, source, "command")
    for message in rubbish:
        post(controller, "report", message)
        for block in (source, estimator, rotator, switch):
            post(block, "command", message)
    tap = Tap(graph, estimator, "spectrum")
    run_to_end(graph, max_noutput_items=chunk)
    return tap.all()


def scene(**settings):
    return emscan.scene_source(
        1e6, emitters=[{"freq_hz": 125e3, "azimuth_deg": 90, "power_dbm": -70}],
        antennas=[emscan.scene_antenna("A", 10, 30), {"port": "B"}], start="2026-01-01",
        on_demand=True, **settings)


def test_a_simulated_scan_is_the_same_for_any_buffer_size_and_despite_rubbish():
    whole = scan(scene(), step_deg=45)
    assert [each["role"] for each in whole] == ["omni"] + 8 * ["directional"]
    assert whole[0]["average"].max() == pytest.approx(1e-3, rel=0.01)
    assert whole[0]["lat_deg"] == 55.75
    np.testing.assert_equal(scan(scene(), 100, step_deg=45, rubbish=MALFORMED), whole)


def test_the_angle_stored_is_the_one_measured():
    steps = scan(scene(), step_deg=15)[1:]
    errors_deg = [angle_between(s["azimuth_deg"], s["commanded_azimuth_deg"]) for s in steps]
    assert 0.5 < np.sqrt(np.mean(np.square(errors_deg))) < 1.5
    for step in steps[5:8]:
        gain = np.sinc(0.8859 * (step["azimuth_deg"] - 90) / 30) ** 2
        assert step["average"].max() == pytest.approx(1e-2 * gain, rel=0.01)
    assert steps[1]["time_ns"] - steps[0]["time_ns"] > 2e9  # 15 degrees at 6 a second


class LateSource(gr.sync_block):
    """A free-running radio that knows nothing of our simulator. After any command it blares
    for `late` samples, and then sends a level that tells where it points."""

    def __init__(self, late):
        super().__init__("late", None, [np.complex64])
        self.late, self.left, self.level = late, 0, 0
        self.message_port_register_in(pmt.intern("command"))
        self.set_msg_handler(pmt.intern("command"), self.obey)

    def obey(self, message):
        command = pmt.to_python(message)
        if "samples" not in command:
            self.left = self.late + round(1e6 * command.get("duration_s", 0))
            self.level = 1 + command["azimuth_deg"] if "azimuth_deg" in command else self.level

    def work(self, _, outputs):
        out = outputs[0][:1000]
        out[:] = self.level
        out[:self.left] = 1e4
        self.left = max(0, self.left - len(out))
        return len(out)


@pytest.mark.parametrize("settle_s, is_clean", [(0.25, True), (0.002, False)])
def test_no_sample_from_before_a_source_has_settled_enters_a_dwell(settle_s, is_clean):
    # The second case shows that the first would notice.
    steps = scan(LateSource(late=200_000), rotator=emscan.rotator(speed_deg_per_s=1000),
                 step_deg=30, rotator_settle_s=settle_s, switch_settle_s=settle_s)
    levels = [np.sqrt(each["max_hold"].max()) for each in steps]
    wanted = [0] + [1 + 30 * step for step in range(12)]
    assert (levels == pytest.approx(wanted, rel=1e-4)) == is_clean


def test_the_watchdog_ends_a_scan_whose_radio_is_silent():
    graph = gr.top_block()
    controller = emscan.scan_controller(silence_timeout_s=0.2)
    estimator = emscan.spectrum_estimator(1e6, on_command=True)
    graph.connect(scene(), estimator)  # nobody tells it what to send
    graph.msg_connect(controller, "dwell", estimator, "command")
    graph.msg_connect(estimator, "report", controller, "report")
    status = Tap(graph, controller, "status")
    run_to_end(graph)
    assert [(each["event"], each["radio_silent"]) for each in status.all()] == [("failed", 1)]


def commands_to_radio(block, port, inputs, count):
    graph = gr.top_block()
    tap = Tap(graph, block, "radio")
    with running(graph):
        for message in inputs:
            post(block, port, pmt.to_pmt(message))
        wait_for(lambda: len(tap) >= count)
    return tap.all()


def test_commands_keep_to_the_contracts_of_the_stock_sources():
    # gr-uhd wants all four keys in each write; gr-soapy logs any key that it does not know.
    ports = [{"port": "0x2"}, {"port": "0b01"}]
    assert commands_to_radio(emscan.antenna_switch("uhd-gpio", mask=3), "command", ports, 4) == [
        {"gpio": {"bank": "FP0", "attr": attr, "value": value, "mask": 3}}
        for attr, value in (("CTRL", 0), ("DDR", 3), ("OUT", 2), ("OUT", 1))]
    assert commands_to_radio(emscan.antenna_switch("soapy-gpio", mask=3), "command", ports, 3) == [
        {command: {"bank": "FP0", key: bits, "mask": 3}} for command, key, bits
        in (("gpio_dir", "dir", 3), ("gpio", "value", 2), ("gpio", "value", 1))]
    assert commands_to_radio(emscan.antenna_switch("radio"), "command", [{"port": "RX2"}], 1) == [
        {"antenna": "RX2"}]
    controller = emscan.scan_controller(band="5999M:6000M", rate_hz=2e6, fft_size=2000,
                                        avoid_dc=False)
    assert commands_to_radio(controller, "report", [{"event": "clock"}], 1) == [{"freq": 5999.5e6}]


def test_a_free_running_scene_tags_its_stream():
    graph = gr.top_block()
    sink = blocks.vector_sink_c()
    source = emscan.scene_source(1e6, 1.6e9, start="2026-01-01T00:00:00.25Z", speed=1)
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, 50_000), sink)
    run_to_end(graph)
    assert {str(each.key): pmt.to_python(each.value) for each in sink.tags()} == {
        "rx_time": (1767225600, 0.25), "rx_rate": 1e6, "rx_freq": 1.6e9}
    assert len(sink.data()) == 50_000
