# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the figures and fills in the page."""

import sys
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from . import hemisphere, levels, polar, spectra
from .style import Json, Picture, describe_pointing, save, unit_label

MOST_CLOSE_UPS = 8
MOST_SHEETS = 15


def _number(value: float | None, decimals: int = 1, sign: str = "") -> str:
    if value is None:
        return "–"
    return f"{round(value, decimals) + 0.0:{sign}.{decimals}f}".replace("-", "−")


def _frequency(freq_hz: float | None, digits: int = 8) -> str:
    if freq_hz is None:
        return "–"
    for scale, unit in ((1e6, "MHz"), (1e3, "kHz")):
        if abs(freq_hz) >= scale:
            return f"{freq_hz / scale:.{digits}g}\u00a0{unit}"
    return f"{freq_hz:.{max(digits, 3)}g}\u00a0Hz"


def _close_ups(analysis: Json) -> list[tuple[Json, int | None]]:
    """The spectra worth a large picture: towards each bearing, and the references."""
    directions = analysis["directions"]
    chosen: list[tuple[Json, int | None]] = [
        (directions[found["direction"]], number)
        for number, found in enumerate(analysis["bearings"][:MOST_CLOSE_UPS], 1)]
    if not chosen and directions:
        chosen.append((max(directions, key=lambda row: row["peak_db"] or -1e9), None))
    chosen += [(row, None) for row in analysis["references"] if row["role"] != "terminator"][:2]
    return [(row, number) for row, number in chosen if "trace" in row]


def _draw(analysis: Json, folder: Path) -> dict[str, Any]:
    folder.mkdir(parents=True, exist_ok=True)

    def keep(figure: Figure | None, name: str) -> Picture | None:
        return save(figure, folder, name) if figure else None

    pictures: dict[str, Any] = {
        "polar": keep(polar.polar_diagram(analysis), "polar"),
        "levels": keep(levels.level_summary(analysis), "levels"),
        "changes": keep(levels.baseline_changes(analysis), "changes"),
        "hemisphere": keep(hemisphere.hemisphere(analysis), "hemisphere"),
        "waterfall": keep(spectra.direction_against_frequency(analysis), "direction-frequency"),
        "close_ups": [keep(spectra.spectrum(analysis, row, number), f"spectrum-{place}")
                      for place, (row, number) in enumerate(_close_ups(analysis), 1)],
        "sheets": [],
    }
    rows = [row for row in analysis["references"] + analysis["directions"] if "trace" in row]
    shown = rows[:MOST_SHEETS * spectra.SHEET_SIZE]
    for place, first in enumerate(range(0, len(shown), spectra.SHEET_SIZE), 1):
        if len(shown) > 5 * spectra.SHEET_SIZE:
            print(f"Drawing spectra: {first} of {len(shown)}", file=sys.stderr)
        sheet = spectra.spectrum_sheet(analysis, shown[first:first + spectra.SHEET_SIZE])
        pictures["sheets"].append(save(sheet, folder, f"spectra-sheet-{place}", embed="png"))
    return pictures | {"spectra": len(rows), "spectra_shown": len(shown)}


def write_report(analysis: Json, folder: Path) -> None:
    """Writes index.html, which needs no other file, and figures/ beside it."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(number=_number, frequency=_frequency, pointing=describe_pointing)
    page = environment.get_template("survey.html").render(
        analysis, pictures=_draw(analysis, folder / "figures"), unit_label=unit_label(analysis))
    (folder / "index.html").write_text(page, encoding="utf-8")
