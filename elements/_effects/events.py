"""Where bars first buckle and break. In a cycle that depends on what went before, so no one strain marks it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._base.quantities import Floats, Integers
from fibersec.elements._structure.layout import Layout
from fibersec.materials import FRP
from fibersec.materials._steel import Yielding

_TORN = 0.25  # of the stress that it would have without fatigue. Wear alone leaves a bar more than half.
_LEAST_TRAVEL = 0.9  # of `fatigue_strain`: a bar whose changes of strain add up to less cannot have begun to tear
_TIRELESS = 1e6  # a `fatigue_strain`


def failed_bars(layout: Layout, unknowns: Floats, places: Integers) -> Iterator[tuple[int, str, str, int]]:
    """For each group of bars and each way that it fails: the first row that shows it, the kind, material and point.

    `places` are those of each point's strains among the `unknowns` of a row.
    """
    for number, build in enumerate(layout.builds):
        section, (cos, sin) = build.whole, direction(build.angle)
        for bars in section.bars:
            material = bars.material
            tires = isinstance(material, Yielding) and material.fatigue_strain
            if not isinstance(material, Yielding | FRP) or not (material.slenderness or tires):
                continue
            (points,) = (layout.points.build == number).nonzero()
            heights = (bars.points - section.reference) @ (-sin, cos)
            outer, strains = [heights.argmin(), heights.argmax()], unknowns[:, places[points]]
            initial = [bars._initial_plane(at)[0] for at in bars.points[outer].tolist()]
            own = strains[..., :1] - strains[..., -1:] * heights[outer] + initial  # by row, point and bar
            for kind, found in (("bar-buckling", _buckled(material, own)), ("bar-fracture", _torn(material, own))):
                if found:
                    yield found[0], kind, section._names[material], int(points[found[1]])


def _buckled(material: Yielding | FRP, strains: Floats) -> tuple[int, int] | None:
    """The first row, and the point there."""
    if not material.slenderness:
        return None
    plastic = strains - material.fy / material.E if isinstance(material, Yielding) else 0.0 * strains
    shortening = (np.maximum.accumulate(np.maximum(plastic, 0.0)) - strains).max(axis=2)
    (rows,) = (shortening.max(axis=1) >= material._buckling_onset).nonzero()
    return (int(rows[0]), int(shortening[rows[0]].argmax())) if rows.size else None


def _torn(material: Yielding | FRP, strains: Floats) -> tuple[int, int] | None:
    """The same, by taking the bar's law through its strains again, with fatigue and without."""
    if not isinstance(material, Yielding) or not material.fatigue_strain:
        return None
    travel, found = np.abs(np.diff(strains, axis=0, prepend=0.0)).sum(axis=0), []
    for point, bar in np.argwhere(travel >= _LEAST_TRAVEL * material.fatigue_strain).tolist():
        laws = material, replace(material, fatigue_strain=_TIRELESS)
        worn, fresh = (np.abs(each.stress_history(strains[:, point, bar])) for each in laws)
        found += [(row, point) for row in np.flatnonzero(worn < _TORN * fresh)[:1].tolist()]
    return min(found, default=None)
