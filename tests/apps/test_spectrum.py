# SPDX-License-Identifier: GPL-3.0-or-later
"""`emscan spectrum` on recordings written by NumPy."""

import json
import struct
import wave
from pathlib import Path

import numpy as np
import pytest
from program import run, spectra

TONE = 0.5 * np.exp(2j * np.pi * 100 / 1024 * np.arange(8192))
PARTS = TONE.view(float)
RAW = ("--rate", "1.024M", "--center", "1602M")


def encode(datatype):
    bits = int(datatype[2:].split("_")[0])
    dtype = np.dtype((">" if datatype.endswith("_be") else "<") + datatype[1] + str(bits // 8))
    if datatype[1] == "f":
        return PARTS.astype(dtype).tobytes()
    full_scale = 2.0 ** (bits - 1)
    rest = full_scale - 0.5 if datatype[1] == "u" else 0
    return np.round(PARTS * full_scale + rest).astype(dtype).tobytes()


def sigmf(data, datatype="cf32_le", captures=None, annotations=(), **more):
    Path("r.sigmf-data").write_bytes(data)
    Path("r.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": datatype, "core:sample_rate": 1024000, "other:key": [1],
                   **{f"core:{key}": value for key, value in more.items()}},
        "captures": captures or [{"core:frequency": 1602e6}], "annotations": annotations}))
    return "r.sigmf-meta"


def assert_is_the_tone(line, frames=15):
    assert line["peak_db"] == pytest.approx(-6.0206, abs=0.02)
    assert (line["peak_hz"], line["frames"], line["unit"]) == (1602.1e6, frames, "dBFS")


@pytest.mark.parametrize("datatype", ["ci8", "cu8"] + [
    f"c{kind}_{order}" for kind in ("f32", "f64", "i16", "u16", "i32", "u32")
    for order in ("le", "be")])
def test_every_complex_sigmf_type(datatype):
    [line] = spectra(sigmf(encode(datatype), datatype))
    assert_is_the_tone(line)
    [beside_dc] = spectra("r.sigmf-data", "--band", "1601.998M:1602.002M")
    assert beside_dc["bins"] == 5 and beside_dc["peak_db"] < -60  # a wrong zero would show


@pytest.mark.parametrize("datatype", ["cf32", "ci16", "ci8", "cu8"])
def test_raw_types(datatype):
    Path("r.bin").write_bytes(encode(datatype))
    [line] = spectra("r.bin", "--format", datatype, *RAW, "--start", "2026-01-02T06:00+03:00")
    assert_is_the_tone(line)
    assert {key: line[key] for key in ("time", "low_hz", "high_hz", "bins", "rbw_hz")} == {
        "time": "2026-01-02T03:00:00Z", "low_hz": 1601.488e6, "high_hz": 1602.511e6,
        "bins": 1024, "rbw_hz": 1500}


@pytest.mark.parametrize("name, datatype", [("gqrx_20260102_030405_1602000000_1024000_fc.raw", "cf32"),
                                            ("g001_1602M_1024k.cu8", "cu8")])
def test_well_known_names_give_the_settings(name, datatype):
    Path(name).write_bytes(encode(datatype))
    assert_is_the_tone(spectra(name)[0])


def test_averages_follow_one_another_and_the_last_is_marked():
    lines = spectra(sigmf(encode("cf32")), "--average", 3, "--overlap", 0, "--start", "2026-01-02")
    assert [(line["time"], line["frames"], line["partial"]) for line in lines] == [
        ("2026-01-02T00:00:00Z", 3, False), ("2026-01-02T00:00:00.003Z", 3, False),
        ("2026-01-02T00:00:00.006Z", 2, True)]
    assert spectra("r", "--rbw", "3k")[0]["rbw_hz"] == 3000
    assert "-6.02" in run("spectrum", "r").stdout


def test_captures_headers_and_channels():
    captures = [{"core:sample_start": 0, "core:frequency": 1602e6, "core:header_bytes": 3},
                {"core:sample_start": 8192, "core:frequency": 6e9, "core:header_bytes": 5}]
    pair = np.stack([np.zeros_like(TONE), TONE], axis=1).astype(np.complex64).tobytes()
    path = sigmf(b"abc" + pair + b"defgh" + pair + b"z", captures=captures, num_channels=2,
                 trailing_bytes=1)
    first, second = spectra(path, "--channel", 1)
    assert_is_the_tone(first)
    assert (second["peak_hz"], second["offset_s"]) == (6000.1e6, 0.008)
    [only] = spectra(path, "--channel", 1, "--band", "6000M:6000.2M")
    assert only["peak_db"] == second["peak_db"]


def chunk(name, body, size=None):
    return name + struct.pack("<I", len(body) if size is None else size) + body + bytes(len(body) % 2)


