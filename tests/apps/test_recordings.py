# SPDX-License-Identifier: GPL-3.0-or-later
"""`curves`, `beacons` and `locate` on IQ and spectrograms that our simulator did not make."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from fixes import inside, miss_km
from orbits import iso, unix
from passes import START_S, burst, delay_s, record, satellite_flags, smooth, turn, under
from program import document, query, run
from scipy.io import wavfile

LAT, LON = under(240)
CARRIERS = [((LAT + north, LON + east), 406.05e6 + offset_hz, cn0_dbhz) for north, east, offset_hz, cn0_dbhz in (
    (0, 9, 0, 40), (4, -14, -2500, 20), (-4, 22, 1800, 25), (2, -8, 300, 30), (-6, 15, 3500, 35), (5, 19, -3100, 22))]
BEACON = "FFFED08E3301E240298056CF99F61503780B"
BEACON_PLACE = (LAT - 1, LON - 12)


@pytest.fixture(scope="module")
def band(tmp_path_factory):
    delays = [delay_s(place) for place, _, _ in CARRIERS]
    beacon_delay = delay_s(BEACON_PLACE)

    def signal(times_s):
        total = sum(
            (10**(cn0_dbhz / 10) / 32000)**0.5 * turn((freq_hz - 406.05e6) * times_s - freq_hz * smooth(delay, times_s))
            for delay, (_, freq_hz, cn0_dbhz) in zip(delays, CARRIERS)) + 0.3 * turn(5000 * times_s)
        if times_s[0] % 50 == 10 and times_s[0] != 260:
            late_s = smooth(beacon_delay, times_s)
            total = total + 1.2 * burst(BEACON,
                                        times_s % 50 - 10.1 - late_s) * turn(-5000 * times_s - 406.045e6 * late_s)
        return total

    return record(tmp_path_factory.mktemp("band") / "band", 32000, 406.05e6, 480, signal)


def solution_near(solutions, place):
    return min(solutions, key=lambda each: miss_km(each["candidates"][0], place))


def test_six_crossing_carriers_and_a_beacon_are_located(band):
    result = document("locate", band, *satellite_flags(), "--db", "c.db", "--lut", "=Roof <b>", "--out", "s.csv")
    assert len(result["solutions"]) == 7
    for place, freq_hz, cn0_dbhz in CARRIERS:
        found = solution_near(result["solutions"], place)
        print(cn0_dbhz, miss_km(found["candidates"][0], place))
        assert miss_km(found["candidates"][0], place) < 1 and inside(found["candidates"][0], place)
        assert (found["kind"], found["quality"]) == ("carrier", "good")
        assert found["freq_hz"] == pytest.approx(freq_hz, abs=2) and found["snr_db"] == pytest.approx(cn0_dbhz, abs=1)
        assert found["bursts"] == {"expected": 10, "received": 9, "impact": "low"}
    beacon = solution_near(result["solutions"], BEACON_PLACE)
    assert beacon["hex_id"] == "1C6603C480FFBFF" and miss_km(beacon["candidates"][0], BEACON_PLACE) < 1
    assert beacon["encoded"]["distances_km"][0] > 1000  # its message says that it is in Spain
    assert [round(unix(each["time"]) - START_S) for each in result["lost"]] == [260]

    rows = list(csv.DictReader(open("s.csv")))
    assert list(rows[0])[:8] == "Solution_Id Alert_Site_Number Sat_ID Orbit_Number LUT_ID A_Prob A_Lat A_Lon".split()
    assert (rows[0]["LUT_ID"], rows[0]["A_Prob"], rows[0]["Orbit_Number"]) == ("'=Roof <b>", "99.0", "4")
    assert float(rows[0]["A_Freq_Bias"]) == pytest.approx(25000, abs=2)

    # Neither the same pass again nor its own table adds anything, and a beacon is no site.
    run("locate", band, *satellite_flags(), "--db", "c.db", "--lut", "=Roof <b>")
    assert [site["passes"] for site in document("sites", "s.csv", "--db", "c.db")["sites"]] == 6 * [1]
    assert query("SELECT count(*) AS n FROM solution") == [{"n": 7}]

    run("export", "--db", "c.db", "--out", "s.geojson")
    features = json.loads(Path("s.geojson").read_text())["features"]
    assert [each["geometry"]["type"] for each in features] == 14 * ["Point", "Polygon"]
    assert features[0]["geometry"]["coordinates"] == pytest.approx(CARRIERS[0][0][::-1], abs=0.02)
    assert len(
        ElementTree.fromstring(run("export", "--db", "c.db", "--format",
                                   "kml").stdout).findall(".//{*}Placemark")) == 28
    page = Path(document("report", "--db", "c.db", "--out", "r", "--tiles", "none")["report"]).read_text()
    assert "=Roof &lt;b&gt;" in page and "<b>" not in page and "L.map" in page and "1C6603C480FFBFF" in page


def test_a_reference_beacon_takes_out_a_wrong_clock_and_frequency(band):
    wrong = ("--start", iso(START_S + 3), "--center", 406.05e6 + 200)
    place = CARRIERS[0][0]
    assert miss_km(
        solution_near(document("locate", band, *satellite_flags(), *wrong)["solutions"], place)["candidates"][0],
        place) > 15
    result = document("locate", band, *satellite_flags(), *wrong, "--reference",
                      "1C6603C480FFBFF@{},{}@406.045M".format(*BEACON_PLACE))
    [made] = result["corrections"]
    assert (made["time_s"], made["freq_hz"]) == pytest.approx((-3, -200), abs=0.3)
    assert miss_km(solution_near(result["solutions"], place)["candidates"][0], place) < 1


def test_curves_can_be_saved_and_located_later(band):
    result = document("curves", band, "--out", "curves.csv")
    assert len(result["curves"]) == 6 and result["steady_hz"] == pytest.approx([406.055e6], abs=0.5)
    assert set(result["curves"][0]["points"][0]) == {"time", "freq_hz", "snr_db"}
    found = document("locate", "curves.csv", *satellite_flags())["solutions"]
    assert max(miss_km(solution_near(found, place)["candidates"][0], place) for place, _, _ in CARRIERS) < 1


def test_the_downlinks_delay_and_scaling_are_taken_out():
    station, (place, freq_hz, _) = (LAT - 3, LON + 6, 200), CARRIERS[0]
    up, down = delay_s(place), delay_s(station)

    def signal(times_s):
        late_s = smooth(lambda t: down(t - down(t)), times_s)
        baseband = turn((freq_hz - 405.96154e6) * (times_s - late_s) - freq_hz * smooth(up, times_s - late_s)).real
        return 3 * turn(-1544.5e6 * late_s + 2500 * times_s + 0.08 * baseband / (2 * np.pi))

    path = record("down", 300_000, 1544.5e6, 300, lambda times_s: signal(times_s + 90))
    flags = (path, "--start", iso(START_S + 90), "--downlink", "sarr2")
    site = ("--site", ",".join(map(str, station)))
    [curve] = document("curves", *flags, *satellite_flags(), *site)["curves"]
    times_s = np.array([unix(point["time"]) for point in curve["points"]]) - START_S
    errors_hz = [point["freq_hz"] for point in curve["points"]] - freq_hz * (1 - up(times_s, 1))
    assert np.abs(errors_hz[1:-1]).max() < 0.1
    [found] = document("locate", *flags, *satellite_flags(), *site)["solutions"]
    left_in = run("locate", *flags, *satellite_flags(), "--json")
    print(miss_km(found["candidates"][0], place),
          miss_km(json.loads(left_in.stdout)["solutions"][0]["candidates"][0], place))
    assert miss_km(found["candidates"][0], place) < 0.5 and "delay stays in" in left_in.stderr
    assert "try it with --invert" in run("locate", *flags, *satellite_flags(), *site, "--invert").stderr
    Path("down.sigmf-data").unlink()


@pytest.mark.parametrize("center_hz, bin_hz, has_bytes", [(145.9e6, 10, False), (8.2e9, 500, False), (437e6, 50, True)])
def test_a_spectrogram_at_any_frequency_gives_its_station(center_hz, bin_hz, has_bytes):
    place, noise = CARRIERS[0][0], np.random.default_rng(2)
    delay = delay_s(place)
    for name, seconds in (("b.bin", range(240)), ("a.bin", range(240, 480))):
        with open(name, "wb") as out:
            for second in seconds:
                bins = 500 - center_hz * delay(second + np.linspace(0.025, 0.975, 20), 1) / bin_hz
                power = noise.gamma(50, 1 / 50, 1000) + 4 * np.exp(-1.5 *
                                                                   (np.arange(1000) - bins[:, None])**2).mean(axis=0)
                header = (
                    f"HEADER\nUTC_START    {iso(START_S + second)[:19]}.000\nFREQ         {center_hz} Hz\n"
                    f"BW           {1000 * bin_hz} Hz\n"
                    "LENGTH       1.0 s\nNCHAN        1000\nNSUB         240\n" +
                    has_bytes * "NBITS         8\nMEAN 2.5\nRMS 1\n" + "END\n")
                out.write(header.encode().ljust(256, b"\0"))
                (np.clip((power - 2.5) * 256 /
                         6, -128, 127).round().astype("i1") if has_bytes else power.astype("<f4")).tofile(out)
    Path("a.bin").write_bytes(Path("a.bin").read_bytes()[:-100])
    result = run("locate", "a.bin", "b.bin", *satellite_flags(), "--json")
    [found] = json.loads(result.stdout)["solutions"]
    assert miss_km(found["candidates"][0], place) < 2 and found["kind"] == "carrier" and "truncated" in result.stderr


@pytest.mark.parametrize("rate_hz, smoothing, sign", [(48000, 1, 1), (11025, 4, -1), (22050, 60, 1)])
def test_a_receivers_audio_is_decoded_with_or_without_de_emphasis(rate_hz, smoothing, sign):
    noise, times_s = np.random.default_rng(3), np.arange(5 * rate_hz) / rate_hz
    iq = burst(BEACON, times_s - 0.8) + burst(BEACON, times_s - 3.7)
    iq = iq * turn(300 * times_s) + noise.normal(0, 0.1, (len(iq), 2)) @ [1, 1j]
    audio = np.convolve(np.angle(iq[1:] * iq[:-1].conj()), np.exp(-np.arange(300) / smoothing))
    wavfile.write("fm.wav", rate_hz, (sign * 20000 * audio / np.abs(audio).max()).astype(np.int16))
    found = document("beacons", "fm.wav", "--audio")["beacons"]
    assert [(each["hex"], each["self_test"]) for each in found] == 2 * [(BEACON[6:], True)]
    assert [each["offset_s"] for each in found] == pytest.approx([1.06, 3.96], abs=0.003)
    assert "give --audio" in run("beacons", "fm.wav", status=2).stderr
    wavfile.write("noise.wav", rate_hz, noise.normal(0, 3000, 120 * rate_hz).astype(np.int16))
    assert document("beacons", "noise.wav", "--audio")["beacons"] == []


@pytest.mark.parametrize(
    "words, message",
    [(("curves", "a.cf32", "--rate", "100k"), "give --center"),
     (("curves", "a.cf32", "--rate", "500k", "--center", "406M", "--downlink", "sarr1"), "does not hold"),
     (("curves", "a.cf32", "--rate", "100k", "--center", "406M", "--invert"), "need --downlink"),
     (("curves", "a.cf32", "--rate", "100k", "--center", "406M", "--out", "a.cf32"), "would overwrite"),
     (("curves", "sats.tle"), "neither a recording"),
     (("locate", "a.cf32", "--rate", "100k", "--center", "406M", "--elements", "sats.tle", "--sat", "X"),
      "give --start"), (("beacons", ), "--hex"), (("beacons", "--hex", "ABC"), "3 digits"),
     (("beacons", "a.cf32", "--audio"), "not a WAV")])
def test_bad_input_is_refused(words, message):
    satellite_flags()
    Path("a.cf32").write_bytes(bytes(800_000))
    assert message in run(*words, status=2).stderr
