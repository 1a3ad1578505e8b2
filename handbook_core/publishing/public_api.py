"""The modules whose ``__all__`` is promised to users. Anything deeper may change."""

from collections.abc import Iterator
from importlib import import_module

RECOMMENDATION_MODULES = ("sm329", "f1191", "sm1879", "k49", "k61")
# By the page of the API reference that documents them.
PUBLIC_MODULES = {
    **{name: (name,) for name in RECOMMENDATION_MODULES},
    "rules": ("rules",),
    "companions": tuple(f"companions.{name}" for name in ("exposure", "k52", "p372", "ra769", "tissue")),
    "checks": ("readers", "assess"),
    "solvers": tuple(
        f"solvers.{name}" for name in ("moment_method", "rays", "fdtd", "multi_region", "hybrid")
    ),
    "toolkit": ("basics", "calculators", "exercises", "views.notebook", "views.figure", "views.report"),
}


def public_objects(module: str) -> Iterator[tuple[str, object]]:
    loaded = import_module(f"handbook_core.{module}")
    for name in loaded.__all__:
        yield name, getattr(loaded, name)
