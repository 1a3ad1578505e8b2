import sys

import numpy as np
import pandas as pd
import pytest

from handbook_core import HandbookError, assess, readers, sm329, sm1879
from handbook_core.basics import Requirement, Table, UserFile
from handbook_core.basics.pattern import Cut
from handbook_core.readers import Antenna, Correction, Pattern, Point, Site, Trace
from handbook_core.solvers import moment_method, rays

RADIO = sm329.Transmitter("A", "general", 5, 146.52e6, 16e3)


@pytest.mark.parametrize("as_frame", [pd.DataFrame, Table.to_frame])
def test_quantities_become_numbers_and_anything_else_stays_text(as_frame):
    table = Table(
        "A table",
        ["Name", "Width", "Level", "Mixed", "Range", "Count", "Count"],
        [
            ["007", "4 kHz", "−13 dBm", "−13 dBm", "1 to 2 MHz", 1, "0.5"],
            ["", "1.5 MHz", None, "60 dBc", "3 MHz", 2, "−2"],
        ],
    )
    expected = {
        "Name": ["007", "007"],
        "Width, Hz": [4e3, 1.5e6],
        "Level, dBm": [-13, np.nan],
        "Mixed": ["−13 dBm", "60 dBc"],
        "Range": ["1 to 2 MHz", "3 MHz"],
        "Count": [1, 2],
        "Count (2)": [0.5, -2],
    }
    pd.testing.assert_frame_equal(as_frame(table), pd.DataFrame(expected))


def test_a_limit_has_a_row_for_each_segment():
    frame = sm329.category_z_limit("B").to_frame()
    columns = ["Start, Hz", "Stop, Hz", "Start limit, dB(µV/m)", "Distance, m"]
    assert frame[columns].to_numpy().tolist() == [[30e6, 230e6, 30, 10], [230e6, 1e9, 37, 10]]
    assert sm1879.requirement("japan-mains").to_frame()["Detector"].unique().tolist() == [
        "quasi-peak",
        "average",
    ]
    assert set(sm329.sweep_plan(RADIO).to_frame()["Start limit, dBm"]) == {-13}


def test_levels_in_different_units_never_share_a_column():
    field, power = sm329.category_z_limit("B"), sm329.spurious_mask(RADIO).between(1e6, 2e6)
    frame = Requirement("Both", [field, power]).to_frame()
    np.testing.assert_array_equal(frame["Stop limit, dB(µV/m)"], [30, 37, np.nan])
    np.testing.assert_array_equal(frame["Stop limit, dBm"], [np.nan, np.nan, -13])


def test_what_was_read_from_files():
    assert Trace([2e6, 1e6], [-20.0, -10.0], "dBm", 1e3).to_frame().to_dict("list") == {
        "Frequency, Hz": [1e6, 2e6],
        "Level, dBm": [-10, -20],
        "RBW, Hz": [1e3, 1e3],
    }
    assert Correction([1e6, 2e6], [-3.0, -4.0]).to_frame()["Added to the readings, dB"].tolist() == [3, 4]
    cut = Cut(np.array([0.0, 180]), np.array([0.0, 25]))
    assert Pattern("panel", 17, cut, cut).to_frame()["Gain, dBi"].tolist() == [17, -8, 17, -8]


def test_a_check_lists_its_worst_emission_first():
    peaks = Trace([293.04e6, 439.56e6], [-20.0, -10.0], "dBm", 100e3, "rms")
    frame = assess.check_emissions(peaks, RADIO).to_frame()
    assert frame["What"].tolist() == ["harmonic 3", "harmonic 2"]
    assert frame["Margin, dB"].tolist() == pytest.approx([-3, 7])
    assert frame["Against the carrier, dBc"][0] == pytest.approx(-10 - 10 * np.log10(5000))


def test_assessments_give_per_cent_of_the_limit():
    # ICNIRP 1998 allows 4.5 W/m² at 900 MHz, and 28 V/m at 100 MHz.
    mast = Antenna("A", 900e6, power_w=100, gain_dbi=10, size_m=0.5, position_m=(0, 0, 10))
    site = Site("Mast", (mast,), (Point("Window", (10, 0, 10)),), ground_reflection=0)
    (exposure,) = assess.assess_site(site).to_frame()["Exposure, % of the limit"]
    assert exposure == pytest.approx(100 * 1000 / (4 * np.pi * 100) / 4.5)
    survey = readers.read_survey(UserFile("a.csv", b"frequency (MHz),E (V/m)\n100,14\n"))
    assert assess.assess_survey(survey).to_frame()["Exposure, % of the limit"][0] == pytest.approx(25)


def test_solver_results():
    wire = moment_method.Wire((0, 0, -0.078), (0, 0, 0.078), radius_m=0.001, feed_v=1)
    solution = moment_method.solve([wire], 900e6)
    current_a = solution.to_frame()["Current, A"]
    assert current_a.iloc[[0, -1]].tolist() == [0, 0]
    assert current_a.max() == pytest.approx((1 / 73) ** 0.5, rel=0.05)
    assert solution.field((100, 0, 0)).to_frame()["Wave impedance, Ω"][0] == pytest.approx(
        120 * np.pi, abs=0.1
    )
    field = rays.Scene(rays.Source((0, 0, 10), 900e6, eirp_w=30)).field([(10, 0, 10), (30, 0, 10)])
    assert field.to_frame()["E, V/m"].tolist() == pytest.approx([3, 1], rel=1e-3)


def test_without_pandas_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(HandbookError, match="pip install pandas"):
        sm329.category_z_table().to_frame()
