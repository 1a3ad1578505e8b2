"""The emissions check as Python."""

from collections.abc import Callable
from typing import Any

from handbook_core import assess
from handbook_core.assess.emissions.samples import SAMPLE_RADIO
from handbook_core.basics import UserFile
from handbook_core.calculators import Snippet
from handbook_core.calculators.check import _traces as shared
from handbook_core.calculators.check._emissions_panel import (
    NO_EQUIPMENT,
    OWN_LINE,
    RULE_CONTROLS,
    RULES,
    TRANSMITTER,
    rule_arguments,
    sample_files,
    sample_sweeps,
)
from handbook_core.calculators.check._tables import TableChoice, are_in_dbc
from handbook_core.readers import read_limit
from handbook_core.sm329.limits.editions import DEFAULT


def python(code: Snippet) -> None:
    options = _reading_options(code)
    if not (code.result.verdict or code.result.needs):
        _add_limit(code, options)
        code.add('print("Limit:", limit.name)')
        return
    _add_traces(code, options)
    if code.result.needs:
        code.add("""
            # There is no verdict yet. Fill in what the calculator asks for, to get the rest.
            for trace in traces:
                print(trace)
        """)
        return
    _add_corrections(code)
    carrier_hz = _add_limit(code, options)
    ambient = "ambient=ambient, " if code["ambient"] else ""
    code.add(
        f"""
        check = assess.check_emissions(
            traces, limit, corrections, {ambient}discrete=$?discrete, broadband=$?broadband, steady=$?steady,
            notch=$?notch, carrier_hz=$?carrier, distance_m=$?distance, db_per_decade=$?db_per_decade,
            start_hz=$?start, stop_hz=$?stop, uncertainty_db=$?uncertainty, decision_rule=$decision_rule,
            ucispr_db=$?ucispr,
        )
        if check.emissions:
            margin_db = check.emissions[0].margin_db
            print("Worst margin:", format_quantity(margin_db, "dB"))
        else:
            print("Worst margin: nothing to judge")
        print("Verdict:", check.verdict, check.scope)
        for warning in check.warnings:
            print("Warning:", warning)
        """,
        carrier=carrier_hz,
    )


def _reading_options(code: Snippet) -> dict[str, Any]:
    options = {key: shared.stated(code[key]) for key in ("unit", "frequency_unit", "detector")}
    options |= {"column": code["column"] or None, "rbw_hz": code["rbw"], "encoding": code["encoding"] or None}
    # The sample states its own settings.
    return {"offset_db": code["offset"] or None, **(options if code["traces"] else dict.fromkeys(options))}


def _add_traces(code: Snippet, options: dict[str, Any]) -> None:
    arguments = ", ".join(f"{name}=$?{name}" for name in options)
    if not code["traces"]:
        code.add(
            f"""
            traces = []
            for sweep in $sweeps:
                file = assess.sample_trace(sweep, filtered=$filtered)
                traces += readers.read_traces(file, {arguments})
            """,
            sweeps=sample_sweeps(code["sample"]),
            filtered=code["sample"] != "bare",
            **options,
        )
    for key in ("traces", "ambient"):
        for index, file in enumerate(code[key]):
            code.add(
                f"{key} {'+=' if index else '='} readers.read_traces($file, {arguments})",
                file=file,
                **options,
            )


def _add_corrections(code: Snippet) -> None:
    has_sample = not code["traces"] and not code["corrections"]
    code.add(f"corrections = [{'readers.read_correction(assess.sample_attenuator())' * has_sample}]")
    for key, kind in (("corrections", None), ("gains", "gain")):
        for file in code[key]:
            code.add(
                """
                corrections += [
                    readers.read_correction($file, kind=$?kind, column=$?column, encoding=$?encoding),
                ]
                """,
                file=file,
                kind=kind,
                column=_table_in(code, shared.cached_correction, file, kind=kind),
            )


def _table_in(code: Snippet, reader: Callable[..., object], file: UserFile, **options: Any) -> str | None:
    """The table that the reader named, if this file has it."""
    choice = TableChoice(code["table"], code["encoding"])
    choice.read(reader, file, **options)
    return code["table"] if choice.is_used else None


def _add_limit(code: Snippet, options: dict[str, Any]) -> float | None:
    """Returns the carrier that the check must be told."""
    carrier_hz: float | None = code["carrier"]
    if code["limit"] == TRANSMITTER:
        _add_transmitter(code, options)
        return None
    if code["limit"] in RULES:
        typed = {key: code[key] for key in RULE_CONTROLS.values()}
        given = rule_arguments(code["limit"], typed, not code["traces"])
        arguments = "".join(f", {name}=$?{name}" for name in given)
        code.add(f"limit = rules.requirement($limit{arguments})", **given)
        return None
    if code["limit"] != OWN_LINE:
        code.add("limit = $limit")
        return carrier_hz
    code.add("limit = []")
    for file in code["limit_file"]:
        code.add(
            "limit += [readers.read_limit($file, column=$?column, encoding=$?encoding)]",
            file=file,
            column=_table_in(code, read_limit, file),
        )
    choice = TableChoice(code["table"], code["encoding"])
    if are_in_dbc([choice.read(read_limit, file) for file in code["limit_file"]]):
        return carrier_hz or _proposed_carrier(code, options)
    return carrier_hz


def _add_transmitter(code: Snippet, options: dict[str, Any]) -> None:
    radio = {key: code[key] for key in ("power", "carrier", "bandwidth")}
    if not code["traces"]:
        sample = (SAMPLE_RADIO.power_w, SAMPLE_RADIO.fundamental_hz, SAMPLE_RADIO.emission_width_hz)
        radio = {key: radio[key] or value for key, value in zip(radio, sample, strict=True)}
    radio["carrier"] = radio["carrier"] or _proposed_carrier(code, options)
    code.add(
        """
        limit = sm329.Transmitter(
            category=$category, service=$service, power_w=$power, fundamental_hz=$carrier,
            necessary_bandwidth_hz=$?bandwidth, channel_separation_hz=$?separation, edition=$?edition,
            equipment=$?equipment,
        )
        """,
        **radio,
        edition=None if code["edition"] == DEFAULT else code["edition"],
        equipment=None if code["equipment"] == NO_EQUIPMENT else code["equipment"],
    )


def _proposed_carrier(code: Snippet, options: dict[str, Any]) -> float | None:
    """Written as a number, so that the code cannot take another file's strongest peak on trust."""
    files = code["traces"] or sample_files(code["sample"])
    traces = [trace for file in files for trace in shared.cached_traces(file, **options)]
    peak = None if code["notch"] else assess.strongest_peak(traces)
    if peak is None:
        return None
    code.add("# The carrier is taken to be the strongest peak. Change it if it is not.")
    return peak.frequency_hz
