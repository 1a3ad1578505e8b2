"""The command that checks a spectrum against a limit."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from handbook_core import __version__
from handbook_core.basics import HandbookError, Table, UserFile
from handbook_core.cli.output import present, progress_bar
from handbook_core.cli.trace_options import Column, Detector, FrequencyUnit, Offset, Unit, quantity

if TYPE_CHECKING:
    from handbook_core.assess.emissions import EmissionsCheck
    from handbook_core.sm329 import Transmitter

_NEEDED = ("--category", "--service", "--power", "--carrier")
_FILE_OPTIONS = ("--limit", "--correction", "--antenna-factor")
_OPTION_FOR_ARGUMENT = {
    "power_w": "--power",
    "fundamental_hz": "--carrier",
    "carrier_hz": "--carrier",
    "necessary_bandwidth_hz": "--bandwidth",
    "channel_separation_hz": "--separation",
    "boundary_hz": "--boundary",
    "radar_bandwidth_hz": "--radar-bandwidth",
    "distance_m": "--distance",
    "db_per_decade": "--db-per-decade",
    "rbw_hz": "--rbw",
    "start_hz": "--start",
    "stop_hz": "--stop",
}


def emissions(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Traces or peak lists of one test.")],
    category: Annotated[str | None, typer.Option(metavar="A|B|C|D", help="SM.329's category.")] = None,
    service: Annotated[str | None, typer.Option(metavar="NAME", help="Such as general or amateur.")] = None,
    power: Annotated[
        str | None, typer.Option("--power", metavar="POWER", help="At the feeder: 5W, 37dBm.")
    ] = None,
    carrier: Annotated[str | None, typer.Option(metavar="FREQ", help="Such as 146.52MHz.")] = None,
    bandwidth: Annotated[str | None, typer.Option(metavar="FREQ", help="The necessary bandwidth.")] = None,
    separation: Annotated[str | None, typer.Option(metavar="FREQ", help="The channel separation.")] = None,
    boundary: Annotated[
        str | None, typer.Option(metavar="FREQ", help="An offset to use in place of Annex 8's boundary.")
    ] = None,
    radar_bandwidth: Annotated[
        str | None, typer.Option(metavar="FREQ", help="A pulsed radar's reference bandwidth.")
    ] = None,
    limit: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="A named line or your own CSV, in place of a transmitter."),
    ] = None,
    correction: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A loss, gain, antenna factor or .s2p file. Repeatable."),
    ] = None,
    antenna_factor: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An antenna factor whose header does not say so.")
    ] = None,
    distance: Annotated[str | None, typer.Option(metavar="LENGTH", help="To the antenna: 3m.")] = None,
    db_per_decade: Annotated[
        float | None, typer.Option(metavar="N", help="A prescribed fall of the field with distance.")
    ] = None,
    discrete: Annotated[
        bool, typer.Option("--discrete", help="Every point is a line, as in a peak list.")
    ] = False,
    broadband: Annotated[bool, typer.Option("--broadband", help="Every emission is noise-like.")] = False,
    rbw: Annotated[
        list[str] | None,
        typer.Option(metavar="FREQ", help="The RBW, if a file states none. Once, or once for each file."),
    ] = None,
    detector: Detector = None,
    unit: Unit = None,
    frequency_unit: FrequencyUnit = None,
    column: Column = None,
    offset: Offset = None,
    start: Annotated[str | None, typer.Option(metavar="FREQ", help="Judge nothing below this.")] = None,
    stop: Annotated[str | None, typer.Option(metavar="FREQ", help="Judge nothing above this.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Save an HTML report.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check an analyser's files against a limit."""
    # Loaded here so that the other commands start without them.
    from handbook_core.assess.emissions import check_emissions, limit_names
    from handbook_core.calculators.check._emissions_result import emissions_result
    from handbook_core.readers import read_correction, read_traces

    typed = {f"--{name.replace('_', '-')}": value for name, value in context.params.items() if value}
    rbws_hz = [quantity("--rbw", text, "Hz") for text in rbw or []] or [None]
    if len(rbws_hz) not in (1, len(files)):
        raise HandbookError(f"--rbw is given {len(rbws_hz)} times; give it once, or once for each file.")
    try:
        held_to = _held_to({option: value for option, value in typed.items() if isinstance(value, str)})
        with progress_bar("Checking the measurement") as progress:
            traces = []
            for done, file in enumerate(files):
                progress(done, len(files) + 1)
                traces += read_traces(
                    file,
                    column=column,
                    unit=unit,
                    frequency_unit=frequency_unit,
                    rbw_hz=rbws_hz[done % len(rbws_hz)],
                    detector=detector,
                    offset_db=quantity("--offset", offset, "dB"),
                )
            corrections = [read_correction(path) for path in correction or []]
            corrections += [read_correction(antenna_factor, kind="antenna-factor")] if antenna_factor else []
            check = check_emissions(
                traces,
                held_to,
                corrections,
                discrete=discrete,
                broadband=broadband,
                distance_m=quantity("--distance", distance, "m"),
                db_per_decade=db_per_decade,
                carrier_hz=quantity("--carrier", carrier, "Hz"),
                start_hz=quantity("--start", start, "Hz"),
                stop_hz=quantity("--stop", stop, "Hz"),
            )
    except HandbookError as error:
        raise HandbookError(_with_option(error)) from None
    is_a_file = limit and limit.strip().lower() not in limit_names() and Path(limit).is_file()
    result = emissions_result(check, UserFile.load(str(limit)) if is_a_file else None)
    if report:
        result = replace(result, tables=[*result.tables, _options_table(typed)])
    present(result, title="Emissions check", json_payload=_json(check) if as_json else None, report=report)


