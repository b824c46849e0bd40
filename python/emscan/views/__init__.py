# SPDX-License-Identifier: GPL-3.0-or-later
"""Live Qt views. They need python3-pyqtgraph, and a QApplication."""

import PyQt5.QtCore  # noqa: F401  (first, so that pyqtgraph takes the same Qt as GNU Radio)
