"""Appendix 3: Japan limits the common-mode current that an in-house modem drives into the mains."""

from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, one_of, positive, unwrap
from handbook_core.basics.citations import SM1879, Citation, cites
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.table import Column, Table
from handbook_core.sm1879.bands import band_text
from handbook_core.sm1879.national.conducted import CLASS_B_MAINS, ConductedRow, conducted_line
from handbook_core.sm1879.national.segments import noting, radiated

MAINS_SOURCE = Citation(SM1879, "Appendix 3, § 3.1, Table 3")
TELECOM_SOURCE = Citation(SM1879, "Appendix 3, § 3.2, Table 4")
RADIATED_SOURCE = Citation(SM1879, "Appendix 3, § 3.3, Table 5")
EQUATION_SOURCE = Citation(SM1879, "Appendix 3, § 4.2")
NETWORK_SOURCE = Citation(SM1879, "Appendix 3, § 5")

CURRENT_UNIT, VOLTAGE_UNIT = "dB(µA)", "dB(µV)"
SIGNAL_BAND_HZ = (2e6, 30e6)
QUASI_PEAK_OVER_RMS_DB = 10.0


@cites(NETWORK_SOURCE)
class StabilisationNetwork(NamedTuple):
    """A standard circuit that represents house wiring in a test.

    Attributes
    ----------
    conversion_loss_db : float
        Its longitudinal conversion loss, in dB.
    common_mode_ohm : float
        Its common-mode impedance, in ohms.
    differential_mode_ohm : float
        Its differential-mode impedance, in ohms.
    """

    conversion_loss_db: float
    common_mode_ohm: float
    differential_mode_ohm: float


ISN1 = StabilisationNetwork(16, 25, 100)


class _Port(NamedTuple):
    title: str
    rows: tuple[ConductedRow, ...]
    unit: str
    source: Citation
    note: str


_COMMUNICATING = (
    ConductedRow(150e3, 500e3, 36, 26, 10),
    ConductedRow(500e3, 2e6, 26, 16),
    ConductedRow(2e6, 15e6, 30, 20),
    ConductedRow(15e6, 30e6, 20, 10),
)
_TELECOM = (ConductedRow(150e3, 500e3, 40, 30, 10), ConductedRow(500e3, 30e6, 30, 20))
PORTS = {
    "mains": _Port(
        "mains port, communicating", _COMMUNICATING, CURRENT_UNIT, MAINS_SOURCE, "Measured with ISN1"
    ),
    "mains-idle": _Port(
        "mains port, idle", CLASS_B_MAINS, VOLTAGE_UNIT, MAINS_SOURCE, "Measured with the AMN"
    ),
    "telecom": _Port(
        "telecommunication port",
        _TELECOM,
        CURRENT_UNIT,
        TELECOM_SOURCE,
        "Measured with ISN2; not yet enforced in 2011",
    ),
}


@cites(MAINS_SOURCE, TELECOM_SOURCE)
def japan_conducted_limit(port: str = "mains", detector: str = "quasi-peak") -> LimitLine:
    """One of Japan's conducted limits, from 150 kHz to 30 MHz.

    Parameters
    ----------
    port : str, optional
        ``"mains"`` (the mains port while the modem communicates), ``"mains-idle"`` (the mains port while it
        does not) or ``"telecom"`` (the telecommunication port).
    detector : str, optional
        ``"quasi-peak"`` or ``"average"``. A modem has to meet both.

    Returns
    -------
    LimitLine
        The limit in dB(µA) of common-mode current or, for the idle mains port, in dB(µV).

    Examples
    --------
    >>> print(japan_conducted_limit("mains", "average").at(20e6))
    10 dB(µA) in 9 kHz, average
    """
    title, rows, unit, source, note = PORTS[one_of("port", port, PORTS)]
    return conducted_line(f"Japan, {title}", rows, detector, unit, source, note)


@cites(RADIATED_SOURCE)
def japan_radiated_limit() -> LimitLine:
    """Japan's radiated limit in dB(µV/m) at 10 m, from 30 MHz to 1 GHz.

    Below 30 MHz, Japan limits the current instead of the field.

    Returns
    -------
    LimitLine
        The quasi-peak limit, in dB(µV/m).

    Examples
    --------
    >>> japan_radiated_limit().at(100e6).level
    30.0
    """
    rows = ((30e6, 230e6, 30.0), (230e6, 1e9, 37.0))
    caution = (
        "Japan allows carriers from 2 to 30 MHz only. Its field limit applies to unwanted emissions above "
        "that range."
    )
    line = LimitLine(
        "Japan, radiated", [noting(radiated(*row, 10, RADIATED_SOURCE), caution) for row in rows]
    )
    elsewhere = "Japan limits the field from 30 MHz to 1 GHz. Below that it limits the current."
    return Requirement(line.name, [line], elsewhere=elsewhere).line


