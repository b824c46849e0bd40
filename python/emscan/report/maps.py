# SPDX-License-Identifier: GPL-3.0-or-later
"""Leaflet maps that need no other file."""

import base64
import hashlib
import os
from pathlib import Path
from typing import Any

from markupsafe import Markup

_FOLDERS = ("/usr/share/javascript/leaflet", "/usr/share/leaflet", "/usr/local/share/javascript/leaflet")


def _leaflet() -> tuple[str, str]:
    """The system's Leaflet as script and style. EMSCAN_LEAFLET names another folder."""
    for folder in map(Path, filter(None, (os.environ.get("EMSCAN_LEAFLET"), *_FOLDERS))):
        for name in ("leaflet.min.js", "leaflet.js"):
            if (folder / name).is_file():
                script = (folder / name).read_text(encoding="utf-8").split("//# sourceMappingURL")[0]
                style = (folder / "leaflet.css").read_text(encoding="utf-8").split("/*# sourceMappingURL")[0]
                return script.replace("</script", "<\\/script"), style
    raise OSError("Leaflet was not found; install libjs-leaflet, or name its folder in EMSCAN_LEAFLET")


def map_parts(data: dict[str, Any] | None, colours: dict[int, str]) -> dict[str, Any]:
    """What frame.html needs for a map. The page's policy lets no other script run."""
    if not data:
        return {"map": None}
    library, style = _leaflet()
    scripts = [library, Path(__file__).with_name("map.js").read_text(encoding="utf-8")]
    hashes = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    return {
        "map": data | {"colours": colours}, "leaflet_style": Markup(style), "scripts":
        [Markup(each) for each in scripts], "script_hashes": Markup(" ".join(f"'sha256-{each}'" for each in hashes))
    }
