# SPDX-License-Identifier: GPL-3.0-or-later
"""Small helpers for flowgraphs."""

import threading
from contextlib import contextmanager

import numpy as np
import pmt
from gnuradio import blocks, gr

MALFORMED = [pmt.PMT_NIL, pmt.PMT_T, pmt.intern("text"), pmt.from_long(3),
             pmt.cons(pmt.from_long(1), pmt.from_long(2)), pmt.init_f32vector(2, [1, 2]),
             pmt.cons(pmt.make_dict(), pmt.init_u8vector(1, [0])),
             pmt.to_pmt({key: [1] for key in ("average", "action", "azimuth_deg", "event", "freq",
                                              "port", "id")}),
             pmt.to_pmt({"azimuth_deg": float("nan"), "freq": float("inf"), "id": -1})]


def spectrum_message(power, **more):
    return pmt.to_pmt({"average": np.array(power, dtype=np.float32), "low_hz": 100.0,
                       "bin_hz": 10.0, **more})


def tag(offset, key, value):
    return gr.python_to_tag({"offset": offset, "key": pmt.intern(key), "value": value,
                             "srcid": pmt.PMT_F})


def post(block, port, message):
    block.to_basic_block()._post(pmt.intern(port), message)


class Tap:
    """Keeps the messages of one port."""

    def __init__(self, graph, block, port):
        self._store = blocks.message_debug()
        graph.msg_connect(block, port, self._store, "store")

    def __len__(self):
        return self._store.num_messages()

    def all(self):
        return [pmt.to_python(self._store.get_message(i)) for i in range(len(self))]


@contextmanager
def running(graph):
    graph.start()
    try:
        yield
    finally:
        graph.stop()
        graph.wait()


def run_to_end(graph, timeout_s=120, max_noutput_items=10_000_000):
    graph.start(max_noutput_items)
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    waiter.join(timeout_s)
    ended = not waiter.is_alive()
    graph.stop()
    assert ended, "the flowgraph did not end by itself"
