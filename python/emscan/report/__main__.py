# SPDX-License-Identifier: GPL-3.0-or-later
"""Usage: python3 -m gnuradio.emscan.report ANALYSIS.json FOLDER [POINT...]"""

import json
import sys
from pathlib import Path

from .page import write_report


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        analysis = json.loads(Path(arguments[0]).read_text(encoding="utf-8"))
        write_report(analysis, Path(arguments[1]), [int(point) for point in arguments[2:]])
    except OSError as error:
        print(f"emscan: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
