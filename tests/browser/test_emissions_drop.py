"""A file dropped on the built page gets the verdict that the shell gives it."""

import hashlib
import json
import subprocess
import sys

import openpyxl
import pytest
from playwright.sync_api import expect

from handbook_core.assess import sample_attenuator, sample_trace
from handbook_core.basics import format_quantity
from tests.emissions.analyser import TRANSMITTER


def in_the_shell(trace, correction):
    command = [sys.executable, "-m", "handbook_core.cli", "emissions", trace, "--correction", correction]
    payload = json.loads(subprocess.run([*command, *TRANSMITTER, "--json"], capture_output=True).stdout)
    return payload["verdict"], format_quantity(payload["worst_margin_db"], "dB")


def test_dropped_files_get_the_shells_verdict(open_page, tmp_path):
    failing, passing = tmp_path / "<b onmouseover=alert(1)>bare.csv", tmp_path / "filtered.xlsx"
    table, touchstone, cut = tmp_path / "pad.csv", tmp_path / "pad.s2p", tmp_path / "cut.csv"
    failing.write_bytes(sample_trace().data.decode().replace(",", ";").replace(".", ",").encode("utf-16"))
    workbook = openpyxl.Workbook()
    for line in sample_trace(filtered=True).data.decode().splitlines():
        workbook.active.append(line.split(","))
    workbook.save(passing)
    table.write_bytes(sample_attenuator().data)
    touchstone.write_text("# MHz S DB R 50\n1 -30 0 -42 0 -42 0 -30 0\n2000 -30 0 -44 0 -44 0 -30 0\n")
    cut.write_bytes(sample_trace().data[:5000])

    panel = open_page("check_emissions").calculator("check-emissions")
    assert "synthetic sample" in panel.text(".rfh-warning")
    panel.drop("corrections", touchstone)
    panel.drop("traces", failing)
    for key, value in (("power", "5 W"), ("bandwidth", "16 kHz"), ("carrier", "146.52 MHz")):
        panel.set(key, value)
    assert (panel.verdict(), panel.answers()[0]) == in_the_shell(failing, touchstone)
    assert panel.verdict() == "fail" and "synthetic sample" not in panel.text(".rfh-warning")
    assert failing.name in panel.text("td") and not panel.root.locator("[onmouseover]").count()
    assert hashlib.sha256(failing.read_bytes()).hexdigest() in panel.text("td")

    panel.drop("corrections", table)
    panel.drop("traces", passing)
    assert (panel.verdict(), panel.answers()[0]) == in_the_shell(passing, table)
    assert panel.verdict() == "pass"

    panel.drop("traces", cut)
    assert panel.is_stale() and "cut short" in panel.field("traces").text_content()


@pytest.mark.parametrize(
    ("name", "carrier", "actions", "verdict", "margin"),
    [
        # The third harmonics read −12.17 and −20.4 dBm, against Category A's −13.
        ("yaesu-ft3d-harmonic-peak-list", "146.5854 MHz", {"power": "5 W"}, "fail", "−0.83 dB"),
        ("rigol-dsa815-100m-harmonics", "100 MHz", {"power": "-12 dBm", "discrete": True}, "pass", "7.4 dB"),
    ],
)
def test_a_real_file_takes_five_actions_or_fewer(
    open_page, field_files, name, carrier, actions, verdict, margin
):
    panel = open_page("check_emissions").calculator("check-emissions")
    panel.drop("traces", field_files / "traces" / f"{name}.csv")
    assert (
        not panel.verdict()
        and panel.answers()[0] == carrier
        and "Your file" in panel.text(".rfh-chart-title")
    )
    for part in (
        panel.root.locator(".rfh-needs"),
        panel.root.locator(".rfh-plot svg").first,
        panel.box("power"),
    ):
        expect(part).to_be_in_viewport()
    for key, value in {"bandwidth": "16 kHz", **actions}.items():
        panel.set(key, value)
    assert (panel.verdict(), panel.answers()[0]) == (verdict, margin)


def test_the_sample_vanishes_and_an_unreadable_file_says_why_beside_the_answer(open_page, tmp_path):
    (tmp_path / "notes.txt").write_text("Nothing to read here.\n")
    panel = open_page("check_emissions").calculator("check-emissions")
    panel.drop("traces", tmp_path / "notes.txt")
    assert not panel.verdict() and not panel.drawn() and "notes.txt" in panel.text(".rfh-stale-banner")
    expect(panel.root.locator(".rfh-stale-banner")).to_be_in_viewport()
    panel.click("Remove the files")
    assert panel.verdict() == "fail" and "synthetic sample" in panel.text(".rfh-warning")
