"""The same reading, through the API, the calculators and the commands, gets one verdict and one margin."""

from collections import Counter
from functools import partial
from random import Random

import pytest

from handbook_core import f1191, readers, rules, sm329, sm1879
from handbook_core.assess import check_emissions, limit_names
from handbook_core.basics import Coverage, Requirement
from handbook_core.calculators import get_calculator
from tests.command import run

DRAWS = 24
STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}
TRANSMITTERS = [
    ("A", "general", 5, 150e6, 16e3),
    ("A", "amateur", 100, 14.2e6, 2.7e3),
    ("B", "land-mobile", 25, 460e6, 11e3),
    ("B", "fixed-terminal", 1, 7.5e9, 250e3),
    ("C", "fm-broadcast", 100, 98e6, 180e3),
    ("C", "aeronautical-telemetry", 10, 1.5e9, 1e6),
    ("D", "maritime-mobile", 25, 156.8e6, 16e3),
]


def named(name):
    if name.startswith("category-z"):
        return Requirement.of(sm329.category_z_limit(name[-1].upper()))
    return sm1879.requirement(name)


def draw(rng, requirement):
    """A frequency in a segment or on its edge, and a level within 25 dB of the limit there."""
    while True:
        segment = rng.choice([s for s in requirement.line.segments if s.coverage is Coverage.LIMITED])
        hz = round(rng.choice([segment.start_hz, *[rng.uniform(segment.start_hz, segment.stop_hz)] * 3]))
        limit = requirement.at(hz)
        if limit.level is not None:
            return (
                hz,
                max(round(limit.level + rng.uniform(-25, 25), 1), -20 if limit.level > 0 else -150),
                limit,
            )


def peak_list(folder, hz, level, unit):
    path = folder / "peaks.csv"
    path.write_text(f"Frequency (Hz),Level ({unit})\n{hz},{level}\n", encoding="utf-8")
    return path


def of_result(result):
    return result.verdict, next(a.value for a in result.answers if a.label in ("Margin", "Worst margin"))


def of_command(*arguments):
    status, out, error = run(*arguments, "--json")
    assert out and status == STATUS[out["verdict"]], error
    return out["verdict"], out["worst_margin_db"] if "emissions" in out else out["answers"][1]["value"]


def assert_agree(decision, routes, reading):
    for route, (verdict, margin_db) in routes.items():
        assert (verdict, margin_db) == (decision.verdict, pytest.approx(decision.margin_db)), (route, reading)


@pytest.mark.parametrize("name", [name for name in limit_names() if name not in rules.rule_names()])
def test_every_named_rule(name, tmp_path):
    rng, requirement, seen = Random(name), named(name), Counter()
    for _ in range(DRAWS):
        hz, level, limit = draw(rng, requirement)
        level, detector = min(level, 100), rng.choice(["peak", "quasi-peak", "quasi-peak", "average"])
        own_m = limit.segment.distance_m
        distance_m = own_m and rng.choice([own_m, 1, 3, 10, 30, 50])
        law = own_m and rng.choice([None, None, 25])
        decision = requirement.judge(hz, level, detector=detector, distance_m=distance_m, db_per_decade=law)
        seen[decision.verdict] += 1

        path = peak_list(tmp_path, hz, level, limit.segment.unit)
        given = {"detector": detector, "distance": distance_m, "db_per_decade": law}
        given = {key: value for key, value in given.items() if value}
        options = [word for key, value in given.items() for word in (f"--{key.replace('_', '-')}", value)]
        page = get_calculator("check-emissions").run(
            traces=path, limit=name, discrete=True, frequency_unit="Hz", **given
        )
        routes = {
            "emissions": of_command("emissions", path, "--limit", name, "--discrete", *options),
            "check-emissions": of_result(page),
        }
        if name in sm1879.limit_line_names():
            judged = sm1879.judge_reading(
                sm1879.limit_line(name),
                hz,
                level,
                detector,
                distance_m,
                db_per_decade=law,
                trust_law=bool(law),
            )
            typed = {"rule": name, "frequency": hz, "level": level, "detector": detector}
            typed |= {"distance": distance_m} if distance_m else {}
            typed |= {"slope": law, "measured": "yes"} if law else {}
            routes["judge_reading"] = judged.verdict, judged.margin_db
            routes["sm1879-rule"] = of_result(get_calculator("sm1879-rule").run(**typed))
            routes["calc"] = of_command("calc", "sm1879-rule", *(f"{k}={v}" for k, v in typed.items()))
        assert_agree(decision, routes, (hz, level, given))
    assert len(seen) > 1


# For each of today's rules, by the start of its name: the power, the carrier and the bandwidth.
RADIOS = {
    "fcc-97.307-before": (100, 14.2e6, 2.7e3),
    "fcc-97": (5, 146.52e6, 16e3),
    "fcc-9": (10, 462.6e6, 20e3),
    "fcc-73": (1000, 98e6, None),
    "fcc-101": (1, 6.2e9, 30e6),
    "fcc-15.24": (None, 915e6, None),
    "fcc-15.231": (None, 433.92e6, None),
    "en-300-220": (None, 868.3e6, 125e3),
    "en-300-328": (None, 2437e6, 20e6),
    "3gpp": (None, 1842e6, 20e6),
    "": (None, None, None),
}
RULE_DRAWS = 8