def _held_to(typed: dict[str, str]) -> "Transmitter | str":
    from handbook_core.sm329 import Transmitter

    widths = ("--bandwidth", "--separation", "--boundary", "--radar-bandwidth")
    if "--limit" in typed:
        if clash := [option for option in (*_NEEDED[:3], *widths) if option in typed]:
            raise HandbookError(f"--limit takes the place of a transmitter; leave out {', '.join(clash)}.")
        return typed["--limit"]
    if typed.get("--category", "").upper() == "Z":
        raise HandbookError(
            "Category Z has no transmitter: give --limit category-z-class-a or category-z-class-b."
        )
    missing = [option for option in _NEEDED if option not in typed]
    missing += [] if typed.keys() & widths[:3] else ["--bandwidth"]
    if missing:
        raise HandbookError(f"To find the transmitter's limit, give {', '.join(missing)}. Or give --limit.")
    bandwidth, separation, boundary, radar = (quantity(option, typed.get(option), "Hz") for option in widths)
    return Transmitter(
        typed["--category"].upper(),
        typed["--service"].lower(),
        quantity("--power", typed["--power"], "W") or 0.0,
        quantity("--carrier", typed["--carrier"], "Hz") or 0.0,
        bandwidth,
        separation,
        boundary_hz=boundary,
        radar_bandwidth_hz=radar,
    )


def _with_option(error: HandbookError) -> str:
    argument = error.argument or ""
    return str(error).replace(argument, _OPTION_FOR_ARGUMENT.get(argument, argument), 1)


def _options_table(typed: dict[str, object]) -> Table:
    rows = [
        (option, "yes" if item is True else Path(str(item)).name if option in _FILE_OPTIONS else str(item))
        for option, value in typed.items()
        if option not in ("--files", "--report", "--as-json")
        for item in (value if isinstance(value, list | tuple) else [value])
    ]
    return Table("Options", ["Option", "Value"], rows)


def _json(check: "EmissionsCheck") -> dict[str, object]:
    files = [item.file for item in check.traces] + [item.file for item in check.corrections]
    return {
        "verdict": check.verdict,
        "headline": check.headline,
        "worst_margin_db": check.worst_margin_db,
        "worst_frequency_hz": check.worst_frequency_hz,
        "emissions": [
            _emission_json(emission._asdict()) for emission in check.emissions if not emission.is_noise
        ],
        "noise": next((_emission_json(item._asdict()) for item in check.emissions if item.is_noise), None),
        "unmeasured_hz": check.unmeasured_hz,
        "measure_again": check.measure_again,
        "warnings": check.warnings,
        "assumptions": check.assumptions,
        "limit": check.limit.name,
        "files": [{"name": file.name, "sha256": file.sha256()} for file in dict.fromkeys(files) if file],
        "version": __version__,
    }


def _emission_json(fields: dict[str, object]) -> dict[str, object]:
    return {
        name: str(value) if name == "source" else value
        for name, value in fields.items()
        if name != "is_noise"
    }
