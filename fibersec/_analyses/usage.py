"""How much of their limit strains a section's parts use, for many strain planes at once."""

from collections.abc import Callable, Sequence

import numpy as np

from fibersec._base.quantities import Floats
from fibersec._section.section import Section


def ultimate_usages(section: Section, planes: Floats) -> tuple[Floats, list[tuple[str, str]]]:
    """For each plane, the share of every ultimate limit that it uses; and each limit's kind and material."""
    tables = section._tables
    columns = [greatest_usage(section, [limit])(planes) for limit in tables.ultimate_limits]
    labels = [tables.events[event] for event in tables.ultimate_limits["event"]]
    return np.column_stack(columns) if columns else np.zeros((len(planes), 0)), labels


def greatest_usage(section: Section, limits: Sequence[np.void]) -> Callable[[Floats], Floats]:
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
