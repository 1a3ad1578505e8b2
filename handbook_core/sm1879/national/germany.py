"""Appendix 2: ECC Recommendation (05)04, which Germany applies to a complaint of interference."""

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, positive, unwrap, within
from handbook_core.basics.citations import SM1879, Citation, cites
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.table import Column, Table
from handbook_core.sm1879.national.segments import FIELD_UNIT, PEAK

ECC_SOURCE = Citation(SM1879, "Appendix 2")
ECC_DISTANCE_M = 3.0
_NOTE = "For assessing a complaint; a safety service may need a lower field"
_CAUTION = (
    "Germany's level is used to assess a complaint. To protect a safety service, the authority may require "
    "a lower field."
)


@cites(ECC_SOURCE)
def ecc_limit() -> LimitLine:
    """The limit that Germany uses to assess a complaint of interference, from 9 kHz to 3 GHz.

    It is a peak field in dB(µV/m), 3 m from the network. It comes from Recommendation (05)04 of Europe's
    Electronic Communications Committee (ECC).

    Returns
    -------
    LimitLine
        The peak limit in dB(µV/m), each segment in its own bandwidth.

    Examples
    --------
    >>> print(ecc_limit().at(100e6))
    27 dB(µV/m) in 120 kHz at 3 m, peak
    """
    rows = (
        (9e3, 150e3, _up_to_1_mhz, 200.0, True),
        (150e3, 1e6, _up_to_1_mhz, 9e3, True),
        (1e6, 30e6, _up_to_30_mhz, 9e3, False),
        (30e6, 1e9, 27.0, 120e3, False),
        (1e9, 3e9, 40.0, 1e6, False),
    )
    segments = [
        Segment(
            *(
                start,
                stop,
                level,
                FIELD_UNIT,
                ECC_SOURCE,
                bandwidth,
                PEAK,
                ECC_DISTANCE_M,
                _NOTE,
                holds_start,
            ),
            cautions=(_CAUTION,),
        )
        for start, stop, level, bandwidth, holds_start in rows
    ]
    return LimitLine("Germany, ECC (05)04", segments)


@cites(ECC_SOURCE)
def ecc_field_limit(frequency_hz: Values) -> Values:
    """The level of :func:`ecc_limit` in dB(µV/m) at 3 m.

    With f in MHz, it is 40 − 20·log f up to 1 MHz, and 40 − 8.8·log f up to 30 MHz. It is then 27 dB(µV/m)
    up to 1 GHz, and 40 dB(µV/m) up to 3 GHz.

    Parameters
    ----------
    frequency_hz : float or array
        In Hz, from 9 kHz to 3 GHz.

    Returns
    -------
    float or array
        The peak field at 3 m, in dB(µV/m).

    Examples
    --------
    >>> round(ecc_field_limit(10e6), 1)
    31.2
    """
    line = ecc_limit()
    low, high = line.segments[0].start_hz, line.segments[-1].stop_hz
    return unwrap(line.levels(within("frequency_hz", frequency_hz, low, high, "Hz")).data)


@cites(ECC_SOURCE)
def equivalent_erp(field_dbuv_per_m: Values, distance_m: Values | float = ECC_DISTANCE_M) -> Values:
    """The effective radiated power (e.r.p.), in dBpW, that gives this field in free space.

    For a field E in V/m at a distance d in metres, the power in watts is P = (E·d)² / (30 × 1.64).

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The field, in dB(µV/m).
    distance_m : float or array, optional
        Its distance from the source, in metres, above 0. The default is 3 m.

    Returns
    -------
    float or array
        The e.r.p., in dBpW.

    Examples
    --------
    >>> round(equivalent_erp(27))
    20
    """
    at_one_metre = finite("field_dbuv_per_m", field_dbuv_per_m) + 20 * np.log10(
        positive("distance_m", distance_m)
    )
    return unwrap(at_one_metre - 10 * np.log10(30) - DIPOLE_GAIN_DBI)


@cites(ECC_SOURCE)
def ecc_complaint_table() -> Table:
    """The numbered steps (blocks) of the ECC's procedure for handling a complaint of interference.

    Returns
    -------
    Table
        A row for each block.
    """
    rows = (
        ("0", "Start", "The two parties have not been able to solve the problem themselves."),
        (
            "1",
            "The network",
            "The authority checks that the network is the source, and asks for evidence that it meets the "
            "EMC rules.",
        ),
        (
            "1a",
            "Its conformity",
            "It checks the records of how the network was installed, and any special rule for the site.",
        ),
        ("1b", "If it does not conform", "The operator must correct the network."),
        (
            "2",
            "The radio",
            "The authority checks that the radio meets its own requirements, and is used as intended.",
        ),
        (
            "2a",
            "Its situation",
            "It checks the antenna, the receiver, the coverage and the wanted signal, and measures the "
            "interfering field.",
        ),
        (
            "3",
            "Mitigation",
            "It reports its results, suggests remedies, and asks the parties to agree on one.",
        ),
        (
            "4",
            "Decision",
            "It considers the field level, the cost, and the importance of the radio service and the "
            "network.",
        ),
        (
            "5",
            "Special measures",
            "It orders measures for this site only, and informs the European Commission.",
        ),
        (
            "6",
            "Review",
            "If there are repeated cases, it reviews whether the network can still be assumed to meet the "
            "rules.",
        ),
    )
    return Table("Handling a complaint", ["Block", "Subject", "What happens"], rows, ECC_SOURCE)


@cites(ECC_SOURCE)
def ecc_mitigation_table() -> Table:
    """The remedies that an authority may suggest, each with its drawback where the text gives one.

    Returns
    -------
    Table
        A row for each remedy, with who applies it.
    """
    rows = (
        (
            "Listener",
            "Use another antenna, or move the antenna",
            "This can be expensive, or impossible at the site",
        ),
        ("Operator", "Change the route of the wiring", None),
        (
            "Operator",
            "Put a notch on the band",
            "Some modulations do not allow notches, and many notches reduce the data rate",
        ),
        (
            "Operator",
            "Use more repeaters, each with a lower power",
            "Repeaters cost money and often need more bandwidth",
        ),
        (
            "Operator",
            "Use filters, line terminations or power control, or apply the signal between two wires",
            None,
        ),
    )
    return Table("Remedies", ["Who", "Remedy", Column("Drawback", "Disadvantage")], rows, ECC_SOURCE)


def _up_to_1_mhz(frequency_hz: FloatArray) -> FloatArray:
    return np.asarray(40 - 20 * np.log10(frequency_hz / 1e6))


def _up_to_30_mhz(frequency_hz: FloatArray) -> FloatArray:
    return np.asarray(40 - 8.8 * np.log10(frequency_hz / 1e6))
