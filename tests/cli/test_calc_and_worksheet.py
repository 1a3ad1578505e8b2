import json
import sys
from html import unescape

import pytest

from handbook_core.calculators import calculator_names
from handbook_core.cli import main
from handbook_core.exercises import chapter_names, problems
from tests.command import saved_html


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["rf-handbook", *arguments])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return command


def test_calc_lists_calculators_and_inputs(run):
    status, out, _ = run("calc", "--json")
    assert status == 0 and [each["name"] for each in json.loads(out)["calculators"]] == calculator_names()
    assert "from 10 mW to 1 kW" in run("calc", "k49-field", "--inputs")[1]


def test_calc_gives_the_answer_its_working_and_its_clause(run):
    status, out, _ = run("calc", "k49-field", "erp=8W", "distance=50 cm")
    assert status == 0
    assert out.index("39.6 V/m") < out.index("7 × √8 / 0.5") < out.index("K.49 (12/2005), § 6")


def test_calc_writes_json_a_figure_and_a_report(run, tmp_path):
    _, out, _ = run("calc", "k49-field", "--preset=2", "--json", "--figure=f.png", "--report=r.html")
    assert json.loads(out)["answers"][0]["value"] == pytest.approx(7 * 20**0.5 / 10)
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
    assert "3.13 V/m" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["k49-feild"], "Did you mean k49-field?"),
        (["k49-field", "power=2W"], "use erp, distance, loss"),
        (["k49-field", "erp=2MHz"], "not a unit for this value"),
        (["k49-field", "erp=-1"], "from 10 mW to 1 kW"),
        (["k49-field", "erp=8", "W"], "Quote a value"),
        (["k49-field", "erp=1", "erp=2"], "given twice"),
        (["k49-field", "--preset=99"], "no preset 99"),
        (["k49-field", "--report=trace.csv"], "ends in .html"),
        (["k49-field", "--figure=absent/f.png"], "Cannot write"),
    ],
)
def test_bad_input_gets_its_cause_and_status_2(run, arguments, message):
    status, out, err = run("calc", *arguments)
    assert (status, out) == (2, "")
    assert message in err and "Traceback" not in err


def test_a_worksheet_has_the_questions_and_only_its_key_the_answers(run, tmp_path):
    assert run("worksheet", "--seed=3", "--seed=4", "--chapter=k49_field")[0] == 0
    sheet, key, other = (
        unescape(saved_html(tmp_path / f"worksheet-{name}.html")) for name in ("3", "3-key", "4")
    )
    for problem in problems("k49_field", 3):
        assert problem.question in sheet and problem.question in key
        assert f"Answer: {problem.answer_text}" in key and problem.answer_text not in sheet
    assert not all(problem.question in other for problem in problems("k49_field", 3))


def test_the_default_worksheet_is_short_and_all_gives_every_exercise(run, tmp_path):
    assert run("worksheet", "--seed=1")[0] == run("worksheet", "--seed=2", "--all")[0] == 0
    short, whole = ((tmp_path / f"worksheet-{seed}.html").read_text(encoding="utf-8") for seed in (1, 2))
    assert short.count("<section>") == 10
    assert whole.count("<section>") == sum(len(problems(name)) for name in chapter_names())
    assert run("worksheet", "--seed=3", "--all", "--chapter=primer")[0] == 2


def test_a_worksheet_never_replaces_an_edited_one(run, tmp_path):
    (tmp_path / "worksheet-3-key.html").write_text("my notes")
    status, _, err = run("worksheet", "--seed=3", "--chapter=primer")
    assert status == 2 and "already holds something else" in err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("worksheet-3-key.html", "my notes")
    ]
