"""A rule's limits alone, shown until there is a file that the rule can judge."""

from handbook_core.basics import Coverage, HandbookError, Requirement
from handbook_core.calculators import Answer, Axis, Chart, Line, Result, Step

_NO_VERDICT = "No verdict yet: drop your analyser's files. The sample does not suit this rule."


def preview(requirement: Requirement) -> Result:
    lines = requirement.measured_lines
    limited = [each for line in lines for each in line.segments if each.coverage is Coverage.LIMITED]
    if not limited:
        raise HandbookError(requirement.elsewhere, "carrier")
    charts = []
    for unit in dict.fromkeys(each.unit for each in limited):
        drawn = (Line.from_limit(line, line.name, unit=unit, colour=None) for line in lines)
        marks = [mark for mark in drawn if len(mark.x)]
        charts.append(Chart("The limit", Axis("Frequency", "Hz", log=True), Axis("Level", unit), marks))
    return Result(
        answers=[Answer("Limit", requirement.name)],
        summary=f"{_NO_VERDICT} {requirement.basis}",
        warnings=list(filter(None, (requirement.prohibition, requirement.elsewhere, *requirement.cautions))),
        charts=charts,
        working=[Step("Limit", line.name) for line in lines],
        sources=[each.source for each in limited],
    )