FORMAT = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 2, 1024000, 4096000, 4, 16))
AUXI = chunk(b"auxi", struct.pack("<16H9I96x", *(2 * [2026, 1, 5, 2, 3, 4, 5, 250]), 1602000000,
                                  *[0] * 8))


@pytest.mark.parametrize("kind, body", [
    (b"RIFF", chunk(b"JUNK", b"odd") + FORMAT + AUXI + chunk(b"data", encode("ci16"))),
    (b"RIFF", FORMAT + chunk(b"data", encode("ci16")) + chunk(b"LIST", bytes(9000)) + AUXI),
    (b"RF64", chunk(b"ds64", struct.pack("<3QI", 0, 32768, 8192, 0)) + FORMAT
     + chunk(b"data", encode("ci16"), 0xFFFFFFFF) + AUXI),
    (b"RIFF", FORMAT + AUXI + chunk(b"data", encode("ci16"), 0)),  # the recorder was killed
    (b"RIFF", FORMAT + AUXI + chunk(b"data", encode("ci16"), 4000)),  # the size wrapped
], ids=["chunks before", "chunks after", "rf64", "no size", "short size"])
def test_wav_is_walked_chunk_by_chunk(kind, body):
    Path("r.dat").write_bytes(chunk(kind, b"WAVE" + body))
    [line] = spectra("r.dat")
    assert_is_the_tone(line)
    assert line["time"] == "2026-01-02T03:04:05.250Z"


def test_a_wav_that_ends_inside_its_auxi_chunk_gives_its_samples():
    Path("r.wav").write_bytes(chunk(b"RIFF", b"WAVE" + FORMAT + chunk(b"data", encode("ci16")) + AUXI[:8]))
    assert_is_the_tone(*spectra("r.wav", "--center", "1602M"))


def test_a_wav_may_repeat_its_format_but_not_change_it():
    start = b"WAVE" + FORMAT + AUXI + chunk(b"data", encode("ci16"))
    Path("r.wav").write_bytes(chunk(b"RIFF", start + FORMAT))
    assert_is_the_tone(*spectra("r.wav"))
    Path("r.wav").write_bytes(chunk(b"RIFF", start + FORMAT[:-2] + struct.pack("<H", 32)))
    assert "format changes" in run("spectrum", "r.wav", status=2).stderr


def test_wav_from_another_library_asks_for_its_centre():
    with wave.open("r.wav", "wb") as out:
        out.setparams((2, 3, 1024000, 0, "NONE", ""))
        out.writeframes(np.frombuffer(encode("ci32"), "u1").reshape(-1, 4)[:, 1:].tobytes())
    assert "give --center" in run("spectrum", "r.wav").stderr
    assert_is_the_tone(spectra("r.wav", "--center", "1602M")[0])


def test_a_truncated_recording_is_named_and_still_read():
    for path in (lambda: sigmf(encode("cf32")[:-4099]),
                 lambda: sigmf(encode("cf32")[:-4096], annotations=[
                     {"core:sample_start": 8000, "core:sample_count": 100}])):
        result = run("spectrum", path(), "--json")
        assert "r.sigmf-data is truncated" in result.stderr
        assert json.loads(result.stdout)["peak_db"] == pytest.approx(-6.02, abs=0.01)


@pytest.mark.parametrize("data, flags, words", [
    (b"", ("--format", "cf32", *RAW), "is empty"),
    (bytes(800), ("--format", "cf32", *RAW), "one FFT needs 1024"),
    (b"\xff" * 80000, ("--format", "cf32", *RAW), "NaN"),
    (bytes(80000), RAW, "give --format"),
    (bytes(80000), ("--format", "cf32"), "give --rate"),
    (bytes(80000), ("--format", "ri16_le", *RAW), "real samples"),
    (bytes(80000), ("--format", "cf32", *RAW, "--band", "L5"), "holds no bin"),
    (bytes(80000), ("--fft", "64", "--rbw", "1k"), "excludes"),
    (bytes(80000), ("--overlap", "1"), "--overlap"),
    (bytes(80000), ("--average", "0"), "--average"),
    (b"RIFF\0\0\0\0WAVE" + FORMAT[:12], (), "r.bin"),
], ids=range(11))
def test_bad_input_names_its_cause(data, flags, words):
    Path("r.bin").write_bytes(data)
    result = run("spectrum", "r.bin", *flags, status=2)
    assert words in result.stderr and not result.stdout


def test_bad_metadata_names_its_cause():
    meta = Path(sigmf(b""))
    Path("r.sigmf-data").unlink()
    assert "data file is missing" in run("spectrum", meta, status=2).stderr
    meta.write_text(meta.read_text()[:50])
    assert "truncated or is not JSON" in run("spectrum", meta, status=2).stderr
