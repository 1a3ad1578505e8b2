"""The emissions and inspect commands, and the calculator behind the page."""

import hashlib
import json
import re
import sys

import numpy as np
import pytest

from handbook_core import HandbookError, __version__, sm329
from handbook_core.assess import check_emissions, sample_attenuator, sample_trace
from handbook_core.basics import UserFile
from handbook_core.calculators import get_calculator
from handbook_core.calculators.check._emissions_result import emissions_result
from handbook_core.cli import main
from handbook_core.readers import Trace
from handbook_core.views.live import LiveCalculator
from tests.command import saved_html
from tests.emissions.analyser import RADIO, TRANSMITTER


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name, file in {
        "bare": sample_trace(),
        "filtered": sample_trace(filtered=True),
        "pad": sample_attenuator(),
    }.items():
        (tmp_path / f"{name}.csv").write_bytes(file.data)

    def run_command(*arguments):
        monkeypatch.setattr(sys, "argv", ["rf-handbook", *arguments])
        with pytest.raises(SystemExit) as ended:
            main()
        out, error = capsys.readouterr()
        assert "Traceback" not in error
        return ended.value.code, json.loads(out) if "--json" in arguments and out else out, error

    return run_command


def test_the_exit_status_and_the_json_carry_the_verdict(run):
    status, payload, _ = run("emissions", "bare.csv", *TRANSMITTER, "--correction", "pad.csv", "--json")
    assert (status, payload["verdict"], payload["worst_frequency_hz"]) == (1, "fail", 293e6)
    assert payload["worst_margin_db"] == pytest.approx(-4.5, abs=0.1)
    assert [emission["harmonic"] for emission in payload["emissions"]][:4] == [2, 3, 4, 5]
    assert payload["unmeasured_hz"][0] == [9e3, 30e6]
    assert run("emissions", "filtered.csv", *TRANSMITTER, "--correction", "pad.csv")[0] == 0
    assert run("emissions", "filtered.csv", *TRANSMITTER, "--offset", "75", "--start", "600MHz")[0] == 3


def test_an_exported_mask_judges_as_its_transmitter_does(run, tmp_path):
    (tmp_path / "mask.csv").write_text(sm329.spurious_mask(RADIO).to_csv(), encoding="utf-8")
    files = ["emissions", "bare.csv", "--correction", "pad.csv", "--json"]
    own, named = run(*files, "--limit", "mask.csv", "--carrier", "146.52MHz")[1], run(*files, *TRANSMITTER)[1]
    for key in ("verdict", "worst_margin_db", "worst_frequency_hz", "unmeasured_hz"):
        assert own[key] == named[key]


def test_each_file_may_have_its_own_rbw(run, tmp_path):
    for name, start in (("a", 400_000), ("b", 500_000)):
        (tmp_path / name).write_text("kHz,dBm\n" + "".join(f"{start + 5 * n},-40\n" for n in range(100)))
    payload = run("emissions", "a", "b", *TRANSMITTER, "--rbw", "100kHz", "--rbw", "10kHz", "--json")[1]
    assert payload["worst_frequency_hz"] >= 500e6
    assert payload["worst_margin_db"] == pytest.approx(27 - 9.73, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give --category, --service, --power, --carrier, --bandwidth"),
        ([*TRANSMITTER, "--limit", "germany"], "leave out --category"),
        ([word.replace("5W", "-5W") for word in TRANSMITTER], "--power is -5"),
        ([*TRANSMITTER, "--rbw", "wide"], "--rbw: “wide”"),
        ([*TRANSMITTER, "--correction", "missing.csv"], "Cannot read missing.csv"),
        ([*TRANSMITTER, "--discrete", "--broadband"], "not both"),
        (["--category", "Z"], "category-z-class-a"),
        (["--limit", "germany", "--distance", "3m"], "antenna factor"),
    ],
)
def test_bad_input_is_named_with_status_2(run, arguments, message):
    status, out, error = run("emissions", "bare.csv", *arguments)
    assert (status, out) == (2, "") and message in error


def test_the_report_is_whole_and_keeps_text_as_text(run, tmp_path):
    name = "<img src=x onerror=alert(1)>.csv"
    (tmp_path / name).write_bytes(sample_trace().data)
    run("emissions", name, *TRANSMITTER, "--correction", "pad.csv", "--report", "out.html")
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    digests = [hashlib.sha256(file.data).hexdigest() for file in (sample_trace(), sample_attenuator())]
    for part in (
        *digests,
        __version__,
        "Fail",
        "harmonic 2",
        "positive, and are taken as a loss",
        "Annex 2, § 1.1.2",
        "146.52MHz",
        "data:image/svg",
        "&lt;img src=x",
    ):
        assert part in saved_html(tmp_path / "out.html")
    assert "<img src=x" not in report and "<script" not in report and 'src="http' not in report

    (tmp_path / "cut.csv").write_bytes(sample_trace().data[:5000])
    status, out, error = run("emissions", "cut.csv", *TRANSMITTER, "--report", "out.html")
    assert (status, out) == (2, "") and "cut.csv, line 2" in error
    assert (tmp_path / "out.html").read_text(encoding="utf-8") == report


