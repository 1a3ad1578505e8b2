"""What each make of meter says about itself, and the one log that is not a table."""

import re
from typing import NamedTuple

import numpy as np

from handbook_core.basics.errors import HandbookError
from handbook_core.readers.dialect import Dialect
from handbook_core.readers.exposure.columns import FieldUnit, band_in, field_unit, understand
from handbook_core.readers.exposure.log_table import LogTable, Row
from handbook_core.readers.exposure.timestamps import DateOrder

PLAIN_TABLE = "table"
_MAKES: dict[str, tuple[str, DateOrder | None]] = {
    "ExpoM-RF": (r"expom", "month first"),
    "Narda": (r"narda|\b(amb|nbm|srm)[- ]?\d{3}|^\W*bm \w{3}=", "day first"),
    "Wavecontrol": (r"wavecontrol|monitem|\bsmp[23]\b|\bvalue\W+gpgga", None),
}
_NARDA_SAMPLE = re.compile(r'[\s"]*MES=([^;]*);(.*)-->\s*([^*]*)\*')
_NARDA_PROBE = re.compile(r"PRB=[^;]*;\s*([^:;]+):[\d.]+:(\d+\.?\d*):")
_FULL_SCALE = re.compile(r"(?:sensitivity|full scale)\D*?(\d+(?:[.,]\d+)?) ?([^\d\s,;]+2?)", re.I)
_NMEA_FIX = re.compile(r"(\d\d)(\d\d\.\d+),?([NS])[,\s]+(\d{3})(\d\d\.\d+),?([EW])")
_NMEA_KNOTS = re.compile(r"RMC,[^,]*,A,(?:[^,]*,){4}(\d+\.?\d*),")
_METRES_A_DEGREE = 111_000
# Well beyond the wander of a fixed GPS receiver.
_TRAVEL_M = 100
_TRAVEL_KNOTS = 5


class Meter(NamedTuple):
    """What the text above a table says. Each is None where it says nothing."""

    make: str
    date_order: DateOrder | None
    unit: FieldUnit | None
    band_hz: tuple[float, float] | None
    full_scale_v_per_m: float | None


def identify(table: LogTable) -> Meter:
    head = "\n".join([*table.preamble, ",".join(column.heading for column in table.columns)])
    make = next(
        (make for make, (mark, _) in _MAKES.items() if re.search(mark, head, re.I | re.M)), PLAIN_TABLE
    )

    def lines_about(subject: str) -> list[str]:
        return [line for line in table.preamble if re.search(subject, line, re.I)]

    units = [field_unit(line) for line in lines_about(r"\bunit|unidad") or lines_about("sensitivity")]
    bands = [band_in(line) for line in lines_about(r"fre[qc]|band|range|probe")]
    # One frequency is a correction or calibration frequency, which says nothing of what the probe sees.
    ranges = [band for band in bands if band and band[0] < band[1]]
    return Meter(
        make,
        _MAKES[make][1] if make in _MAKES else None,
        next(filter(None, units), None),
        (min(low for low, _ in ranges), max(high for _, high in ranges)) if ranges else None,
        _full_scale("\n".join(table.preamble)),
    )


def narda_monitor_table(name: str, lines: list[str]) -> LogTable | None:
    """The ``MES=`` lines of a Narda area monitor. The first value of each is the wideband reading."""
    numbered = [(n, line) for n, line in enumerate(lines, 1) if line.lstrip(' \t"').startswith("MES=")]
    rows, notes = [], []
    for number, line in numbered:
        sample = _NARDA_SAMPLE.match(line[:1000])
        if sample:
            unit = next((cell.strip() for cell in sample[2].split(";") if "/" in cell or "%" in cell), "")
            rows.append(Row(number, [sample[3].strip(), sample[1].strip(), unit]))
        elif number == numbered[-1][0]:
            notes.append(f"Line {number} is cut short, and is left out.")
        else:
            raise HandbookError(f"{name}, line {number}: this MES line has no time. Mend it or delete it.")
    if not rows:
        return None
    columns = [understand(number, heading) for number, heading in enumerate(("time", "field", "unit"))]
    preamble = ["Narda", *(line for line in lines if "PRB=" in line)]
    decimal = "," if any("," in row.cells[1] for row in rows) else "."
    return LogTable(name, preamble, rows[0].line, columns, rows, Dialect(";", decimal), notes, [])


def has_travelled(table: LogTable, text: str) -> bool:
    """Whether the log's GPS sentences or coordinates show a journey."""
    if sum(float(knots) > _TRAVEL_KNOTS for knots in _NMEA_KNOTS.findall(text)) > 1:
        return True
    fixes = [
        (_degrees(*fix[:3]), _degrees(*fix[3:])) for fix in set(_NMEA_FIX.findall(text.replace(";", ",")))
    ]
    if not fixes and len(pair := table.having("latitude")[:1] + table.having("longitude")[:1]) == 2:
        read = [[table.dialect.number(row.cells[column.number]) for column in pair] for row in table.rows]
        fixes = [(north, east) for north, east in read if north and east and abs(north) <= 90]
    return bool(fixes) and bool(np.ptp(fixes, axis=0).max() * _METRES_A_DEGREE > _TRAVEL_M)


def _degrees(degrees: str, minutes: str, side: str) -> float:
    return (int(degrees) + float(minutes) / 60) * (-1 if side in "SW" else 1)


def _full_scale(preamble: str) -> float | None:
    if probe := _NARDA_PROBE.search(preamble):
        value, unit = probe[2], field_unit(probe[1])
    elif (stated := _FULL_SCALE.search(preamble)) and re.search("up to|full", stated[0], re.I):
        value, unit = stated[1], field_unit(stated[2])
    else:
        return None
    return float(unit.to_v_per_m(np.array(float(value.replace(",", "."))))) if unit else None
