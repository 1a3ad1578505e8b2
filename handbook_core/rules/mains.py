"""The limits on a mains port, which the United States and CISPR share."""

from collections.abc import Sequence

from handbook_core.basics.citations import Citation
from handbook_core.basics.requirement import Requirement
from handbook_core.sm1879.national.conducted import CLASS_B_MAINS, ConductedRow, conducted_line

__all__ = ["CLASS_A_MAINS", "CLASS_B_MAINS", "mains"]

CLASS_A_MAINS = (ConductedRow(150e3, 500e3, 79, 66), ConductedRow(500e3, 30e6, 73, 60))
_NOTE = "Each line to ground, through a 50 µH / 50 Ω network"


def mains(name: str, rows: Sequence[ConductedRow], source: Citation) -> Requirement:
    return Requirement.of(conducted_line(name, rows, "quasi-peak", "dB(µV)", source, _NOTE))
