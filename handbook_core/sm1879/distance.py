"""Moving a field or a limit from one distance to another."""

from dataclasses import replace

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, positive, single, unwrap
from handbook_core.basics.citations import Citation, Sourcing, cites
from handbook_core.basics.distance_rule import HF_DB_PER_DECADE, HF_TOP_HZ, VHF_DB_PER_DECADE
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.units import format_quantity

EXTRAPOLATION_SOURCE = Citation("47 CFR", "§ 15.31(f)", Sourcing.SECONDARY)


@cites(EXTRAPOLATION_SOURCE)
def extrapolation_slope(frequency_hz: Values) -> Values:
    """The United States' extrapolation factor, in dB per decade: 40 below 30 MHz, and 20 at 30 MHz and above.

    The factor says how fast the field is assumed to fall with distance. SM.1879 gives no factor, and does not
    say that the other four countries in it use this one.

    Parameters
    ----------
    frequency_hz : float or array
        In Hz, above 0.

    Returns
    -------
    float or array
        The slope, in dB per decade.

    Examples
    --------
    >>> extrapolation_slope(14e6)
    40.0
    """
    is_hf = positive("frequency_hz", frequency_hz) < HF_TOP_HZ
    return unwrap(np.where(is_hf, HF_DB_PER_DECADE, VHF_DB_PER_DECADE))


@cites(EXTRAPOLATION_SOURCE)
def field_at_distance(
    field_dbuv_per_m: Values, from_m: Values, to_m: Values, db_per_decade: Values
) -> Values:
    """A field in dB(µV/m) converted to another distance: E₂ = E₁ − n·log(d₂/d₁).

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The field E₁, in dB(µV/m).
    from_m : float or array
        Its distance d₁, in metres, above 0.
    to_m : float or array
        The new distance d₂, in metres, above 0.
    db_per_decade : float or array
        How fast the field falls, n, in dB per decade of distance, above 0.

    Returns
    -------
    float or array
        The field E₂, in dB(µV/m).

    Examples
    --------
    >>> field_at_distance(46, from_m=3, to_m=30, db_per_decade=40)
    6.0
    """
    decades = np.log10(positive("to_m", to_m) / positive("from_m", from_m))
    fall_db = positive("db_per_decade", db_per_decade) * decades
    return unwrap(finite("field_dbuv_per_m", field_dbuv_per_m) - fall_db)


@cites(EXTRAPOLATION_SOURCE)
def limit_at_distance(
    line: LimitLine,
    distance_m: float,
    hf_db_per_decade: float = HF_DB_PER_DECADE,
    vhf_db_per_decade: float = VHF_DB_PER_DECADE,
) -> LimitLine:
    """A radiated limit converted to one distance, with one factor below 30 MHz and another above.

    If the national rule gives its own correction for this distance, as Korea's does for 3 m, that correction
    is used instead.

    Parameters
    ----------
    line : LimitLine
        A radiated limit: every segment that has a level needs a distance.
    distance_m : float
        The new distance in metres, above 0.
    hf_db_per_decade : float, optional
        The extrapolation factor below 30 MHz, in dB per decade of distance, above 0. The default is 40.
    vhf_db_per_decade : float, optional
        The extrapolation factor above 30 MHz, in dB per decade of distance, above 0. The default is 20.

    Returns
    -------
    LimitLine
        The limit at that distance, in the same unit. The note of each converted segment says how it was
        converted. Detectors and bandwidths stay as they were.

    Examples
    --------
    >>> from handbook_core.sm1879 import limit_line
    >>> round(limit_at_distance(limit_line("us-in-house"), 3).at(14e6).level, 2)
    69.54
    """
    distance = single("distance_m", positive("distance_m", distance_m))
    hf_slope = single("hf_db_per_decade", positive("hf_db_per_decade", hf_db_per_decade))
    vhf_slope = single("vhf_db_per_decade", positive("vhf_db_per_decade", vhf_db_per_decade))
    if any(segment.coverage is Coverage.LIMITED and not segment.distance_m for segment in line.segments):
        raise HandbookError(f"“{line.name}” has no measuring distance; give a radiated limit.", "line")
    pieces = line.split_at(HF_TOP_HZ).segments
    moved = [
        _moved(piece, distance, hf_slope if piece.stop_hz <= HF_TOP_HZ else vhf_slope) for piece in pieces
    ]
    return LimitLine(f"{line.name}, at {format_quantity(distance, 'm')}", moved)


def _moved(segment: Segment, distance_m: float, db_per_decade: float) -> Segment:
    if segment.coverage is not Coverage.LIMITED or not segment.distance_m or segment.distance_m == distance_m:
        return segment
    rule = segment.distance_rule
    printed_db = rule.printed_shift_db(segment.distance_m, distance_m) if rule else None
    shift_db = printed_db or field_at_distance(0.0, segment.distance_m, distance_m, db_per_decade)

    def shifted(frequency_hz: FloatArray) -> FloatArray:
        return segment.levels(frequency_hz) + shift_db

    how = (
        f"with the rule's correction of {abs(printed_db):g} dB"
        if printed_db
        else f"at {db_per_decade:g} dB per decade"
    )
    law = f"Converted from {format_quantity(segment.distance_m, 'm')} {how}"
    return replace(
        segment,
        level=segment.level + shift_db if isinstance(segment.level, int | float) else shifted,
        distance_m=distance_m,
        note=f"{segment.note}. {law}" if segment.note else law,
    )
