"""How much of their limit strains a section's parts use, for many strain planes at once."""

from collections.abc import Callable, Sequence

import numpy as np

from fibersec._base.quantities import Floats
from fibersec._section.section import Section


def usage_of(section: Section, limits: Sequence[np.void]) -> Callable[[Floats], Floats]:
    """A function of rows of planes: the greatest share of these limits that each uses, without any pivot rule."""
    blocks = []
    for limit in limits:
        patch = section._patches[limit["patch"]]
        x, y, radius = (patch.extremes - (*section._offset, 0.0)).T
        levers, threshold = np.array([np.ones(len(x)), -y, -x]), float(limit["threshold"])
        radii = radius / abs(threshold) if radius.any() else None
        blocks.append((patch.part._initial_plane(section.reference), levers / threshold, radii))

    def usage(planes: Floats) -> Floats:
        greatest = np.full(len(planes), -np.inf)
        for initial, levers, radii in blocks:
            used = (own := planes + initial if any(initial) else planes) @ levers
            if radii is not None:
                used += np.hypot(own[:, 1:2], own[:, 2:]) * radii
            np.maximum(greatest, used.max(axis=1), out=greatest)
        return greatest

    return usage
