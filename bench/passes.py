# SPDX-License-Identifier: GPL-3.0-or-later
"""A day's passes for a whole catalogue, beside Skyfield. Usage: passes.py EMSCAN OMM.csv"""

import csv
import random
import sys
import time
from datetime import datetime, timedelta, timezone
from pathlib import Path

from sgp4 import omm
from sgp4.api import Satrec, accelerated
from skyfield.api import EarthSatellite, load, wgs84
from speed import cost, verdict

SAMPLE = 200


def skyfield_s(rows: list[dict[str, str]], start: datetime) -> float:
    """CPU seconds for each object, not counting loading."""
    scale = load.timescale(builtin=True)
    place = wgs84.latlon(55.75, 37.62, 150)
    span = scale.from_datetime(start), scale.from_datetime(start + timedelta(days=1))
    spent_s = 0.0
    for row in rows:
        record = Satrec()
        omm.initialize(record, row)
        satellite = EarthSatellite.from_satrec(record, scale)
        began_s = time.process_time()
        satellite.find_events(place, *span)
        spent_s += time.process_time() - began_s
    return spent_s / len(rows)


def main(program: str, path: Path) -> int:
    if not path.exists():
        print(f"Passes are not measured: {path} is missing. Any OMM CSV catalogue will do.\n")
        return 0
    with path.open() as file:
        rows = list(csv.DictReader(file))
    epochs = sorted(row["EPOCH"] for row in rows)
    start = datetime.fromisoformat(epochs[len(epochs) // 2]).replace(tzinfo=timezone.utc)
    words = [program, "passes", "--elements", str(path), "--site", "55.75,37.62,150", "--json",
             "--from", start.isoformat()]
    ours_s = sorted(cost(words)[0] for _ in range(3))[1]
    theirs_s = skyfield_s(random.Random(1).sample(rows, min(SAMPLE, len(rows))), start)
    ratio = theirs_s * len(rows) / ours_s
    print(f"emscan passes: {len(rows)} objects in {ours_s:.2f} s, {1e3 * ours_s / len(rows):.3f} ms each\n"
          f"Skyfield, with SGP4 {'in C' if accelerated else 'in Python'}: {1e3 * theirs_s:.1f} ms each\n"
          f"ratio: {ratio:.0f}")
    return 0 if verdict(ratio >= 20, "at least 20 times Skyfield's find_events") else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
