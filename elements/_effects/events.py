"""Where bars first buckle. In a cycle that depends on how far they were stretched, so no one strain marks it."""

from collections.abc import Iterator

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._base.quantities import Floats, Integers
from fibersec.elements._structure.layout import Layout
from fibersec.materials import FRP
from fibersec.materials._steel import Yielding


def buckled_bars(layout: Layout, unknowns: Floats, places: Integers) -> Iterator[tuple[int, str, int]]:
    """For each group of bars that does: the first row that shows it, its material's name, and the point.

    `places` are those of each point's strains among the `unknowns` of a row.
    """
    for number, build in enumerate(layout.builds):
        section, (cos, sin) = build.whole, direction(build.angle)
        for bars in section.bars:
            material = bars.material
            if not isinstance(material, Yielding | FRP) or not material.slenderness:
                continue
            (points,) = (layout.points.build == number).nonzero()
            heights = (bars.points - section.reference) @ (-sin, cos)
            strains = unknowns[:, places[points]]
            own = strains[..., :1] - strains[..., -1:] * (heights.min(), heights.max())
            plastic = own - material.fy / material.E if isinstance(material, Yielding) else 0.0 * own
            shortening = (np.maximum.accumulate(np.maximum(plastic, 0.0)) - own).max(axis=2)
            if (rows := (shortening.max(axis=1) >= material._buckling_onset).nonzero()[0]).size:
                yield int(rows[0]), section._names[material], int(points[shortening[rows[0]].argmax()])
