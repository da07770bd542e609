"""A plane structure as an analysis describes it: nodes, elements along members, supports and loads."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Position
from fibersec.elements._bond import Bond
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import Mesh
from fibersec.elements._structure.rules import Rule

X, Y, ROTATION, SLIP = range(4)


Bow = Callable[[float], float]  # a member's offset to the left before it is loaded, by the distance along it


@dataclass(eq=False)
class Line:
    """A member, cut into elements at `cuts`. The lists after `nodes` have an entry for each element."""

    name: str
    cuts: list[float]
    nodes: list[int]
    builds: list[Build]
    rules: list[Rule]
    joined: list[bool]  # its first point and the last of the element before are one section
    spread: Floats  # the held and the growing load along X and Y, N/mm
    pinned: tuple[bool, bool] = False, False
    hinged: bool = False  # its rules hold hinges
    bow: Bow | None = None
    anchorages: Sequence[tuple[float, float]] = ()  # the lengths beyond its ends that their curvatures act over, if any

    def node_at(self, position: float) -> int:
        return self.nodes[self._nearest(position)]

    def element_at(self, position: float) -> tuple[int, float]:
        """And the share of its length at which the position lies."""
        after = min(max(bisect_left(self.cuts, position), 1), len(self.cuts) - 1)
        return after - 1, (position - self.cuts[after - 1]) / (self.cuts[after] - self.cuts[after - 1])

    def load(self, start: float, end: float, x: float, y: float, *, grows: bool) -> None:
        self.spread[self._nearest(start) : self._nearest(end), int(grows)] += x, y

    def _nearest(self, position: float) -> int:
        element, share = self.element_at(position)
        return element + (share > 0.5)


class Spring(NamedTuple):
    """Between a node's freedom and the ground."""

    node: int
    freedom: int
    area: float
    law: Bond


class Interface(NamedTuple):
    """Where the two layers of a lone member are bonded."""

    law: Bond
    widths: list[float]  # in each element


class Gauge(NamedTuple):
    """The displacement that a path reports: of a freedom at a position along a member, times a sign."""

    line: int
    position: float
    freedom: int
    sign: float


@dataclass(eq=False)
class Structure:
    second_order: bool
    nodes: list[Position] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    held: set[tuple[int, int]] = field(default_factory=set)  # nodes and their freedoms
    supports: dict[str, int] = field(default_factory=dict)  # the nodes whose reactions are reported
    springs: list[Spring] = field(default_factory=list)
    loads: list[tuple[int, int, float, bool]] = field(default_factory=list)  # node, freedom, value, whether it grows
    interface: Interface | None = None

    def node(self, x: float, y: float) -> int:
        self.nodes.append((x, y))
        return len(self.nodes) - 1

    def support(self, name: str, node: int, freedoms: Iterable[int]) -> None:
        self.supports[name] = node
        self.held |= {(node, freedom) for freedom in freedoms}

    def line(
        self,
        name: str,
        ends: tuple[int, int],
        mesh: Mesh,
        *,
        pinned: tuple[bool, bool] = (False, False),
        bow: Bow | None = None,
    ) -> Line:
        (x0, y0), (x1, y1), length = self.nodes[ends[0]], self.nodes[ends[1]], mesh.cuts[-1]
        cos, sin = (x1 - x0) / length, (y1 - y0) / length
        offsets = [(at, bow(at) if bow else 0.0) for at in mesh.cuts[1:-1]]
        inner = [self.node(x0 + at * cos - left * sin, y0 + at * sin + left * cos) for at, left in offsets]
        nodes, spread = [ends[0], *inner, ends[1]], np.zeros((len(mesh.builds), 2, 2))
        self.lines.append(
            Line(name, mesh.cuts, nodes, mesh.builds, mesh.rules, mesh.joined, spread, pinned, mesh.hinged, bow)
        )
        return self.lines[-1]

    @property
    def size(self) -> float:
        return math.hypot(*(max(each) - min(each) for each in zip(*self.nodes, strict=True)))
