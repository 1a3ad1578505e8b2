"""Which numerical method suits a problem."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, non_negative, one_of, positive, unwrap
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.table import Column, Table
from handbook_core.k61.regions import FieldRegion
from handbook_core.k61.scope import wavelength

METHOD_TABLE = Citation(K61, "Appendix I, Table I.1")
HYBRID = Citation(K61, "Appendix I, § I.2.4", Sourcing.INFERRED)
SURROUNDINGS = ("open", "scatterers")
QUANTITIES = ("field", "sar")
CELLS_PER_WAVELENGTH = 10


@cites(Citation(K61, "Appendix I, § I.1"))
class Method(StrEnum):
    """The five numerical methods of K.61, Appendix I. FDTD means finite-difference time-domain."""

    FDTD = "FDTD"
    MULTIPLE_REGION_FDTD = "multiple-region FDTD"
    RAYS = "ray tracing"
    RAYS_WITH_FDTD = "rays with FDTD"
    MOMENT_METHOD = "moment method"


@cites(METHOD_TABLE)
class MethodChoice(NamedTuple):
    """The methods that suit a problem.

    Attributes
    ----------
    methods : tuple of Method
        The methods, in the Recommendation's order.
    source : Citation
        The table or clause of K.61 on which the choice is based.
    """

    methods: tuple[Method, ...]
    source: Citation


_TABLE = {
    ("near", "open", "field"): (Method.FDTD, Method.MOMENT_METHOD),
    ("near", "open", "sar"): (Method.FDTD,),
    ("near", "scatterers", "field"): (Method.FDTD, Method.MOMENT_METHOD),
    ("near", "scatterers", "sar"): (Method.FDTD, Method.MULTIPLE_REGION_FDTD),
    ("far", "open", "field"): (Method.RAYS, Method.MOMENT_METHOD),
    ("far", "scatterers", "field"): (Method.RAYS,),
}


@cites(METHOD_TABLE, HYBRID)
def suitable_methods(
    region: FieldRegion | str, surroundings: str = "open", quantity: str = "field"
) -> MethodChoice:
    """The numerical methods that suit a problem.

    K.61's table of methods, Table I.1, has no row for SAR in the far field. For that case the function
    returns the hybrid method of § I.2.4, rays with FDTD, and the result's ``source`` is marked as inferred.

    Parameters
    ----------
    region : FieldRegion or str
        The field region, as a `FieldRegion` or its string value.
    surroundings : str, optional
        ``"open"``, or ``"scatterers"`` for a place among many objects that reflect or scatter the wave.
    quantity : str, optional
        The quantity to calculate: ``"field"`` or ``"sar"``.

    Returns
    -------
    MethodChoice
        The methods, with their source.

    Examples
    --------
    >>> choice = suitable_methods(FieldRegion.FAR, "scatterers")
    >>> [method.value for method in choice.methods]
    ['ray tracing']
    """
    zone = "far" if one_of("region", region, FieldRegion) == FieldRegion.FAR else "near"
    case = zone, one_of("surroundings", surroundings, SURROUNDINGS), one_of("quantity", quantity, QUANTITIES)
    if case in _TABLE:
        return MethodChoice(_TABLE[case], METHOD_TABLE)
    return MethodChoice((Method.RAYS_WITH_FDTD,), HYBRID)


@cites(Citation(K61, "Appendix I, § I.2.1", Sourcing.INFERRED))
def fdtd_cell_count(
    distance_m: Values, frequency_hz: Values | float, antenna_size_m: Values | float
) -> Values:
    """The number of FDTD cells in a cube of air that contains both an antenna and a place.

    The cube's side is the distance plus the antenna's size, and there are ten cells per wavelength.

    Parameters
    ----------
    distance_m : float or array
        The distance from the antenna, in metres, 0 or more.
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    float or array
        The number of cells, 1 or more. It is not rounded.

    Examples
    --------
    >>> round(fdtd_cell_count(19, 299_792_458, antenna_size_m=1))
    8000000
    """
    side_m = non_negative("distance_m", distance_m) + positive("antenna_size_m", antenna_size_m)
    return unwrap(np.maximum(side_m * CELLS_PER_WAVELENGTH / np.asarray(wavelength(frequency_hz)), 1) ** 3)


@cites(METHOD_TABLE)
def numerical_methods_table() -> Table:
    """Table I.1 of K.61: which numerical method to use for each kind of problem.

    Returns
    -------
    Table
        A row for each field region, kind of surroundings and quantity, with the suitable methods.
    """
    crowded = {"near": "Closed, many scatterers", "far": "Many scatterers, as in a city"}
    rows = [
        [
            f"{zone.capitalize()} field",
            "Open" if surroundings == "open" else crowded[zone],
            "SAR" if quantity == "sar" else "Field",
            ", ".join(methods),
        ]
        for (zone, surroundings, quantity), methods in _TABLE.items()
    ]
    columns = [Column("Zone", "Region"), "Surroundings", Column("Wanted", "Quantity needed"), "Methods"]
    return Table("Choosing a numerical method", columns, rows, METHOD_TABLE)
