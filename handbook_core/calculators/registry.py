"""Finds calculators by their place in the package, so that adding one touches no list."""

from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from handbook_core.basics.errors import HandbookError
from handbook_core.calculators.calculator import Calculator


def calculator_names() -> list[str]:
    """Every calculator's name, in alphabetical order.

    Returns
    -------
    list of str
        Names such as ``"k49-field"``.
    """
    return list(_names())


@cache
def _names() -> list[str]:
    # pkgutil also looks inside a zip of bytecode, which is what the browser imports from.
    folder = Path(__file__).parent
    return sorted(
        f"{group.name}-{module.name.replace('_', '-')}"
        for group in iter_modules([str(folder)])
        if group.ispkg
        for module in iter_modules([str(folder / group.name)])
        if not module.name.startswith("_")
    )


def get_calculator(name: str) -> Calculator:
    """The calculator with this name.

    Parameters
    ----------
    name : str
        One of `calculator_names`.

    Returns
    -------
    Calculator
        The calculator. Call `Calculator.run` to compute its result.
    """
    names = calculator_names()
    if name not in names:
        from difflib import get_close_matches

        guesses = "".join(f" Did you mean {guess}?" for guess in get_close_matches(name, names, n=1))
        raise HandbookError(f"There is no calculator {name!r}.{guesses} `rf-handbook calc` lists them.")
    group, _, topic = name.partition("-")
    calculator: Calculator = import_module(f"{__package__}.{group}.{topic.replace('-', '_')}").CALCULATOR
    return calculator
