# SPDX-License-Identifier: GPL-3.0-or-later
"""Times deployments against NumPy, and a spectrum of the gases. Usage: sharing.py BUILD_FOLDER"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from downlink import timed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from links import aggregates_dbm  # noqa: E402

STUDY = """kind = "monte-carlo"
runs = 1_000_000
transmitter = [{ preset = "fixed" }]
sensor = [{ preset = "ICI" }]
band = [{ preset = "296-306 GHz" }]
"""


def main(build: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "ici.toml"
        path.write_text(STUDY)
        for flags in ("", "--threads 1"):
            found, wall_s, _, peak_mb = timed([build / "apps/emscan", "study", path, *flags.split()])
            print(f"A million deployments of 840 links, {'one core' if flags else 'all cores'}: {wall_s:.2f} s, "
                  f"{peak_mb:.0f} MB; {found['aggregates'][0]['eirp_dbm']:.2f} dBm at 0.01 %")
    start = time.perf_counter()
    levels_dbm = aggregates_dbm(1_000_000, 840, found["required"][0]["elevation_deg"])
    print(f"The same in NumPy: {time.perf_counter() - start:.1f} s; {np.percentile(levels_dbm, 99.99):.2f} dBm")

    sys.path.insert(0, str(build / "python_modules"))
    from gnuradio import emscan
    start = time.perf_counter()
    emscan.propagation.gas_path(25.7).loss_db(np.linspace(275e9, 450e9, 1751))
    print(f"A slant path at 1751 frequencies: {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
