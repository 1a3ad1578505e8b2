"""The verdict by the basic restrictions, which § 5.1 asks to be met all together."""

from dataclasses import dataclass

from handbook_core.basics.checks import non_negative, positive, single
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import BasicRestriction, LimitSet, Restricted, basic_restrictions
from handbook_core.companions.exposure.sets import as_limit_set
from handbook_core.k61.absorption import Tissue
from handbook_core.k61.averaging import worst_duty

ALL_TOGETHER = Citation(K61, "§ 5.1")
# Binary rounding on the way through SAR must not put a value on the limit over it.
_ROUNDING = 1 + 1e-12


@cites(ALL_TOGETHER)
@dataclass(frozen=True)
class JudgedRestriction:
    """One basic restriction, with the value that is compared with it.

    Attributes
    ----------
    restriction : BasicRestriction
        The quantity and its limit.
    value : float or None
        The value of the quantity, in the restriction's unit. It is None if it is not known.
    """

    restriction: BasicRestriction
    value: float | None

    @property
    def verdict(self) -> Verdict:
        """Pass or fail, or inconclusive if the value or the limit is not known."""
        if self.value is None or self.restriction.limit is None:
            return Verdict.INCONCLUSIVE
        return Verdict.PASS if self.value <= _ROUNDING * self.restriction.limit else Verdict.FAIL


@cites(ALL_TOGETHER)
@dataclass(frozen=True)
class JudgedAbsorption:
    """The result for every basic restriction that applies at one frequency.

    Attributes
    ----------
    restrictions : tuple of JudgedRestriction
        Each restriction with its value.
    duty : float
        The fraction of the averaging time during which the source is on, from 0 to 1. Each SAR was multiplied
        by it.
    warnings : tuple of str
        A warning for each given quantity that these limits do not restrict at this frequency.
    """

    restrictions: tuple[JudgedRestriction, ...]
    duty: float
    warnings: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        """The overall verdict. It is a pass only if every restriction passes."""
        return Verdict.worst(each.verdict for each in self.restrictions)

    @property
    def reason(self) -> str:
        """The reason for the verdict, with the restrictions that fail or could not be checked."""
        deciding = [each for each in self.restrictions if each.verdict is self.verdict]
        if self.verdict is Verdict.PASS:
            return "Every basic restriction at this frequency is met."
        if self.verdict is Verdict.FAIL:
            return f"Over the limit: {_names(deciding)}."
        unknown = [each for each in deciding if each.restriction.limit is not None]
        gaps = [each for each in deciding if each.restriction.limit is None]
        return " ".join(
            ["Every basic restriction must be met."]
            + [f"Still to be assessed: {_names(unknown)}."] * bool(unknown)
            + [f"The handbook has no figure for {_names(gaps)}: check it in the guidelines."] * bool(gaps)
        )


@cites(ALL_TOGETHER)
def judge_absorption(
    limits: LimitSet | str,
    frequency_hz: float,
    tissue: Tissue,
    *,
    whole_body_w_per_kg: float | None = None,
    limbs_w_per_kg: float | None = None,
    current_a_per_m2: float | None = None,
    pulse_s: float | None = None,
    pause_s: float | None = None,
) -> JudgedAbsorption:
    """Compare the absorption in a body with every basic restriction that applies at a frequency.

    If you give no value for a restriction that applies, the verdict cannot be a pass.

    Give each value as it is while the source is on. Without ``pulse_s`` and ``pause_s``, the source is
    continuous. With them, SAR is averaged over time but current density is not. For the limit on the specific
    absorption (SA) of a pulse, the tissue is assumed to be in the head. With ICNIRP 2020, whole-body SAR is
    averaged over the same 6 minutes as local SAR, which is stricter than its own averaging time.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set from ``companions.exposure.limit_set``, or its name.
    frequency_hz : float
        The frequency in Hz, within the limit set's ``span_hz``.
    tissue : Tissue
        The piece of tissue in the head and trunk that has the highest local SAR.
    whole_body_w_per_kg : float, optional
        The SAR averaged over the whole body, in W/kg, 0 or more.
    limbs_w_per_kg : float, optional
        The highest local SAR in the limbs, in W/kg, 0 or more.
    current_a_per_m2 : float, optional
        The highest rms current density in the head and trunk, averaged over 1 cm², in A/m², 0 or more. The
        highest value may be outside ``tissue``. So without this argument, the current density in ``tissue``
        can give a fail but cannot give a pass.
    pulse_s : float, optional
        How long each pulse lasts, in seconds, above 0. Give it with ``pause_s``.
    pause_s : float, optional
        The time between pulses, in seconds, 0 or more. Give it with ``pulse_s``.

    Returns
    -------
    JudgedAbsorption
        Each restriction with its value, and the overall verdict.

    Examples
    --------
    >>> tissue = Tissue(1, conductivity_s_per_m=0.94, density_kg_per_m3=1000)
    >>> judge_absorption("fcc-public", 900e6, tissue, limbs_w_per_kg=2).reason
    'Every basic restriction must be met. Still to be assessed: whole-body SAR.'
    """
    limits = as_limit_set(limits)
    applying = {each.quantity: each for each in basic_restrictions(limits, frequency_hz)}
    if (pulse_s is None) != (pause_s is None):
        raise HandbookError("Give both pulse_s and pause_s, or neither for a steady source.", "pulse_s")
    duty, values = 1.0, {}
    if pulse_s is not None:
        pulse = single("pulse_s", positive("pulse_s", pulse_s))
        pause = single("pause_s", non_negative("pause_s", pause_s))
        duty = worst_duty(pulse, pause, (limits.local or limits).averaging_time(frequency_hz))
        values[Restricted.PULSE_SA] = tissue.absorbed_in(pulse)
    values[Restricted.HEAD_AND_TRUNK_SAR] = duty * tissue.sar_w_per_kg

    warnings = []
    for quantity, name, given, averaging_factor in (
        (Restricted.WHOLE_BODY_SAR, "whole_body_w_per_kg", whole_body_w_per_kg, duty),
        (Restricted.LIMB_SAR, "limbs_w_per_kg", limbs_w_per_kg, duty),
        (Restricted.CURRENT_DENSITY, "current_a_per_m2", current_a_per_m2, 1.0),
    ):
        if given is not None:
            values[quantity] = averaging_factor * single(name, non_negative(name, given))
    for quantity in values:
        if limits.sar and quantity not in applying and not quantity.only_for_pulses:
            at = format_quantity(frequency_hz, "Hz", 6)
            warnings.append(f"These limits do not restrict {quantity} at {at}, so it shows nothing here.")
    if on_current := applying.get(Restricted.CURRENT_DENSITY):
        own = JudgedRestriction(on_current, tissue.current_a_per_m2)
        if on_current.quantity in values or own.verdict is Verdict.FAIL:
            values[on_current.quantity] = max(values.get(on_current.quantity, 0), tissue.current_a_per_m2)
    judged = tuple(
        JudgedRestriction(restriction, values.get(quantity))
        for quantity, restriction in applying.items()
        if pulse_s is not None or not quantity.only_for_pulses
    )
    return JudgedAbsorption(judged, duty, tuple(warnings))


def _names(judged: list[JudgedRestriction]) -> str:
    return ", ".join(each.restriction.quantity for each in judged)
