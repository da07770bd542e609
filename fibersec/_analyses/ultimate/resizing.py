"""A section with some of its bars resized, and its capacities without building it again."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from fibersec._analyses.ultimate.limit_states import Capacities
from fibersec._base.quantities import Floats
from fibersec._engine.records import AREA, FIBRE_SIZE, HALF_U, HALF_V
from fibersec._engine.vectors import ZERO, Vector
from fibersec._jit.lanes import WIDTH
from fibersec._section.section import Section

# The power of the scale that multiplies each row of a block of lumps.
_POWERS = np.zeros((FIBRE_SIZE, 1))
_POWERS[AREA], _POWERS[[HALF_U, HALF_V]] = 1.0, 0.5


def resized(section: Section, groups: Collection[int], scale: float) -> Section:
    bars = list(section.bars)
    for index in groups:
        bars[index] = bars[index]._changed(area=bars[index].area * scale)
    whole = section._remade(section.regions, [group for group in bars if group.area])
    return whole._with(confinement=section.confinement, ties=section.ties)


def powers_of(section: Section, groups: Collection[int]) -> Floats:
    """Of the scale, for each entry of `Body.lumps`: a bar of these groups, or its hole, changes with it."""
    changes: list[bool] = []
    halved = None if len(groups) == len(section.bars) else resized(section, groups, 0.5)
    for index, (_, _, _, lumps) in enumerate(section._drafts):
        own = [a != b for a, b in zip(lumps, halved._drafts[index][3], strict=True)] if halved else [True] * len(lumps)
        changes += own + own[-1:] * (-len(own) % WIDTH)
    powers: Floats = np.reshape(changes, (-1, 1, WIDTH)) * _POWERS
    return powers


class ResizedCapacities(Capacities):
    """Its `section` is built only if the tracer needs it."""

    def __init__(self, given: Capacities, groups: Collection[int], powers: Floats, scale: float) -> None:
        self._given, self._groups, self._scale = given.section, groups, scale
        self.definition, self.by_peak, self.tolerance = given.definition, given.by_peak, given.tolerance
        self.body = given.body._replace(lumps=given.body.lumps * scale**powers)

    @cached_property
    def section(self) -> Section:  # type: ignore[override]
        return resized(self._given, self._groups, self._scale)

    @cached_property
    def _unloaded(self) -> Vector | None:
        return super()._unloaded if self._given._tables.prestrained else ZERO