def test_inspect_tells_a_trace_from_a_correction(run):
    trace, pad = run("inspect", "bare.csv", "--json")[1], run("inspect", "pad.csv", "--json")[1]
    assert [trace[key] for key in ("kind", "points", "unit", "rbw_hz", "peak_hz")] == [
        "trace",
        971,
        "dBm",
        100e3,
        147e6,
    ]
    assert [pad[key] for key in ("kind", "first_db", "last_db")] == ["correction", 40, 41.47]
    assert "rbw: 100 kHz" in run("inspect", "bare.csv")[1]
    assert run("inspect", "bare.csv", "--as", "correction")[0] == 2


def test_a_file_is_drawn_at_once_and_nothing_of_the_sample_judges_it():
    live = LiveCalculator("check-emissions")
    assert live.result.verdict == "fail" and "synthetic" in live.result.warnings[0]
    typed = {"traces": [UserFile("=cmd().csv", b"MHz,dBm\n0,10\n433.9,7\n867.8,-40\n")]}
    controls = live.update(typed)["controls"]
    assert [key for key, state in controls.items() if state["error"]] == ["power", "bandwidth", "rbw"]
    assert controls["sample"]["hidden"] and live.result.verdict is None
    assert live.result.answers[0].value == 433.9e6 and list(live.result.charts[0].marks[0].y) == [10, 7, -40]
    assert "give “RBW”, or “Discrete lines”" in live.result.needs[-1].text
    live.update(typed | {"power": "5 mW", "bandwidth": "25 kHz", "discrete": True})
    assert (live.result.verdict, live.result.answers[0].value) == ("pass", -13 + 40)
    assert "'=cmd().csv" in live.export("download")["text"]


def test_a_proposed_carrier_cannot_pass_unless_it_has_the_stated_power():
    # Behind a notch the second harmonic is the strongest peak, and it is over the limit.
    peaks = UserFile("a.csv", b"MHz,dBm\n150,-30\n300,-5\n600,-90\n")
    given = {"traces": peaks, "power": 5, "bandwidth": 16e3, "discrete": True}
    calculator = get_calculator("check-emissions")
    for more in ({"start": 200e6}, {"notch": True}):
        with pytest.raises(HandbookError, match="carrier's frequency"):
            calculator.run(**given, **more)
    assert calculator.run(**given, carrier=150e6).verdict == "fail"


def test_calc_gives_no_answer_while_something_is_needed(run):
    status, out, error = run("calc", "check-emissions", "traces=bare.csv")
    assert (status, out) == (2, "") and "power: " in error and "bandwidth: " in error


def test_the_report_opens_with_its_subject_and_has_fields_but_no_options(run, tmp_path):
    (tmp_path / "wide.csv").write_bytes(sample_trace().data.replace(b"Detector,Peak\n", b""))
    more = ["--offset", "40", "--device", "Model <7>", "--uncertainty", "1.5", "--report", "out.html"]
    run("emissions", "wide.csv", *TRANSMITTER, *more)
    body = saved_html(tmp_path / "out.html").partition("<body")[2]
    parts = ["Model &lt;7&gt;", "SM.329-8 Category A", "rfh-verdict", "<img", ">dBc<", "Date", "Operator"]
    places = [body.index(part) for part in (*parts, "Instruments", "±1.5 dB. Shared risk", "Signature")]
    assert places[:8] == sorted(places[:8]) and "No detector is stated" in body
    assert not re.search(r"--[a-z]", body)


def test_a_report_replaces_only_an_earlier_report(run, tmp_path):
    (tmp_path / "index.html").write_text("<p>My own page</p>")
    status, _, error = run("emissions", "bare.csv", *TRANSMITTER, "--report", "index.html")
    assert status == 2 and "not one of the handbook's reports" in error
    assert (tmp_path / "index.html").read_text() == "<p>My own page</p>"
    for erp in ("1W", "8W"):
        assert run("calc", "k49-field", f"erp={erp}", "--report", "out.html")[0] == 0
    assert "8W" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_thinning_keeps_every_peak_on_a_log_axis():
    frequency_hz, level = np.linspace(150e3, 1e9, 200_001), np.full(200_001, -80.0)
    level[[2, 20, 60, 150_000]] = -30, -40, -35, -50
    trace = Trace(frequency_hz, level, "dBm", 10e3, "peak")
    (chart,) = emissions_result(check_emissions(trace, RADIO)).charts
    drawn = next(mark for mark in chart.marks if mark.label == "Corrected readings")
    assert chart.x.log and len(drawn.y) <= 1200 and list(drawn.y[drawn.y > -80]) == [-30, -40, -35, -50]
