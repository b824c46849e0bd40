# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's beacon messages and recordings, and the answers that come with them."""

import csv
import json
import re

import pytest
from program import DATA, document, needs_data

pytestmark = needs_data
FOLDER = DATA / "beacons"


def decode(hexes):
    return document("beacons", *(word for each in hexes for word in ("--hex", each)))["beacons"]


def read(name):
    return list(csv.DictReader((FOLDER / name).open()))


@pytest.mark.parametrize("name, count", [("amsa_expected.csv", 74), ("misc_messages.csv", 14)])
def test_every_message_gives_its_stated_answer(name, count):
    rows = read(name)
    assert len(rows) == count
    for row, found in zip(rows, decode(row["hex"] for row in rows), strict=True):
        assert (found["hex_id"] or "", found["country"]) == (row["hex_id"], int(row["country"])), row
        assert [found["lat_deg"], found["lon_deg"]
                ] == [pytest.approx(float(row[key]), abs=1e-6) if row[key] else None
                      for key in ("lat_deg", "lon_deg")], row
        assert found["corrected_bits"] == [int(row[key][4:]) for key in ("bch1", "bch2") if row[key].startswith("fix:")]
        assert found["long"] == {"long": True, "short": False, "id15": None}[row["format"]]
        assert found["second_field"] == {"": "absent", "not applicable": "absent", "filler":
                                         "filler"}.get(row["bch2"], "ok")


def test_identities_agree_with_amsas_decoder():
    paths = sorted((FOLDER / "amsa").glob("*.json"))
    names = {
        "serialNumber": "serial", "beaconSerialNumber": "serial", "aircraftSerialNumber": "serial", "rlsId": "serial",
        "aircraftOperator": "operator", "cSTypeApprovalNumber": "type_approval", "cSTypeApproval": "type_approval",
        "rlsTacNumber": "type_approval"
    }
    compared = 0
    for path, found in zip(paths, decode(path.stem for path in paths)):
        for theirs, value in json.loads(path.read_text()).items():
            if names.get(theirs) in found["details"]:
                assert found["details"][names[theirs]] == re.sub(r"^T(?=\d)", "",
                                                                 str(value).strip()), (path.stem, theirs)
                compared += 1
    assert compared > 80


def test_the_processors_uncorrectable_records_are_rejected():
    rows = [row for row in read("sarp3_records.csv") if row["hex_bits25on"] != "withheld"]
    assert [each["hex_id"]
            for each in decode(row["hex_bits25on"] for row in rows)] == 2 * ["CB3F4E36AACBB80"] + 4 * [None]


def test_every_recording_gives_its_stated_answer():
    rows = re.findall(r"^\| (\S+) \|[^|]+\| ([\d.]+) s, ([\d.]+) \| (\w{36}) \| (\w+) \| ([\d.]+), ([\d.]+) \|",
                      (FOLDER / "SOURCES.md").read_text(), re.M)
    assert len(rows) == 5
    for name, first_s, rate_hz, bits, hex_id, lat, lon in rows:
        [found] = document("beacons", FOLDER / "audio" / f"{name}.wav", "--audio")["beacons"]
        assert (found["hex"], found["hex_id"], found["self_test"]) == (bits[6:], hex_id, bits[4:6] == "D0")
        assert (found["lat_deg"], found["lon_deg"]) == pytest.approx((float(lat), float(lon)), abs=1e-6)
        assert found["offset_s"] == pytest.approx(
            float(first_s) + 0.1, abs=0.003) and found["bit_rate_hz"] == pytest.approx(float(rate_hz), abs=1)
    [found] = document("beacons", FOLDER / "beacon_signal_V3.iq", "--format", "cf32", "--rate", "40k")["beacons"]
    assert (found["hex"], found["freq_hz"]) == ("8E3301E240298056CF99F61503780B", pytest.approx(0, abs=0.05))
