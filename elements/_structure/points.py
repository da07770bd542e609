"""What a member's result is made of. N, N mm and mm."""

from dataclasses import dataclass, fields
from typing import overload

import numpy as np
from numpy.typing import NDArray

from fibersec._base.quantities import (
    Curvatures,
    Force,
    Forces,
    Length,
    Lengths,
    Moment,
    Moments,
    Ratio,
    Ratios,
    Strains,
    Stresses,
)


@dataclass(frozen=True)
class MemberPoint:
    """The structure in equilibrium. `axial_force`, `moment` and `slip` are the greatest anywhere, with their signs.

    `load` is the total of the loads that grow, and `load_factor` that total over theirs as given. `displacement` is
    that of the watched point, and `deflection` its magnitude. A column's `axial_force` is the one applied to it.
    """

    load: Force
    load_factor: Ratio
    displacement: Length
    deflection: Length
    axial_force: Force
    moment: Moment
    slip: Length
    residual: Ratio


@dataclass(frozen=True)
class MemberEvent(MemberPoint):
    """The first event of a `kind` in a `material`, or a `hinge`, or `buckling`. It is `position` along `member`."""

    kind: str
    material: str | None
    member: str | None
    position: Length | None


@dataclass(frozen=True, eq=False)
class MemberPath:
    """The quantities of a `MemberPoint`, as arrays. `path[step]` is one point."""

    load: Forces
    load_factor: Ratios
    displacement: Lengths
    deflection: Lengths
    axial_force: Forces
    moment: Moments
    slip: Lengths
    residual: Ratios

    def __len__(self) -> int:
        return len(self.residual)

    @overload
    def __getitem__(self, step: int) -> MemberPoint: ...
    @overload
    def __getitem__(self, step: slice) -> "MemberPath": ...
    def __getitem__(self, step: int | slice) -> "MemberPoint | MemberPath":
        values = [getattr(self, name)[step] for name in MEMBER_QUANTITIES]
        return MemberPath(*values) if isinstance(step, slice) else MemberPoint(*map(float, values))


MEMBER_QUANTITIES = tuple(each.name for each in fields(MemberPoint))


@dataclass(frozen=True, eq=False)
class Reactions:
    """What one support exerts on the structure at each point of the path. Its moment is anticlockwise."""

    force_x: Forces
    force_y: Forces
    moment: Moments


@dataclass(frozen=True, eq=False)
class SectionHistory:
    """One section at each point of the path."""

    member: str
    position: Length
    axial_force: Forces
    moment: Moments
    axial_strain: Strains
    curvature: Curvatures


@dataclass(frozen=True, eq=False)
class Diagrams:
    """Arrays with one entry for each integration point, member by member. A position repeats where elements meet.

    `x` and `y` are its place before loading. `layer_force` is the axial force in a pulled bar, or above a joint.
    """

    member: NDArray[np.str_]
    position: Lengths
    x: Lengths
    y: Lengths
    displacement_x: Lengths
    displacement_y: Lengths
    axial_force: Forces
    shear_force: Forces
    moment: Moments
    axial_strain: Strains
    curvature: Curvatures
    layer_force: Forces
    slip: Lengths
    bond_stress: Stresses
