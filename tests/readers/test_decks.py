"""NEC-2 decks: what each card means, the forms that they are saved in, and what is refused."""

import re

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.basics import UserFile
from handbook_core.basics.wire_model import DistributedLoad, Earth, Feed, Load, TransmissionLine, Wire
from handbook_core.readers import is_deck, read_deck

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
WIRE = "GW 1 5 0 -5 8 0 5 8 0.001"
TWO_WIRES = f"{WIRE}\nGW 2 4 3 -5 8 3 5 8 0.001"
FEED = "EX 0 1 3 0 1 0"


def read(text, name="a.nec"):
    return read_deck(UserFile(name, text.encode()))


def deck(controls="", geometry=WIRE, end="GE 0", feed=FEED):
    return read("\n".join(filter(None, [geometry, end, feed, controls, "EN"])))


def middles(wires):
    return np.concatenate(
        [np.linspace(wire.start_m, wire.end_m, 2 * wire.segments + 1)[1::2] for wire in wires]
    )


SLOPE = "GW 1 1 1 2 3 2 4 5 .01"
# Each segment's tag and middle, from the SEGMENTATION DATA that nec2c 1.3 prints for these cards.
NEC2C_LISTINGS = {
    "GA 3 3 2 200 -30 .01": [[3, -1.4892, 0, 0.4935], [3, 0.1367, 0, 1.5629], [3, 1.5523, 0, 0.2274]],
    "GH 1 4 .8 1 .2 0 .2 0 .01": [
        [1, 0.0617, 0.0924, 0.125],
        [1, -0.109, 0.0217, 0.375],
        [1, 0.0217, -0.109, 0.625],
        [1, 0.0924, 0.0617, 0.875],
    ],
    "GH 1 4 .8 -1 .2 .3 .4 .5 .01": [
        [1, 0.1617, 0.0522, 0.125],
        [1, 0.0203, -0.1539, 0.375],
        [1, -0.2275, 0.0556, 0.625],
        [1, 0.1639, 0.1617, 0.875],
    ],
    f"{SLOPE}\nGX 10 111": [
        [1, 1.5, 3, 4],
        [11, 1.5, 3, -4],
        [21, 1.5, -3, 4],
        [31, 1.5, -3, -4],
        [41, -1.5, 3, 4],
        [51, -1.5, 3, -4],
        [61, -1.5, -3, 4],
        [71, -1.5, -3, -4],
    ],
    f"{SLOPE}\nGR 5 3": [[1, 1.5, 3, 4], [6, -3.3481, -0.201, 4], [11, 1.8481, -2.799, 4]],
    f"{SLOPE}\nGW 2 1 3 2 1 4 4 4 .01\nGM 4 2 10 20 30 1 2 3 2": [
        [1, 1.5, 3, 4],
        [2, 3.5, 3, 2.5],
        [6, 3.4717, 6.3372, 4.606],
        [10, 2.7742, 9.3072, 7.1092],
    ],
    f"{SLOPE}\nGM 4 0 10 20 30 1 2 3 0\nGS 0 0 .3048": [[5, 0.7351, 1.6534, 2.0355]],
}


@pytest.mark.parametrize("geometry", NEC2C_LISTINGS)
def test_the_segments_and_their_tags_are_those_of_nec2c(geometry):
    listing = np.array(NEC2C_LISTINGS[geometry])
    tags = listing[:, 0].astype(int).tolist()
    sources = [f"EX 0 {tag} {tags[: index + 1].count(tag)} 0 1" for index, tag in enumerate(tags)]
    model = deck(geometry=geometry, feed="\n".join(sources)).model
    assert middles(model.wires) == pytest.approx(listing[:, 1:], abs=6e-5)
    assert [feed.wire for feed in model.feeds] == list(range(len(tags)))


