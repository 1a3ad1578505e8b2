"""The kinds of input that a calculator can declare, and how each reads what a user gives it."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from numbers import Real
from typing import Any, Literal, TypeAlias

from handbook_core.basics.checks import one_of
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity, parse_quantity
from handbook_core.basics.user_file import UserFile

TransmitterPart: TypeAlias = Literal["category", "service", "power", "carrier", "bandwidth", "separation"]

_EXACT_DIGITS = 12
_YES_OR_NO = {"yes": True, "true": True, "on": True, "1": True}
_YES_OR_NO |= {"no": False, "false": False, "off": False, "0": False}


@dataclass(frozen=True)
class _Input:
    key: str
    label: str
    _: KW_ONLY
    help: str = ""
    advanced: bool = False
    only_when: Mapping[str, Sequence[str | bool | tuple[()]]] = field(default_factory=dict)
    transmitter: TransmitterPart | None = None

    @property
    def condition(self) -> str:
        """The condition under which this input applies, in words. Empty if it always applies."""
        words: dict[object, str] = {True: "yes", False: "no", (): "empty"}
        return " and ".join(
            f"{key} is {' or '.join(words.get(value, str(value)) for value in wanted)}"
            for key, wanted in self.only_when.items()
        )

    def other_values(self) -> Sequence[object]:
        """Values to try instead of the default, to find out whether the default affects the result.

        The nearest to the default comes first. There are none if the default makes no assumption.

        Returns
        -------
        sequence
            Values that `read` accepts, without the default.
        """
        return ()


@dataclass(frozen=True)
class Number(_Input):
    """A slider with a box for an exact value.

    Attributes
    ----------
    key : str
        Its name in ``compute``, on the command line and in a link.
    label : str
        The words beside the control.
    help : str
        A hint under the control.
    advanced : bool
        Whether it is hidden until the user opens "More options".
    only_when : mapping of str to sequence
        The input is shown only while each input that is named here has one of the listed values. Otherwise it
        has its default value.
    transmitter : str or None
        Which property of the user's transmitter this input gives, if any: "category", "service", "power",
        "carrier", "bandwidth" or "separation". The book remembers these properties from page to page.
    unit : str
        The unit in which the value is passed to ``compute``. Empty for a plain number.
    default : float or None
        The starting value, in ``unit``. It may be None only if ``optional`` is True.
    low : float
        The lowest value allowed, in ``unit``.
    high : float
        The highest value allowed, in ``unit``.
    log : bool
        Whether the slider is logarithmic. ``low`` must then be above 0.
    integer : bool
        Whether only whole numbers are allowed.
    optional : bool
        Whether the box may be empty, which gives None.
    """

    unit: str
    default: float | None
    low: float
    high: float
    _: KW_ONLY
    log: bool = False
    integer: bool = False
    optional: bool = False

    def read(self, given: object) -> float | None:
        """Read what a user gave.

        Parameters
        ----------
        given : float, str or None
            A number in ``unit``, or text such as ``"5 W"``, from ``low`` to ``high``.

        Returns
        -------
        float or None
            The value in ``unit``. None for an optional input that is empty.
        """
        if given is None or (isinstance(given, str) and not given.strip()):
            if self.optional:
                return None
            raise HandbookError(f"Type a value {self.allowed()}.")
        if isinstance(given, bool) or not isinstance(given, str | Real):
            raise HandbookError(f"{given!r} is not a number; give one {self.allowed()}.")
        value = parse_quantity(given, self.unit) if isinstance(given, str) else float(given)
        if not self.low <= value <= self.high:
            shown = "NaN" if math.isnan(value) else self.text(value)
            raise HandbookError(f"{shown} is out of range; give a value {self.allowed()}.")
        if self.integer and not float(value).is_integer():
            raise HandbookError(f"{self.text(value)} is not a whole number; round it.")
        return int(value) if self.integer else value

    def text(self, value: float | None) -> str:
        """The value as it would be typed.

        Parameters
        ----------
        value : float or None
            In ``unit``. None gives an empty text.

        Returns
        -------
        str
            Text that `read` turns back into the value.
        """
        return "" if value is None else format_quantity(value, self.unit, _EXACT_DIGITS)

    def allowed(self) -> str:
        """The range, in words.

        Returns
        -------
        str
            Words for a message or a list of inputs.
        """
        return f"from {self.text(self.low)} to {self.text(self.high)}"

    def other_values(self) -> Sequence[object]:
        """Values across the range to try instead of the default, with the nearest to the default first.

        There are none if the default is None, because an empty box makes no assumption.

        Returns
        -------
        sequence
            Values that `read` accepts, without the default.
        """
        if self.default is None:
            return ()
        here = self.position(self.default)
        positions = (
            here + 0.05,
            here - 0.05,
            *sorted((0, 0.25, 0.5, 0.75, 1), key=lambda at: abs(at - here)),
        )
        return [value for position in positions if (value := self.value_at(position)) != self.default]

    def position(self, value: float | None) -> float:
        """The slider's position for a value.

        Parameters
        ----------
        value : float or None
            In ``unit``, from ``low`` to ``high``.

        Returns
        -------
        float
            From 0 to 1. None gives 0.
        """
        if value is None:
            return 0.0
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def slider_steps(self) -> int:
        """The number of steps, chosen so that each press of an arrow key changes the rounded value.

        Returns
        -------
        int
            The number of steps from one end of the slider to the other.
        """
        if self.integer and not self.log:
            return min(round(self.high - self.low), 200)
        return 200

    def value_at(self, position: float) -> float:
        """The rounded value at a position of the slider.

        Parameters
        ----------
        position : float
            From 0 to 1. A position below 0 is treated as 0, and a position above 1 as 1.

        Returns
        -------
        float
            The value, in ``unit``.
        """
        if not 0 < position < 1:
            return self.low if position <= 0 else self.high
        if self.log:
            value = self.low * (self.high / self.low) ** position
            step = value * ((self.high / self.low) ** (1 / self.slider_steps()) - 1)
        else:
            value = self.low + (self.high - self.low) * position
            step = (self.high - self.low) / self.slider_steps()
        value = round(value) if self.integer else round(value, -math.floor(math.log10(step)))
        return min(max(value, self.low), self.high)


@dataclass(frozen=True)
class Choice(_Input):
    """An input with which the user chooses one of several options.

    Attributes
    ----------
    key : str
        Its name in ``compute``, on the command line and in a link.
    label : str
        The words beside the control.
    help : str
        A hint under the control.
    advanced : bool
        Whether it is hidden until the user opens "More options".
    only_when : mapping of str to sequence
        The input is shown only while each input that is named here has one of the listed values. Otherwise it
        has its default value.
    transmitter : str or None
        Which property of the user's transmitter this input gives, if any: "category", "service", "power",
        "carrier", "bandwidth" or "separation". The book remembers these properties from page to page.
    options : mapping of str to str
        Each option's label, by its value.
    default : str
        The value that is chosen at first.
    named : callable or None
        A function that takes another name for an option, and returns that option's value.
    """

    options: Mapping[str, str]
    default: str
    _: KW_ONLY
    named: Callable[[str], str] | None = None

    def read(self, given: object) -> str:
        """Read what a user gave.

        Parameters
        ----------
        given : object
            An option's value in upper or lower case, or another name that ``named`` accepts.

        Returns
        -------
        str
            The option's value.
        """
        typed = str(given).strip()
        option = {option.lower(): option for option in self.options}.get(typed.lower())
        return one_of(self.key, option or (self.named or str)(typed), self.options)

    def other_values(self) -> Sequence[object]:
        """The other options.

        Returns
        -------
        sequence
            Values that `read` accepts, without the default.
        """
        return [option for option in self.options if option != self.default]

    def text(self, value: str) -> str:
        """The value as it would be typed.

        Parameters
        ----------
        value : str
            An option's value.

        Returns
        -------
        str
            Text that `read` turns back into the value.
        """
        return value

    def allowed(self) -> str:
        """The options, in words.

        Returns
        -------
        str
            Words for a message or a list of inputs.
        """
        return ", ".join(self.options)


@dataclass(frozen=True)
class Toggle(_Input):
    """An input that is either yes or no.

    Attributes
    ----------
    key : str
        Its name in ``compute``, on the command line and in a link.
    label : str
        The words beside the control.
    help : str
        A hint under the control.
    advanced : bool
        Whether it is hidden until the user opens "More options".
    only_when : mapping of str to sequence
        The input is shown only while each input that is named here has one of the listed values. Otherwise it
        has its default value.
    transmitter : str or None
        Which property of the user's transmitter this input gives, if any: "category", "service", "power",
        "carrier", "bandwidth" or "separation". The book remembers these properties from page to page.
    default : bool
        Whether it is on at first.
    """

    default: bool = False

    def read(self, given: object) -> bool:
        """Read what a user gave.

        Parameters
        ----------
        given : bool or str
            A bool, or one of yes, no, true, false, on, off, 1 and 0.

        Returns
        -------
        bool
            Whether it is on.
        """
        return _YES_OR_NO[one_of(self.key, str(given).strip().lower(), _YES_OR_NO)]

    def other_values(self) -> Sequence[object]:
        """The opposite of the default.

        Returns
        -------
        sequence
            Values that `read` accepts, without the default.
        """
        return [not self.default]

    def text(self, value: bool) -> str:
        """The value as it would be typed.

        Parameters
        ----------
        value : bool
            Whether it is on.

        Returns
        -------
        str
            Text that `read` turns back into the value.
        """
        return "yes" if value else "no"

    def allowed(self) -> str:
        """The options, in words.

        Returns
        -------
        str
            Words for a message or a list of inputs.
        """
        return "yes, no"


@dataclass(frozen=True)
class Text(_Input):
    """Free text that the calculator parses itself.

    Attributes
    ----------
    key : str
        Its name in ``compute``, on the command line and in a link.
    label : str
        The words beside the control.
    help : str
        A hint under the control.
    advanced : bool
        Whether it is hidden until the user opens "More options".
    only_when : mapping of str to sequence
        The input is shown only while each input that is named here has one of the listed values. Otherwise it
        has its default value.
    transmitter : str or None
        Which property of the user's transmitter this input gives, if any: "category", "service", "power",
        "carrier", "bandwidth" or "separation". The book remembers these properties from page to page.
    default : str
        The starting text.
    lines : int
        The height of the box, in lines.
    """

    default: str = ""
    _: KW_ONLY
    lines: int = 1

    def read(self, given: object) -> str:
        """Read what a user gave.

        Parameters
        ----------
        given : object
            Any text.

        Returns
        -------
        str
            The text itself.
        """
        return str(given)

    def other_values(self) -> Sequence[object]:
        """The value to try instead of the default: an empty text, unless the default is empty too.

        Returns
        -------
        sequence
            Values that `read` accepts, without the default.
        """
        return [""] if self.default else []

    def text(self, value: str) -> str:
        """The value as it would be typed.

        Parameters
        ----------
        value : str
            Any text.

        Returns
        -------
        str
            Text that `read` turns back into the value.
        """
        return value

    def allowed(self) -> str:
        """What may be given, in words.

        Returns
        -------
        str
            Words for a message or a list of inputs.
        """
        return "text"


@dataclass(frozen=True)
class SiteText(Text):
    """A site file's text. The page and JupyterLab show the site editor for it and for the input ``files``."""

    def allowed(self) -> str:
        return "the text of a site file, which is used in place of the .toml file"


