# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed module, away from the build and in a clean environment."""

import os
import re
import site
import subprocess
import sys
from pathlib import Path

import pytest
from program import BUILD

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(user C CXX)
find_package(gnuradio-emscan REQUIRED)
add_executable(user user.cc)
target_link_libraries(user gnuradio::gnuradio-emscan)
"""
SOURCE = """#include <gnuradio/emscan/propagation/path_loss.h>
#include <gnuradio/emscan/spectrum_estimator.h>
#include <cstdio>
int main()
{
    using namespace gr::emscan;
    std::printf("%zu %.2f", spectrum_estimator::make({ 1e6 })->fft_size(), free_space_loss_db(1e9, 1e3));
}
"""


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    root = tmp_path_factory.mktemp("installed")
    subprocess.run(["cmake", "--install", BUILD], env=os.environ | {"DESTDIR": str(root)}, check=True,
                   capture_output=True, timeout=120)
    [program] = root.glob("**/bin/emscan")
    return program.parents[1]


def output(*words, **environment):
    result = subprocess.run(words, env={"HOME": os.environ["HOME"], "PATH": "/usr/bin:/bin", **environment},
                            capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_the_program_the_module_and_a_flowgraph_work(prefix):
    program = prefix / "bin/emscan"
    [package] = prefix.glob("**/*-packages/gnuradio/emscan")
    Path("t.csv").write_text("azimuth,peak\n0,-100\n120,-100\n240,-100\n")
    output(program, "import", "t.csv", "--db", "c.db")
    assert "index.html" in output(program, "report", "--db", "c.db", "--out", "r")
    paths = {"PYTHONPATH": str(package.parents[1]), "GRC_BLOCKS_PATH": str(prefix / "share/gnuradio/grc/blocks")}
    said = output(sys.executable, "-c", "from gnuradio import emscan\n"
                  "radio = emscan.radio_source('zmq', 1e6, 0, address='ipc://nobody')\n"
                  "print(emscan.polar_view, emscan.example('lut.toml'), open('/proc/self/maps').read())", **paths)
    assert "libgnuradio-emscan-zmq" in said and str(BUILD / "lib") not in said
    assert str(prefix / "share/gr-emscan/examples/lut.toml") in said
    output("grcc", "-o", ".", prefix / "share/gr-emscan/examples/station_406.grc", **paths)
    assert "emscan.doppler_view(" in Path("station_406.py").read_text()


def test_python_searches_the_module_s_folder_without_being_told(prefix, tmp_path_factory):
    [package] = prefix.glob("**/*-packages/gnuradio/emscan")
    folder = Path("/", *package.parents[1].relative_to(tmp_path_factory.getbasetemp()).parts[1:])
    # No interpreter searches a private prefix.
    assert str(folder) in site.getsitepackages() or not folder.is_relative_to("/usr")


def test_a_cmake_project_finds_and_links_it(prefix):
    Path("CMakeLists.txt").write_text(PROJECT)
    Path("user.cc").write_text(SOURCE)
    output("cmake", "-B", "b", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("cmake", "--build", "b")
    assert output("b/user") == "1024 92.45"


def test_the_man_page_and_the_completion_know_every_flag(prefix):
    def complete(*words):
        return output("bash", "-c", 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _emscan; '
                      'echo "${COMPREPLY[@]}"', prefix / "share/bash-completion/completions/emscan",
                      prefix / "bin/emscan", *words).split()

    assert complete("s") == ["spectrum", "survey", "sites", "study", "simulate"]
    assert complete("demo", "s") == ["survey", "sky", "sharing"]
    assert complete("locate", "--downlink", "") == ["sarr1", "sarr2"]
    page = (prefix / "share/man/man1/emscan.1").read_text().replace("\\-", "-")
    for command in complete(""):
        section = page.split(f".SS \\&{command}\n")[1].split("\n.S")[0]
        flags = set(complete(command, "--")) - {"--help", "--json"}
        assert flags == set(re.findall(r"^\\fB\\&(--[a-z0-9-]+)", section, re.M))


def test_the_service_runs_track_as_a_user_that_is_made_for_it(prefix):
    unit = (prefix / "lib/systemd/system/emscan-track@.service").read_text()
    assert re.search(r"^ExecStart=/\S*bin/emscan track ", unit, re.M) and "\nUser=emscan\n" in unit
    assert "\nu emscan " in (prefix / "lib/sysusers.d/emscan.conf").read_text()
