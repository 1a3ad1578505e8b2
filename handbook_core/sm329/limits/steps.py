"""The narrower reference bandwidths that Category B allows close to the carrier."""

from typing import NamedTuple

from handbook_core.basics.checks import positive, single, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.boundary import NORMAL_FACTOR
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, Span, under

TABLE_11 = Citation(SM329, "Annex 6, Table 11")
TABLE_12 = Citation(SM329, "Annex 7, Table 12")
TABLE_13 = Citation(SM329, "Annex 7, Table 13")


@cites(TABLE_11, TABLE_12, TABLE_13)
class BandwidthStep(NamedTuple):
    """One step: a range of offsets close to the carrier in which Category B uses a narrower bandwidth.

    The step starts at the end of the previous step, or at the boundary of the spurious domain if it is the
    first. It ends at ``offset_hz``.

    Attributes
    ----------
    name : str
        The table's name for the offset, from ``"Fa"`` to ``"Fd"``.
    offset_hz : float
        The offset from the carrier at which the step ends, in Hz.
    bandwidth_hz : float
        The reference bandwidth inside the step, in Hz.
    source : Citation
        The table that sets it.
    """

    name: str
    offset_hz: float
    bandwidth_hz: float
    source: Citation


class _FixedRow(NamedTuple):
    stations: str
    separation: Span
    offsets_hz: tuple[float | None, ...]


_TERMINALS, _OTHERS, _MILLIMETRIC = "Terminal, below 21.2 GHz", "Other, below 21.2 GHz", "Any, from 21.2 GHz"
_NARROW, _MEDIUM, _WIDE = Span(10e3, 1e6, "[)"), Span(1e6, 10e6, "[)"), Span(10e6)
# Table 11 gives these for information, and prints their unit as Mbit/s. They do not select a row.
_TYPICAL_SYMBOL_RATES = {_NARROW: "0.006 to 0.8", _MEDIUM: "0.6 to 8", _WIDE: "above about 6"}
_FIXED_BANDWIDTHS_HZ = {"Fa": 300.0, "Fb": 1e3, "Fc": 10e3, "Fd": 100e3}
_FIXED_ROWS = (
    _FixedRow(_TERMINALS, _NARROW, (None, None, 14e6, 70e6)),
    _FixedRow(_TERMINALS, _MEDIUM, (None, None, 28e6, 70e6)),
    _FixedRow(_TERMINALS, _WIDE, (None, None, 49e6, 70e6)),
    _FixedRow(_OTHERS, _NARROW, (3.5e6, 7e6, 14e6, 70e6)),
    _FixedRow(_OTHERS, _MEDIUM, (None, 14e6, 28e6, 70e6)),
    _FixedRow(_OTHERS, _WIDE, (None, None, 49e6, 70e6)),
    _FixedRow(_MILLIMETRIC, _MEDIUM, (None, None, None, 70e6)),
    _FixedRow(_MILLIMETRIC, _WIDE, (None, None, None, None)),
)


class _MobileStep(NamedTuple):
    name: str
    least_offset_hz: float
    necessary_bandwidths: int
    bandwidth_hz: float


_MOBILE_STEPS = {
    TABLE_12: (_MobileStep("Fa", 100e3, 4, 1e3), _MobileStep("Fb", 500e3, 10, 10e3)),
    TABLE_13: (_MobileStep("Fa", 500e3, 10, 30e3), _MobileStep("Fb", 1e6, 12, 300e3)),
}


@cites(TABLE_11)
def fixed_service_steps(
    fundamental_hz: float, channel_separation_hz: float, terminal: bool = False
) -> tuple[BandwidthStep, ...]:
    """The narrower reference bandwidths (steps) close to the carrier of a Category B fixed station.

    `spurious_mask` uses a step only where its bandwidth is narrower than the usual `reference_bandwidth`
    (§ 4.1).

    Parameters
    ----------
    fundamental_hz : float
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    channel_separation_hz : float
        The channel separation in Hz, above 0.
    terminal : bool, optional
        Whether the station is a subscriber's terminal.

    Returns
    -------
    tuple of BandwidthStep
        The steps, from the carrier outwards. A step that ends at an offset of 250 % of the channel separation
        or less is left out. The tuple is empty for a channel separation that Table 11 does not list.

    Examples
    --------
    >>> steps = fixed_service_steps(7.5e9, 7e6)
    >>> [(step.offset_hz, step.bandwidth_hz) for step in steps]
    [(28000000.0, 10000.0), (70000000.0, 100000.0)]
    """
    separation = single("channel_separation_hz", positive("channel_separation_hz", channel_separation_hz))
    stations = _TERMINALS if terminal else _OTHERS
    if not under(21.2e9).holds(_fundamental(fundamental_hz)):
        stations = _MILLIMETRIC
    return tuple(
        BandwidthStep(name, offset_hz, bandwidth_hz, TABLE_11)
        for row in _FIXED_ROWS
        if row.stations == stations and row.separation.holds(separation)
        for (name, bandwidth_hz), offset_hz in zip(_FIXED_BANDWIDTHS_HZ.items(), row.offsets_hz, strict=True)
        if offset_hz is not None and offset_hz > NORMAL_FACTOR * separation
    )


