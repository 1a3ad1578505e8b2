"""Which instrument to take to a site."""

from typing import TYPE_CHECKING, NamedTuple

from handbook_core.basics.checks import one_of, single
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.k61.regions import WHAT_TO_MEASURE, FieldRegion, fields_to_measure
from handbook_core.k61.scope import in_scope, wavelength

if TYPE_CHECKING:
    from handbook_core.companions.exposure import LimitSet

PROBE_CHOICE = Citation(K61, "§ 7.3")


@cites(PROBE_CHOICE)
class ProbeChoice(NamedTuple):
    """The requirements on the instrument for a survey. An isotropic probe is preferred in every case.

    Attributes
    ----------
    fields : tuple of str
        The fields to measure: ``"E"``, ``"H"`` or both.
    selective_because : tuple of str
        The reasons why a frequency-selective instrument is needed. If there are none, a broadband probe is
        enough.
    smaller_than_m : float or None
        In the near field, the probe must be smaller than this size, in metres. It is None in the far field.
    """

    fields: tuple[str, ...]
    selective_because: tuple[str, ...]
    smaller_than_m: float | None


@cites(Citation(K61, "§ 5.2"), Citation(K61, "§ 7.1.1"), PROBE_CHOICE, WHAT_TO_MEASURE)
def choose_probe(
    region: FieldRegion | str,
    highest_frequency_hz: float,
    *,
    different_limits: bool = False,
    needs_extrapolation: bool = False,
    needs_shares: bool = False,
    limits: "LimitSet | None" = None,
) -> ProbeChoice:
    """The fields to measure, whether a broadband probe is enough, and how small the probe must be.

    Parameters
    ----------
    region : FieldRegion or str
        The field region, as a `FieldRegion` or its string value.
    highest_frequency_hz : float
        The highest frequency at the site in Hz, from 9 kHz to 300 GHz.
    different_limits : bool, optional
        Whether the sources have different limits.
    needs_extrapolation : bool, optional
        Whether the field of a source must be extrapolated to full traffic.
    needs_shares : bool, optional
        Whether you need the contribution of each source to the exposure.
    limits : LimitSet, optional
        A limit set. It may require both E and H where K.61 requires only one: see :func:`fields_to_measure`.

    Returns
    -------
    ProbeChoice
        The requirements on the instrument.

    Examples
    --------
    >>> choose_probe(FieldRegion.FAR, 2.6e9)
    ProbeChoice(fields=('E',), selective_because=(), smaller_than_m=None)
    """
    highest = single("highest_frequency_hz", in_scope(highest_frequency_hz, "highest_frequency_hz"))
    reasons = {
        "the sources have different limits": different_limits,
        "a source must be scaled to full traffic": needs_extrapolation,
        "each source's share is wanted": needs_shares,
    }
    is_far = one_of("region", region, FieldRegion) == FieldRegion.FAR
    return ProbeChoice(
        fields_to_measure(region, limits=limits),
        tuple(reason for reason, holds in reasons.items() if holds),
        None if is_far else wavelength(highest),
    )
