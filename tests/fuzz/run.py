# SPDX-License-Identifier: GPL-3.0-or-later
"""Fuzzes each parser in turn. Usage: run.py BUILD_FOLDER SECONDS_EACH [DATA_FOLDER] [PARSER...]

The corpus, and any input that fails, stay in the build folder.
"""

import io
import os
import shutil
import subprocess
import sys
import wave
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def wav():
    with wave.open(sound := io.BytesIO(), "wb") as writer:
        writer.setparams((2, 2, 48000, 0, "NONE", ""))
        writer.writeframes(bytes(64))
    plain = sound.getvalue()
    return [plain, plain[:36] + b"auxi\x44\0\0\0\xea\x07\6\0\1\0\1" + bytes(61) + plain[36:],
            b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0" + bytes(8) + b"\x40" + bytes(19) + plain[12:]]


def strf(more=""):
    header = f"HEADER\nUTC_START 2026-06-01T10:00:00.000\nFREQ 406e6 Hz\nBW 1e3 Hz\nLENGTH 1 s\nNCHAN 8\n{more}END\n"
    return header.encode().ljust(256, b"\0") + bytes(32)


# Each parser's own seeds, and the patterns of others among the examples and the reference files.
SEEDS = {
    "words": ([
        "2026-06-01T10:30:00.5+02:00", "4 Mar 2026 3:05 PM", "406.025MHz", "55.7,37.6,150", "1597M:1607M", "33°52′03″S",
        "1C7C000002FFBFF@43.5,1.4@406.022M", "sarp2,oscillator=5e6", "https://a/{z}/{x}/{y}",
        "gqrx_20260601_103000_406000000_2000000_fc.raw", "_1602MHz_2MSps.cu8"
    ], []),
    "bits": ([(b"\x42\xbb\x1f" + bytes(range(72))) * 3], []),
    "spectra": ([
        "FileType Common exchange format V2.0\nFreqStart 100\nFreqStop 102\nLevelUnits dBm\n"
        "Date 2026-06-01\nDataPoints 3\n\n10:00:00,1,2,3\n"
    ], ["spectra/*/*.csv", "spectra/*/*.CSV"]),
    "tables": ([
        "lat;lon;freq_mhz;ERP (kW)\n50 30 N;10,5;900;2\n", "A_Lat,A_Lon,A_TCA,Sat_ID\n1,2,2026-06-01 10:00,13\n",
        "freq_hz,gain_db,full_scale_dbm\n1e9,30,-40\n", "azimuth,elevation\n0,5\n", "61000.5 406e6 1 4171\n"
    ], ["spectra/*.csv", "doppler/*/*/20200401*.csv", "propagation/p1546_curves.csv"]),
    "elements": ([], ["*-nominal.csv", "elements/*"]),
    "wav": (wav(), ["spectra/wav/*"]),
    "sigmf": ([], ["**/*.sigmf-meta"]),
    "spectrogram": ([strf() * 2, strf("NBITS 8\nMEAN 2\nRMS 1\n")], []),
    "toml": ([], ["**/*.toml"]),
}
LONGEST_BYTES = {"words": 200, "tables": 600}  # the search for a header makes long tables slow


def main(build, seconds, data=EXAMPLES, *chosen):
    failed = []
    for name in chosen or SEEDS:
        own, patterns = SEEDS[name]
        folder = Path(build).resolve() / "fuzz" / name
        (folder / "corpus").mkdir(parents=True, exist_ok=True)
        for elements in EXAMPLES.glob("*.csv"):
            shutil.copy(elements, folder)
        files = [path for root in {EXAMPLES, Path(data)} for pattern in patterns for path in root.glob(pattern)]
        for number, seed in enumerate(own + [path.read_bytes()[:3000] for path in files]):
            (folder / "corpus" / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
        result = subprocess.run(
            [folder.parents[1] / "tests" / "fuzz_parsers", "corpus", f"-max_total_time={seconds}", "-timeout=20",
             f"-max_len={LONGEST_BYTES.get(name, 3000)}"],
            cwd=folder, env=os.environ | {"EMSCAN_PARSER": name}, capture_output=True, text=True, errors="replace",
            timeout=int(seconds) + 300)
        print(name, *result.stderr.splitlines()[-40 if result.returncode else -2:], sep="\n", flush=True)
        failed += [name] * (result.returncode != 0)
    return f"faults in: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
