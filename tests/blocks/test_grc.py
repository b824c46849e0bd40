# SPDX-License-Identifier: GPL-3.0-or-later
"""Every block, as its description for GNU Radio Companion makes it."""

import math
import random
import re

import numpy as np
import pmt
import pytest
from companion import DESCRIPTIONS, make_block
from gnuradio import blocks, emscan, gr
from graphs import MALFORMED, post, running
from program import ROOT, wait_for
from servers import needs
from windows import qt_application

pytestmark = needs("Xvfb")
each_block = pytest.mark.parametrize("description", DESCRIPTIONS, ids=lambda each: each["id"])


@pytest.fixture(scope="module", autouse=True)
def application():
    with qt_application():
        yield


def ports_of(description, side, domain):
    return [port for port in description.get(side, []) if port["domain"] == domain]


def test_every_block_is_described():
    classes = {name for name, item in vars(emscan).items()
               if isinstance(item, type) and issubclass(item, gr.gr_python.basic_block)} - {"mailbox"}
    views = {f"{name}_view" for name in ("polar", "sky", "doppler", "spectrum")}
    assert {each["id"] for each in DESCRIPTIONS} == {f"emscan_{name}" for name in classes | views}
    assert all(each["category"] == "[emscan]" and len(each["documentation"]) > 80 for each in DESCRIPTIONS)


@each_block
def test_a_description_makes_its_block_with_the_ports_and_setters_that_it_lists(description):
    block, setters = make_block(description)
    for code in setters:
        eval("block." + code, {"block": block, "samp_rate": 1e6})
    if isinstance(block, gr.gr_python.block):
        for side, ports in (("inputs", block.message_ports_in()), ("outputs", block.message_ports_out())):
            listed = {port["id"] for port in ports_of(description, side, "message")}
            assert listed == set(pmt.to_python(ports)) - {"system"}
    else:
        assert block.rate_hz() == 1e6


def wild_messages():
    """Each kind of message in the manual, with plausible values, and then some of them spoilt."""
    draw = random.Random(10)
    spoilt = [math.nan, math.inf, -1e300, 1e300, 0, -1, 2**62, -2**62, 0.5, "text", True, np.zeros(3, np.float32),
              np.array([math.nan, 1e300]), np.full(5, math.inf, np.float32)]

    def plausible(key):
        if key in ("average", "max_hold", "power", "snrs_db"):
            return np.arange(1, 13, dtype=np.float32)
        if key in ("offsets_s", "freqs_hz", "azimuths_deg", "elevations_deg"):
            return np.arange(12.0) + 4e8 * (key == "freqs_hz")
        return 1_642_700_000 * 10**9 if key.endswith("_ns") else 1.0 if re.search("_(hz|s|deg|db|km)$", key) else None

    table = (ROOT / "docs/blocks.md").read_text().split("| Message | Keys |")[1].split("\n\n")[0]
    for row in table.splitlines()[2:]:
        keys = re.findall(r"`(\w+)`", row) + ["time_ns", "a_lat_deg", "a_lon_deg", "a_tca_ns"]
        whole = {key: plausible(key) for key in keys if plausible(key) is not None}
        for action in [{}, {"action": "dwell"}, {"action": "follow"}, {"hex_id": "1C7C000002FFBFF"}] * 5:
            yield pmt.to_pmt(whole | action | {key: draw.choice(spoilt) for key in draw.sample(keys, 2)})


@each_block
def test_no_message_stops_a_block(description, capfd):
    block, _ = make_block(description)
    ports = [port["id"] for port in ports_of(description, "inputs", "message")]
    if not ports or not isinstance(block, gr.gr_python.block):
        return
    graph = gr.top_block()
    for _ in ports_of(description, "inputs", "stream"):
        graph.connect(blocks.null_source(8), blocks.throttle(8, 1e5), block)
    for _ in ports_of(description, "outputs", "stream"):
        graph.connect(block, blocks.null_sink(8))
    graph.msg_connect(emscan.spectrum_stitcher(), "stitched", block, ports[0])
    with running(graph):
        for port in ports:
            for message in [*MALFORMED, *wild_messages()]:
                post(block, port, message)
            # A thread that had died would leave them waiting.
            wait_for(lambda: block.to_basic_block().nmsgs(pmt.intern(port)) == 0, 120)
        if hasattr(block, "refresh"):
            block.refresh()
            block.refresh()
            block.draw()
    assert "dropped a message" in "".join(capfd.readouterr())
