# SPDX-License-Identifier: GPL-3.0-or-later
"""Files that other people recorded, against answers that our code did not produce."""

import json
from pathlib import Path

import pytest
from program import DATA, document, needs_data, run, spectra, station
from servers import gpsfake, needs

pytestmark = needs_data
FOLDER = DATA / "spectra"
EXPECTED = (json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir()
            else {"iq": {}, "spectra": {}})


def assert_levels(line, wanted):
    assert line["bins"] == wanted["finite_bins"]
    for key in ("noise_db", "mean_db", "peak_db"):
        assert line[key] == pytest.approx(wanted[key], abs=0.005), key


def flags_for(name):
    """Only what neither the metadata nor the name gives."""
    wanted = EXPECTED["iq"][name]
    flags = ["--format", wanted["datatype"]] if name.endswith(".bin") else []
    if name.startswith(("gnss", "raw_iq")):
        flags += ["--rate", wanted["sample_rate"] or 1e6, "--center", wanted["centre_hz"] or 0]
    return flags


@pytest.mark.parametrize("name", EXPECTED["iq"])
def test_recordings(name):
    wanted = EXPECTED["iq"][name]
    [line] = spectra(FOLDER / name, "--fft", 1024, "--overlap", 0, *flags_for(name))
    assert_levels(line, wanted["spectrum"])
    assert line["frames"] == wanted["frames"]
    bin_hz = (wanted["sample_rate"] or 1e6) / 1024
    assert line["peak_hz"] == pytest.approx(
        (wanted["centre_hz"] or 0) + (wanted["spectrum"]["peak_bin"] - 512) * bin_hz, abs=0.01)


@pytest.mark.parametrize("name", EXPECTED["spectra"])
def test_sweeps_and_traces(name):
    wanted = EXPECTED["spectra"][name]
    lines = spectra(FOLDER / name, *(["--trace", wanted["trace"]] if "trace" in wanted else []))
    assert len(lines) == wanted["sweeps"]
    assert_levels(lines[0], wanted["first_sweep"])
    assert lines[0]["unit"] == wanted["unit"].split()[0]
    assert [lines[0][key] for key in ("low_hz", "high_hz", "peak_hz")] == pytest.approx(
        [wanted["f_first_hz"], wanted["f_last_hz"], wanted["first_sweep"]["peak_hz"]], abs=0.02)
    for trace, levels in wanted.get("other_traces", {}).items():
        assert_levels(spectra(FOLDER / name, "--trace", trace)[0], levels)
    if "lookalike" in name:
        assert [line["partial"] for line in lines] == 9 * [False] + [True]


@pytest.mark.parametrize("name, time, rbw_hz", [
    ("rotation_fieldfox/P3N.csv", "2024-12-18T21:02:48Z", None),
    ("analyser/rs_fph_P5N.csv", "2024-12-18T13:47:20Z", 3e6),
    ("rotation_n9343c/MRT_20190416_1214H000.CSV", "2019-04-16T12:46:27Z", 1e3)])
def test_analysers_give_their_time_and_bandwidth(name, time, rbw_hz):
    [line] = spectra(FOLDER / name)
    assert (line["time"], line["rbw_hz"]) == (time, rbw_hz)


@pytest.mark.parametrize("name, status, words", [
    ("raw_iq/homematic.complex32s", 2, "--rate"), ("raw_iq/modes1.bin", 2, "--format"),
    ("sigmf/metaonly_sdrangel.sigmf-meta", 2, "data file is missing"),
    ("wav/dfmIQ_cut.wav", 0, "promises 2000000 samples")])
def test_what_a_file_lacks_is_said(name, status, words):
    assert words in run("spectrum", FOLDER / name, status=status).stderr


@pytest.mark.parametrize("settings", [(), ("--fft", 256), ("--fft", 4096), ("--rbw", "1k"),
                                      ("--overlap", 0), ("--average", 20), ("--average", 1, "--fft", 8192)])
def test_jammers_are_chirp_or_pulsed_and_the_clean_band_is_neither(settings):
    for name in [name for name in EXPECTED["iq"] if name.startswith("gnss")]:
        for line in spectra(FOLDER / name, *flags_for(name), *settings):
            assert line["partial"] or (line["class"] in ("chirp", "pulsed")) == ("Jam" in name), name


def test_table_3_gives_table_4_and_the_reports_bearing():
    table_4 = {"peak": (-120.1, -113.0, -130.6), "mean": (-136.2, -135.8, -136.6),
               "noise": (-136.7, -136.5, -136.7)}
    run("import", FOLDER / "sm2454_table3.csv", "--db", "c.db")
    for flags in ((), ("--beamwidth", 15), ("--beamwidth", 30)):
        result = document("analyze", "--db", "c.db", *flags)
        assert 60 < result["bearings"][0]["azimuth_deg"] < 75
    for level, printed in table_4.items():
        found = [result["summary"][level][key] for key in ("average", "max", "min")]
        assert found == pytest.approx(printed, abs=0.05)


@pytest.mark.parametrize("trace", [1, 2, 3, 4])
@pytest.mark.parametrize("zenith", ["", ",90,{}/P3AZ.csv\n"], ids=["ring", "with zenith"])
def test_a_quiet_site_gives_no_bearing(trace, zenith):
    folder = FOLDER / "rotation_fieldfox"
    Path("t.csv").write_text("azimuth,elevation,file\n" + zenith.format(folder) + "".join(
        f"{45 * i},0,{folder}/P3{name}.csv\n" for i, name in enumerate("N NE L SE S SO O NO".split())))
    run("import", "t.csv", "--db", "c.db", "--trace", trace)
    result = document("analyze", "--db", "c.db")
    assert (result["bearings"], result["unit"]) == ([], "dBm")


@needs("gpsfake")
def test_a_real_receivers_log_through_gpsd():
    with gpsfake(FOLDER / "nmea" / "ublox_f9k_drive.nmea", 0.02) as address:
        path = station(site={"position": "gpsd"}, gps={"address": address}, scan={"step_deg": 90})
        place = document("survey", path, "--db", "c.db")["survey"]["position"]
    # The log starts at rest, at 37 25.58362 N, 122 05.61915 W.
    assert (place["lat_deg"], place["lon_deg"]) == pytest.approx((37.426394, -122.093653), abs=1e-4)
