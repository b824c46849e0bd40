# SPDX-License-Identifier: GPL-3.0-or-later
"""One interference site: its solutions, its estimates and its history."""

from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from .style import FAINT, INK, LEVEL_COLOURS, Json

ESTIMATES = {"mean": (LEVEL_COLOURS["noise"], "s", ":"), "iterated": (LEVEL_COLOURS["mean"], "D", "--"),
             "best": (LEVEL_COLOURS["peak"], "o", "-")}


def _plane(axes: Any, title: str) -> None:
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="km east", ylabel="km north")
    axes.set_title(title, fontsize=9.5, loc="left")


def _draw_close(axes: Any, site: Json, real_km: Any) -> None:
    details = site["details"]
    axes.plot(*real_km.T, ".", color=INK, alpha=0.5, label="real side")
    for name, (colour, marker, line) in ESTIMATES.items():
        centre_km = details.get(f"{name}_km", (0, 0))
        axes.add_patch(
            Circle(centre_km, site[name]["radius_km"], fill=False, color=colour, linestyle=line, linewidth=1.5))
        axes.plot(*centre_km, marker, color=colour, markeredgecolor="white", label=name)
    if details["truth_km"]:
        axes.plot(*details["truth_km"], "*", color="#e69f00", markeredgecolor=INK, markersize=13, label="found")
    reach_km = 1.15 * max(np.quantile(np.abs(real_km), 0.95), *(site[name]["radius_km"] for name in ESTIMATES),
                          *np.abs(details["truth_km"] or [0]))
    _plane(axes, "Close up")
    axes.set_adjustable("box")
    axes.set(xlim=(-reach_km, reach_km), ylim=(-reach_km, reach_km))


def _draw_history(axes: Any, site: Json) -> None:
    def days(rows: list[Json], key: str = "time") -> Any:
        return dates.date2num(np.array([each[key].rstrip("Z") for each in rows], dtype="datetime64[s]"))

    fixes = [each for each in site["details"]["fixes"] if each["time"]]
    axes.set_title("History", fontsize=9.5, loc="left")
    if not fixes:
        axes.set_axis_off()
        return
    axes.plot(days(fixes), [each["distance_km"] for each in fixes], ".", color=INK, alpha=0.5)
    for place, day in enumerate(days([each for each in site["details"]["alerts"] if each["time"]])):
        axes.axvline(day, color=LEVEL_COLOURS["peak"], linewidth=1, label=None if place else "alert")
    if site["feedback"]:
        axes.axvline(days([site["feedback"]], "closed")[0], color=INK, linewidth=1, linestyle="--", label="closed")
    locator = dates.AutoDateLocator(minticks=2, maxticks=5)
    axes.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator, show_offset=False))
    axes.set(ylabel="km from the best estimate", ylim=(0, None))


def site_figure(site: Json) -> Figure:
    fixes = site["details"]["fixes"]
    real_km = np.array([each["real_km"] for each in fixes])
    mirror_km = np.array([each["mirror_km"] for each in fixes if each["mirror_km"]]).reshape(-1, 2)
    figure = Figure(figsize=(9.8, 3.6), layout="constrained")
    wide, close, history = figure.subplots(1, 3)
    wide.plot(*mirror_km.T, "x", color=FAINT, markersize=4, label="mirror")
    wide.plot(*real_km.T, ".", color=INK)
    _plane(wide, "Both sides of each pass")
    _draw_close(close, site, real_km)
    _draw_history(history, site)
    figure.legend(loc="lower center", ncols=8, bbox_to_anchor=(0.5, 0), borderaxespad=0)
    figure.get_layout_engine().set(rect=(0, 0.08, 1, 0.92))
    return figure
