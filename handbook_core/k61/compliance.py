"""The verdict on readings at one place: every rule of the limits, the field region and the 4 dB rule."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from handbook_core.basics.checks import FloatArray, non_negative, one_of, single
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import Exposure, LimitSet, assessment_advice, total_exposure
from handbook_core.companions.exposure.sets import as_limit_set
from handbook_core.k61.extrapolation import EXTRAPOLATION
from handbook_core.k61.regions import TRANSITION_WAVELENGTHS, WHAT_TO_MEASURE, FieldRegion, fields_to_measure
from handbook_core.k61.scope import in_scope, wavelength
from handbook_core.k61.uncertainty import FOUR_DB_RULE, compliance_margin, lowered_limit, measurement_verdict

OTHER_SYSTEMS_HZ = (100e6, 6e9)


@cites(FOUR_DB_RULE, Citation(K61, "§ 7.7"))
@dataclass(frozen=True)
class JudgedReadings:
    """The verdict on readings at one place, with the exposure sums on which it is based.

    Attributes
    ----------
    verdict : Verdict
        Pass, fail or inconclusive.
    doubt : str
        The reason why the verdict is inconclusive. For a pass or a fail, it is an empty string.
    margin_db : float
        How far the readings are under the limit, in dB. If the measurement uncertainty is over 4 dB, the
        limit is first lowered by `uncertainty_penalty`.
    exposure : Exposure
        The exposure sums for the measured fields, with no allowance for uncertainty.
    warnings : tuple of str
        The assumptions on which the verdict depends.
    """

    verdict: Verdict
    doubt: str
    margin_db: float
    exposure: Exposure
    warnings: tuple[str, ...]

    @property
    def ratio(self) -> float:
        """The exposure ratio. It is a ratio of powers, and 1 is the limit."""
        return float(self.exposure.ratio)

    @property
    def field_ratio(self) -> float:
        """The field ratio ρ of K.61, which is the square root of the sum for heating."""
        return math.sqrt(self.exposure.heating)

    @property
    def effect(self) -> str:
        """Which sum determines ``ratio``: ``"heating"``, or ``"stimulation"`` for nerve stimulation."""
        return "stimulation" if self.ratio > self.exposure.heating else "heating"

    @property
    def shares(self) -> FloatArray:
        """The contribution of each reading to the sum that ``effect`` names."""
        found = self.exposure
        return np.asarray(found.heating_shares if self.effect == "heating" else found.stimulation_shares)


@cites(FOUR_DB_RULE, WHAT_TO_MEASURE, Citation(K61, "§ 7.7"))
def judge_readings(
    limits: LimitSet | str,
    frequency_hz: ArrayLike,
    electric_v_per_m: ArrayLike,
    magnetic_a_per_m: ArrayLike | None = None,
    *,
    region: FieldRegion | str,
    uncertainty_db: float = 0.0,
    duty: float = 1.0,
) -> JudgedReadings:
    """Compare rms readings at one place with exposure limits. Give one reading for each frequency.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set from ``companions.exposure.limit_set``, or its name.
    frequency_hz : array_like
        One frequency or a one-dimensional list, in Hz, from 9 kHz to 300 GHz and within the limit set's
        ``span_hz``.
    electric_v_per_m : array_like
        The rms electric field E at each frequency, in V/m, 0 or more.
    magnetic_a_per_m : array_like, optional
        The rms magnetic field H at each frequency, in A/m, 0 or more. Give NaN for a frequency at which it
        was not measured.
    region : FieldRegion or str
        The field region of the place, as a `FieldRegion` or its string value. If several are possible, give
        the one nearest to the antenna. The region decides whether a measurement of E without H can give a
        pass.
    uncertainty_db : float, optional
        The measurement's expanded uncertainty U, in dB, 0 or more.
    duty : float, optional
        The largest fraction of any averaging period during which the sources are on, from 0 to 1. If it is
        under 1, give the fields while the sources are on, and not their averages over time.

    Returns
    -------
    JudgedReadings
        The verdict, with its margin in dB and the exposure sums.

    Examples
    --------
    >>> near = FieldRegion.RADIATING
    >>> judge_readings("icnirp-1998-public", 900e6, 20, region=near).verdict.value
    'pass'
    >>> judge_readings("icnirp-2020-public", 900e6, 20, region=near).verdict.value
    'inconclusive'
    """
    limits = as_limit_set(limits)
    place = FieldRegion(one_of("region", region, FieldRegion))
    frequencies = np.atleast_1d(in_scope(frequency_hz))
    electric = _for_each("electric_v_per_m", electric_v_per_m, frequencies)
    magnetic, unmeasured = _magnetic(magnetic_a_per_m, frequencies)
    uncertainty = single("uncertainty_db", non_negative("uncertainty_db", uncertainty_db))
    needs_magnetic = "H" in fields_to_measure(place, limits=limits)
    implied = unmeasured & (frequencies <= limits.both_fields_up_to_hz) & (not needs_magnetic)
    magnetic = np.where(implied, electric / FREE_SPACE_IMPEDANCE_OHM, magnetic)

    # The doubts are about the lowered limit, so the second sum raises the fields by as much.
    measured, raised = (
        total_exposure(
            limits,
            frequencies,
            electric_v_per_m=electric / scale,
            magnetic_a_per_m=magnetic / scale,
            duty=duty,
            plane_wave=not place.is_reactive,
        )
        for scale in (1.0, lowered_limit(1.0, uncertainty))
    )
    verdict, doubt = measurement_verdict(measured.ratio, uncertainty), ""
    if verdict is Verdict.PASS:
        lacks_magnetic = needs_magnetic and bool(unmeasured.any())
        doubt = _region_doubt(limits, frequencies, place, lacks_magnetic) or raised.missing
    warnings = limits.grade_notes(frequencies.min())
    if implied.any():
        warnings.append(_plane_wave_warning(float(frequencies[implied].min())))
    return JudgedReadings(
        Verdict.INCONCLUSIVE if doubt else verdict,
        doubt,
        compliance_margin(float(measured.ratio), uncertainty),
        measured,
        tuple(warnings),
    )


@cites(EXTRAPOLATION, FOUR_DB_RULE)
def judge_full_traffic(
    limits: LimitSet | str,
    frequency_hz: float,
    field_v_per_m: float,
    others_v_per_m: float = 0.0,
    *,
    region: FieldRegion | str,
    uncertainty_db: float = 0.0,
) -> JudgedReadings:
    """Compare a system's field at full traffic, plus the field of other systems, with exposure limits.

    The other systems may be at any frequency from 100 MHz to 6 GHz, so their field is compared with the
    lowest limit in that band. Extrapolation to full traffic adds no uncertainty. If the uncertainty of the
    measurement is over 4 dB, the limit is lowered by `uncertainty_penalty`.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set from ``companions.exposure.limit_set``, or its name.
    frequency_hz : float
        The frequency in Hz, from 9 kHz to 300 GHz and within the limit set's ``span_hz``.
    field_v_per_m : float
        The system's rms field at full traffic, in V/m, 0 or more.
    others_v_per_m : float, optional
        The total rms field of the other systems, in V/m, 0 or more.
    region : FieldRegion or str
        The field region of the place, as a `FieldRegion` or its string value. If several are possible, give
        the one nearest to the antenna. The region decides whether a measurement of E without H can give a
        pass.
    uncertainty_db : float, optional
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    JudgedReadings
        The verdict, with its margin in dB. Its ``shares`` has two values: the contribution of this system,
        and then that of the other systems.
    """
    limits = as_limit_set(limits)
    edge_hz = limits.strictest("E", *OTHER_SYSTEMS_HZ).frequency_hz
    # The lowest level may be approached just above an edge that belongs to the row below.
    others_hz = min((edge_hz, math.nextafter(edge_hz, math.inf)), key=lambda hz: limits.level("E", hz))
    fields = [
        single(name, non_negative(name, field))
        for name, field in (("field_v_per_m", field_v_per_m), ("others_v_per_m", others_v_per_m))
    ]
    frequencies = [single("frequency_hz", in_scope(frequency_hz)), others_hz]
    return judge_readings(limits, frequencies, fields, region=region, uncertainty_db=uncertainty_db)


def _for_each(name: str, values: object, frequencies: FloatArray) -> FloatArray:
    checked = np.atleast_1d(non_negative(name, values))
    if checked.shape != frequencies.shape:
        raise HandbookError(
            f"{name} has the shape {checked.shape}; give one value for each of the {frequencies.size} "
            "frequencies.",
            name,
        )
    return checked


def _magnetic(values: ArrayLike | None, frequencies: FloatArray) -> tuple[FloatArray, NDArray[np.bool_]]:
    """H with 0 where it was not measured, and a mask of those places."""
    if values is None:
        return np.zeros(frequencies.shape), np.ones(frequencies.shape, dtype=bool)
    cells = np.atleast_1d(np.asarray(values, dtype=object))
    unmeasured = np.array([isinstance(cell, float) and math.isnan(cell) for cell in cells.flat], dtype=bool)
    filled = np.where(unmeasured.reshape(cells.shape), 0.0, cells).tolist()
    return _for_each("magnetic_a_per_m", filled, frequencies), unmeasured


def _region_doubt(limits: LimitSet, frequencies: FloatArray, place: FieldRegion, lacks_magnetic: bool) -> str:
    if place.is_reactive and not limits.limits_both_fields(frequencies):
        holder = "The handbook has" if limits.is_partial else "These limits give"
        return (
            f"{holder} only a power density at some of the frequencies, and within 3λ it cannot be "
            f"calculated from the fields. {assessment_advice(limits, frequencies)}"
        )
    if not lacks_magnetic:
        return ""
    if place.is_reactive:
        return "Within 3λ of an antenna, E alone cannot show compliance: measure H too, at every frequency."
    return (
        "ICNIRP 2020 accepts E alone only in the far field. Measure H too, or state that the place is in the "
        "far field of every antenna."
    )


def _plane_wave_warning(lowest_hz: float) -> str:
    """At low frequencies the reactive field reaches further than a reader may expect."""
    reach = format_quantity(TRANSITION_WAVELENGTHS * wavelength(lowest_hz), "m", 3)
    return (
        f"H is calculated from E here. At {format_quantity(lowest_hz, 'Hz', 6)} that is valid only beyond "
        f"{reach} from the antenna. Closer than that, measure both."
    )
