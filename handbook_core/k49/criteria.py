"""§ 9: performance criteria A and B, as verdicts from a test's readings."""

from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import finite, non_negative, positive, single
from handbook_core.basics.citations import K49, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.k49.arrangement import ARRANGEMENT_SOURCE, BACKGROUND_LIMIT_DB_SPL
from handbook_core.k49.levels import TEST_LEVELS, TEST_LEVELS_SOURCE

CRITERION_A_SOURCE = Citation(K49, "§ 9.1")
CRITERION_B_SOURCE = Citation(K49, "§ 9.2")
LINE_NOISE_LIMIT_DBM = -50.0  # in 100 Hz
ACOUSTIC_LIMIT_DB_SPL = 55.0
SOUND_UNIT = "dB(SPL)"
FIELD_A_V_PER_M, FIELD_B_V_PER_M = (TEST_LEVELS[name].field_v_per_m for name in ("base-station", "handset"))


@cites(CRITERION_A_SOURCE, CRITERION_B_SOURCE)
class Finding(NamedTuple):
    """One requirement and its result.

    Attributes
    ----------
    requirement : str
        What the telephone must do.
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        The reason for the verdict.
    margin_db : float or None
        The limit minus the reading, in dB. It is None if the requirement has no numerical limit, or if there
        is no reading.
    """

    requirement: str
    verdict: Verdict
    reason: str
    margin_db: float | None = None


@cites(CRITERION_A_SOURCE, CRITERION_B_SOURCE)
class Performance(NamedTuple):
    """The verdict for a performance criterion, with the result for each of its requirements.

    Attributes
    ----------
    verdict : Verdict
        The worst of the findings' verdicts.
    findings : tuple of Finding
        One for each requirement of the criterion.
    """

    verdict: Verdict
    findings: tuple[Finding, ...]

    def __str__(self) -> str:
        lines = [f"{item.requirement}: {item.verdict}, {item.reason}" for item in self.findings]
        return "\n".join([*lines, f"Verdict: {self.verdict}"])


@cites(CRITERION_A_SOURCE, ARRANGEMENT_SOURCE, TEST_LEVELS_SOURCE)
def criterion_a(
    line_noise_dbm: float | None,
    acoustic_db_spl: float | None,
    background_db_spl: float | None,
    field_v_per_m: float = FIELD_A_V_PER_M,
) -> Performance:
    """Check performance criterion A: the noise that a telephone produces in a field of 3 V/m.

    For each quantity, give the highest reading of the frequency sweep, or None if it was not measured.

    Parameters
    ----------
    line_noise_dbm : float or None
        The level of the 1 kHz tone on the line, in dBm, measured in differential mode in a bandwidth of
        100 Hz. The limit is −50 dBm, and a reading equal to it passes.
    acoustic_db_spl : float or None
        The unweighted sound pressure level at the earpiece, in dB(SPL). The limit is 55 dB(SPL), and a
        reading equal to it passes.
    background_db_spl : float or None
        The background noise, in dB(SPL). Unless it is under 40 dB(SPL), the result for the sound at the
        earpiece is inconclusive.
    field_v_per_m : float, optional
        The unmodulated test field in V/m, above 0. If it is weaker than the test level, a pass becomes
        inconclusive. If it is stronger, a failure becomes inconclusive.

    Returns
    -------
    Performance
        The verdict, with one finding for the line and one for the earpiece.

    Examples
    --------
    >>> found = criterion_a(
    ...     line_noise_dbm=-56, acoustic_db_spl=58, background_db_spl=35
    ... )
    >>> found.verdict
    <Verdict.FAIL: 'fail'>
    """
    line = _against_limit(
        "Tone on the line", _reading("line_noise_dbm", line_noise_dbm), LINE_NOISE_LIMIT_DBM
    )
    sound = _against_limit(
        "Sound at the ear", _reading("acoustic_db_spl", acoustic_db_spl), ACOUSTIC_LIMIT_DB_SPL
    )
    background = _reading("background_db_spl", background_db_spl)
    if background is None:
        sound = _inconclusive(sound, "the background was not measured")
    elif background >= BACKGROUND_LIMIT_DB_SPL:
        sound = _inconclusive(sound, f"the background is not under {BACKGROUND_LIMIT_DB_SPL:g} {SOUND_UNIT}")
    return _performance([line, sound], field_v_per_m, FIELD_A_V_PER_M)


