"""How the power-line calculators write their numbers."""

from handbook_core.basics import format_quantity

FIELD_UNIT = "dB(µV/m)"


def db(value: float) -> str:
    """Decibels to two places, without the unit."""
    return format_quantity(value, "dB").removesuffix(" dB")


def sum_text(first: float, *terms: float) -> str:
    """A sum of decibels with its signs tidied: ``6 + 18 − 16``."""
    return db(first) + "".join(f" {'−' if term < 0 else '+'} {db(abs(term))}" for term in terms)


def field_text(field_dbuv_per_m: float) -> str:
    return format_quantity(field_dbuv_per_m, FIELD_UNIT)
