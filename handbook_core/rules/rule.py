"""A rule's entry in the catalogue: its name, its text, and the function that makes its requirement."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field

from handbook_core.basics.citations import Citation
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.units import format_quantity, format_span

Band = tuple[float, float]


@dataclass(frozen=True)
class Rule:
    """The description of one rule. To get the rule's limits, give its name to `requirement`.

    Attributes
    ----------
    name : str
        The name to give to `requirement`, or to the command-line option ``--limit``.
    subject : str
        The equipment that it is for.
    source : Citation
        The rule's document, with its date and how its text was obtained.
    build : callable
        The function that creates the requirement. Its arguments are those of `requirement` that the rule
        uses.
    bandwidth : str
        Which bandwidth to give as ``bandwidth_hz``, if the rule uses that argument.
    """

    name: str
    subject: str
    source: Citation
    build: Callable[..., Requirement] = field(repr=False)
    bandwidth: str = ""

    @property
    def takes(self) -> tuple[str, ...]:
        """The arguments of `requirement` that the rule uses."""
        return tuple(inspect.signature(self.build).parameters)

    @property
    def needs(self) -> tuple[str, ...]:
        """The arguments of `requirement` that must be given for this rule."""
        parameters = inspect.signature(self.build).parameters
        return tuple(name for name, each in parameters.items() if each.default is each.empty)

    @property
    def basis(self) -> str:
        """The statement that is shown with every result.

        It gives the rule's document, its date, how its text was obtained, and what the limits do not cover.
        """
        return (
            f"The limits are those of {self.source.document}, {self.source.sourcing}. "
            "They cover unwanted emissions only, not the whole approval."
        )


def band_of(carrier_hz: float, bands_hz: tuple[Band, ...], source: Citation) -> Band:
    """The band that holds the carrier. A rule says nothing about any other carrier."""
    for band in bands_hz:
        if band[0] <= carrier_hz <= band[1]:
            return band
    raise HandbookError(
        f"carrier_hz is {format_quantity(carrier_hz, 'Hz', 9)}, but this limit of {source.document} is for "
        f"{', '.join(format_span(*band) for band in bands_hz)}. Check the frequency, or name another rule.",
        "carrier_hz",
    )


def stated_band(start_hz: float | None, stop_hz: float | None, channel_hz: Band) -> Band | None:
    """The user's own band, which has to hold the channel."""
    if start_hz is None and stop_hz is None:
        return None
    if start_hz is None or stop_hz is None:
        missing = "band_start_hz" if start_hz is None else "band_stop_hz"
        raise HandbookError(f"{missing} is missing; give both ends of the band, or neither.", missing)
    if start_hz > channel_hz[0] or stop_hz < channel_hz[1]:
        wrong = "band_start_hz" if start_hz > channel_hz[0] else "band_stop_hz"
        raise HandbookError(
            f"{wrong} leaves part of the channel, {format_span(*channel_hz)}, outside the band. "
            "Check the band, the carrier and the bandwidth.",
            wrong,
        )
    return start_hz, stop_hz


def megahertz(*bands: Band) -> tuple[Band, ...]:
    return tuple((float(round(start * 1e6)), float(round(stop * 1e6))) for start, stop in bands)
