"""A member's or a frame's part of a saved file, key by key. N and mm; a field named after a list is an index into it.

Released files must always open: never rename, remove or reinterpret a field, and give a new one a default.
Some files also hold `end_rotations`, which follow from the rest.
"""

from dataclasses import dataclass, field

from fibersec._analyses.saved_rows import Rows
from fibersec._base.quantities import Floats, Integers, Position
from fibersec.elements._bond import Bond
from fibersec.elements._shear.web import Stirrups
from fibersec.elements._structure.points import MemberPath


@dataclass(frozen=True)
class SavedBuild:
    section: int
    angle: float
    layers: list[int]  # sections, from the bottom up
    grids: list[tuple[int, int]]
    stirrups: Stirrups | None


@dataclass(frozen=True)
class SavedMember:
    name: str
    cuts: list[float]
    nodes: list[int]
    builds: list[int]
    pinned: tuple[bool, bool]
    line_loads: Floats  # element; held or growing; X or Y
    rules: list[tuple[list[float], list[float]]] | None = None  # each element's places and weights, on a unit length
    hinged: bool = False
    anchorages: list[tuple[float, float]] = field(default_factory=list)  # of each element, if any member has one


@dataclass(frozen=True)
class SavedStructure:
    """A freedom is "x", "y", "rotation" or "slip"."""

    nodes: list[Position]
    builds: list[SavedBuild]
    members: list[SavedMember]
    supports: dict[str, int]
    held: list[tuple[int, str]]
    springs: list[tuple[int, str, float, Bond]]  # node, freedom, area, law
    node_loads: list[tuple[int, str, float, bool]]  # node, freedom, value, whether it grows
    second_order: bool
    camber: Floats  # initial curvature of each point
    integration_points: int | None = None  # Gauss–Lobatto's, in each element of a member that has no `rules`
    exact_strips: bool = False  # they were spread to their second moments


@dataclass(frozen=True)
class SavedSlips:
    law: Bond
    positions: Floats
    values: Floats  # row; position
    layer_forces: Floats  # row; point


@dataclass(frozen=True)
class SavedRun:
    """Every array from `load_factors` to `forces` has a row for each of `points`."""

    structure: SavedStructure
    points: MemberPath
    rows: Rows
    stations: Floats | None
    sections_at: list[tuple[str | None, float]]
    load_factors: Floats  # of the held loads before the first row
    nodal: Floats  # node; freedom. A displacement, or the reaction where it is held
    end_moments: Floats  # element; end
    strains: Floats  # point; each layer's axial strain, then the curvature
    forces: Floats  # point; each layer's axial force, then the moment
    measured: list[tuple[str, Floats, Floats]] = field(default_factory=list)  # label, deflections and loads
    slips: SavedSlips | None = None  # without it, any are the fourth freedom of `nodal`, and their bond is in `springs`
    shear_strains: Floats | None = None  # row; element
    # The rest are those of a path whose hinges were made on the way.
    mean_curvatures: Floats | None = None  # row; point
    hinge_of: Integers | None = None  # for each point, the one whose strains it takes after the row `hinge_after`
    hinge_after: Integers | None = None
    followed: tuple[int, str, float] | None = None  # node, freedom and sign of the path's displacement
