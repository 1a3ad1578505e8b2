"""The other documents that the five Recommendations need, with one module or subpackage for each."""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use

if not TYPE_CHECKING:
    __getattr__, __dir__ = load_on_first_use(__name__)
