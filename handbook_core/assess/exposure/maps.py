"""K.52's zones on a level plane and on an upright one."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.exposure.distances import compliance_distances, joint_distance
from handbook_core.assess.exposure.radiators import View
from handbook_core.assess.exposure.sources import Sources, Weights, batches
from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Progress, positive
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.site import MAX_MAP_POINTS, Position, Site, Span, axes_of
from handbook_core.companions import k52

if TYPE_CHECKING:
    from matplotlib.axes import Axes

REACTIVE = "reactive near field"
# In rising order of concern, so that the worst of several cells is their maximum.
ZONE_NAMES = (k52.Zone.COMPLIANCE.value, REACTIVE, k52.Zone.OCCUPATIONAL.value, k52.Zone.EXCEEDANCE.value)
_AUTOMATIC_CELLS = 125
# Each cell costs far more with a deck.
_AUTOMATIC_CELLS_WITH_DECKS = 70
_MARGIN = 1.15
# A point or a roof widens the map only this many times, or the zones would be too small to see.
_FARTHEST_SHOWN = 2.5
_ALWAYS_SHOWN_M = 15


@cites(k52.ZONES)
class ZoneMap(NamedTuple):
    """A map of the exposure zones on a plane, as a grid of cells.

    u and v are the two coordinates in the plane. The position of a cell in the site is ``origin_m`` + u ×
    ``u_axis`` + v × ``v_axis``.

    Attributes
    ----------
    u_m : array
        The u of each column, in metres.
    v_m : array
        The v of each row, in metres.
    zones : array
        The zone of each cell: ``zones[row, column]`` is an index into ``names``.
    origin_m : tuple of float
        The (x, y, z) at which u and v are 0, in metres.
    u_axis : tuple of float
        The unit vector along u.
    v_axis : tuple of float
        The unit vector along v.
    names : tuple of str
        The zones' names, from the least serious to the most serious.
    """

    u_m: FloatArray
    v_m: FloatArray
    zones: NDArray[np.int8]
    origin_m: Position
    u_axis: Position
    v_axis: Position
    names: tuple[str, ...] = ZONE_NAMES

    def __repr__(self) -> str:
        return f"ZoneMap({len(self.u_m)} × {len(self.v_m)} places)"

    def area_m2(self, name: str) -> float:
        """How much of the plane lies in one zone.

        Parameters
        ----------
        name : str
            ``"compliance"``, ``"reactive near field"``, ``"occupational"`` or ``"exceedance"``.

        Returns
        -------
        float
            The area, in m².
        """
        cell_m2 = (self.u_m[1] - self.u_m[0]) * (self.v_m[1] - self.v_m[0])
        return float(np.count_nonzero(self.zones == self.names.index(name)) * cell_m2)

    def project(self, position_m: FloatArray) -> FloatArray:
        """Convert positions in the site to the coordinates of the plane.

        Parameters
        ----------
        position_m : array
            One (x, y, z) or an array of them, in metres.

        Returns
        -------
        array
            Three rows, in metres: the u of each position, its v, and its distance from the plane. That
            distance is positive in the direction of ``u_axis`` × ``v_axis``, and negative on the other side.
        """
        axes = np.array([self.u_axis, self.v_axis, np.cross(self.u_axis, self.v_axis)])
        return np.asarray(axes @ (np.reshape(position_m, (-1, 3)) - self.origin_m).T)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the zones, to scale.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)


def zones_at(view: View, public: Weights, workers: Weights) -> NDArray[np.int8]:
    """Indices into ``ZONE_NAMES``. A place is within a limit only if its upper bound is."""
    over_public = public.ratio(view.upper) > 1
    estimate_is_over = over_public & (public.ratio(view.filled) > 1)
    over_workers = estimate_is_over & (workers.ratio(view.upper) > 1)
    return np.asarray(over_public.astype(np.int8) + estimate_is_over + over_workers)


def zone_maps(
    sources: Sources, public: Weights, workers: Weights, progress: Progress | None = None
) -> tuple[ZoneMap, ZoneMap]:
    """The plan and the side view. Both pass through the strongest antenna unless the site says otherwise."""
    grid, strongest = sources.site.map, int(public.each_ratio(np.ones(len(public.heating))).argmax())
    main = sources.antennas[strongest]
    x_m, y_m, z_m = sources.centres_m[strongest].tolist()
    height_m = z_m if grid.plan_height_m is None else grid.plan_height_m
    beam_deg = main.azimuth_deg + (
        main.pattern.horizontal.peak_deg() if isinstance(main.pattern, Pattern) else 0
    )
    azimuth = math.radians(beam_deg if grid.side_azimuth_deg is None else grid.side_azimuth_deg)
    along = (math.sin(azimuth), math.cos(azimuth), 0.0)

    joint_m = joint_distance(sources, public)
    east, north, up = _extent(sources, public, joint_m)
    east, north, up = grid.x_m or east, grid.y_m or north, grid.z_m or up
    # How far the line through the antenna runs either way before it has crossed the plan.
    ends = [
        sorted((edge - centre) * part for edge in span)
        for span, centre, part in ((east, x_m, along[0]), (north, y_m, along[1]))
    ]
    shrink = abs(along[0]) + abs(along[1])
    middle, half = sum(map(sum, ends)) / 2, sum(high - low for low, high in ends) / 2 / shrink
    planes = [
        (east, north, (0.0, 0.0, height_m), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)),
        ((middle - half, middle + half), up, (x_m, y_m, 0.0), along, (0.0, 0.0, 1.0)),
    ]
    cells = _AUTOMATIC_CELLS_WITH_DECKS if sources.decks else _AUTOMATIC_CELLS
    counts = [_counts(u_span, v_span, grid.step_m, cells) for u_span, v_span, *_ in planes]
    total, done, maps = sum(map(math.prod, counts)), 0, []
    for (u_span, v_span, origin, u_axis, v_axis), (columns, rows) in zip(planes, counts, strict=True):
        u_m, v_m = np.linspace(*u_span, columns), np.linspace(*v_span, rows)
        zones = np.zeros((rows, columns), dtype=np.int8)
        found = ZoneMap(u_m, v_m, zones, origin, u_axis, v_axis)
        computed = np.flatnonzero(_within(found, sources, joint_m))
        for batch in batches(len(computed)):
            row, column = np.divmod(computed[batch], columns)
            places = np.outer(u_axis, u_m[column]) + np.outer(v_axis, v_m[row]) + np.c_[list(origin)]
            zones[row, column] = zones_at(sources.view(places), public, workers)
            if progress:
                progress(done + int(computed[batch.stop - 1]), total)
        done += zones.size
        maps.append(found)
    if progress:
        progress(total, total)
    return maps[0], maps[1]


def _within(plane: ZoneMap, sources: Sources, joint_m: float) -> NDArray[np.bool_]:
    """The cells that need computing. The rest are beyond the joint distance, and so within the limits."""
    within = np.full(plane.zones.shape, bool(sources.decks))
    for u_m, v_m, off_m in plane.project(sources.centres_m).T:
        within |= (plane.u_m - u_m) ** 2 <= (joint_m**2 - off_m**2 - (plane.v_m - v_m) ** 2)[:, None]
    return within


def _extent(sources: Sources, public: Weights, joint_m: float) -> list[Span]:
    centres = np.vstack([sources.centres_m, *(deck.ends_m for deck in sources.decks.values())])
    radius_m = _MARGIN * max(joint_m, *(antenna.size_m / 4 for antenna in sources.antennas))
    all_flat = all(
        isinstance(antenna.pattern, Pattern)
        and antenna.pattern.vertical.beamwidth_deg(90) < 45
        and abs(antenna.tilt_deg) <= 15
        for antenna in sources.antennas
    )
    reactive_m = _MARGIN * max((radiator.reactive_m for radiator in sources.radiators.values()), default=0)
    height_m = min(max(radius_m / 2, reactive_m), radius_m) if all_flat else radius_m
    reach_m = np.array([radius_m, radius_m, height_m])
    corners = [(centres - reach_m).min(axis=0), (centres + reach_m).max(axis=0)]
    if not sources.decks:
        # A beam leaves the far side empty. The margin is for the near field's filled nulls.
        boxes_m = _boxes_on_plan(sources, public)
        corners[0][:2] = np.maximum(corners[0][:2], boxes_m.min(axis=0) - radius_m / 3)
        corners[1][:2] = np.minimum(corners[1][:2], boxes_m.max(axis=0) + radius_m / 3)
    farthest_m = max(_FARTHEST_SHOWN * radius_m, _ALWAYS_SHOWN_M)
    shown = [p for p in _landmarks(sources.site) if np.linalg.norm(centres - p, axis=1).min() <= farthest_m]
    corners += [np.add(place, sign * radius_m / 8) for place in shown for sign in (-1, 1)]
    low_m, high_m = np.min(corners, axis=0), np.max(corners, axis=0)
    if grounds_m := [deck.antenna.position_m[2] for deck in sources.decks.values() if deck.has_ground]:
        ground_m = min(grounds_m)
        is_any_lower = any(place[2] < ground_m for place in (*sources.centres_m, *shown))
        low_m[2] = min(low_m[2], ground_m) if is_any_lower else ground_m
    return list(zip(low_m.tolist(), high_m.tolist(), strict=True))


def _boxes_on_plan(sources: Sources, public: Weights) -> FloatArray:
    """The (x, y) of each box's corners. Where a sum of N is over the limit, one term is over 1/N of it."""
    count = len(sources.antennas)
    share = public._replace(heating=public.heating * count, stimulation=public.stimulation * count)
    corners = []
    for antenna, (box,) in zip(sources.antennas, compliance_distances(sources, share), strict=True):
        own = [
            (ahead, right) for ahead in (box.front_m, -box.behind_m) for right in (box.side_m, -box.side_m)
        ]
        corners.append(own @ axes_of(antenna._replace(tilt_deg=0))[:2, :2] + antenna.position_m[:2])
    return np.vstack(corners)


