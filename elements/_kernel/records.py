"""The kernel's data.

One vector holds every unknown: a block for each beam, the free displacements, the held ones, and last the load
factor λ. Loads keep their direction, so the equations are

    internal(x) − constant_load − λ reference_load = 0,

and `reference_load · x` is the displacement that the growing loads work on.
"""

from typing import Any, NamedTuple

from fibersec._base.quantities import Floats, Integers
from fibersec._section.tables import record
from fibersec.elements._formulation.records import Beams, Sections, Springs

# The greatest share of an event's strain that is used anywhere, in the trial state and `before` it, and where. `row` is
# that of the path at which it happened, or −1. One that `hinges` makes a hinge wherever it happens.
EVENT = record("ends hinges row point layer limit", "used before rank")


class Skyline(NamedTuple):
    """A matrix with a symmetric profile: its columns above the diagonal, and its rows left of it."""

    upper: Floats  # with the diagonal
    lower: Floats
    diagonals: Integers  # where each column ends, after a leading −1


class System(NamedTuple):
    """The vectors have an entry for each unknown."""

    sections: Sections
    beams: Beams
    springs: Springs
    skyline: Skyline
    events: Any
    constant_load: Floats
    reference_load: Floats
    residual: Floats
    per_force: Floats  # turns a residual into a force, or is zero
    per_strain: Floats  # turns one of compatibility into a share of the usual strain, or is zero
    measure: Floats  # turns an unknown into a strain, or is zero if it is no deformation
    stiffness: Floats  # elastic, of an unknown by itself
    preference: Floats  # from 0 to 1: of deformations that are otherwise equal, the higher leads
    owner: Integers  # the same for the deformations of one section
    first_free: int
    force_floor: float  # so that a residual means something at no load
    strain_scale: float  # the least strain at which anything happens
    tolerance: float
    residual_tolerance: float


AUTOMATIC, BY_LOAD, BY_DISPLACEMENT, BY_ARC_LENGTH = range(4)


class Control(NamedTuple):
    """Where the path is to go, and what is prescribed on the way."""

    method: int
    watch: Floats  # the stations are values of `watch · x`
    stations: Floats
    signed: bool  # if not, they are magnitudes
    least_points: float  # on the way to failure, or to the next station if that is a magnitude
    step_error: float  # allowed, as a share of the greatest load
    largest_displacement: float


# What the tracer keeps from step to step, so that it can return to Python for more room and carry on.
#   lead        the owner whose deformation is prescribed, or −1 for the load or the displacement
#   unstable    the number of such modes, when the tangent was factored last; more than one is `tolerated` only as a
#               last resort, and for as long as it lasts
#   breaks      since the strain or the displacement last went further than before
#   sense       +1 while the loads grow, and −1 while they are taken back
#   way         the sign of the watched quantity's first change as the loads grow
#   side        the sign that a magnitude is taken with, or 0 for its own
#   greatest    of |λ|; `highest` is that of sense × λ since the last reversal
#   attained    the greatest |λ| at any equilibrium on the way on, even of a step that then proved too long
#   furthest    of sense × the loads' displacement since then; `travel` is that of its magnitude on the whole path
#   strain      the greatest so far; `span` is the same for the watched quantity
#   sheared     how near a failure in shear is, just beyond `sheared_point`
#   weakened_row  the first at which a shear strength was passed, just beyond `weakened_point`; or 0
PROGRESS = record(
    "rows earlier_rows station at_station steps lead unstable tolerated breaks onward_steps "
    "snap_tried ending buckled_at hinges snaps forks sheared_point weakened_row weakened_point spent_point",
    "step sense way side watched negligible greatest attained highest furthest travel strain span "
    "usage_step watch_step sheared",
)


class Tracer(NamedTuple):
    """The continuation's vectors."""

    progress: Any  # of one record
    committed: Floats
    tangent: Floats  # the way on from there, scaled to a unit strain
    trial: Floats
    rate: Floats  # of the trial unknowns with the load factor
    prescribed: Floats  # `prescribed · x` grows along the path
    normal: Floats  # of the constraint that Newton's method is to meet
    guess: Floats  # where it started
    origin: Floats  # where its line search started
    stride: Floats
    mode: Floats
    strayed: Floats  # how a step that failed went
    onward: Floats  # the tangent before it


class Rows(NamedTuple):
    """Committed points. The place of a held displacement among the `unknowns` holds its reaction."""

    unknowns: Floats
    forces: Floats
    marks: Any


MARK = record("station", "residual watched")

# How a solve, a step or a path ended. An UNSTABLE point is in equilibrium, but not on the way on.
(
    CONVERGED, UNSTABLE, RAN_AWAY, NOT_CONVERGED, OUT_OF_ROWS, AT_LIMIT, SPENT, OUT_OF_RANGE, COLLAPSES, LIMIT_POINT,
    CARRIES_NOTHING, FAILS_IN_SHEAR, HINGE_SPENT,
) = range(13)  # fmt: skip
