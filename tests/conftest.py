# SPDX-License-Identifier: GPL-3.0-or-later
"""Points the tests at the build, and keeps them out of the user's home folder."""

import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
from program import BUILD  # noqa: E402

sys.path.insert(0, str(BUILD / "python_modules"))
HOME = BUILD / "tests" / "home"
HOME.mkdir(parents=True, exist_ok=True)
os.environ.update(HOME=str(HOME), XDG_CACHE_HOME=str(HOME / ".cache"),
                  SOAPY_SDR_PLUGIN_PATH=str(BUILD / "tests" / "soapy"),
                  PYTHONPATH=str(BUILD / "python_modules"))
os.environ.pop("VOLK_GENERIC", None)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_sessionfinish(session, exitstatus):
    """A skip shows as one in CTest, and fails where everything must run."""
    if exitstatus == 0 and session.config.pluginmanager.getplugin("terminalreporter").stats.get("skipped"):
        session.exitstatus = 1 if os.environ.get("EMSCAN_NO_SKIPS") else 77
