"""SM.329-13's range, boundary and new rows, beside those of SM.329-8."""

from dataclasses import replace

import pytest
from pytest import approx

from handbook_core import HandbookError, sm329
from handbook_core.sm329 import Transmitter

LATEST = "SM.329-13"


@pytest.mark.parametrize(
    ("carrier_hz", "earlier_hz", "later_hz"),
    [(300e6, 3e9, 3e9), (301e6, 1505e6, 3e9), (433.92e6, 2169.6e6, 3e9), (601e6, 3005e6, 3005e6)],
)
def test_the_range(carrier_hz, earlier_hz, later_hz):
    radio = Transmitter("A", "general", 1, carrier_hz)
    tops = [sm329.requirement(each).range_hz[1] for each in (radio, replace(radio, edition=LATEST))]
    assert tops == approx([earlier_hz, later_hz])


@pytest.mark.parametrize(
    ("fields", "earlier_hz", "later_hz"),
    [
        (("fixed", 100, 10e6, 3e3), 10e3, 200e3),
        (("fixed", 50, 10e6, 3e3), 10e3, 75e3),
        (("fixed", 50, 10e6, 32e3), 80e3, 80e3),
        (("fixed", 51, 10e6, 79e3), 197.5e3, 200e3),
        (("fixed", 51, 10e6, 82e3), 205e3, 205e3),
        (("fixed", 100, 1.5e6, 3e3), 10e3, 50e3),
        (("fixed", 100, 100e3, 30e3), 55e3, 65e3),
        (("fixed", 100, 31e6, 3e3), 62.5e3, 62.5e3),
        (("general", 100, 10e6, 3e3), 10e3, 10e3),
        (("general", 1, 18e9, 50e3), 250e3, 1.25e6),
        (("vsat", 1, 6.2e9, 600e6), 1150e6, 1400e6),
        (("vsat", 1, 14.2e9, 600e6), 1150e6, 1400e6),
    ],
)
def test_the_boundary(fields, earlier_hz, later_hz):
    offsets = [Transmitter("A", *fields, edition=name).spurious_offset_hz for name in ("SM.329-8", LATEST)]
    assert offsets == approx([earlier_hz, later_hz])


def test_the_new_rows():
    station = Transmitter("B", "fixed", 10, 3.5e9, 10e6)
    later = sm329.requirement(replace(station, edition=LATEST, equipment="wireless-access"))
    assert sm329.requirement(station).at(7e9).level == -50
    assert [later.at(hz).level for hz in (1e9 - 1, 1e9, 7e9)] == [-36, -30, -30]
    for watts, level_dbm in ((150e3, 81.761 - 100), (151e3, 81.790 - 90), (1e3, -30)):
        radar = Transmitter(
            "B", "radiodetermination", watts, 5.6e9, edition=LATEST, equipment="weather-radar"
        )
        assert sm329.requirement(radar).at(11.2e9).level == approx(level_dbm, abs=0.001)
    device = Transmitter("B", "short-range", 0.01, 868e6, 25e3, edition=LATEST)
    assert sm329.requirement(device).at(800e6).level == -54


def test_a_pass_says_what_it_rests_on():
    def scope(category, service, edition=LATEST):
        radio = Transmitter(category, service, 10, 450e6, 11e3, edition=edition)
        return sm329.requirement(radio).judge(900e6, -60).scope

    assert "one second-hand source" in scope("B", "land-mobile")
    assert scope("A", "general") == scope("B", "land-mobile", "SM.329-8") == ""


def test_steps_that_were_not_seen_cannot_pass():
    link = Transmitter("B", "fixed", 1, 7.5e9, 250e3, 250e3)
    verdicts = [
        sm329.requirement(each).judge(7.501e9, -90).verdict for each in (link, replace(link, edition=LATEST))
    ]
    assert verdicts == ["pass", "inconclusive"]


@pytest.mark.parametrize(
    ("fields", "more", "argument"),
    [
        (("D", "general", 1, 1e9), {"edition": LATEST}, "edition"),
        (("B", "short-range", 0.01, 13.56e6), {"edition": LATEST}, "edition"),
        (("A", "general", 1, 1e9), {"edition": "SM.329-12"}, "edition"),
        (("B", "fixed", 1, 3.5e9), {"equipment": "wireless-access"}, "equipment"),
        (("B", "fixed", 1, 7e9), {"equipment": "wireless-access", "edition": LATEST}, "equipment"),
    ],
)
def test_what_was_not_seen_is_refused(fields, more, argument):
    with pytest.raises(HandbookError) as error:
        Transmitter(*fields, **more)
    assert error.value.argument == argument
