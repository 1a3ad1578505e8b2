"""The numerical methods of K.61 Appendix I, with one module for each. All use SI units and rms fields."""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use

if not TYPE_CHECKING:
    __getattr__, __dir__ = load_on_first_use(__name__)
