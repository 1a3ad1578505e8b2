"""What "Show as Python" does with mixed inputs and users' files. test_calculators.py runs it at presets."""

import ast
import random
import re
from dataclasses import replace

import pytest

from handbook_core import HandbookError, assess
from handbook_core.basics import UserFile, Verdict
from handbook_core.calculators import Choice, Number, Snippet, Toggle, calculator_names, get_calculator
from handbook_core.views.live import LiveCalculator
from tests import command
from tests.snippets import assert_public, assert_same_answer, assert_tidy, checked_code, run

ODD_TEXT = "a\"b'c\\ $power, {x} (, ) x=$?y #\n\u2028\"); print('ran')"
ODD_NAME = 'it\'s "$power", ) {x} #.csv'
RADIO = {"power": 5, "bandwidth": 16e3}
SITE, PATTERN = assess.sample_site()
MIXTURES = 6


def mixture(calculator, chance):
    """Any choices, and numbers near enough to their defaults that most mixtures make sense."""
    given = {}
    for item in calculator.inputs:
        if isinstance(item, Choice) and chance.random() < 0.7:
            given[item.key] = chance.choice(list(item.options))
        elif isinstance(item, Toggle):
            given[item.key] = chance.random() < 0.5
        elif isinstance(item, Number) and (item.default is not None or chance.random() < 0.25):
            middle = 0.5 if item.default is None else item.position(item.default)
            given[item.key] = item.value_at(middle + chance.uniform(-0.15, 0.15))
    unused = {item.key for item in calculator.unused_inputs(calculator.read(given)[0])}
    return {key: value for key, value in given.items() if key not in unused}


