"""Where harmonics, intermodulation products and conversion products fall."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from handbook_core.basics.checks import one_of, positive, single, whole, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError

HARMONICS = Citation(SM329, "§ 1.1.1")
INTERMODULATION = Citation(SM329, "§ 1.1.3")
SHARED_ANTENNA = Citation(SM329, "§ 2.4")
CONVERSION = Citation(SM329, "§ 1.1.4")
_HIGHEST_ORDER = 100


@cites(Citation(SM329, "§ 1.1"))
class Product(NamedTuple):
    """One harmonic, intermodulation product or frequency conversion product.

    Attributes
    ----------
    name : str
        The formula for its frequency, such as ``"2f₁ − f₂"``.
    order : int
        The sum of the absolute values of the multipliers in that formula. For 2f₁ − f₂ it is 3.
    frequency_hz : float
        Its frequency, in Hz.
    """

    name: str
    order: int
    frequency_hz: float


@cites(HARMONICS)
def harmonic_products(fundamental_hz: float, highest_order: int = 5) -> tuple[Product, ...]:
    """The harmonics: the integer multiples of the centre frequency, starting with the second.

    Parameters
    ----------
    fundamental_hz : float
        The centre frequency in Hz, above 0.
    highest_order : int, optional
        The number of the last harmonic: a whole number from 2 to 100.

    Returns
    -------
    tuple of Product
        The harmonics, lowest first.

    Examples
    --------
    >>> harmonic_products(145e6, highest_order=2)
    (Product(name='2f₀', order=2, frequency_hz=290000000.0),)
    """
    fundamental = _frequency("fundamental_hz", fundamental_hz)
    return tuple(Product(f"{n}f₀", n, n * fundamental) for n in range(2, _order(highest_order) + 1))


@cites(INTERMODULATION, SHARED_ANTENNA)
def intermodulation_products(
    first_hz: float, second_hz: float, highest_order: int = 3
) -> tuple[Product, ...]:
    """The intermodulation products of two transmitters: every |m·f₁ ± n·f₂| with m and n of 1 or more.

    Parameters
    ----------
    first_hz : float
        The frequency f₁ in Hz, above 0.
    second_hz : float
        The frequency f₂ in Hz, above 0.
    highest_order : int, optional
        The largest m + n: a whole number from 2 to 100.

    Returns
    -------
    tuple of Product
        The products, lowest frequency first.

    Examples
    --------
    >>> [product.name for product in intermodulation_products(150e6, 151e6)]
    ['f₂ − f₁', '2f₁ − f₂', '2f₂ − f₁', 'f₁ + f₂', '2f₁ + f₂', 'f₁ + 2f₂']
    """
    tones = {"f₁": _frequency("first_hz", first_hz), "f₂": _frequency("second_hz", second_hz)}
    return _mixed(tones, (pair for pair in _multiples(highest_order) if all(pair)))


@cites(CONVERSION)
def conversion_products(
    oscillator_hz: float, intermediate_hz: float, sideband: str = "upper", highest_order: int = 3
) -> tuple[Product, ...]:
    """The unwanted products of a mixer: every |m·LO ± n·IF|, except the carrier and its harmonics.

    Parameters
    ----------
    oscillator_hz : float
        The local oscillator's frequency LO in Hz, above 0.
    intermediate_hz : float
        The intermediate frequency IF in Hz, above 0. For the lower sideband it must differ from LO.
    sideband : str, optional
        The carrier is LO + IF for ``"upper"``, and |LO − IF| for ``"lower"``.
    highest_order : int, optional
        The largest m + n: a whole number from 2 to 100.

    Returns
    -------
    tuple of Product
        The products, lowest frequency first.

    Examples
    --------
    >>> products = conversion_products(134.3e6, 10.7e6, highest_order=2)
    >>> [product.name for product in products]
    ['IF', '2IF', 'LO − IF', 'LO', '2LO']
    """
    wanted_sign = 1 if one_of("sideband", sideband, ("upper", "lower")) == "upper" else -1
    tones = {
        "LO": _frequency("oscillator_hz", oscillator_hz),
        "IF": _frequency("intermediate_hz", intermediate_hz),
    }
    if tones["LO"] + wanted_sign * tones["IF"] == 0:
        raise HandbookError(
            "intermediate_hz equals oscillator_hz, which leaves no lower sideband; change one.",
            "intermediate_hz",
        )
    return _mixed(tones, ((m, n) for m, n in _multiples(highest_order) if n != wanted_sign * m))


def _multiples(highest_order: int) -> Iterator[tuple[int, int]]:
    """Each pair once: (m, n) and (−m, −n) are the same frequency."""
    order = _order(highest_order)
    for m in range(order + 1):
        yield from ((m, n) for n in range(m - order, order - m + 1) if m or n > 0)


def _mixed(tones: dict[str, float], multiples: Iterable[tuple[int, int]]) -> tuple[Product, ...]:
    first_hz, second_hz = tones.values()
    products = []
    for m, n in multiples:
        frequency_hz = m * first_hz + n * second_hz
        if frequency_hz:
            signed = (m, n) if frequency_hz > 0 else (-m, -n)
            products.append(Product(_name(zip(signed, tones, strict=True)), m + abs(n), abs(frequency_hz)))
    return tuple(sorted(products, key=lambda product: (product.frequency_hz, product.order)))


def _name(terms: Iterable[tuple[int, str]]) -> str:
    added_first = sorted(terms, key=lambda term: term[0] < 0)
    return "".join(
        f" {'+' if count > 0 else '−'} {abs(count) if abs(count) > 1 else ''}{symbol}"
        for count, symbol in added_first
        if count
    ).removeprefix(" + ")


def _frequency(name: str, value: float) -> float:
    return single(name, positive(name, value))


def _order(highest_order: int) -> int:
    within("highest_order", highest_order, 2, _HIGHEST_ORDER)
    return int(single("highest_order", whole("highest_order", highest_order)))