@dataclass(frozen=True)
class Files(_Input):
    """The user's own files. There are none by default, and they are never included in a link.

    Attributes
    ----------
    key : str
        Its name in ``compute``, on the command line and in a link.
    label : str
        The words beside the control.
    help : str
        A hint under the control.
    advanced : bool
        Whether it is hidden until the user opens "More options".
    only_when : mapping of str to sequence
        The input is shown only while each input that is named here has one of the listed values. Otherwise it
        has its default value.
    transmitter : str or None
        Which property of the user's transmitter this input gives, if any: "category", "service", "power",
        "carrier", "bandwidth" or "separation". The book remembers these properties from page to page.
    default : tuple
        Always empty.
    """

    default: tuple[UserFile, ...] = field(default=(), init=False)

    def read(self, given: Any) -> tuple[UserFile, ...]:
        """Read what a user gave.

        Parameters
        ----------
        given : path, UserFile or a list of them
            The files. None or an empty list gives none.

        Returns
        -------
        tuple of UserFile
            Each file's name and bytes.
        """
        return tuple(UserFile.load(source) for source in _sources(given)) if given else ()

    def text(self, value: Sequence[UserFile]) -> str:
        """The files' names.

        Parameters
        ----------
        value : sequence of UserFile
            The files.

        Returns
        -------
        str
            The names, with commas between them.
        """
        return ", ".join(file.name for file in value)

    def allowed(self) -> str:
        """What may be given, in words.

        Returns
        -------
        str
            Words for a message or a list of inputs.
        """
        return "a file's path; repeat the key for several"


def _sources(given: Any) -> Any:
    return [given] if isinstance(given, str | os.PathLike | UserFile) else given


def named_as_given(given: object, files: Sequence[UserFile]) -> tuple[UserFile, ...]:
    """A file that was given as a path takes that whole path as its name, so that code can open it."""
    return tuple(
        file if isinstance(source, UserFile) else file._replace(name=os.fspath(source))
        for source, file in zip(_sources(given), files, strict=True)
    )


Input: TypeAlias = Number | Choice | Toggle | Text | Files