@cites(CRITERION_B_SOURCE, TEST_LEVELS_SOURCE)
def criterion_b(
    *,
    call_held: bool | None,
    memory_kept: bool | None,
    receives_call: bool | None,
    clears_call: bool | None,
    makes_call: bool | None,
    field_v_per_m: float = FIELD_B_V_PER_M,
) -> Performance:
    """Check performance criterion B: the telephone must continue to work in a field of 10 V/m.

    For each check, give True or False, or None if it was not made. This criterion sets no limit on noise.

    Parameters
    ----------
    call_held : bool or None
        Whether a call that was set up before the field was applied stayed connected.
    memory_kept : bool or None
        Whether the telephone kept its stored data. Give True if it stores no data.
    receives_call : bool or None
        Whether the telephone can receive a call after the field is switched off.
    clears_call : bool or None
        Whether it can end a call after the field is switched off.
    makes_call : bool or None
        Whether it can make a call after the field is switched off.
    field_v_per_m : float, optional
        The unmodulated test field in V/m, above 0. If it is weaker than the test level, a pass becomes
        inconclusive. If it is stronger, a failure becomes inconclusive.

    Returns
    -------
    Performance
        The verdict, with a finding for each check.

    Examples
    --------
    >>> checks = dict(call_held=True, memory_kept=True, receives_call=True)
    >>> criterion_b(**checks, clears_call=True, makes_call=None).verdict
    <Verdict.INCONCLUSIVE: 'inconclusive'>
    """
    findings = [
        _observed("Keeps the call connected", "call_held", call_held),
        _observed("Keeps its stored data", "memory_kept", memory_kept),
        _observed("Receives a call afterwards", "receives_call", receives_call),
        _observed("Ends a call afterwards", "clears_call", clears_call),
        _observed("Makes a call afterwards", "makes_call", makes_call),
    ]
    return _performance(findings, field_v_per_m, FIELD_B_V_PER_M)


@cites(TEST_LEVELS_SOURCE)
def criterion_in_field(field_v_per_m: float) -> str | None:
    """The performance criterion that a telephone which complies with K.49 meets in a given field.

    Parameters
    ----------
    field_v_per_m : float
        The rms field in V/m, 0 or more.

    Returns
    -------
    str or None
        ``"A"`` up to 3 V/m, ``"B"`` up to 10 V/m, and None above that.

    Examples
    --------
    >>> criterion_in_field(9.9)
    'B'
    """
    field = single("field_v_per_m", non_negative("field_v_per_m", field_v_per_m))
    return next((name for level, name in sorted(TEST_LEVELS.values()) if field <= level), None)


def _reading(name: str, value: float | None) -> float | None:
    return None if value is None else single(name, finite(name, value))


def _against_limit(requirement: str, reading: float | None, limit: float) -> Finding:
    if reading is None:
        return Finding(requirement, Verdict.INCONCLUSIVE, "not measured")
    verdict, side = (Verdict.PASS, "under") if reading <= limit else (Verdict.FAIL, "over")
    reason = f"{format_quantity(abs(limit - reading), 'dB')} {side} the limit"
    return Finding(requirement, verdict, reason, limit - reading)


def _observed(requirement: str, name: str, outcome: bool | None) -> Finding:
    if outcome is None:
        return Finding(requirement, Verdict.INCONCLUSIVE, "not checked")
    # The text "no" is truthy, and would pass.
    if not isinstance(outcome, bool | np.bool_):
        raise HandbookError(f"{name} is {outcome!r}; it must be True, False or None.", name)
    return (
        Finding(requirement, Verdict.PASS, "the telephone did this")
        if outcome
        else Finding(requirement, Verdict.FAIL, "the telephone did not do this")
    )


def _inconclusive(finding: Finding, doubt: str) -> Finding:
    if finding.verdict is Verdict.INCONCLUSIVE:
        return finding
    return finding._replace(verdict=Verdict.INCONCLUSIVE, reason=f"{finding.reason}, but {doubt}")


def _performance(findings: list[Finding], field_v_per_m: float, level_v_per_m: float) -> Performance:
    field = single("field_v_per_m", positive("field_v_per_m", field_v_per_m))
    if field != level_v_per_m:
        unproven, side = (Verdict.PASS, "below") if field < level_v_per_m else (Verdict.FAIL, "above")
        doubt = f"the field was {side} {level_v_per_m:g} V/m"
        findings = [_inconclusive(item, doubt) if item.verdict is unproven else item for item in findings]
    return Performance(Verdict.worst(item.verdict for item in findings), tuple(findings))
