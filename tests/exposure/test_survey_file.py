import io
import math
import re

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.assess import assess_survey, sample_survey
from handbook_core.basics import UserFile
from handbook_core.readers import read_survey
from handbook_core.readers.description import describe_file
from tests.exposure.files import assessed, survey


def test_expom(field_files):
    found = read_survey(field_files / "surveys" / "expom-rf4-indoor-short.csv")
    assert (found.format, found.samples, len(found.channels)) == ("ExpoM-RF", 23, 39)
    assert found.max_v_per_m == pytest.approx(0.2603, abs=5e-5)
    assert found.channels[0].band_hz == (80.25e6, 115.25e6)
    total = np.linalg.norm(found.spots[0].field_v_per_m, axis=1)
    assert total == pytest.approx(found.logged_total_v_per_m, abs=1e-4)
    result = assess_survey(found)
    assert result.verdict == "inconclusive" and "too short" in result.summary


def test_narda(field_files):
    file = UserFile.load(field_files / "surveys" / "narda-amb8059-drive-log.txt")
    assert [describe_file(file)[key] for key in ("format", "samples", "max_v_per_m")] == ["Narda", 4483, 1.85]
    found = read_survey(file)
    assert found.moving and (found.spots[0].field_v_per_m == 0).sum() == 2464


def test_analysers_files_are_not_taken_for_surveys(field_files):
    paths = [*field_files.glob("traces/*"), *field_files.glob("corrections/*")]
    assert paths and [path.name for path in paths if describe_file(path)["kind"] == "survey"] == []


def test_an_expom_layout_counts_each_field_once():
    found = survey(
        "Device Name:\tExpoM-RF4\nSensitivity:\tUp to 20 V/m\n\n"
        "Date&Time\tSEQ\t100 MHz (RMS)\t900 MHz (RMS)\t100 MHz (PEAK)\t900 MHz (PEAK)\t"
        "900 MHz (6MIN AVG)\tTotal (RMS)\tGPS Lat\tGPS Lon\nBand Width\t\t20 MHz\t40 MHz\n"
        "01/02/2024 23:59:58\t1\t3\t4\t9\t9\t\0\t5\t4045.1000N\t07359.1000W\n"
        "01/03/2024 00:00:05\t2\t0.3\t0.4\t9\t9\t2\t0.5\t4045.3000N\t07359.1000W\n=====\nExpoM-RF4\t4.0\n"
    )
    assert (found.max_v_per_m, found.duration_s, found.moving, found.doubts) == (5, 7, True, ())
    assert [channel.band_hz for channel in found.channels] == [(90e6, 110e6), (880e6, 920e6)]


def test_a_narda_layout_skips_echoes_and_knows_its_range():
    found = survey(
        "#BM MES=9.00; ; V/m*\r\r\n#BM PRB=EP-1B:07.06.23; V/m:100.00:200.00:0.18:S*\r\r\n"
        "MES=1.50; ; ; ; V/m; 3.6V; -->04/04/24 08:21:17*;\r\r\n"
        "MES=200.00; ; ; ; V/m; 3.6V; -->04/04/24 08:21:19*;\r\r\n"
    )
    assert (found.samples, found.duration_s) == (2, 2)
    assert "overloaded" in found.doubts[0]