@cites(EQUATION_SOURCE)
def japan_allowed_current(
    field_dbuv_per_m: Values,
    propagation_loss_db: Values,
    wall_loss_db: Values,
    conversion_db_ohm_per_m: Values,
    quasi_peak_over_rms_db: Values | float = QUASI_PEAK_OVER_RMS_DB,
) -> Values:
    """The allowed quasi-peak common-mode current in dB(µA): I = Ep + L + A − Z + K.

    This is equation 1 of Appendix 3, from which Japan derived its limits. The Recommendation gives a value
    only for K, so you must give the other four.

    Parameters
    ----------
    field_dbuv_per_m : float or array
        Ep, the rms field allowed at a neighbouring house, in dB(µV/m).
    propagation_loss_db : float or array
        L, the loss with distance, in dB.
    wall_loss_db : float or array
        A, the loss through walls, in dB, 0 or more.
    conversion_db_ohm_per_m : float or array
        Z, the conversion factor from the common-mode current to the field, in dB(Ω/m).
    quasi_peak_over_rms_db : float or array, optional
        K, the ratio of the quasi-peak level to the rms level, in dB, 0 or more. The default is 10 dB.

    Returns
    -------
    float or array
        The quasi-peak current, in dB(µA).

    Examples
    --------
    >>> japan_allowed_current(
    ...     6, propagation_loss_db=18, wall_loss_db=12, conversion_db_ohm_per_m=16
    ... )
    30.0
    """
    return unwrap(
        finite("field_dbuv_per_m", field_dbuv_per_m)
        + finite("propagation_loss_db", propagation_loss_db)
        + non_negative("wall_loss_db", wall_loss_db)
        - finite("conversion_db_ohm_per_m", conversion_db_ohm_per_m)
        + non_negative("quasi_peak_over_rms_db", quasi_peak_over_rms_db)
    )


@cites(Citation(SM1879, "Appendix 3, § 3.1"), NETWORK_SOURCE)
def common_mode_current(voltage_dbuv: Values, impedance_ohm: Values | float = ISN1.common_mode_ohm) -> Values:
    """The current in dB(µA) that a common-mode voltage drives: V − 20·log Z.

    For Z = 25 Ω, 20·log Z is 28 dB. Japan rounded this to 30 dB when it derived the limits below 2 MHz in
    Table 3.

    Parameters
    ----------
    voltage_dbuv : float or array
        The common-mode voltage, in dB(µV).
    impedance_ohm : float or array, optional
        The common-mode impedance in ohms, above 0. The default is 25 Ω, the value of Japan's impedance
        stabilisation network ISN1.

    Returns
    -------
    float or array
        The current, in dB(µA).

    Examples
    --------
    >>> round(common_mode_current(56), 1)
    28.0
    """
    return unwrap(
        finite("voltage_dbuv", voltage_dbuv) - 20 * np.log10(positive("impedance_ohm", impedance_ohm))
    )


@cites(MAINS_SOURCE)
def japan_mains_table() -> Table:
    """Table 3: Japan's limits at the mains port, while the modem communicates and while it is idle.

    Returns
    -------
    Table
        The quasi-peak and average limits in each band.
    """
    return _ports_table("Japan: the mains port", ("mains", "mains-idle"), MAINS_SOURCE)


@cites(TELECOM_SOURCE)
def japan_telecom_table() -> Table:
    """Table 4: Japan's limits at the telecommunication port.

    Returns
    -------
    Table
        The quasi-peak and average limits in each band.
    """
    return _ports_table("Japan: the telecommunication port", ("telecom",), TELECOM_SOURCE)


@cites(RADIATED_SOURCE)
def japan_radiated_table() -> Table:
    """Table 5: Japan's radiated limits.

    Returns
    -------
    Table
        A row for each band, with its field and its distance.
    """
    rows = [
        (band_text((segment.start_hz, segment.stop_hz)), segment.curve()[1][0], segment.distance_m)
        for segment in japan_radiated_limit().segments
    ]
    return Table("Japan: radiated", ["Band", "Quasi-peak, dB(µV/m)", "Distance, m"], rows, RADIATED_SOURCE)


def _ports_table(title: str, ports: tuple[str, ...], source: Citation) -> Table:
    def span(first: float, fall_db: float) -> str:
        return f"{first:g} to {first - fall_db:g}" if fall_db else f"{first:g}"

    rows = [
        (
            *(port.title.capitalize(), band_text((row.start_hz, row.stop_hz))),
            *(span(row.quasi_peak, row.fall_db), span(row.average, row.fall_db), port.unit, port.note),
        )
        for port in map(PORTS.__getitem__, ports)
        for row in port.rows
    ]
    return Table(
        title, ["Port", "Band", "Quasi-peak", "Average", "Unit", Column("Measured", "Method")], rows, source
    )
