# SPDX-License-Identifier: GPL-3.0-or-later
"""A week of surveys and passes, with every fault dealt in turn. Usage: run.py [DAYS]

It works on a small disk of its own, in a private mount namespace.
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from clock import Clock  # noqa: E402
from orbits import SITE, iso, tle, unix, write_sets  # noqa: E402
from program import BUILD, ROOT, document, station, wait_for  # noqa: E402
from station import CAMPAIGN, DISK, Devices, Ledger, await_more, full_disk, kill, measured, resources  # noqa: E402

START = "2022-01-20T12:00:00Z"
FAULTS = ("kill", "rotator", "gps", "silence", "clock back", "clock ahead", "disk")


def require_flat(name, job):
    """Watches a job to its end. Its last quarter may need little more than its second."""
    samples = []
    quiet_since = time.monotonic(), 0
    while job.process.poll() is None:
        with suppress(OSError):
            samples.append(resources(job))
        if len(job.log) > quiet_since[1]:
            quiet_since = time.monotonic(), len(job.log)
        assert time.monotonic() - quiet_since[0] < 300, "it hangs"
        time.sleep(0.05)
    assert job.finish() == 0, job.log[-1500:]
    quarter = len(samples) // 4
    (early_mb, early_files), (late_mb, late_files) = (map(median, zip(*part))
                                                      for part in (samples[quarter:2 * quarter], samples[-quarter:]))
    print(f"{name}: {job.log.count(' degrees: ')} passes in one process; {early_mb:.1f} MB and {early_files:.0f} files "
          f"in its second quarter, {late_mb:.1f} and {late_files:.0f} in its last", flush=True)
    assert late_mb < 1.1 * early_mb + 2 and late_files <= early_files + 4


def simulated_week(ledger, days):
    """Every pass of six satellites, in time that leaps."""
    names = [f"S{number}" for number in range(6)]
    write_sets("six.tle", **{name: tle(90001 + i, node=30 * i, anomaly=50 * i) for i, name in enumerate(names)})
    path = station("week.toml", site={"position": SITE}, satellite=[{"sat": name} for name in names],
                   track={"elements": "six.tle", "interval_s":
                          30}, scene={"start": iso(unix(START) + 86400 * (days + 1))})
    require_flat("Undisturbed", ledger.start("track", path, "--hours", 24 * days))
    ledger.audit()
    kills = 0
    while await_more(job := ledger.start("track", path, "--hours", 48 * days), random.randint(20, 300)):
        kill(job)
        kills += 1
    assert job.finish() == 0, job.log[-1500:]
    ledger.audit()
    print(f"As long again: killed {kills} times", flush=True)


def deal(fault, job, devices, clock):
    if fault == "kill":
        kill(job)
    elif fault in ("rotator", "gps"):
        devices.down.add(fault)
        time.sleep(4)
        devices.down.clear()
    elif fault == "silence":
        Path("silent").touch()
        wait_for(lambda: not Path("silent").exists())
    elif fault == "disk":
        with full_disk():
            time.sleep(6)
    else:
        # First wildly wrong, as after a flat battery, and then a little.
        sign, right_s = (1 if fault == "clock ahead" else -1), clock.now()
        clock.set(right_s + sign * 30 * 86400)
        time.sleep(2)
        clock.set(right_s + sign * 20)


def week_on_devices(ledger, days):
    """Through gr-soapy, rotctld's and gpsd's protocols, in real time. The clock leaps from one job to the next."""
    write_sets(X=tle())
    passes = document("passes", "--elements", "sats.tle", "--site", SITE, "--from", START, "--hours", 24 * days,
                      "--min-elevation", 5)["passes"]
    clock = Clock()
    clock.set(unix(START))
    os.environ.update(clock.environment)
    with Devices() as devices:
        radio = {"driver": "soapy", "rate": "250k", "silence_timeout_s": 1, "avoid_dc": False,
                 "args": f"driver=emscan_scene,station={Path.cwd()}/live.toml,faults={Path.cwd()}"}
        path = station("live.toml", site={"position": "gpsd"}, gps={"address": devices.gps}, radio=radio,
                       rotator={"driver": "rotctld", "address": devices.rotator, "speed_deg_per_s": 100},
                       scan={"band": "1599.98M:1600.02M", "step_deg": 30, "average": 10},
                       satellite=[{"sat": "X"}], track={"elements": "sats.tle", "interval_s": 1})
        tracker = ledger.start("track", path)
        pass_faults = itertools.cycle(FAULTS)
        sizes_mb = []
        for day, survey_fault in zip(range(days), itertools.cycle(FAULTS)):
            for each in passes[len(passes) * day // days:][:3]:
                clock.set(unix(each["tca"]) - 60)
                assert await_more(tracker, 3), tracker.log[-1500:]
                deal(fault := next(pass_faults), tracker, devices, clock)
                if fault == "kill":
                    tracker = ledger.start("track", path)
                assert await_more(tracker, 4), f"{fault} ended the track:\n{tracker.log[-1500:]}"
                sizes_mb.append(resources(tracker)[0])
                clock.set(unix(each["los"]) + 600)
                time.sleep(2)
                ledger.audit()
            survey = ledger.start("survey", path)
            assert await_more(survey, 3), survey.log
            deal(survey_fault, survey, devices, clock)
            if survey.finish(150) != 0:
                assert survey_fault in ("kill", "disk"), survey.log
                assert ledger.start("survey", path, "--resume").finish(150) == 0, ledger.jobs[-1].log
            ledger.audit()
            assert document("analyze", "--db", CAMPAIGN)["survey"]["complete"]
            print(f"{iso(clock.now())[:10]}: 3 passes, and a survey with the fault '{survey_fault}'; "
                  f"the tracker holds {sizes_mb[-1]:.1f} MB", flush=True)
        assert max(sizes_mb) < 1.1 * sizes_mb[0] + 5
        tracker.process.terminate()
        assert tracker.finish(60) == 0
    del os.environ["LD_PRELOAD"]


def main(days):
    random.seed(10)
    with tempfile.TemporaryDirectory() as folder, closing(Ledger()) as ledger:
        os.chdir(folder)
        os.environ.update(HOME=folder, SOAPY_SDR_PLUGIN_PATH=str(BUILD / "tests" / "soapy"))
        DISK.mkdir()
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "soak", DISK], check=True)
        try:
            week_on_devices(ledger, days)
            simulated_week(ledger, days)
            CAMPAIGN.rename(DISK / "week.db")
            require_flat("Locating", ledger.start("track", ROOT / "examples/lut.toml", "--hours", 24 * days,
                                                  "--passes", days + 1))
            print(f"All {len(ledger.rows)} measurements of the weeks are whole; "
                  f"{sum(map(measured, ledger.jobs[:-1]))} had been announced")
        finally:
            subprocess.run(["umount", "-l", DISK], check=True)


if __name__ == "__main__":
    if not os.environ.get("EMSCAN_SOAK_IS_PRIVATE"):
        os.execvpe("unshare", ["unshare", "-rm", sys.executable, "-B", *sys.argv],
                   os.environ | {"EMSCAN_SOAK_IS_PRIVATE": "1"})
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
