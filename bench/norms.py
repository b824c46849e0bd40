# SPDX-License-Identifier: GPL-3.0-or-later
"""Times the norms of 100,000 transmitters on the demo's city. Usage: norms.py EMSCAN"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from downlink import timed


def main(emscan: str) -> None:
    draw = random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        subprocess.run([emscan, "demo", "--out", name, "--tiles", "none"], check=True, capture_output=True)
        table = Path(name) / "many.csv"
        table.write_text("name,lat,lon,freq_mhz,bandwidth_khz,erp_w,height_m\n" + "".join(
            f"S{i},{draw.uniform(55, 56.5):.5f},{draw.uniform(36, 39):.5f},{935.2 + i % 124 * 0.2:.1f},200,5,30\n"
            for i in range(100_000)))
        command = [emscan, "analyze", "--db", Path(name) / "city/lawful.db"]
        print(f"Without norms: {timed(command)[1]:.2f} s")
        found, wall_s, _, peak_mb = timed([*command, "--transmitters", table])
        print(f"With {found['norms']['transmitters']} transmitters in the band: {wall_s:.2f} s, {peak_mb:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
