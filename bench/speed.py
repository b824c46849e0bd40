# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the speed and memory targets in one run. Usage: speed.py BUILD_FOLDER"""

import json
import os
import random
import statistics
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = (1024, 4096, 16384)
FILE_SAMPLES = 2 ** 28  # 2 GiB of cf32
ROUNDS = 5


def cost(words: list[str], **environment: str) -> tuple[float, float]:
    """CPU seconds and peak megabytes of a whole process."""
    process = subprocess.Popen(words, env=os.environ | environment, stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"{words} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def verdict(is_met: bool, target: str) -> bool:
    print(f"{'met' if is_met else 'MISSED'}: {target}\n", flush=True)
    return is_met


def compare_kernels(build: Path) -> bool:
    report = json.loads(subprocess.check_output(
        [build / "bench" / "kernel_speed", "--benchmark_format=json", "--benchmark_min_time=0.05",
         "--benchmark_repetitions=25", "--benchmark_enable_random_interleaving"]))
    rates = {each["name"]: each["items_per_second"] / 1e6 for each in report["benchmarks"]}
    print("Million samples per CPU second (medians)\n\n| FFT | FFTW alone | kernel | share |")
    shares = []
    for size in SIZES:
        alone, ours = (rates[f"{name}/{size}_median"] for name in ("fftw_alone", "estimator_kernel"))
        shares.append(ours / alone)
        print(f"| {size} | {alone:.0f} | {ours:.0f} | {100 * ours / alone:.0f} % |")
    return verdict(min(shares) >= 0.65, "the kernel has at least 65 % of FFTW's rate")


def spectrum(build: Path, path: str, size: int) -> list[str]:
    return [str(build / "apps" / "emscan"), "spectrum", path, "--rate", "20M", "--center", "1G",
            "--fft", str(size), "--overlap", "0"]


def compare_processes(build: Path, path: str) -> bool:
    print("| FFT | emscan spectrum | stock chain | ratio | with 1 MiB buffers | ratio |")
    ratios = {}
    for size in SIZES:
        stock = [str(build / "bench" / "stock_chain"), path, str(size)]
        # In turn, so that a busy moment costs all alike. The first round warms the caches.
        rounds = [(cost(spectrum(build, path, size))[0], cost(stock)[0],
                   cost(stock, GR_CONF_DEFAULT_BUFFER_SIZE=str(2 ** 19))[0])  # it is doubled
                  for _ in range(ROUNDS + 1)][1:]
        ours, plain, roomy = (FILE_SAMPLES / statistics.median(each) / 1e6 for each in zip(*rounds))
        ratios[size] = ours / plain
        print(f"| {size} | {ours:.0f} | {plain:.0f} | {ours / plain:.1f} | {roomy:.0f} "
              f"| {ours / roomy:.1f} |", flush=True)
    return verdict(ratios[4096] >= 2.5, "at least 2.5 times the stock chain at 4096")


def measure_memory(build: Path, path: str) -> bool:
    peaks_mb = []
    for size, average in ((4096, "all"), (16384, "1"), (2 ** 20, "all"), (2 ** 20, "1")):
        peaks_mb.append(cost(spectrum(build, path, size) + ["--average", average])[1])
        print(f"--fft {size} --average {average}: {peaks_mb[-1]:.0f} MB", flush=True)
    return verdict(max(peaks_mb) < 200, "memory stays under 200 MB")


def main(build: Path) -> int:
    results = [compare_kernels(build)]
    noise = random.Random(1)
    # Small, because a child's peak memory starts at its parent's.
    block = struct.pack(f"{2 ** 15}f", *(noise.gauss(0, 0.1) for _ in range(2 ** 15)))
    with tempfile.NamedTemporaryFile(suffix=".cf32", dir=build) as file:
        for _ in range(FILE_SAMPLES // 2 ** 14):
            file.write(block)
        file.flush()
        os.fsync(file.fileno())
        results += [compare_processes(build, file.name), measure_memory(build, file.name)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