def test_a_scale_applies_to_the_radius_and_not_to_later_wires():
    first, second = deck(geometry=f"{WIRE}\nGS 0 0 0.5\n{SLOPE}").model.wires
    assert first == Wire((0, -2.5, 4), (0, 2.5, 4), 0.0005, segments=5)
    assert second == Wire((1, 2, 3), (2, 4, 5), 0.01, segments=1)


def test_a_scale_for_some_tags_is_read_as_xnec2c_means_it_with_a_warning():
    found = deck(geometry=f"{TWO_WIRES}\nGS 2 2 0.5")
    assert [wire.length_m for wire in found.model.wires] == [10, 5]
    assert "line 3 scales only the tags from 2 to 2" in found.warnings[0]


def test_a_rotated_wire_still_ends_exactly_on_the_ground():
    (wire,) = deck("GN 1", "GW 1 5 0 0 5 5 0 5 0.001\nGM 0 0 0 -90 0 0 0 0 0", "GE 1").model.wires
    assert (wire.start_m, wire.end_m) == ((-5, 0, 0), (-5, 0, 5))


def test_segments_count_through_every_wire_of_a_tag_and_tag_0_counts_them_all():
    geometry = f"{TWO_WIRES}\nGW 1 2 6 -5 8 6 5 8 0.001"
    found = deck(geometry=geometry, feed="EX 0 1 7 0 0 2\nEX 0 0 6 0 0 0")
    assert found.model.feeds == (Feed(2, 0.75, 2j), Feed(1, 0.125, 1))
    assert "gives 0 V" in found.assumptions[0]
    assert found.wire_lines == (1, 2, 3)


@pytest.mark.parametrize(
    ("card", "loads"),
    [
        ("LD 0 1 2 0 5 1e-6 0", [Load(0, 0.3, resistance_ohm=5, inductance_h=1e-6)]),
        (
            "LD 1 2 1 2 0 1e-6 2e-11",
            [Load(1, at, inductance_h=1e-6, capacitance_f=2e-11, parallel=True) for at in (0.125, 0.375)],
        ),
        ("LD 2 1 2 3 4", [DistributedLoad(0, 0.2, 0.6, resistance_ohm_per_m=4)]),
        (
            "LD 3 2 0 0 0 1e-7 1e-9",
            [DistributedLoad(1, inductance_h_per_m=1e-7, capacitance_f_per_m=1e-9, parallel=True)],
        ),
        ("LD 4 0 9 9 50 -30", [Load(1, 0.875, resistance_ohm=50, reactance_ohm=-30)]),
        ("LD 5 0 0 0 5.8e7 1", [DistributedLoad(wire, conductivity_s_per_m=5.8e7) for wire in (0, 1)]),
        (
            "LD 5 0 5 6 1e6",
            [DistributedLoad(*span, conductivity_s_per_m=1e6) for span in ((0, 0.8, 1), (1, 0, 0.25))],
        ),
        ("LD 0 1 1 1 0 0 0", []),
        ("LD -1\nLD 4 1 1 1 50\nPT -1\nLD 4 1 1 1 7", [Load(0, 0.1, resistance_ohm=r) for r in (50, 7)]),
    ],
)
def test_loads(card, loads):
    assert list(deck(card, TWO_WIRES).model.loads) == loads


