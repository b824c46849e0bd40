# SPDX-License-Identifier: GPL-3.0-or-later
"""The propagation models against the ITU's and others' vectors, and a real list of licences."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import emscan
from program import DATA, ROOT, document, needs_data, run

pytestmark = [needs_data, pytest.mark.filterwarnings("ignore:.*extrapolated")]
models = emscan.propagation
FOLDER = DATA / "propagation"


def rows(name):
    def value(cell):
        try:
            return float(cell or "nan")
        except ValueError:
            return cell
    with (FOLDER / f"{name}.csv").open() as table:
        return [{key: value(cell) for key, cell in row.items()} for row in csv.DictReader(table)]


def worst(name, column, model):
    error = np.max([abs(model(row) - row[column]) for row in rows(name) if row.get("valid") != 0])
    print(f"{name}: {error:.2g}")
    return error


def test_p1546():
    curves = models.p1546(str(FOLDER / "p1546_curves.csv"))

    def loss(row, **more):
        return curves.loss_db(row["f_MHz"] * 1e6, row["d_land_km"], row["d_sea_km"], row["sea"] == "warm",
                              row["t_pct"], tx_height_m=row["ha_m"], rx_height_m=row["h2_m"], area=row["area"],
                              rx_clutter_m=row["R2_m"], tx_clutter_m=row["R1_m"], **more)

    assert worst("p1546_itu", "Lb_dB", lambda row: loss(
        row, h1_m=row["h1_m"], tx_clearance_deg=row["theta1_deg"], rx_clearance_deg=row["tca_deg"],
        tx_ground_m=row["z1_m"], rx_ground_m=row["z2_m"])) < 0.001
    assert worst("p1546_noterrain_generated", "Lb_dB", lambda row: loss(
        row, location_percent=row["q_pct"], effective_height_m=row["heff_m"])) < 0.001


def test_p1546_from_the_command_line():
    # Figure 1 at 100 km and 150 m, which needs no interpolation or correction.
    [row] = [row for row in rows("p1546_curves") if (row["figure"], row["d_km"]) == (1, 100)]
    found = document("loss", "p1546", "--freq", "100M", "--distance", 100, "--tx-height", 150, "--area", "rural",
                     "--p1546-table", FOLDER / "p1546_curves.csv")
    assert found["loss_db"] == pytest.approx(139.3 - row["E_150"] + 40, abs=0.001)


def test_p676():
    assert worst("p676_specific_itu", "gamma_dB_km", lambda row: models.gas_db_per_km(
        row["f_GHz"] * 1e9, row["p_dry_hPa"], row["rho_g_m3"] * row["T_K"] / 216.7, row["T_K"])) < 1e-9

    def path(row):
        return models.gas_path(row["elev_deg"], row["h_lower_km"] * 1e3, np.fmin(row["h_upper_km"], 100) * 1e3)

    assert worst("p676_slant_itu", "A_dB", lambda row: path(row).loss_db(row["f_GHz"] * 1e9)) < 1e-6
    assert worst("p676_slant_itu", "bending_rad", lambda row: path(row).bending_rad) < 1e-9
    assert worst("p676_slant_275_450_generated", "A_dB", lambda row: path(row).loss_db(row["f_GHz"] * 1e9)) < 1e-5


def test_p835():
    for row in rows("p676_slant_layers_itu"):
        air = models.reference_air(row["h_mid_km"] * 1e3)
        assert [air["dry_hpa"] + air["vapour_hpa"], air["vapour_hpa"], air["kelvin"]] == pytest.approx(
            [row["P_hPa"], row["e_hPa"], row["T_K"]], rel=1e-9)


@pytest.mark.parametrize("name, rounding", [("terrestrial_itu", 0.05), ("terrestrial_ntia", 0.05),
                                            ("earthspace_itu", 0.005), ("earthspace_ntia", 0.05)])
def test_p2108(name, rounding):
    def loss(row):
        if "d_km" in row:
            return models.terrestrial_clutter_db(row["f_GHz"] * 1e9, row["d_km"] * 1e3, row["p_pct"])
        return models.slant_clutter_db(row["f_GHz"] * 1e9, row["elev_deg"], row["p_pct"])

    assert worst(f"p2108_{name}", "L_dB", loss) <= rounding


# The ITU's percentages are rounded too, which adds a few millionths of a dB.
@pytest.mark.parametrize("name, rounding", [("itu", 0.0005 + 1e-5), ("crc", 1e-6)])
def test_p2109(name, rounding):
    assert worst(f"p2109_{name}", "L_dB", lambda row: models.building_entry_db(
        row["f_GHz"] * 1e9, row["elev_deg"], row["p_pct"], row["building"] == "efficient")) <= rounding


def test_ra769():
    """The table rounds some steps on its way to whole dB, so only its fluctuation can be held closely."""
    for row in rows("ra769_tables"):
        found = document("loss", "ra769", "--freq", row["f_MHz"] * 1e6, "--bandwidth", row["B_Hz"],
                         "--temperature", row["TA_K"] + row["TR_K"])
        assert found["fluctuation_k"] * 1e3 == pytest.approx(row["dT_mK"], rel=0.05)  # some have two digits
    for column, model in (("PH_dBW", models.ra769_power_dbw), ("pfd_dBW_m2", models.ra769_flux_dbw_per_m2)):
        assert worst("ra769_tables", column,
                     lambda row: model(row["f_MHz"] * 1e6, row["B_Hz"], row["TA_K"] + row["TR_K"])) < 1


def test_the_fcc_list_is_refused_as_it_is_and_read_through_its_mapping():
    Path("t.csv").write_text("azimuth,peak_dbm,mean_dbm,noise_dbm\n"
                             + "".join(f"{azimuth},-100,-110,-111\n" for azimuth in range(0, 360, 10)))
    run("import", "t.csv", "--db", "c.db", "--site", "61.2,-149.9", "--beamwidth", 20)
    flags = ["--db", "c.db", "--transmitters", DATA / "spectra/licences/fcc_tv_post_auction_parameters.csv"]
    assert "--mapping" in run("analyze", *flags, status=2).stderr

    flags += ["--mapping", ROOT / "examples/fcc-tv.toml", "--band", "76M:82M", "--model", "free-space",
              "--antenna-gain", 0]
    # KYES-TV: channel 5, 15 kW ERP, at 61 20 09 N, 149 30 55 W, which is 25.55 km away at 54 degrees.
    towards = document("analyze", *flags)["directions"][5]
    assert towards["stations"][0] == "KYES-TV"
    assert towards["norm_db"] == pytest.approx(71.76 + 2.15 - (32.45 + 20 * np.log10(79 * 25.55)), abs=0.05)
    run("export", *flags, "--format", "geojson", "--out", "m.geojson")
    places = [each["geometry"]["coordinates"] for each in json.loads(Path("m.geojson").read_text())["features"]
              if each["geometry"]["type"] == "Point"]
    assert pytest.approx([-149.515278, 61.335833], abs=1e-5) in places