@pytest.mark.parametrize("name", rules.rule_names())
def test_every_one_of_todays_rules(name, tmp_path):
    radio = next(values for start, values in RADIOS.items() if name.startswith(start))
    arguments = dict(zip(("power_w", "carrier_hz", "bandwidth_hz"), radio, strict=True))
    arguments = {
        key: value for key, value in arguments.items() if value and key in rules.rule_named(name).takes
    }
    rng, requirement, seen = Random(name), rules.requirement(name, **arguments), Counter()
    while seen.total() < RULE_DRAWS or len(seen) < 2:
        assert seen.total() < 4 * RULE_DRAWS
        hz, _, limit = draw(rng, requirement)
        level, unit = round(limit.level + rng.uniform(-25, 25), 1), limit.segment.unit
        detector, own_m = (
            rng.choice(["peak", "peak", "quasi-peak", "rms", "average"]),
            limit.segment.distance_m,
        )
        distance_m = own_m and rng.choice([own_m, own_m, 1, 3, 10, 50])
        if "power_w" in arguments:
            # A lone peak with nearly all the power would be taken for a mistyped carrier.
            level = min(level, 23)
        path = peak_list(tmp_path, hz, level, unit)
        if unit == "dBc":
            # A list gives a level under the carrier as two powers.
            level = -abs(level)
            rows = sorted([(hz, 20 + level), (round(arguments["carrier_hz"]), 20)])
            path = peak_list(tmp_path, "{},{}\n{}".format(*rows[0], rows[1][0]), rows[1][1], "dBm")
        decision = requirement.judge(hz, level, detector, distance_m, unit=unit, discrete=True)
        seen[decision.verdict] += 1
        given = {key.partition("_")[0]: value for key, value in arguments.items()}
        given |= {"detector": detector, "start": 1e3} | ({"distance": distance_m} if distance_m else {})
        options = [word for key, value in given.items() for word in (f"--{key}", value)]
        page = get_calculator("check-emissions").run(traces=path, limit=name, discrete=True, **given)
        routes = {
            "emissions": of_command("emissions", path, "--limit", name, "--discrete", *options),
            "check-emissions": of_result(page),
        }
        assert_agree(decision, routes, (hz, level, given))
        assert decision.scope in page.scope and requirement.basis in page.summary
        assert requirement.basis in str(decision)


@pytest.mark.parametrize(
    ("fields", "more"),
    [
        *((fields, {}) for fields in TRANSMITTERS),
        (("B", "fixed", 10, 3.5e9, 10e6), {"edition": "SM.329-13", "equipment": "wireless-access"}),
    ],
    ids=lambda each: "-".join(list(each)[:2]),
)
def test_a_transmitter_and_its_mask(fields, more, tmp_path):
    transmitter = sm329.Transmitter(*fields, **more)
    rng, requirement, seen = Random(str(fields)), sm329.requirement(transmitter), Counter()
    keys = ("category", "service", "power", "carrier", "bandwidth")
    # One reading is a part of the range, which a check must be asked to judge alone.
    given = dict(zip(keys, fields, strict=True)) | {"start": 1e3} | more
    options = [word for key, value in given.items() for word in (f"--{key}", value)]
    for _ in range(DRAWS):
        hz, level, _ = draw(rng, requirement)
        detector = rng.choice(["peak", "rms", "average"])
        decision = requirement.judge(hz, level, detector=detector, discrete=True)
        seen[decision.verdict] += 1
        path = peak_list(tmp_path, hz, level, "dBm")
        page = get_calculator("check-emissions").run(traces=path, discrete=True, detector=detector, **given)
        routes = {
            "emissions": of_command("emissions", path, *options, "--discrete", "--detector", detector),
            "check-emissions": of_result(page),
        }
        check = partial(
            check_emissions, readers.read_traces(path, detector=detector), discrete=True, start_hz=0
        )
        for limit in (transmitter, requirement, sm329.spurious_mask(transmitter)):
            routes[type(limit).__name__] = check(limit).verdict, check(limit).worst_margin_db
        assert_agree(decision, routes, (hz, level, detector))
    assert {"pass", "fail"} <= set(seen)


def test_a_radio_relay_under_f1191(tmp_path):
    link = sm329.Transmitter("B", "fixed", 1, 7.5e9, 28e6, 28e6)
    rng, requirement = Random(1191), f1191.requirement(link)
    for _ in range(DRAWS):
        hz, level, _ = draw(rng, requirement)
        check = check_emissions(
            peak_list(tmp_path, hz, level, "dBm"), f1191.spurious_mask(link), discrete=True, start_hz=0
        )
        assert_agree(requirement.judge(hz, level), {"mask": (check.verdict, check.worst_margin_db)}, hz)


def test_the_countries_calculator_gives_each_rules_own_verdict():
    rng = Random(5)
    names = {"United States": "us-in-house", "Germany": "germany", "Korea": "korea-class-b-indoor"}
    for _ in range(DRAWS):
        hz, level, metres = rng.uniform(2e6, 80e6), rng.uniform(10, 70), rng.choice([3, 10, 30])
        result = get_calculator("sm1879-countries").run(frequency=hz, field=level, distance=metres)
        shown = {answer.label: answer.value for answer in result.answers}
        for country, name in names.items():
            assert shown[country] == sm1879.requirement(name).judge(hz, level, "quasi-peak", metres).verdict
