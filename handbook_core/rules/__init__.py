"""The rules that apply to a radio today: those of the United States, ETSI, CISPR and 3GPP.

ETSI is the European Telecommunications Standards Institute, CISPR is the International Special Committee on
Radio Interference, and 3GPP is the Third Generation Partnership Project. The rules of the United States are
in Title 47 of the Code of Federal Regulations (47 CFR).

Each rule here covers unwanted emissions only. It gives the date of its text, and says how that text was
obtained, for example from an unofficial copy.

>>> lora = requirement("fcc-15.247", carrier_hz=915e6)
>>> print(lora.at(3 * 915e6))
53.98 dB(µV/m) in 1 MHz at 3 m, average
"""

from handbook_core.rules.catalogue import requirement, rule_named, rule_names, rules_table
from handbook_core.rules.devices import DEVICES, MARKETS, Comparison, compare
from handbook_core.rules.fcc.fields import RESTRICTED_BANDS_HZ, average_from_peak, is_restricted
from handbook_core.rules.fcc.power_lines import access_power_line_table
from handbook_core.rules.rule import Rule

__all__ = [
    "DEVICES",
    "MARKETS",
    "RESTRICTED_BANDS_HZ",
    "Comparison",
    "Rule",
    "access_power_line_table",
    "average_from_peak",
    "compare",
    "is_restricted",
    "requirement",
    "rule_named",
    "rule_names",
    "rules_table",
]
