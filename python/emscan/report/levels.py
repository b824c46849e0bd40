# SPDX-License-Identifier: GPL-3.0-or-later
"""The summary of levels, and what changed since a baseline."""

import numpy as np
from matplotlib.figure import Figure

from .style import (FAINT, INK, LEVEL_COLOURS, THRESHOLD, Json, column, describe_pointing,
                    lowest_ring, unit_label)


def level_summary(analysis: Json) -> Figure | None:
    """The directional antenna's range of levels beside the references."""
    rows: list[tuple[str, str, Json]] = []
    groups = analysis["groups"] if len(analysis["groups"]) > 1 else {"": analysis["summary"]}
    for group, summary in groups.items():
        label = f"directional, {group}" if group else "directional"
        rows += [(label, name, summary[name]) for name in LEVEL_COLOURS]
    for reference in analysis["references"][:6]:
        names = ["mean"] if reference["role"] == "terminator" else list(LEVEL_COLOURS)
        rows += [(describe_pointing(reference), name, {"average": reference[f"{name}_db"]})
                 for name in names]
    rows.append(("receiver, as calibrated", "noise",
                 {"average": analysis["survey"]["receiver_noise_db"]}))
    rows = [row for row in rows if row[2]["average"] is not None]
    if not rows:
        return None

    figure = Figure(figsize=(9, 1.1 + 0.33 * len(rows)), layout="constrained")
    axes = figure.add_subplot(xlabel=f"Level ({unit_label(analysis)})")
    for place, (_, name, levels) in enumerate(rows):
        colour = LEVEL_COLOURS[name]
        if "min" in levels:
            axes.plot([levels["min"], levels["max"]], [place, place], color=colour, lw=7,
                      alpha=0.3, solid_capstyle="butt")
        axes.plot(levels["average"], place, "o", color=colour)
        axes.annotate(f"{levels['average']:.1f}", (levels["average"], place), (7, 0),
                      textcoords="offset points", va="center", fontsize=8.5)
    if analysis["threshold_db"] is not None:
        axes.axvline(analysis["threshold_db"], color=THRESHOLD, ls=":", label="threshold")
        axes.legend(loc="lower right")
    axes.set_yticks(range(len(rows)), [f"{label}: {name}" for label, name, _ in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.margins(x=0.08)
    return figure


def baseline_changes(analysis: Json) -> Figure | None:
    ring = lowest_ring(analysis.get("changes", {}).get("directions", []))
    if not ring:
        return None
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    axes = figure.add_subplot(xlabel="Azimuth (°)", ylabel="Change (dB)", xlim=(-4, 364),
                              xticks=np.arange(0, 361, 30))
    axes.axhspan(-1, 1, color=FAINT, alpha=0.25, lw=0, label="± 1 dB")
    axes.axhline(0, color=INK, lw=0.6)
    for name, colour in LEVEL_COLOURS.items():
        axes.plot(column(ring, "azimuth_deg"), column(ring, f"{name}_change_db"), "o-",
                  color=colour, ms=3, label=name)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
