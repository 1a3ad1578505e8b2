"""A meter's log or a table of readings in; the averaged exposure and its sources out."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from handbook_core.assess import assess_survey, probe_band, sample_survey
from handbook_core.assess.exposure.samples import SURVEY_KINDS
from handbook_core.basics import HandbookError, UserFile
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.calculators import (
    Axis,
    Calculator,
    Chart,
    Choice,
    Files,
    Need,
    Number,
    Points,
    Preset,
    Result,
    Snippet,
    Text,
    Toggle,
)
from handbook_core.calculators.check._exposure import LIMIT_TITLES, UNCERTAINTY, as_download, blaming_files
from handbook_core.calculators.check._survey_result import survey_result
from handbook_core.calculators.check._traces import thinned, with_labels
from handbook_core.readers import Survey, read_survey


def compute(
    files: Sequence[UserFile],
    sample: str,
    carriers: int,
    limits: str,
    uncertainty: float | None,
    band: str,
    apc: float,
    dtx: float,
    far_field: bool,
    one_place: bool,
    unit: str,
    rbw: float | None,
    encoding: str,
) -> Result:
    if len(files) > 1:
        raise HandbookError(f"These are {len(files)} files. Choose one survey at a time.", "files")
    read = partial(_read, files[0] if files else None, sample, rbw, encoding.strip() or None)
    with blaming_files("band", "one_place", "unit", "rbw", "encoding"):
        try:
            survey = read(unit.strip() or None)
        except HandbookError as error:
            if error.argument != "unit" or unit.strip():
                raise
            return _asking_for_the_unit(read)
        assessment = assess_survey(
            survey,
            limits,
            uncertainty,
            band_hz=probe_band(band),
            carriers=carriers,
            apc=apc,
            dtx=dtx,
            far_field=far_field,
            one_place=one_place,
        )
    result = survey_result(assessment)
    summary, *warnings = (with_labels(text, CALCULATOR.inputs) for text in (result.summary, *result.warnings))
    result = replace(result, summary=summary, warnings=warnings)
    if files:
        return result
    return replace(
        result,
        warnings=["This is a synthetic sample. Choose your own meter's log or table.", *result.warnings],
        downloads=[*result.downloads, as_download("Sample survey", survey.file)],
    )


@lru_cache(maxsize=1)
def _read(
    file: UserFile | None, sample: str, rbw_hz: float | None, encoding: str | None, unit: str | None
) -> Survey:
    try:
        return read_survey(file or sample_survey(sample), unit=unit, rbw_hz=rbw_hz, encoding=encoding)
    except HandbookError as error:
        raise HandbookError(with_labels(str(error), CALCULATOR.inputs), error.argument) from None


def _asking_for_the_unit(read: Callable[[str], Survey]) -> Result:
    charts = []
    # Read as V/m, the numbers stay as they were written. Decibels may be negative, and are then not drawn.
    with suppress(HandbookError):
        survey = read("V/m")
        highest = np.concatenate([spot.field_v_per_m.max(axis=1) for spot in survey.spots])
        if highest.size < len(survey.channels):
            highest = np.max([spot.field_v_per_m.max(axis=0) for spot in survey.spots], axis=0)
        marks = [Points("Highest of each row", *thinned(np.arange(1.0, highest.size + 1), highest))]
        charts.append(
            Chart("Your file, as it was read", Axis("Row"), Axis("Reading", "unit not stated"), marks)
        )
    question = "What unit are the readings in? The file does not say. Type one such as V/m, A/m or W/m²."
    return Result(needs=[Need("unit", question)], answers=[], charts=charts, working=[], sources=[])


def python(code: Snippet) -> None:
    if code["files"]:
        code.add("file = $file", file=code["files"][0])
    else:
        code.add("file = assess.sample_survey(kind=$sample)")
    texts = {key: code[key].strip() for key in ("unit", "encoding")}
    if code.result.needs:
        code.add(
            """
            unit = None  # The file states none. Give one such as "V/m", "A/m" or "W/m²".
            try:
                print(readers.read_survey(file, unit=unit, rbw_hz=$?rbw, encoding=$?encoding))
            except HandbookError as error:
                print(error)
            """,
            **texts,
        )
        return
    code.add(
        """
        survey = readers.read_survey(file, unit=$?unit, rbw_hz=$?rbw, encoding=$?encoding)
        assessment = assess.assess_survey(
            survey, limits=$limits, uncertainty_db=$?uncertainty, band_hz=$?band, carriers=$carriers,
            apc=$apc, dtx=$dtx, far_field=$?far_field, one_place=$?one_place,
        )
        print("Highest exposure:", assess.format_percent(assessment.worst_place.exposure_ratio))
        print("Verdict:", assessment.verdict)
        for warning in assessment.warnings:
            print("Warning:", warning)
        """,
        band=probe_band(code["band"]),
        **texts,
    )


CALCULATOR: Calculator = Calculator(
    title="Does my survey meet the exposure limit?",
    inputs=[
        Files("files", "Survey", help="An ExpoM-RF, Narda or Wavecontrol log, or a table as CSV or xlsx."),
        Choice("sample", "Sample, while there is no file", SURVEY_KINDS, "log", only_when={"files": [()]}),
        Number(
            "carriers",
            "Carriers at full traffic",
            "",
            1,
            1,
            16,
            integer=True,
            help="Each reading is treated as a control channel, and is raised to this number of carriers. "
            "If the file lists two or more carriers for a reading, the file's number is used.",
        ),
        Choice("limits", "Limits", LIMIT_TITLES, DEFAULT_LIMITS),
        UNCERTAINTY,
        Text(
            "band",
            "Probe's band",
            advanced=True,
            help="Give it if the file does not. For example, type 100 kHz to 6 GHz.",
        ),
        Number("apc", "Power control factor", "", 1, 0, 1, advanced=True),
        Number("dtx", "Discontinuous transmission factor", "", 1, 0, 1, advanced=True),
        Toggle(
            "far_field",
            "Every place is in the far field",
            advanced=True,
            help="Without this, some limits need readings of both the electric and the magnetic field.",
        ),
        Toggle("one_place", "Average all positions over one body", advanced=True),
        Text(
            "unit",
            "Unit of the readings",
            advanced=True,
            help="Give it if the file does not. For example, type V/m or W/m².",
        ),
        Number(
            "rbw",
            "RBW",
            "Hz",
            None,
            1,
            1e9,
            log=True,
            optional=True,
            advanced=True,
            help="The width of a spectrum analyser's filter. Give it if the file does not.",
        ),
        Text(
            "encoding",
            "Encoding",
            advanced=True,
            help="If names from the file look wrong, try cp1251, gbk, cp932 or cp949.",
        ),
    ],
    presets=[
        Preset("A log with a short high field", {}),
        Preset("Three places at three heights", {"sample": "heights"}),
        Preset("The same, with 10 dB of uncertainty", {"sample": "heights", "uncertainty": 10}),
    ],
    compute=compute,
    python=python,
)
