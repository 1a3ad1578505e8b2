"""Traces saved and damaged at random, and files that are no table at all."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from handbook_core import HandbookError
from handbook_core.basics import UserFile
from handbook_core.readers import read_correction, read_limit, read_traces
from tests.readers.layouts import FREQUENCY_HZ, LAYOUTS, LEVEL, PLAIN, saved

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)


@seeded
@given(
    levels=st.lists(st.integers(-12000, 9000), min_size=2, max_size=60),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", "|."]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "\n\n"]),
    title=st.sampled_from(["", "Bench 2 of 3", "2025", "Messung vom 01.02.2025", "# by A. Tester, 12:30"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    quote=st.sampled_from(["", '"']),
    declared=st.booleans(),
    level_first=st.booleans(),
    trailing=st.booleans(),
    final_break=st.booleans(),
)
def test_every_form_reads_the_same(
    levels, marks, encoding, line_end, title, case, quote, declared, level_first, trailing, final_break
):
    separator, decimal = marks
    table = [[case("Frequency[MHz]"), case("Level[dBuV]").replace("u", "µ")]]
    table += [
        [f"{value:.2f}".replace(".", decimal) for value in (30 + n / 4, level / 100)]
        for n, level in enumerate(levels)
    ]
    lines = [
        separator.join(f"{quote}{cell}{quote}" for cell in row[:: -1 if level_first else 1])
        + separator * trailing
        for row in table
    ]
    lines = [f"sep={separator}"] * (declared and separator != " ") + [title, ""] + lines + [""] * final_break
    (trace,) = read_traces(saved(line_end.join(lines), encoding=encoding))
    assert trace.frequency_hz.tolist() == [30e6 + 250e3 * n for n in range(len(levels))]
    assert (trace.level.tolist(), trace.unit) == ([level / 100 for level in levels], "dBuV")


@seeded
@given(name=st.sampled_from(sorted(LAYOUTS)), share=st.floats(0, 1))
def test_a_cut_file_is_refused_or_holds_only_true_rows(name, share):
    text = LAYOUTS[name][0]
    cut = text[: int(share * len(text))]
    try:
        trace = read_traces(saved(cut))[0]
    except HandbookError as error:
        assert re.search(r"line \d+", str(error))
        return
    # In its first rows a file has not yet shown how it writes its numbers.
    if trace.level.size > 4 and name not in ("numbered rows", "unnamed index"):
        assert trace.frequency_hz.tolist() == FREQUENCY_HZ[: trace.level.size].tolist()
        assert trace.level == pytest.approx(LEVEL[: trace.level.size], abs=0.1)
        assert trace.level.size == 41 or not re.search(r"(?i)points|values|stop|begin\n", text)


@seeded
@given(
    name=st.sampled_from(sorted(LAYOUTS)),
    edits=st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 9),
            st.sampled_from(
                [b"", b"\n", b",", b'"', b"nan", b"inf", b"-", b"e999", b"\xff", b"#", b"\t", b"0"]
            ),
        ),
        max_size=4,
    ),
)
def test_no_damage_gives_a_traceback(name, edits):
    data = LAYOUTS[name][0].encode()
    for share, removed, inserted in edits:
        place = int(share * len(data))
        data = data[:place] + inserted + data[place + removed :]
    for read in (read_correction, read_limit, read_traces):
        try:
            assert read(UserFile("trace.csv", data))
        except HandbookError as error:
            assert "trace.csv" in str(error)


def test_a_long_file_reads_exactly_and_names_a_bad_line_deep_inside():
    level = np.round(np.random.default_rng(0).uniform(-90, -20, 10_000), 2)
    lines = ["Hz;dBm", *(f"{1000 * n};{db:.2f}".replace(".", ",") for n, db in enumerate(level))]
    assert read_traces(saved("\n".join(lines) + "\n"))[0].level.tolist() == level.tolist()
    lines[9000] = "8999000;-"
    with pytest.raises(HandbookError, match="line 9001:"):
        read_traces(saved("\n".join(lines) + "\n"))


@pytest.mark.parametrize(
    "data", [b"", b"\x89PNG\r\n", bytes(range(256)), b"PK\x03\x04junk", PLAIN.encode("utf-16")[:-1]]
)
def test_binary_data_is_refused_with_a_line(data):
    with pytest.raises(HandbookError, match=r"line \d+"):
        read_traces(UserFile("trace.csv", data))


def test_a_workbook_reads_as_its_table():
    workbook = openpyxl.Workbook()
    for row in (
        ["Bench 2"],
        [],
        [None, "Frequency (Hz)", "Level (dBm)"],
        *([None, *pair] for pair in zip(FREQUENCY_HZ, LEVEL, strict=True)),
    ):
        workbook.active.append(row)
    workbook.create_sheet("Notes").append(["Nothing here"])
    workbook.save(data := io.BytesIO())
    (trace,) = read_traces(UserFile("trace.xlsx", data.getvalue()))
    assert (trace.level.tolist(), trace.unit) == (LEVEL.tolist(), "dBm")


def test_oversized_files_are_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(200_000_001)
    with pytest.raises(HandbookError, match="limit of 200 MB"):
        read_traces(tmp_path / "huge.csv")
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.infolist()[0].file_size = 200_000_001
    with pytest.raises(HandbookError, match=r"unpacked.*limit of 200 MB"):
        read_traces(UserFile("huge.xlsx", data.getvalue()))
