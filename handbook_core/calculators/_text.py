"""How calculators write numbers in their sentences."""

from handbook_core.basics import format_quantity


def hertz(frequency_hz: float, digits: int = 6) -> str:
    return format_quantity(frequency_hz, "Hz", digits)


def rounded_hertz(frequency_hz: float) -> str:
    """For a computed width, whose last digits mean nothing."""
    return hertz(frequency_hz, 4)


def metres(distance_m: float) -> str:
    return format_quantity(distance_m, "m", 3)
