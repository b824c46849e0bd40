# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs clang-tidy on each source whose content, headers, flags or checks are new to it.

Usage: tidy.py BUILD_FOLDER, after a build with Ninja.
"""

import functools
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "gr-emscan-tidy"


@functools.cache
def digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def dependencies(build: Path) -> dict[str, list[Path]]:
    """For each object file, everything that the compiler read."""
    found: dict[str, list[Path]] = {}
    listing = subprocess.check_output(["ninja", "-C", str(build), "-t", "deps"], text=True)
    for block in listing.strip().split("\n\n"):
        head, *files = block.splitlines()
        found[head.split(":")[0]] = [build / name.strip() for name in files]
    return found


def main(build: Path) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    inputs = dependencies(build)
    version = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host")[0]

    def check(entry: dict[str, str]) -> bool:
        words = entry["command"].split()
        key = hashlib.sha256(version + entry["command"].replace(str(ROOT), "").encode())
        for path in [ROOT / ".clang-tidy", *inputs[words[words.index("-o") + 1]]]:
            key.update(digest(path))
        stamp = CACHE / key.hexdigest()
        if stamp.exists():
            return True
        result = subprocess.run(
            ["clang-tidy", "--quiet", "-p", str(build), "--extra-arg=-w", entry["file"]],
            capture_output=True, text=True, timeout=900)
        if result.returncode == 0:
            stamp.touch()
        else:
            print(result.stdout or result.stderr, flush=True)
        return result.returncode == 0

    entries = json.loads((build / "compile_commands.json").read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(check, entries)).count(False)
    print(f"clang-tidy: {len(entries)} files, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
