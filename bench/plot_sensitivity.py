# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws what `sensitivity` prints. Usage: sensitivity | plot_sensitivity.py docs/sensitivity.png"""

import csv
import sys

from matplotlib.figure import Figure


def main(path: str) -> None:
    rows = list(csv.DictReader(sys.stdin))
    figure = Figure(figsize=(8, 2.9), layout="constrained")
    plots = (("curve", "Carriers found (%)", 11, "weakest harmful"), ("burst", "Bursts decoded (%)", 34,
                                                                      "satellite's processor"))
    for axes, (what, title, mark_dbhz, meaning) in zip(figure.subplots(1, 2), plots):
        own = [row for row in rows if row["what"] == what]
        levels_dbhz = [int(row["cn0_dbhz"]) for row in own]
        axes.plot(levels_dbhz, [100 * int(row["hits"]) / int(row["tries"]) for row in own], "o-", color="#0072b2")
        axes.axvline(mark_dbhz, color="#d55e00", linestyle="--", linewidth=1)
        axes.text(mark_dbhz + 0.2, 8, meaning, color="#d55e00")
        axes.set(xlabel="C/N0 (dB-Hz)", ylabel=title, ylim=(-4, 104), xticks=levels_dbhz[::2])
        axes.grid(color="#e4e7eb")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main(sys.argv[1])
