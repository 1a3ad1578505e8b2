"""Every reference value beside the handbook's own. One that is out of tolerance stops the build."""

from html import escape
from pathlib import Path

from handbook_core.basics import HandbookError, Table, format_quantity
from handbook_core.validation import Reference, references, topic_names, topic_title

_COLUMNS = ("What", "Reference", "Handbook", "Difference", "Allowed", "Source")


def markdown(_page: Path) -> str:
    topics = {topic_title(name): list(references(name)) for name in topic_names()}
    everything = [reference for topic in topics.values() for reference in topic]
    if wrong := [reference for reference in everything if not reference.agrees]:
        details = "; ".join(f"{each.what} is {each.computed:g}, not {each.expected:g}" for each in wrong)
        raise HandbookError(f"Out of tolerance: {details}. Correct the code, or check the source.")
    folded = (
        f'<details class="rfh-topic"><summary>{escape(title)} ({len(topics[title])})</summary>'
        f"{Table(title, _COLUMNS, [_row(each) for each in topics[title]])._repr_html_()}</details>\n\n"
        for title in sorted(topics)
    )
    return f"This build checked **{len(everything)} values**, and all agree.\n\n{''.join(folded)}"


def _row(reference: Reference) -> list[str]:
    unit = reference.unit
    step = "dB" if unit.startswith("dB") else unit
    difference = reference.computed - reference.expected
    is_rounding_noise = abs(difference) <= 1e-12 * abs(reference.expected)
    return [
        reference.what,
        format_quantity(reference.expected, unit, 6),
        format_quantity(reference.computed, unit, 6 - (step == "dB")),
        "0" if is_rounding_noise else _two_digits(difference, step),
        f"±{_two_digits(reference.tolerance, step)}" if reference.tolerance else "exact",
        reference.source,
    ]


def _two_digits(value: float, unit: str) -> str:
    """A level in decibels is rounded to decimal places, which would show a small tolerance as 0."""
    return f"{format_quantity(value, '', 2)} dB" if unit == "dB" else format_quantity(value, unit, 2)
