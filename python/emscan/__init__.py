# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks for spectrum monitoring with an SDR and a rotator."""

import importlib
from pathlib import Path
from typing import Any

from .emscan_python import *  # noqa: F401,F403


def example(name: str) -> str:
    """The path of one of the example files, wherever they were installed."""
    return str(Path(__file__).with_name("examples").resolve() / name)


def __getattr__(name: str) -> Any:
    """Loads Qt only for those who ask for a view."""
    if name in ("doppler_view", "polar_view", "sky_view", "spectrum_view"):
        return getattr(importlib.import_module(f".views.{name.removesuffix('_view')}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