# The wires that get the first wire's load follow from the "symmetric cell" that nec2c 1.3 prints.
@pytest.mark.parametrize(
    ("cards", "ground", "loaded"),
    [
        ("GX 1 110", 0, [0, 1, 2, 3]),
        ("GR 1 3\nGS 0 0 2\nGM 0 0 20 0 0 0 0 9 1", 0, [0, 1, 2]),
        ("GR 1 2\nGX 2 001", 0, [0, 2]),
        ("GX 1 011\nGM 0 0 0 0 30 0 0 9", 1, [0, 2]),
        ("GR 1 3\nGM 0 0 20 0 0 0 0 9", 1, [0]),
        ("GR 1 3\nGM 0 0 0 0 0 0 0 0 2", 0, [0]),
        ("GR 1 3\nGM 3 1 0 0 0 0 0 9", 0, [0]),
        (f"GR 1 3\n{WIRE}", 0, [0]),
        ("GR 1 3\nGX 0 0", 0, [0]),
    ],
)
def test_every_symmetric_section_gets_the_loads_of_the_first(cards, ground, loaded):
    found = deck("GN 1\n" * ground + "LD 4 0 1 1 50", f"{SLOPE}\n{cards}", f"GE {ground}", "EX 0 1 1 0 1")
    assert found.model.loads == tuple(Load(wire, 0.5, resistance_ohm=50) for wire in loaded)
    assert ("symmetric sections" in " ".join(found.warnings)) == (len(loaded) > 1)


@pytest.mark.parametrize(("card", "count", "warnings"), [("LD 4 2 1 1 50", 0, 1), ("LD 4 0 0 0 50", 2, 0)])
def test_a_load_on_a_later_section_is_not_added_to_the_first_sections(card, count, warnings):
    found = deck(card, f"{SLOPE}\nGR 1 2", feed="EX 0 1 1 0 1")
    assert (len(found.model.loads), len(found.warnings)) == (count, warnings)


def test_transmission_lines():
    plain, crossed = deck("TL 1 3 2 1 50\nTL 2 4 1 1 -300 2.5 0.1 0.2 0.3 -0.4", TWO_WIRES).model.lines
    assert plain == TransmissionLine(0, 0.5, 1, 0.125, 50)
    admittances = {"from_admittance_s": 0.1 + 0.2j, "to_admittance_s": 0.3 - 0.4j}
    assert crossed == TransmissionLine(1, 0.875, 0, 0.1, 300, length_m=2.5, crossed=True, **admittances)


@pytest.mark.parametrize(
    ("end", "card", "ground"),
    [
        ("GE", "", False),
        ("GE 1", "GN -1", False),
        ("GE 1", "GN 1", True),
        ("GE -1", "GN 2 0 0 0 13 0.005", Earth(13, 0.005)),
        ("GE 0", "GN 0 0 0 0 5 0.001", Earth(5, 0.001)),
        ("GE 1", "GN 0 16 0 0 5 0.001 10 0.002", Earth(5, 0.001, radials=True)),
    ],
)
def test_grounds(end, card, ground):
    assert deck(card, end=end).model.ground == ground


@pytest.mark.parametrize(
    ("cards", "mhz"),
    [
        ("", []),
        ("FR 0 0 0 0 7.1", [7.1]),
        ("FR 0 3 0 0 7 0.1 7.2", [7, 7.1, 7.2]),
        ("FR 1 3 0 0 3.5 2", [3.5, 7, 14]),
        ("FR 0 1 0 0 14\nXQ\nFR 0 2 0 0 7 7\nXQ", [14, 7]),
    ],
)
def test_frequencies(cards, mhz):
    assert deck(cards).frequencies_hz == pytest.approx([1e6 * value for value in mhz])


def test_output_requests_change_nothing():
    found = deck("PT -1\nPQ 0\nCP 1 1 1 2\nZO 50\nNE 0 1 1 1 0 0 2\nNH 0 1 1 1\nRP 0 19 37 1000 0 0 5 10\nXQ")
    assert (found.model, found.warnings, found.assumptions) == (deck().model, (), ())


@pytest.mark.parametrize(
    ("cards", "kind", "said"),
    [
        ("EK", "assumptions", "EK card on line 4"),
        ("EN\nGN 1", "assumptions", "ends at the EN card on line 4"),
        ("GN 0 0 0 0 13 0.005", "assumptions", "reflection-coefficient"),
        ("GN 0 16 0 0 5 0.001 10 0.002", "warnings", "does not use their number"),
        ("GN -1\nGN 1", "warnings", "the last one is used, on line 5"),
        ("RP 0 1 1\nGN 1", "warnings", "GN card on line 5 comes after the RP card"),
        ("LD  0    1    1    1          50", "warnings", "Line 4 is read in NEC-2's fixed columns"),
    ],
)
def test_what_is_not_used_or_could_be_read_otherwise_is_said(cards, kind, said):
    assert said in " ".join(getattr(deck(cards), kind))


