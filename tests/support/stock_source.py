# SPDX-License-Identifier: GPL-3.0-or-later
"""A scan whose commands go straight to a stock source.

Usage: stock_source.py uhd|soapy ARGS SWITCH_DRIVER PORT OMNI_PORT
"""

import json
import sys

import numpy as np
from gnuradio import emscan, gr, soapy, uhd
from graphs import Tap, run_to_end


def main(kind, args, switch_driver, *ports):
    if kind == "uhd":
        source, port = uhd.usrp_source(args + ",type=soapy", uhd.stream_args("fc32")), "command"
    else:
        source, port = soapy.source(args, "fc32", 1, "", "", [""], [""]), "cmd"
    graph = gr.top_block()
    estimator = emscan.spectrum_estimator(1e6, window="flattop", on_command=True, source="live")
    controller = emscan.scan_controller(step_deg=180, port=ports[0], omni_port=ports[1],
                                        rate_hz=1e6, band="1410.2M:1410.4M", fft_size=1024)
    switch = emscan.antenna_switch(switch_driver, mask=3)
    graph.connect(source, estimator)
    for block, name in ((estimator, "dwell"), (switch, "switch")):
        graph.msg_connect(controller, name, block, "command")
        graph.msg_connect(block, "report", controller, "report")
    for block in (controller, switch):
        graph.msg_connect(block, "radio", source, port)
    tap = Tap(graph, estimator, "spectrum")
    run_to_end(graph)
    print("\n" + json.dumps([10 * np.log10(float(each["average"].max())) for each in tap.all()]))


if __name__ == "__main__":
    main(*sys.argv[1:])