@pytest.mark.parametrize("name", calculator_names())
def test_seeded_mixtures_of_inputs(name):
    calculator, chance = get_calculator(name), random.Random(name)
    assert calculator.python, "Declare its Show as Python: see book/architecture.md."
    wanted = 0 if calculator.slow else MIXTURES
    for _ in range(20 * wanted):
        given = mixture(calculator, chance)
        try:
            result = calculator.run(**given)
        except HandbookError:
            continue
        checked_code(calculator, given, result)
        if not (wanted := wanted - 1):
            break
    assert not wanted


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a file of each kind in it."""
    monkeypatch.chdir(tmp_path)
    files = [
        UserFile(ODD_NAME, assess.sample_trace("wide").data),
        UserFile("carrier.csv", assess.sample_trace("carrier").data),
        UserFile("pad.csv", assess.sample_attenuator().data),
        UserFile("pads.csv", b"Frequency (MHz),Short (dB),Long (dB)\n0,38,43\n2000,38,43\n"),
        UserFile("amplifier.csv", b"Frequency (MHz),Gain (dB)\n0,7\n2000,7\n"),
        UserFile("line.csv", b"Frequency (MHz),Limit (dBm)\n200,-20\n1000,-20\n"),
        UserFile("dbc.csv", b"Frequency (MHz),Limit (dBc)\n200,-60\n1000,-60\n"),
        UserFile(
            "ambient.csv", re.sub(rb"(?m)^([\d.e+]+),-?[\d.]+", rb"\1,-95", assess.sample_trace("wide").data)
        ),
        UserFile("survey.csv", assess.sample_survey("log").data),
        UserFile("bare.csv", b"Place,Reading\nRoof,12\nStreet,2\n"),
        UserFile("no-points.toml", re.sub(rb"\[\[point\]\]\n(\w.*\n)*", b"", SITE.data)),
        SITE,
        PATTERN,
    ]
    for file in files:
        (tmp_path / file.name).write_bytes(file.data)
    return tmp_path


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("check-emissions", {"traces": ODD_NAME, "corrections": "pad.csv", **RADIO}),
        ("check-emissions", {"traces": ODD_NAME, "offset": 47, "gains": "amplifier.csv", **RADIO}),
        (
            "check-emissions",
            {"traces": ODD_NAME, "corrections": ["pads.csv", "pad.csv"], "table": "Long", **RADIO},
        ),
        ("check-emissions", {"traces": ODD_NAME, "offset": 40, "ambient": "ambient.csv", **RADIO}),
        ("check-emissions", {"traces": [ODD_NAME, "carrier.csv"], "limit": "own", "limit_file": "line.csv"}),
        ("check-emissions", {"traces": ODD_NAME, "limit": "own", "limit_file": "dbc.csv"}),
        ("check-emissions", {"limit": "own", "limit_file": "dbc.csv"}),
        ("check-occupied-bandwidth", {"traces": "carrier.csv", "trim": 30}),
        ("check-survey", {"files": "survey.csv", "uncertainty": 6}),
        ("check-survey", {"files": "bare.csv", "unit": "V/m", "band": "100kHz-6GHz"}),
        ("check-site", {"files": [PATTERN.name, SITE.name], "extra_power": 3}),
        ("check-site", {"files": ["no-points.toml", PATTERN.name]}),
        ("sm329-reading", {"repeats": "-70 -72,5 -75 " * 4, "chain": "30; 2"}),
        ("k61-several-sources", {"readings": "27 MHz; 9 V/m; 0.05 A/m\n900 MHz; 12 V/m", "change": 3}),
        ("k61-uncertainty", {"budget": f"{ODD_NAME}; 5 dB; normal"}),
        ("k61-sar", {"frequency": 900e6, "pulsed": True, "whole_body": 0.01, "limbs": 9}),
    ],
)
def test_users_files_and_text(folder, name, given):
    calculator = get_calculator(name)
    assert_tidy([checked_code(calculator, given, calculator.run(**given))], folder)


@pytest.mark.parametrize(
    ("name", "key", "file"), [("check-emissions", "traces", ODD_NAME), ("check-survey", "files", "bare.csv")]
)
def test_a_result_with_needs_gives_code_that_reads_the_file_and_judges_nothing(folder, name, key, file):
    live = LiveCalculator(name)
    live.compute({key: [UserFile.load(file)]})
    assert live.result.needs
    code = live.export("python")["text"]
    assert_public(code)
    printed = "\n".join(run(code)[0])
    assert file in printed and "Verdict" not in printed


def test_the_code_is_for_the_result_on_show_and_is_written_only_on_request():
    live, asked = LiveCalculator("k49-field"), []
    live.update({"erp": "8 W", "distance": "50 cm"})
    assert live.update({"erp": "nonsense"})["problem"]
    saved = live.export("python")
    assert saved["filename"] == "k49-field.py"
    # 7 × √8 / 0.5
    assert run(saved["text"])[0] == ["Field during a burst: 39.6 V/m"]
    live.calculator = replace(live.calculator, python=asked.append)
    assert "view" in live.update({"erp": "3 W"}) and not asked


def test_a_calculator_need_not_declare_any():
    live = LiveCalculator("k49-field")
    live.calculator = replace(live.calculator, python=None)
    assert live.export("python")["text"].startswith("# This calculator cannot")
    with pytest.raises(HandbookError, match="declares no"):
        live.calculator.as_python({})


def written(template, **values):
    code = Snippet(values, LiveCalculator("k49-field").result)
    code.add(template)
    return str(code)


@pytest.mark.parametrize(
    ("value", "text"),
    [(460e6, "460e6"), (25.0, "25"), (12.5e3, "12.5e3"), (1800.0, "1800"), (-0.5, "-0.5"), (2.5e-5, "25e-6")],
)
def test_numbers_are_readable(value, text):
    assert written("x = $value", value=value) == f"x = {text}\n"


def test_values_come_back_exactly():
    chance = random.Random(1)
    numbers = [chance.uniform(-1, 1) * 10 ** chance.randint(-15, 15) for _ in range(300)]
    values = [*numbers, ODD_TEXT, ODD_TEXT * 4, "it's", "\\", [ODD_TEXT, (1, 2)]]
    (statement,) = ast.parse(written("x = $values", values=values)).body
    assert ast.literal_eval(statement.value) == values


def test_an_optional_argument_is_left_out_when_unset_but_not_when_zero():
    code = written("dict(a=$?a, b=$?b, c=$?c, d=$?d)", a=None, b=0, c=False, d="")
    assert code == "dict(b=0)\n"


def test_the_checks_notice_wrong_code():
    calculator = get_calculator("f1191-channel")
    result, code = calculator.run(), calculator.as_python({})
    with pytest.raises(AssertionError):
        assert_same_answer(code.replace("24e6", "24.0001e6"), result)
    with pytest.raises(AssertionError):
        assert_same_answer(code, replace(result, verdict=Verdict.INCONCLUSIVE))
    for private in (
        "from handbook_core.k49.field import field_strength",
        "from handbook_core.calculators import get_calculator",
        "from handbook_core import k49\nk49.field.FIELD_FORMULA",
        "import scipy",
    ):
        with pytest.raises(AssertionError):
            assert_public(private)


def test_the_command_prints_only_code_and_keeps_a_files_path(folder):
    (folder / "lab").mkdir()
    (folder / "carrier.csv").rename(folder / "lab" / "carrier.csv")
    done = command.run("calc", "check-occupied-bandwidth", "traces=lab/carrier.csv", "--python")
    assert done.status == 0
    assert_same_answer(done.out, get_calculator("check-occupied-bandwidth").run(traces="lab/carrier.csv"))


@pytest.mark.parametrize(
    "words", [[], ["k49-field", "--inputs"], ["k49-field", "--figure=a.png"], ["k49-field", "erp=-1"]]
)
def test_the_command_refuses_what_it_would_ignore(words):
    done = command.run("calc", *words, "--python")
    assert (done.status, done.out) == (2, "")
