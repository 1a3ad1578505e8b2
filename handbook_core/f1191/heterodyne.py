"""Annex 1, Figure 2: where a heterodyne transmitter's unwanted emissions fall."""

from typing import NamedTuple

from handbook_core.basics.checks import one_of, positive, single, whole, within
from handbook_core.basics.citations import F1191, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.f1191.roll_off import occupied_bandwidth

SCENARIO_FIGURE = Citation(F1191, "Annex 1, § 1")
_OSCILLATOR_SIDES = {"below": -1, "above": 1}
_MOST_ORDERS = 20


@cites(SCENARIO_FIGURE)
class UnwantedProduct(NamedTuple):
    """An unwanted emission.

    Attributes
    ----------
    name : str
        Its cause, such as ``"Image"``.
    frequency_hz : float
        Its centre frequency, in Hz.
    width_hz : float
        Its width, in Hz. A width above 0 means a noise-like emission, and a width of 0 means a discrete
        spectral line.
    """

    name: str
    frequency_hz: float
    width_hz: float

    def domain(self, centre_hz: float, boundary_hz: float) -> str:
        """The domain that the product lies in.

        Parameters
        ----------
        centre_hz : float
            The carrier's frequency in Hz, above 0.
        boundary_hz : float
            The offset of the `spurious_boundary`, in Hz, above 0.

        Returns
        -------
        str
            ``"out-of-band"``, ``"spurious"`` or, if the product extends across the boundary, ``"both"``.
        """
        offset_hz = abs(self.frequency_hz - single("centre_hz", positive("centre_hz", centre_hz)))
        boundary = single("boundary_hz", positive("boundary_hz", boundary_hz))
        if offset_hz - self.width_hz / 2 >= boundary:
            return "spurious"
        return "out-of-band" if offset_hz + self.width_hz / 2 < boundary else "both"


@cites(Citation(F1191, "§ 1.6"), SCENARIO_FIGURE)
def unwanted_products(
    centre_hz: float,
    symbol_rate_bd: float,
    roll_off: float,
    intermediate_hz: float | None = None,
    *,
    oscillator: str = "below",
    highest_order: int = 2,
) -> tuple[UnwantedProduct, ...]:
    """The frequencies and widths of a radio relay's unwanted emissions.

    They are the products that Figure 2 of Annex 1 shows for a heterodyne transmitter, together with harmonics
    and clock lines. A clock line is a spectral line whose offset from the carrier is a multiple of the symbol
    rate.

    An nth-order product is taken to be n times as wide as the emission. The Recommendation gives no levels.

    Parameters
    ----------
    centre_hz : float
        The carrier's frequency in Hz, above 0.
    symbol_rate_bd : float
        The symbol rate 1/T in Bd, above 0.
    roll_off : float
        The roll-off factor α, from 0 to 1.
    intermediate_hz : float, optional
        The intermediate frequency in Hz, above 0 and under half of ``centre_hz``. If you do not give one, the
        transmitter is assumed to modulate the carrier directly, so it has no frequency conversion products.
    oscillator : str, optional
        Whether the local oscillator is ``"below"`` or ``"above"`` the carrier.
    highest_order : int, optional
        The highest order of clock line and harmonic: a whole number from 1 to 20.

    Returns
    -------
    tuple of UnwantedProduct
        The products, in rising order of frequency.

    Examples
    --------
    >>> products = unwanted_products(7.5e9, 25e6, 0.2, intermediate_hz=140e6)
    >>> [each.frequency_hz / 1e6 for each in products if each.name == "Image"]
    [7220.0]
    """
    centre = single("centre_hz", positive("centre_hz", centre_hz))
    rate = single("symbol_rate_bd", positive("symbol_rate_bd", symbol_rate_bd))
    width = occupied_bandwidth(rate, single("roll_off", within("roll_off", roll_off, 0, 1)))
    within("highest_order", highest_order, 1, _MOST_ORDERS)
    orders = range(1, int(single("highest_order", whole("highest_order", highest_order))) + 1)
    side = _OSCILLATOR_SIDES[one_of("oscillator", oscillator, _OSCILLATOR_SIDES)]
    products = [UnwantedProduct("Third-order intermodulation", centre, 3 * width)]
    products += [
        UnwantedProduct(f"Clock line {sign}{n}", centre + direction * n * rate, 0)
        for n in orders
        for sign, direction in (("−", -1), ("+", 1))
    ]
    products += [UnwantedProduct(f"Harmonic {n}", n * centre, n * width) for n in orders[1:]]
    if intermediate_hz is not None:
        shift = side * _intermediate(intermediate_hz, centre)
        local = centre + shift
        products += [
            UnwantedProduct("Oscillator leak", local, 0),
            UnwantedProduct("Image", local + shift, width),
            UnwantedProduct("Second IF harmonic", local - 2 * shift, 2 * width),
            *(UnwantedProduct(f"Oscillator harmonic {n}", n * local, 0) for n in orders[1:]),
        ]
    real = (product for product in products if product.frequency_hz > 0)
    return tuple(sorted(real, key=lambda product: product.frequency_hz))


def _intermediate(intermediate_hz: float, centre_hz: float) -> float:
    intermediate = single("intermediate_hz", positive("intermediate_hz", intermediate_hz))
    if intermediate >= centre_hz / 2:
        raise HandbookError(
            f"intermediate_hz is {format_quantity(intermediate, 'Hz')}; it must be under half the carrier "
            f"frequency, {format_quantity(centre_hz / 2, 'Hz')}.",
            "intermediate_hz",
        )
    return intermediate
