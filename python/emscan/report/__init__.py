# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws what `emscan analyze` found. No result is computed here."""
