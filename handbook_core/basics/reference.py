"""What a level is a level of, and how one kind of power is stated as another."""

from enum import StrEnum

from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import convert

EIRP_DBM, ERP_DBM, DBC = "dBm e.i.r.p.", "dBm e.r.p.", "dBc"


class Reference(StrEnum):
    """The kind of a level: conducted, relative to the carrier, a radiated power or a field strength."""

    CONDUCTED = "conducted"
    """A power, voltage or current at a port."""
    CARRIER = "relative to the carrier"
    """A level in dBc."""
    ERP = "e.r.p."
    """An effective radiated power, which is relative to a half-wave dipole."""
    EIRP = "e.i.r.p."
    """An equivalent isotropically radiated power."""
    FIELD = "field"
    """A field strength."""


def reference_of(unit: str) -> Reference:
    named = {DBC: Reference.CARRIER, ERP_DBM: Reference.ERP, EIRP_DBM: Reference.EIRP}
    return named.get(unit) or (Reference.FIELD if "/m" in unit else Reference.CONDUCTED)


def level_in(level: float, from_unit: str, to_unit: str, carrier_dbm: float | None = None) -> float:
    """The same level in another unit. A level in dBc lies below the carrier, whichever sign it has.

    An e.i.r.p. stands for the power at the feeder, as in SM.329's Method 2. The reverse needs a gain.
    """
    source, target = reference_of(from_unit), reference_of(to_unit)
    if source is Reference.CARRIER:
        level = -abs(level)
    if source is target:
        return convert(level, from_unit, to_unit)
    is_radiated = {Reference.ERP, Reference.EIRP}.__contains__
    if Reference.FIELD in (source, target) or (is_radiated(target) and not is_radiated(source)):
        raise HandbookError(f"The limit is in {to_unit}, which a level in {from_unit} cannot show.", "unit")
    if carrier_dbm is None and Reference.CARRIER in (source, target):
        raise HandbookError(f"The carrier's power is not known, so give the level in {to_unit}.", "unit")
    zero_dbm = {Reference.CARRIER: carrier_dbm or 0.0, Reference.ERP: DIPOLE_GAIN_DBI, Reference.EIRP: 0.0}
    dbm = level + zero_dbm[source] if source in zero_dbm else convert(level, from_unit, "dBm")
    return dbm - zero_dbm[target] if target in zero_dbm else convert(dbm, "dBm", to_unit)
