# SPDX-License-Identifier: GPL-3.0-or-later
"""Times `emscan locate` on 15 minutes of downlink with 40 emitters, and says how well it did.

Usage: downlink.py EMSCAN [SEED]. It needs 2 GB in the temporary folder.
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SITE = "47.0,-8.0,180"
KINDS = ("", "", "", "", "", "fading_db = 25", "drift_hz_per_s = 0.05", 'kind = "pulsed"\nperiod_s = 1.3\nduty = 0.4')


def write_scene(folder: Path, seed: int) -> Path:
    draw = random.Random(seed)
    text = (EXAMPLES / "lut.toml").read_text().split("[[reference]]")[0].replace("47.0, 2.5, 180", SITE)
    text = text.replace('"sarsat-nominal.csv"', json.dumps(str(EXAMPLES / "sarsat-nominal.csv")))
    text += f'[scene]\nseed = {seed}\nfull_scale_dbm = -80\n[scene.repeater]\nsat = "99406"\n'
    for number in range(40):
        text += (f'[[scene.transmitter]]\nfreq = {draw.uniform(406.018e6, 406.082e6):.0f}\n'
                 f'position = "{draw.uniform(38, 58):.3f}, {-9 + draw.choice((-1, 1)) * draw.uniform(6, 24):.3f}"\n'
                 f"cn0_dbhz = {draw.uniform(22, 40):.1f}\n{KINDS[number % len(KINDS)]}\n")
    (folder / "scene.toml").write_text(text)
    return folder / "scene.toml"


def distance_km(one: dict[str, float], other: dict[str, float]) -> float:
    east = (one["lon_deg"] - other["lon_deg"]) * math.cos(math.radians(one["lat_deg"]))
    return 111.2 * math.hypot(east, one["lat_deg"] - other["lat_deg"])


def timed(words: list[Any]) -> tuple[Any, float, float, float]:
    """The JSON, the seconds by the clock and of CPU, and the peak memory in MB."""
    start = time.monotonic()
    with subprocess.Popen([*words, "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        text = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(text), time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(emscan: str, seed: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        made = timed([emscan, "simulate", write_scene(Path(name), seed), "--out", f"{name}/pass",
                      "--start", "2026-06-01T10:37:20Z", "--seconds", "900"])[0]
        found, wall_s, cpu_s, peak_mb = timed([
            emscan, "locate", made["recording"], "--downlink", "sarr1", "--site", SITE, "--elements",
            EXAMPLES / "sarsat-nominal.csv", "--sat", "99406"
        ])
    print(
        f"900 s at 500 kS/s: {wall_s:.1f} s, {900 / wall_s:.0f} times real time, {cpu_s:.1f} s of CPU, {peak_mb:.0f} MB"
    )
    misses_km = sorted(
        min(distance_km(each["candidates"][0], truth) for each in found["solutions"]) for truth in made["truth"])
    print(
        f"{len(found['solutions'])} curves for 40 emitters; "
        f"the likelier side is {misses_km[20]:.2f} km out at the median, "
        f"and {misses_km[-1]:.2f} km at worst; {sum(each < 1 for each in misses_km)} are within 1 km")
    for each in found["solutions"]:
        if (miss_km := min(distance_km(each["candidates"][0], truth) for truth in made["truth"])) > 1:
            print(
                f"  {miss_km:.1f} km out: {each['kind']}, {each['snr_db']:.0f} dB-Hz, "
                f"{each['points']} points, {each['quality']}"
            )


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1)