def _landmarks(site: Site) -> list[Position]:
    """The points, the bases of the masts, the roof's corners and the roof under each antenna."""
    structures = site.structures
    places = [point.position_m for point in site.points]
    places += [
        (*antenna.position_m[:2], structures.mast_bases_m[antenna.name])
        for antenna in site.antennas
        if antenna.name in structures.mast_bases_m
    ]
    if roof := structures.roof:
        on_plan = [*roof.outline_m, *(antenna.position_m[:2] for antenna in site.antennas)]
        places += [(x_m, y_m, roof.height_m) for x_m, y_m in on_plan]
    return places


def _counts(u_span: Span, v_span: Span, step_m: float | None, cells: int) -> tuple[int, int]:
    lengths_m = positive("the map's size", [u_span[1] - u_span[0], v_span[1] - v_span[0]]).tolist()
    step = max(lengths_m) / cells if step_m is None else float(positive("step_m", step_m))
    columns, rows = (max(round(length / step), 1) + 1 for length in lengths_m)
    if columns * rows > MAX_MAP_POINTS:
        coarser_m = 1.1 * max(
            math.sqrt(math.prod(lengths_m) / MAX_MAP_POINTS), 2 * max(lengths_m) / MAX_MAP_POINTS
        )
        raise HandbookError(
            f"[map] asks for {columns} × {rows} points, over the limit of {MAX_MAP_POINTS} to a map. "
            f"Raise step_m to {coarser_m:.2g} or more, or narrow x_m, y_m and z_m.",
            "files",
        )
    return columns, rows
