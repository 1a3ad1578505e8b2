"""The documents that the five Recommendations lean on, one module or subpackage each."""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import submodules_on_first_use

if not TYPE_CHECKING:
    __getattr__, __dir__ = submodules_on_first_use(__name__)
