# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio Companion's descriptions and its compiler."""

import os
import subprocess
from pathlib import Path

import yaml
from gnuradio import emscan
from mako.template import Template
from orbits import tle, write_sets
from program import ROOT

DESCRIPTIONS = [yaml.safe_load(path.read_text()) for path in sorted(ROOT.glob("grc/*.block.yml"))]
NEEDED = {"emscan_recording_source": {"path": "a.cf32", "rate_hz": 1e6, "center_hz": 1e8},
          "emscan_pass_tracker": {"elements": "sats.tle", "sat": "X"},
          "emscan_doppler_locator": {"elements": "sats.tle", "sat": "X"},
          "emscan_position_source": {"position": "1, 2"},
          "emscan_radio_source": {"driver": "'zmq'", "address": "ipc://nobody", "args": ""}}


def compile_flowgraph(path):
    result = subprocess.run(["grcc", "-o", ".", str(path)], env=os.environ | {"GRC_BLOCKS_PATH": str(ROOT / "grc")},
                            capture_output=True, text=True, timeout=120)
    assert result.returncode == 0 and "Warning" not in result.stdout, result.stdout + result.stderr
    return Path(Path(path).stem + ".py")


def make_block(description):
    """The block with its defaults, and the code of its setters."""
    Path("a.cf32").write_bytes(bytes(8))
    write_sets(X=tle())
    texts = {"id": "block"}
    for each in description.get("parameters", []):
        value = NEEDED.get(description["id"], {}).get(each["id"], each.get("default"))
        texts[each["id"]] = repr(value) if each["dtype"] in ("string", "file_open", "file_save") else str(value)
    texts["gui_hint"] = lambda: "# %s"
    templates = description["templates"]
    block = eval(Template(templates["make"]).render(**texts), {"samp_rate": 1e6, "emscan": emscan})
    return block, [Template(each).render(**texts) for each in templates.get("callbacks", [])]