CLEAN = """CM A loaded dipole
CE
GW 1 11 -0.25 -10.125 8 -0.25 10.125 8 0.001
GS 0 0 0.5
GE 1
GN 2 0 0 0 13 0.005
LD 0 1 3 3 0 1.5E-6
EX 0 1 6 0 1 0
FR 0 1 0 0 14.2
EN
"""
FIXED_COLUMNS = """CM A loaded dipole
CE
GW  1   11-0.2500000-10.1250008.00000000-0.250000010.12500008.000000000.00100000
GS               0.5
GE  1
GN  2                      13.     0.005
LD       1    3    3              1.5E-6
EX       1    6     1.
FR       1          14.2
EN
"""


def cards_only(change):
    head, cards = CLEAN.split("CE\n")
    return f"{head}CE\n{change(cards)}"


FORMS = {
    "fixed columns": FIXED_COLUMNS,
    "EZNEC's commas": cards_only(lambda text: re.sub(r"(?<=\d) ", ",", text)),
    "no space after the name": cards_only(lambda text: re.sub(r"(?m)^(..) ", r"\1", text)),
    "commas between groups": CLEAN.replace("GW 1 11 -0.25 -10.125 8", "GW 1,11, -0.25,-10.125,8,"),
    "lower case": cards_only(str.lower),
    "indented": cards_only(lambda text: text.replace("\n", "\n  ")),
    "4nec2's comments": cards_only(lambda text: "' wires\n" + text.replace("\n", "\t' 2 m, or 3\n")),
    "comments that touch a number": CLEAN.replace("0.001\n", "0.001'boom\n"),
    "quoted cells": cards_only(lambda text: re.sub(r"\S+", r'"\g<0>"', text).replace(" ", ";")),
    "other comments": cards_only(lambda text: "#1 wire\n" + text.replace("\n", " ! 5\nCE\n", 1)),
    "Fortran's exponents": CLEAN.replace("1.5E-6", "1.5D-06"),
    "whole numbers with points": CLEAN.replace("GW 1 11", "GW 1. 11.0"),
    "decimal commas": CLEAN.replace(".", ","),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_deck_reads_the_same_however_it_is_typed(form):
    found = read(FORMS[form])
    assert found.model.wires == (Wire((-0.125, -5.0625, 4), (-0.125, 5.0625, 4), 0.0005, segments=11),)
    assert found.model.feeds == (Feed(0, 0.5),)
    assert found.model.loads == (Load(0, 2.5 / 11, inductance_h=1.5e-6),)
    assert (found.model.ground, found.frequencies_hz) == (Earth(13, 0.005), (14.2e6,))
    assert found.comments == ("A loaded dipole",)
    assert is_deck(UserFile("saved.txt", FORMS[form].encode()))


def test_a_long_number_is_not_cut_at_a_column():
    assert deck("FR  0    1    0    0     14.1234567").frequencies_hz == (14.1234567e6,)


@pytest.mark.parametrize(
    ("card", "said"),
    [
        ("SY len=5.1", "SY card describes a 4nec2 symbol"),
        ("GC 0 0 1 0.001 0.002", "GC card describes a tapered wire"),
        ("SP 0 0 1 1 1 0 0 1", "SP card describes a surface patch"),
        ("QQ 1 2", "“QQ 1 2” is not a NEC-2 card"),
        ("Geometry of the boom", "start the line with CM"),
        ("GW 2 5 1 -5 8 1 5 8", "has 8 of its 9 numbers"),
        ("GW 2 5 1 -5 8 1 5 8 #12", "“#12” as its field 9"),
        ("GW 2 5 1 -5 8 1 5 8 1 mm", "“mm” as its field 10"),
        ('GW 2 5 1 -5 8 1 5 8 0.04"', '“0.04"” as its field 9'),
        ("GM 0 0 0 0 0 10' 0 30'", "“10'” as its field 6"),
        ("GW 2 5 1 -len 8 1 len 8 0.001", "“-len” as its field 4"),
        ("GW 2 5 1 -5 8 1 5 8 nan", "not a number"),
        ("GW 2 5 1 -5 8 1 5 1e999 0.001", "too large"),
        ("GW,2,5,1,,8,1,5,8,0.001", "nothing in its field 4"),
        ("GW 2 5 1 -5 8 1 5 8 0.001 0", "has 10 numbers"),
        ("GW 2 5 1 -5 8 1 5 8 0", "wire radius of 0"),
        ("GW 2 0 1 -5 8 1 5 8 0.001", "has 0 segments"),
        ("GW 2 5 1 5 8 1 5 8 0.001", "no length"),
        ("GA 2 9 1 0 400 0.001", "more than 360°"),
        ("GH 2 9 0 1 1 1 1 1 0.001", "spacing or a length of 0"),
        ("GH 2 9 1 1 1 1 1 2 0.001", "NEC-2 would ignore"),
        ("GS 0.3048", "first 2 fields are whole numbers"),
        ("GS 1", "scale factor of 0"),
        ("GS 1 0 2", "not a range"),
        ("GM 0 0 0 0 0 1 0 0 7", "no wire before it has that tag"),
        ("GM 0 0 0 0 0 1 0 0 001.002", "A range of tags"),
        ("GM 0 -1", "-1 copies"),
        ("GR 1 0", "0 times"),
        ("GX 1 010", "plane y = 0, but the wire from line 1"),
        ("GX 1 100", "plane x = 0"),
        ("GX 1 2", "three digits"),
        ("GM 1 2000000000 0 0 0 1", "at most 10000"),
        ("GR 1 2001", "10005 segments"),
        ("GH 2 1e12 1 1 1 1 1 1 0.001", "at most 10000"),
        (FEED, "comes before the geometry has ended"),
    ],
)
def test_a_bad_geometry_card_is_refused_with_its_line(card, said):
    with pytest.raises(HandbookError, match=rf"a\.nec, line 2: .*{re.escape(said)}"):
        deck(geometry=f"{WIRE}\n{card}")


@pytest.mark.parametrize(
    ("cards", "said"),
    [
        ("NT 1 1 1 2 0 0 0 1", "NT card describes a two-port network"),
        ("GD 0 0 0 0 10 0.003 10 3", "GD card describes a second ground medium"),
        ("NX", "NX card describes the start of another structure"),
        ("EX 1 1 1 0 90", "type 1, an incident plane wave"),
        ("EX 6 1 1 0 1", "4nec2's current source"),
        ("EX 0 1 6 0 1", "segment 6 of tag 1. Give a segment from 1 to 5"),
        ("EX 0 1 0 0 1", "segment 0"),
        ("EX 0 2 1 0 1", "no wire has that tag"),
        ("EX 0 1 50% 0 1", "“50%”"),
        ("EX 0 0 3 0 1", "second source on one segment"),
        ("LD 7 1 0 0 4.5 0.002", "4nec2's insulated wire"),
        ("LD 0 1 4 2 50", "back to 2"),
        ("LD 0 1 4 9 50", "segment 9"),
        ("LD 0 1 1 1 -50", "cannot be used"),
        ("LD 5 0 0 0 0", "only values of 0"),
        ("LD 5 0 0 0 1e6 200", "permeability of 200"),
        ("LD 0 1 1 1 50\nLD -1", "does not cancel the LD cards"),
        ("TL 1 1 1 5 50\nTL 0 -1", "does not cancel the TL cards"),
        ("TL 1 1 1 5 0", "cannot be used"),
        ("TL 1 1 1 5 50 5'6\"", "which is not a number"),
        ("GN 3 0 0 0 13 0.005", "MININEC"),
        ("GN 2", "has 1 of its 6 numbers"),
        ("GN 2 0 0 0 13 -0.005", "cannot be used"),
        ("GN 2 0 0 0 13 0.005 80 4 10 3", "second ground medium"),
        ("FR 0 1 0 0 14,2", "“14,2”, which could be one number or two"),
        ("FR 0 1 0 0 7100000", "in MHz"),
        ("FR 0 9 0 0 7 -1", "in MHz"),
        ("FR 1 9999 0 0 7 10", "in MHz"),
        ("FR 2 1 0 0 7", "type 2"),
        ("FR 0 1e9 0 0 7 1", "1000000000 frequencies"),
        (SLOPE, "comes after the GE card on line 2"),
        ("FR 0 1 0 0 7\nEX 0 1 1 0 1", "separated from the EX card on line 3"),
        ("GN 1\nXQ\nGN -1", "separated from the GN card on line 4"),
    ],
)
def test_a_bad_control_card_is_refused_with_its_line(cards, said):
    with pytest.raises(HandbookError, match=rf"line {4 + cards.count(chr(10))}: .*{re.escape(said)}"):
        deck(cards)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"{WIRE}\nGE 0\n{FEED}", "line 3: the deck has no EN card"),
        (f"{WIRE}\nEN", "no GE card"),
        ("GE 0\nEN", "has no wire"),
        (f"GS 0 0 2\n{WIRE}\nGE\n{FEED}\nEN", "line 1: the GS card comes before any wire"),
        (f"{WIRE}\nGE 0\nEN", "no EX card"),
        (f"{WIRE}\nGE 1\n{FEED}\nEN", "line 2: the GE card says that there is a ground"),
        (
            f"{WIRE}\nGE 0\n{FEED}\nXQ\nGN 1\nXQ\nEN",
            "line 5: the GN card changes the antenna between two runs",
        ),
        (f"GW 1 5 0 0 0 0 0 5 .01\nGE 0\nGN 1\n{FEED}\nEN", "does not join wires to the ground"),
        (f"GW 1 5 0 0 -1 0 0 5 .01\nGE 1\nGN 1\n{FEED}\nEN", "line 1: this wire goes down to z = -1 m"),
        (
            f"{WIRE}\n" + "GM 0 9\n" * 20 + f"GE\n{FEED}\nEN",
            "line 5: the GM card brings the antenna to 50000",
        ),
        (f"{WIRE}\n" + "GS 0 0 1e30\n" * 20 + f"GE\n{FEED}\nEN", "line 1: the GW card"),
        ("CM\n" * 100_001, "at most 100000 lines"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_deck_that_is_incomplete_or_contradicts_itself_is_refused(text, said):
    with pytest.raises(HandbookError, match=re.escape(said)):
        read(text)


def test_another_programs_model_is_refused_by_name():
    with pytest.raises(HandbookError, match="MMANA-GAL's own format"):
        read("Dipole\n*\n7.05\n", "dipole.MAA")


def test_a_table_is_no_deck():
    assert not is_deck(UserFile("gains.csv", b"Band,Gain\nGA 1,3\nGE-Fanuc,2\n"))


def test_a_deck_displays_its_size_and_its_warnings_as_text():
    found = read(f"{WIRE}\nGE 1\n{FEED}\nXQ\nGN 1\nEN", "<b>.nec")
    assert repr(found) == "Deck('<b>.nec', 5 segments, perfect conductor)"
    assert "&lt;b&gt;.nec" in found._repr_html_()
    assert "Warning" in found._repr_html_()
