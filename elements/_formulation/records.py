"""The data of sections, beams and springs.

A section has deformations e and forces s, one for each of its rows: the axial strain and force of each layer on the
member's axis, and then the curvature and the moment. A beam's unknowns are one block of the structure's vector: the
first row of every point, then the second, and so on, and last its basic forces q.
"""

from typing import Any, NamedTuple

from fibersec._base.quantities import Floats, Integers
from fibersec._engine.records import Mesh
from fibersec._section.tables import record

# A layer's share of the mesh's groups and extremes, and of the strain limits.
LAYER = record("group group_end extreme extreme_end limit limit_end")

# A group of fibres, which lie in rising order, carries nothing beyond the `strain`. A point keeps which of them it may
# pass over at the offset `history`.
IDLING = record("history", "strain")
IDLING_SIZE, VECTOR = 5, 4  # its numbers there, and the fibres in a register

# One kind of section. `virgin` is the offset of a history that is never committed. `reach` is its greatest lever, and
# `rise` the member axis's height above its centroid. A kind that cracks has its dips surveyed `force_step` apart, and
# `remembers` its cracks or not. Its concrete peaks in compression at `peak_strain`, a magnitude.
# One that `degrades` has parts that fail gradually, so that no limit strain need end the path.
# The rest are a `ShearStrength`, whose `squash` is zero if it cannot fail in shear.
KIND = record(
    "virgin remembers degrades",
    "reach rise cracking_strain peak_strain force_step "
    "unloaded stirrups slope squash truss cracking cracking_pull drift drift_shear yield_curvature hinge penetration",
)

# An integration point. Its rows are `stride` unknowns apart, and it stands for the length `weight`. `hinge_row` is the
# row of the path at which it became a hinge, or −1, and `bow` its initial sag times its weight. Its length reaches
# the shares `behind` and `ahead` of the way to its neighbours. It is `summed` once its fibres have been in this step.
# If it can fail in shear, the next point is a `gap` away; `web` is then the unknown of the shear strain between them,
# and `spread` says whether a load acts there. Its greatest curvature and moment so far are `furthest` and `strongest`.
POINT = record(
    "kind history unknown stride hinge_row summed web spread", "weight bow behind ahead gap furthest strongest"
)

# See `cracking.py` for both. Curvatures and moments are magnitudes in the sense that is surveyed.
DIP = record("surveyed", "share peak_curvature peak_moment depth slope recovered_curvature top_curvature top_moment")
CRACK = record("crossed", "above below furthest added")
SAGGING, HOGGING = range(2)
LEAST_FORCE_STEP, FORCE_STEPS = -60, 66  # of the surveys: from nine times the cracking pull in compression

# A beam's first point and first unknown, and how many points, basic forces and end displacements it has. The other
# integers are offsets: `dof` in `Beams.dofs`, `interpolation` and `bowing` in `rules`, the rest in `work`.
BEAM = record(
    "point points unknown basic dof dofs interpolation bowing matrix jacobian",
    "length cos sin chord chord_cos chord_sin",
)

# A law on the difference of two unknowns. Its stress acts on `area`. Unless `point` is −1, the law's first parameter
# is that point's compression.
SPRING = record("unknown base loop parameters history point", "area tangent")


class Sections(NamedTuple):
    """The fibres of every kind end to end, and the state of every point. The states' last entry is scratch."""

    mesh: Mesh
    kinds: Any
    layers: Any  # by kind and layer
    projections: Floats  # by kind, layer and row: the layer's strain plane for a unit deformation
    idling: Any  # by group
    strain_limits: Any  # their `event` is numbered over the whole structure
    dips: Any  # by kind, sense and axial force
    points: Any
    cracks: Any  # by point and sense
    deformations: Floats
    forces: Floats
    tangents: Floats
    last_sums: Floats  # by point: its deformations, forces and tangent when its fibres were summed last


class Beams(NamedTuple):
    table: Any
    dofs: Integers  # the unknowns of each beam's ends: x, y and rotation at both, then its slips in order
    rules: Floats  # matrices for a unit length, which like beams share
    work: Floats
    scratch: Floats  # two matrices the size of the largest beam's stiffness
    bending_rows: int  # the last rows of a section, which bow the axis; none in a first-order analysis


class Springs(NamedTuple):
    table: Any
    parameters: Floats
    history: Floats  # committed and trial
    fibre: Floats  # a unit area at the origin, and then the loop's sums
