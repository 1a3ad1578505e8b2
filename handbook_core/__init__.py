"""Formulas and tables of five ITU Recommendations, each with its citation.

Import a Recommendation by name: ``from handbook_core import sm329, f1191, sm1879, k49, k61``. After a plain
``import handbook_core``, each subpackage loads when it is first used.
"""

from typing import TYPE_CHECKING

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.on_first_use import load_on_first_use

__version__ = "1.0.0"
__all__ = ["HandbookError", "__version__"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = load_on_first_use(__name__)