@cites(TABLE_12, TABLE_13)
def land_mobile_steps(fundamental_hz: float, necessary_bandwidth_hz: float) -> tuple[BandwidthStep, ...]:
    """The narrower reference bandwidths (steps) close to the carrier of a Category B land mobile station.

    Table 12 applies to a carrier below 1 GHz, and Table 13 to a carrier at 1 GHz or above.

    Parameters
    ----------
    fundamental_hz : float
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    necessary_bandwidth_hz : float
        The necessary bandwidth in Hz, above 0.

    Returns
    -------
    tuple of BandwidthStep
        The two steps, from the carrier outwards.

    Examples
    --------
    >>> steps = land_mobile_steps(450e6, 11e3)
    >>> [(step.offset_hz, step.bandwidth_hz) for step in steps]
    [(100000.0, 1000.0), (500000.0, 10000.0)]
    """
    width = single("necessary_bandwidth_hz", positive("necessary_bandwidth_hz", necessary_bandwidth_hz))
    source = TABLE_12 if _fundamental(fundamental_hz) < 1e9 else TABLE_13
    return tuple(
        BandwidthStep(
            step.name, max(step.least_offset_hz, step.necessary_bandwidths * width), step.bandwidth_hz, source
        )
        for step in _MOBILE_STEPS[source]
    )


@cites(TABLE_11)
def fixed_service_steps_table() -> Table:
    """Table 11: the offset from the carrier at which each narrower bandwidth ends, for the fixed service.

    Returns
    -------
    Table
        A row for each kind of station and channel separation, with the symbol rates that are typical of it.
    """
    widths = {name: format_quantity(width, "Hz") for name, width in _FIXED_BANDWIDTHS_HZ.items()}
    steps = [
        Column(f"{name}: {width} out to", f"{name}, end of {width} step") for name, width in widths.items()
    ]
    rows = [
        (
            row.stations,
            row.separation.text("CS", "Hz"),
            *(format_quantity(offset, "Hz") if offset else None for offset in row.offsets_hz),
            _TYPICAL_SYMBOL_RATES[row.separation],
        )
        for row in _FIXED_ROWS
    ]
    return Table(
        "Narrower reference bandwidths for the fixed service",
        ["Station", "Channel separation", *steps, "Typical symbol rate, Mbit/s"],
        rows,
        TABLE_11,
    )


@cites(TABLE_12)
def land_mobile_steps_below_1_ghz_table() -> Table:
    """Table 12 and Figure 4: the narrower reference bandwidths for land mobile stations below 1 GHz.

    Returns
    -------
    Table
        A row for each step, with its bandwidth and the offset at which it ends.
    """
    return _mobile_table("Narrower reference bandwidths for land mobile below 1 GHz", TABLE_12)


@cites(TABLE_13)
def land_mobile_steps_above_1_ghz_table() -> Table:
    """Table 13 and Figure 5: the narrower reference bandwidths for land mobile stations at 1 GHz and above.

    Returns
    -------
    Table
        A row for each step, with its bandwidth and the offset at which it ends.
    """
    return _mobile_table("Narrower reference bandwidths for land mobile above 1 GHz", TABLE_13)


def _mobile_table(title: str, source: Citation) -> Table:
    rows = [
        (
            step.name,
            format_quantity(step.bandwidth_hz, "Hz"),
            f"{format_quantity(step.least_offset_hz, 'Hz')} and {step.necessary_bandwidths} × "
            "necessary bandwidth",
        )
        for step in _MOBILE_STEPS[source]
    ]
    return Table(
        title,
        [
            "Step",
            "Reference bandwidth",
            Column("Out to the greater of", "Applies up to an offset that is the greater of"),
        ],
        rows,
        source,
    )


def _fundamental(fundamental_hz: float) -> float:
    return single("fundamental_hz", within("fundamental_hz", fundamental_hz, LOWEST_HZ, HIGHEST_HZ, "Hz"))
