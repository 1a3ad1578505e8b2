"""The documents behind the exposure limits. Their values come from sources that reprint them."""

from handbook_core.basics.citations import Citation, Sourcing

ICNIRP_1998 = Citation("ICNIRP 1998", "reference levels", Sourcing.SECONDARY)
ICNIRP_1998_SAR = Citation("ICNIRP 1998", "basic restrictions", Sourcing.SECONDARY)
ICNIRP_1998_CONSTANTS = Citation("ICNIRP 1998", "the public's constants for the sums", Sourcing.SECONDARY)
ICNIRP_1998_SUMS = Citation("ICNIRP 1998", "form of the sums over several frequencies", Sourcing.UNCHECKED)
ICNIRP_1998_WORKERS_SUMS = Citation(
    "ICNIRP 1998", "form and constants of the workers' sums", Sourcing.UNCHECKED
)
ICNIRP_2020 = Citation("ICNIRP 2020", "whole-body reference levels", Sourcing.SECONDARY)
ICNIRP_2020_LOCAL = Citation("ICNIRP 2020", "local reference levels", Sourcing.SECONDARY)
ICNIRP_2020_STIMULATION = Citation(
    "ICNIRP 2020", "peak levels against stimulation, added as in ICNIRP 2010", Sourcing.SECONDARY
)
ICNIRP_2020_SAR = Citation("ICNIRP 2020", "basic restrictions", Sourcing.SECONDARY)
ICNIRP_2020_SUMS = Citation("ICNIRP 2020", "sum for heating", Sourcing.UNCHECKED)
FCC = Citation("47 CFR", "§ 1.1310, Table 1", Sourcing.SECONDARY)
FCC_SAR = Citation("47 CFR", "§ 1.1310", Sourcing.SECONDARY)
FCC_TEXT_DATE = "2026-09-23"
FCC_SUMS = Citation("47 CFR", f"§ 1.1307(b), several sources, as of {FCC_TEXT_DATE}", Sourcing.SECONDARY)
FCC_EXEMPTION = Citation("47 CFR", f"§ 1.1307(b)(3), as of {FCC_TEXT_DATE}", Sourcing.SECONDARY)
FCC_ROUTE_B = Citation("47 CFR", "§ 1.1307(b)(3)(i)(B), formula, in one source only", Sourcing.SECONDARY)
FCC_SIGNS = Citation("47 CFR", f"§ 1.1307(b)(4), as of {FCC_TEXT_DATE}, in one copy", Sourcing.SECONDARY)
FCC_SHARED_DUTY = Citation("47 CFR", f"§ 1.1307(b)(5), as of {FCC_TEXT_DATE}", Sourcing.SECONDARY)
SAFETY_CODE_6 = Citation(
    "Safety Code 6 (2015)", "reference levels, those up to 10 MHz in one source only", Sourcing.SECONDARY
)
SAFETY_CODE_6_SAR = Citation("Safety Code 6 (2015)", "basic restrictions, not covered", Sourcing.UNCHECKED)
SAFETY_CODE_6_SUMS = Citation(
    "Safety Code 6 (2015)",
    "sums, not covered: K.61's is used for heating, and ICNIRP's for stimulation",
    Sourcing.UNCHECKED,
)

LEVEL_SOURCES = (ICNIRP_1998, ICNIRP_2020, FCC, SAFETY_CODE_6)
SAR_SOURCES = (ICNIRP_1998_SAR, ICNIRP_2020_SAR, FCC_SAR)
SUM_SOURCES = (ICNIRP_1998_SUMS, ICNIRP_2020_SUMS, FCC_SUMS)
