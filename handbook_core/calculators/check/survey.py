"""A meter's log or a table of readings in; the averaged exposure and its sources out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from handbook_core.assess import assess_survey, probe_band, sample_survey
from handbook_core.assess.exposure.samples import SURVEY_KINDS
from handbook_core.basics import HandbookError, UserFile
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.calculators import Calculator, Choice, Files, Number, Preset, Result, Text, Toggle
from handbook_core.calculators.check._exposure import LIMIT_TITLES, UNCERTAINTY, as_download, blaming_files
from handbook_core.calculators.check._survey_result import survey_result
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
    with blaming_files("band", "one_place", "unit", "rbw", "encoding"):
        survey = _read(
            files[0] if files else None, sample, unit.strip() or None, rbw, encoding.strip() or None
        )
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
    if files:
        return result
    return replace(
        result,
        warnings=["This is a synthetic sample. Choose your own meter's log or table.", *result.warnings],
        downloads=[*result.downloads, as_download("Sample survey", survey.file)],
    )


@lru_cache(maxsize=1)
def _read(
    file: UserFile | None, sample: str, unit: str | None, rbw_hz: float | None, encoding: str | None
) -> Survey:
    try:
        return read_survey(file or sample_survey(sample), unit=unit, rbw_hz=rbw_hz, encoding=encoding)
    except HandbookError as error:
        raise HandbookError(str(error).replace("with --unit", "here"), error.argument) from None


CALCULATOR = Calculator(
    title="Does my survey meet the exposure limit?",
    inputs=[
        Files("files", "Survey", help="An ExpoM-RF, Narda or Wavecontrol log, or a table as CSV or xlsx."),
        Choice("sample", "Sample, while there is no file", SURVEY_KINDS, "log"),
        Number(
            "carriers",
            "Carriers at full traffic",
            "",
            1,
            1,
            16,
            integer=True,
            help="Takes each reading as a control channel, unless the file gives it more carriers.",
        ),
        Choice("limits", "Limits", LIMIT_TITLES, DEFAULT_LIMITS),
        UNCERTAINTY,
        Text("band", "Probe's band", advanced=True, help="Where the file gives none: 100 kHz to 6 GHz."),
        Number("apc", "Power control factor", "", 1, 0, 1, advanced=True),
        Number("dtx", "Discontinuous transmission factor", "", 1, 0, 1, advanced=True),
        Toggle(
            "far_field",
            "Every place is in the far field",
            advanced=True,
            help="One field alone will then do at low frequencies, and under ICNIRP 2020.",
        ),
        Toggle("one_place", "Average all positions as one body's place", advanced=True),
        Text("unit", "Unit of the readings", advanced=True, help="Where the file gives none: V/m or W/m²."),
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
            help="Of a sweep, where the file gives none.",
        ),
        Text("encoding", "Encoding", advanced=True, help="If names look wrong: cp1251, gbk, cp932 or cp949."),
    ],
    presets=[
        Preset("A log with a busy spell", {}),
        Preset("Three places at three heights", {"sample": "heights"}),
        Preset("The same, with 10 dB of uncertainty", {"sample": "heights", "uncertainty": 10}),
    ],
    compute=compute,
)
