"""What the handbook lacks of Safety Code 6, in words. Each doubt turns a pass into inconclusive."""

# ICNIRP 1998's cap on a pulse. It only marks where the doubt begins, and fails nothing.
DOUBTFUL_PULSE_FACTOR = 1000

NO_FIELD_LEVELS = (
    "Above 10 MHz the handbook has only Safety Code 6's power density, so E or H can pass only as a plane "
    "wave. State that the place is in the far field, or check the Code's levels for E and H."
)
NO_SUM_RULE = (
    "The handbook does not have Safety Code 6's rule for adding frequencies. K.61's sum is within the limit, "
    "but the total is over the lowest of the sources' limits: check the rule in the Code."
)
NO_BODY_AVERAGE = (
    "Part of a body here may be over the limit, and the handbook does not have Safety Code 6's rule for "
    "averaging over a body: check it in the Code."
)
NO_PULSE_CAP = (
    f"A burst is over {DOUBTFUL_PULSE_FACTOR} times the level, which ICNIRP 1998 would not allow. The "
    "handbook does not have Safety Code 6's rule for pulses: check it in the Code."
)
SUMS_STAND_IN = (
    "The handbook does not have Safety Code 6's sums. It uses K.61's for heating and, up to 10 MHz, adds the "
    "fields as ICNIRP does."
)
CAUTIOUS_ZONES = (
    "The handbook does not have Safety Code 6's rule for pulses. The zones and distances count a burst over "
    f"{DOUBTFUL_PULSE_FACTOR} times the level as over the limit."
)
