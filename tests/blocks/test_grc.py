# SPDX-License-Identifier: GPL-3.0-or-later
"""The descriptions for GNU Radio Companion, through its own compiler."""

import os
import subprocess
import sys
from pathlib import Path

import pmt
import pytest
import yaml
from gnuradio import emscan, gr
from mako.template import Template
from orbits import tle, write_sets
from program import ROOT, angle_between, document
from servers import needs

pytestmark = needs("grcc")
DESCRIPTIONS = [yaml.safe_load(path.read_text()) for path in sorted(ROOT.glob("grc/*.block.yml"))]
ENVIRONMENT = {"GRC_BLOCKS_PATH": str(ROOT / "grc")}


def compile_flowgraph(path):
    result = subprocess.run(["grcc", "-o", ".", str(path)], env=os.environ | ENVIRONMENT,
                            capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout + result.stderr


def test_every_block_is_described():
    classes = {name for name, item in vars(emscan).items()
               if isinstance(item, type) and issubclass(item, gr.gr_python.basic_block)}
    assert {each["id"] for each in DESCRIPTIONS} == {f"emscan_{name}" for name in classes}


@pytest.mark.parametrize("description", DESCRIPTIONS, ids=lambda each: each["id"])
def test_a_description_makes_its_block_with_the_ports_that_it_lists(description):
    Path("a.cf32").write_bytes(bytes(8))
    write_sets(X=tle())
    values = {"samp_rate": 1e6, "emscan": emscan}
    given = {"emscan_recording_source": {"path": "a.cf32", "rate_hz": 1e6, "center_hz": 1e8},
             "emscan_pass_tracker": {"elements": "sats.tle", "sat": "X"},
             "emscan_doppler_locator": {"elements": "sats.tle", "sat": "X"},
             "emscan_radio_source": {"driver": "'zmq'", "address": "ipc://nobody", "args": ""}}
    texts = {}
    for each in description.get("parameters", []):
        value = given.get(description["id"], {}).get(each["id"], each.get("default"))
        is_text = each["dtype"] in ("string", "file_open", "file_save")
        texts[each["id"]] = repr(value) if is_text else str(value)
    block = eval(Template(description["templates"]["make"]).render(**texts), values)
    if isinstance(block, gr.gr_python.block):
        for side, ports in (("inputs", block.message_ports_in()),
                            ("outputs", block.message_ports_out())):
            listed = {port["id"] for port in description.get(side, []) if "id" in port}
            assert listed == set(pmt.to_python(ports)) - {"system"}
    else:
        assert block.rate_hz() == 1e6


def test_the_example_survey_compiles_runs_and_finds_its_emitters():
    compile_flowgraph(ROOT / "examples" / "azimuth_survey.grc")
    subprocess.run([sys.executable, "azimuth_survey.py"], env=os.environ | ENVIRONMENT,
                   check=True, timeout=120, stdin=subprocess.DEVNULL)
    found = [each["azimuth_deg"] for each in document("analyze", "--db", "survey.db")["bearings"]]
    assert len(found) == 2
    assert angle_between(found[0], 67) < 1 and angle_between(found[1], 212) < 1
