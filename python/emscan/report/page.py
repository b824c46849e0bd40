# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the figures and fills in the page."""

import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from . import along_pass, doppler, hemisphere, levels, polar, sites, sky, spectra, study
from .maps import map_parts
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


def _draw_pass(analysis: Json, folder: Path, chosen: list[int]) -> dict[str, Any]:
    points, track = analysis["directions"], analysis["pass"]
    reasons = {0: "first point", track["highest"]: "highest point", len(points) - 1: "last point"}
    reasons |= {each["direction"]: f"emission {number} at its loudest"
                for number, each in reversed(list(enumerate(track["emissions"][:4], 1)))}
    reasons |= {index: "as asked" for index in chosen}
    return {
        "sky": save(sky.sky_plot(analysis), folder, "sky"),
        "levels": save(along_pass.levels_against_time(analysis), folder, "levels-time"),
        "dome": save(sky.levels_on_hemisphere(analysis), folder, "hemisphere"),
        "waterfall": save(along_pass.waterfall(analysis), folder, "time-frequency"),
        "close_ups": [save(along_pass.spectrum_at(analysis, index, reasons[index]), folder,
                           f"spectrum-{place}") for place, index in enumerate(sorted(reasons), 1)],
    }


def _survey_page(analysis: Json, figures: Path, chosen: list[int]) -> tuple[str, Json]:
    track = analysis.get("pass")
    title = f"Pass of {track['name'] or track['sat']}" if track else "Spectrum survey"
    return "pass.html" if track else "survey.html", {
        "track": track, "unit_label": unit_label(analysis),
        "title": ": ".join(filter(None, (title, analysis["survey"]["site"]))),
        "has_spectra": [row for row in analysis["directions"] + analysis["references"] if row["bins"]],
        "pictures": _draw_pass(analysis, figures, chosen) if track else _draw(analysis, figures)}


def _located_page(analysis: Json, figures: Path, _: list[int]) -> tuple[str, Json]:
    sources = doppler.sources(analysis)
    errors = doppler.residuals(analysis)
    return "located.html", {
        "title": f"Emitters under {analysis['satellite']}", "sources": sources,
        "colours": {each["id"]: each["colour"] for each in sources},
        "pictures": {"waterfall": save(doppler.waterfall(analysis, figures.parent), figures, "waterfall", embed="png"),
                     "residuals": save(errors, figures, "residuals") if errors else None}}


def _sites_page(analysis: Json, figures: Path, _: list[int]) -> tuple[str, Json]:
    drawn = {site["id"]: save(sites.site_figure(site), figures, f"site-{site['id']}", embed="png")
             for site in analysis["sites"] if site["details"] and site["details"]["fixes"]}
    return "sites.html", {"title": "Interference sites", "pictures": {"sites": defaultdict(str, drawn)}}


def _study_page(analysis: Json, figures: Path, _: list[int]) -> tuple[str, Json]:
    charts = [(chart, study.draw(analysis, chart)) for chart in analysis["charts"]]
    return "study.html", {
        "drawn": [(chart, save(figure, figures, f"{chart['table']}-{number}", embed="png"))
                  for number, (chart, figure) in enumerate(charts, 1) if figure],
        "listed": [(table, analysis[table["name"]]) for table in analysis["tables"]
                   if analysis[table["name"]] and not table["is_curve"]]}


def write_report(analysis: Json, folder: Path, chosen: list[int]) -> None:
    """Writes index.html, which needs no other file, and figures/ beside it. For a pass,
    `chosen` lists further points whose spectra are wanted."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(number=_number, frequency=_frequency, pointing=describe_pointing,
                               heading=study.heading, cell=study.cell_text)
    figures = folder / "figures"
    figures.mkdir(parents=True, exist_ok=True)
    pages = {"survey": _survey_page, "pass": _located_page, "sites": _sites_page, "study": _study_page}
    template, parts = pages[analysis.get("subject", "survey")](analysis, figures, chosen)
    page = environment.get_template(template).render(
        analysis | parts | map_parts(analysis.get("map"), parts.get("colours", {})))
    (folder / "index.html").write_text(page, encoding="utf-8")
