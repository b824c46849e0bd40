# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed module, away from the build and in a clean environment."""

import os
import subprocess
import sys
from pathlib import Path

from program import BUILD


def test_the_installed_program_module_and_descriptions_work():
    subprocess.run(["cmake", "--install", BUILD], env=os.environ | {"DESTDIR": str(Path.cwd())},
                   check=True, capture_output=True, timeout=120)
    [program] = Path.cwd().glob("**/bin/emscan")
    [package] = Path.cwd().glob("**/*-packages/gnuradio/emscan")
    assert list(Path.cwd().glob("**/share/gnuradio/grc/blocks/emscan_rotator.block.yml"))

    def output(*words, **environment):
        return subprocess.run(words, env={"HOME": os.environ["HOME"], **environment}, check=True,
                              capture_output=True, text=True, timeout=120).stdout

    Path("t.csv").write_text("azimuth,peak\n0,-100\n120,-100\n240,-100\n")
    output(program, "import", "t.csv", "--db", "c.db")
    assert "index.html" in output(program, "report", "--db", "c.db", "--out", "r")
    maps = output(sys.executable, "-c", "from gnuradio import emscan\n"
                  "radio = emscan.radio_source('zmq', 1e6, 0, address='ipc://nobody')\n"
                  "print(open('/proc/self/maps').read())", PYTHONPATH=str(package.parents[1]))
    assert "libgnuradio-emscan-zmq" in maps and str(BUILD / "lib") not in maps
