"""Values printed in SM.329-8, Annexes 1 and 2."""

from collections.abc import Iterator

from handbook_core import sm329
from handbook_core.basics import convert, format_quantity
from handbook_core.validation import Reference

TITLE = "SM.329: units and measurement"

# Each column's name, unit and rounding.
COLUMNS = (
    ("e.i.r.p.", "nW", 0.0005),
    ("e.i.r.p.", "dBpW", 1e-9),
    ("e.i.r.p.", "dBW", 1e-9),
    ("e.r.p.", "dBm", 0.005),
    ("field at 10 m", "dB(µV/m)", 0.05),
    ("open-site field", "dB(µV/m)", 0.05),
    ("flux at 10 m", "dB(W/m²)", 0.05),
    ("open-site flux", "dB(W/m²)", 0.05),
)
TABLE_7 = {
    -90: (0.001, 0, -120, -92.15, -5.2, -1.2, -151.0, -147.0),
    -80: (0.01, 10, -110, -82.15, 4.8, 8.8, -141.0, -137.0),
    -70: (0.1, 20, -100, -72.15, 14.8, 18.8, -131.0, -127.0),
    -60: (1, 30, -90, -62.15, 24.8, 28.8, -121.0, -117.0),
    -50: (10, 40, -80, -52.15, 34.8, 38.8, -111.0, -107.0),
    -40: (100, 50, -70, -42.15, 44.8, 48.8, -101.0, -97.0),
    -30: (1000, 60, -60, -32.15, 54.8, 58.8, -91.0, -87.0),
    -20: (10_000, 70, -50, -22.15, 64.8, 68.8, -81.0, -77.0),
    -10: (100_000, 80, -40, -12.15, 74.8, 78.8, -71.0, -67.0),
    0: (1_000_000, 90, -30, -2.15, 84.8, 88.8, -61.0, -57.0),
}


def references() -> Iterator[Reference]:
    for eirp_dbm, row in TABLE_7.items():
        for (name, unit, rounding), printed, computed in zip(COLUMNS, row, _row(eirp_dbm), strict=True):
            yield Reference(
                f"{format_quantity(eirp_dbm, 'dBm')} as {name}",
                printed,
                computed,
                rounding,
                unit,
                "SM.329-8, Table 7",
            )
    site_gain_db = sm329.field_level_from_eirp(0, 10, open_site=True) - sm329.field_level_from_eirp(0, 10)
    yield Reference(
        "Open-site field ratio", 1.6, 10 ** (site_gain_db / 20), 0.05, "", "SM.329-8, Annex 1, § 3"
    )
    yield from _annex_2()


def _row(eirp_dbm: float) -> list[float]:
    eirp_w = convert(eirp_dbm, "dBm", "W")
    free_space = sm329.field_from_eirp(eirp_w, 10)
    open_site = sm329.field_level_from_eirp(eirp_dbm, 10, open_site=True)
    fields = (free_space, convert(open_site, "dB(µV/m)", "V/m"))
    return [
        *(convert(eirp_w, "W", unit) for unit in ("nW", "dBpW", "dBW")),
        convert(sm329.erp_from_eirp(eirp_w), "W", "dBm"),
        *(convert(field, "V/m", "dB(µV/m)") for field in fields),
        *(convert(sm329.pfd_from_field(field), "W/m²", "dB(W/m²)") for field in fields),
    ]


def _annex_2() -> Iterator[Reference]:
    source = "SM.329-8, Annex 2"
    widest_khz = sm329.widest_resolution_bandwidth(40e3, 16e3, 15) / 1e3
    what = "Widest filter 40 kHz from a 16 kHz emission"
    yield Reference(what, 4.5, widest_khz, 0.1, "kHz", f"{source}, § 2.1, which rounds down")
    yield Reference(what, 4.571, widest_khz, 0.0005, "kHz", "By hand, 2 × 32 / 14")
    boundary_khz = sm329.nearest_measurable_boundary(100e3, 16e3, 15) / 1e3
    yield Reference("Boundary for a 100 kHz filter", 708, boundary_khz, 0.5, "kHz", f"{source}, § 2.1")
    far_m, what = sm329.far_field_distance(14e9, 1.2), "Far field of a 1.2 m dish at 14 GHz"
    yield Reference(what, 140, far_m, 10, "m", f"{source}, § 3.3, which rounds up to tens")
    yield Reference(what, 134.5, far_m, 0.05, "m", "By hand, 2 × 1.44 / 0.021414")
    loss_db = sm329.path_loss(1e9, 1000)
    yield Reference("Path loss over 1 km at 1 GHz", 92.45, loss_db, 0.05, "dB", "By hand, 20 log(4πd/λ)")