def test_a_wavecontrol_layout():
    fix = (
        "$GPGGA,120000.0,{},S,00100.0000,W,1,07,1.2,{},M,-5.0,M,,*4B,$GPGSA,A,3,05,,,,,,,,,,,,2.3,1.2,2.0*38"
    )
    found = survey(
        "Wavecontrol MonitEM data\nDate: 04/23/2024 16:57:04\nFrecuencies: 100kHz-8GHz\nUnits: V/m\n"
        "Date,Time,Value,GPGGA,gps_time,lat,N/S,lon,E/O,fix,number_satellites,diution,height,M,geoid_height,"
        "M,,*CRC,GPGSA,A,3D_fix,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PRN,PDOP,HDOP,VDOP*CRC\n"
        "2024/04/23,12:00:00,1.25,$GPGGA,,,,,,0,,,,,,,,*66,$GPGSA,A,1,,,,,,,,,,,,,,,*1E\n"
        f"2024/04/23,12:00:01,2.50,{fix.format('1000.0000', 265.9)}\n"
        f"2024/04/23,12:00:30,0.75,{fix.format('1000.2000', 268.0)}\n"
    )
    assert (found.format, found.samples, found.max_v_per_m, found.duration_s) == ("Wavecontrol", 3, 2.5, 30)
    assert (found.channels[0].band_hz, len(found.spots), found.moving, found.doubts) == (
        (1e5, 8e9),
        1,
        True,
        (),
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("position,E (V/m)\nA,5\nB,2", 5),
        ("Survey of the roof\n\nposition;E [V/m]\nA;5,5\nB;2\n", 5.5),
        ("position,E (dBµV/m)\nA,120", 1),
        ("position,E (mV/m)\nA,250", 0.25),
        ("position,S (W/m²)\nA,10", 61.4),
        ("position,S (mW/cm2)\nA,1", 61.4),
        ("position,H (A/m)\nA,0.1", 37.7),
        ("position,value,unit\nA,7,V/m", 7),
        ("position,E\n,V/m\nA,7", 7),
        ("position,Ex (V/m),Ey (V/m),Ez (V/m)\nA,2,3,6", 7),
        ("position,Ex (V/m),Ey (V/m),Ez (V/m),E (V/m)\nA,2,3,6,7", 7),
        ("position,E (V/m),S (W/m²),E (dBµV/m)\nA,1,0.00265,120", 1),
        ("position,E max (V/m),E avg (V/m),E min (V/m)\nA,9,4,1", 4),
        ("position,E (V/m),Limit (V/m)\nA,3,28", 3),
        ("frequency (MHz),E (V/m)\n100,3\n900,4\nTotal,5", 5),
        ("frequency (MHz),E (V/m)\n900,3\n900,4", 5),
        ("position,emitter,E (V/m)\nA,FM,3\nA,GSM,4", 5),
        ("position,FM (V/m),LTE (W/m²)\nA,3,0.04244", 5),
        ("position,FM total (V/m),LTE total (V/m)\nA,3,4", 5),
        ("position,S band (V/m),X band (V/m)\nA,3,4", 5),
        ("position,900 MHz (V/m),Total (V/m)\nA,3,5", 5),
        ("position,900 MHz (V/m),Total\nA,3,5", 5),
        ("Roof report,,\n,,\nposition,frequency (MHz),E (V/m)\nA,900,5\nB,900,4", 5),
        ("frequency,E\n[MHz],[V/m]\n100,3\n900,4", 5),
        ("position,source,E (V/m)\nRoof,FM,3\nROOF.,GSM,4", 5),
        ("service,frequency (MHz),E (V/m)\nFM,87.5-108.0,3\nOthers,,4", 5),
        ("frequency (kHz);E (mV/m)\n98.500;3.000\n1.842.600;4.000,0", 5),
        ("position,E (V/m)\nA,5\nMeasured by: the council,", 5),
    ],
)
def test_every_field_is_counted_once(text, expected):
    found = survey(text)
    assert found.max_v_per_m == pytest.approx(expected, rel=1e-3)
    assert found.doubts == ()


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("2024-03-04T10:00:00Z", "2024-03-04T11:00:30+01:00", 30),
        ("31/01/2024 23:59:50", "01/02/2024 00:00:10", 20),
        ("01/02/2024 23:59:50", "02/02/2024 00:00:10", 20),
        ("1/2/2024 11:59:50 PM", "1/3/2024 12:00:10 AM", 20),
        ("23:59:50", "00:00:10", 20),
        ("45000.5", "45000.75", 21_600),
        ("1700000000", "1700000060", 60),
    ],
)
def test_times(first, second, seconds):
    assert survey(f"time,E (V/m)\n{first},1\n{second},2\n").duration_s == seconds


