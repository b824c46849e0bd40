# SPDX-License-Identifier: GPL-3.0-or-later
"""Times `emscan sites` on large tables, and on one more pass. Usage: sites.py EMSCAN"""

import math
import random
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from downlink import distance_km, timed

HEADER = ("Solution_Id,Alert_Site_Number,Sat_ID,Orbit_Number,LUT_ID,A_Prob,A_Lat,A_Lon,A_TCA,A_CTA,A_Freq_Bias,"
          "B_Lat,B_Lon,B_TCA,B_CTA,B_Freq_Bias\n")


def write_table(path: Path, sites: list[tuple[float, float]], orbits: range, draw: random.Random) -> Path:
    """Each site in each orbit, 5 km out, with its mirror some way east or west on either side."""
    with path.open("w") as table:
        table.write(HEADER)
        for orbit in orbits:
            time = (datetime(2026, 1, 1) + timedelta(minutes=101 * orbit)).isoformat() + "Z"
            for number, (lat, lon) in enumerate(sites):
                km_east = 111.2 * math.cos(math.radians(lat))
                cta = draw.choice((-1, 1)) * draw.uniform(2, 20)
                sides = [
                    f"{lat + north / 111.2:.4f},{(lon + east / km_east + 180) % 360 - 180:.4f},"
                    f"{time},{cta:.2f},{number % 50}000"
                    for north, east in ((draw.gauss(0, 5), draw.gauss(0, 5)), (cta * draw.choice((-40, 40)), cta * 220))
                ]
                draw.shuffle(sides)
                table.write(f"{orbit}-{number},,13,{orbit},2271,{draw.randint(50, 70)},{sides[0]},{sides[1]}\n")
    return path


def main(emscan: str) -> None:
    print("| Solutions | Sites planted, found, on alert, false | Seconds | MB | One more pass (s) |")
    for count, passes in ((1000, 100), (10_000, 100), (100, 10_000)):
        draw = random.Random(count)
        cells = draw.sample([(lat, lon) for lat in range(-58, 60, 1) for lon in range(-180, 180, 3)], count)
        sites = [(lat + draw.uniform(-0.1, 0.1), lon + draw.uniform(0, 1)) for lat, lon in cells]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            command = [emscan, "sites", "--db", folder / "c.db"]
            found, wall_s, _, peak_mb = timed([*command, write_table(folder / "all.csv", sites, range(passes), draw)])
            more_s = timed([*command, write_table(folder / "one.csv", sites[:5], range(passes, passes + 1), draw)])[1]
        truths = {cell: {"lat_deg": lat, "lon_deg": lon} for cell, (lat, lon) in zip(cells, sites)}
        alerts = [each["best"] for each in found["sites"] if each["alert"]]
        nearest = [
            truths.get((round(each["lat_deg"]), ((round((each["lon_deg"] - 0.5) / 3) * 3 + 180) % 360 - 180)))
            for each in alerts
        ]
        false = sum(truth is None or 10 < distance_km(each, truth) < 10_000 for each, truth in zip(alerts, nearest))
        print(
            f"| {count * passes} | {count}, {len(found['sites'])}, {len(alerts)}, {false} "
            f"| {wall_s:.1f} | {peak_mb:.0f} | {more_s:.2f} |"
        )


if __name__ == "__main__":
    main(sys.argv[1])
