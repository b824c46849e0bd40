# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks for spectrum monitoring with an SDR and a rotator."""

from .emscan_python import *  # noqa: F401,F403