def test_a_date_that_a_spreadsheet_left_as_a_number():
    assert survey("date,time,E (V/m)\n45355,23:59:00,1\n45356,00:01:00,1").duration_s == 120


def test_a_log_with_one_source_to_a_row():
    found = survey("time (s),frequency (MHz),E (V/m)\n0,100,4\n0,900,0\n9,100,0\n9,900,3")
    assert found.spots[0].field_v_per_m.tolist() == [[4, 0], [0, 3]]


def test_a_workbook_reads_as_its_csv():
    import openpyxl

    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (("frequency (MHz)", "E (V/m)"), (98.5, 1.5), (900, 2)):
        workbook.active.append(row)
    workbook.save(saved)
    assert read_survey(UserFile("survey.xlsx", saved.getvalue())).max_v_per_m == 2.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("position,E (V/m)\nA,1\nB,OVL\nC,1", "overloaded"),
        ("position,E (V/m)\nA,1\nB,>20", "overloaded"),
        ("position,E (V/m),overload\nA,1,no\nB,2,yes", "overloaded"),
        ("position,E (V/m)\nA,1\nB,\nC,1", "Line 3 lacks a reading"),
        ("position,E (V/m)\nA,1\nB,", "Line 3 lacks a reading"),
        ("frequency (MHz),E (V/m)\n100,1\n900,n/a", "Line 3 lacks a reading"),
        ("position,FM avg (V/m),LTE max (V/m)\nA,1,90", "“LTE max .* left out"),
        ("position,E avg (V/m),H max (A/m)\nA,1,9", "“H max .* left out"),
        ("position,source,E (V/m)\nRoof,FM,22\nRooof,GSM,22", "no reading here of"),
        ("position,axis,E (V/m)\nA,X,20\nA,Y,20\nA,Z,20", "differ only in “axis”"),
    ],
)
def test_what_was_not_read_bars_a_pass(text, message):
    found = assessed(text)
    assert found.verdict == "inconclusive"
    assert re.search(message, found.summary)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,4", "no table of field strengths"),
        ("position,field\nA,5", "no unit of field strength"),
        ("frequency,E (V/m)\n900,5", r"line 2.*frequency \(MHz\)"),
        ("time,E (V/m)\n0,5\n10,5", "times have no unit"),
        ("position,E (V/m)\nA,5\nB,-5", "line 3.*negative"),
        ("position,E (V/m)\nA,5\nB,5O", "line 3"),
        ("position,E (V/m)\nA,5\nB,5,5", "line 3.*decimal commas"),
        ("position,E (V/m)\nA,5 V/m\nB,5 A/m", "line 3.*unit"),
        ("position,E (V/m)\nA,5\nposition,E (kV/m)\nB,1", "line 3.*other headings"),
        ("position,Ex (V/m),Ey (V/m)\nA,1,2", "three axes"),
        ("time,E (V/m)\n10:00:00,1\n10:61:00,1", "line 3.*not a time"),
        (
            "time (s),E (V/m)\n" + "".join(f"{t},1\n" for t in [*range(0, 99, 9), *range(4, 99, 9)]),
            "goes back",
        ),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(HandbookError, match=message):
        survey(text)


def test_an_unread_column_is_named():
    assert "“GSM”" in survey("position,FM (V/m),GSM\nA,1,50").assumptions[0]


def test_a_damaged_file_reads_or_is_refused_but_never_crashes():
    rng = np.random.default_rng(6)
    for kind in ("log", "heights"):
        data = sample_survey(kind).data[:600]
        for _ in range(150):
            damaged = bytearray(data[: rng.integers(100, 600)])
            for at in rng.integers(len(damaged), size=3):
                damaged[at] = rng.choice(list(b',;\n\t -.:"e09'))
            try:
                found = assess_survey(read_survey(UserFile("survey.csv", bytes(damaged))))
            except HandbookError:
                continue
            assert math.isfinite(found.worst_place.exposure_ratio)
