"""The structure's equations, assembled from its beams and springs: evaluate, factorise, solve and commit."""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.records import COMMITTED, TRIAL
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.beam import element_residual, fill_tangent
from fibersec.elements._formulation.condensation import condense, recover_unknowns, reduce_loads, set_end_stiffness
from fibersec.elements._formulation.cracking import commit_crack, cross_dip, share_before_crack
from fibersec.elements._formulation.records import Sections
from fibersec.elements._formulation.sections import idealise, respond_again
from fibersec.elements._formulation.springs import spring_residual
from fibersec.elements._formulation.transformation import add_geometric_stiffness, transform
from fibersec.elements._kernel.records import System
from fibersec.elements._kernel.skyline import add, factor, substitute
from fibersec.elements._kernel.vectors import assign, clear, combine, dot, extent

_HAIR = 0.1  # of the change of strain over which a tangent's error reaches Newton's tolerance
_BIAS = 0.1  # a preferred deformation is stiffened this much less, so that round-off never chooses between equals


@compiled
def evaluate(system: System, unknowns: Floats) -> float:
    """Fill in the residuals, and return the greatest as a share of what acts."""
    sections, beams, residual = system.sections, system.beams, system.residual
    order, load, acting = sections.forces.shape[1], unknowns.size - 1, 0.0
    hair = _HAIR * math.sqrt(system.residual_tolerance)
    set_deformations(system, unknowns)
    for number in range(sections.points.size):
        point = sections.points[number]
        kind, forces = sections.kinds[point.kind], address_of(sections.forces, number * order)
        respond_again(sections, number, hair)
        if _crosses_dips(sections, number):
            cross_dip(sections, number)
        acting = max(acting, abs(forces[0]) + abs(forces[order - 1]) / kind.reach)
    clear(residual[system.first_free :])
    for number in range(beams.table.size):
        element_residual(beams, beams.table[number], sections, unknowns, residual)
        transform(beams, beams.table[number], order, unknowns, residual)
    for number in range(system.springs.table.size):
        spring_residual(system.springs, system.springs.table[number], unknowns, residual)
    combine(residual, residual, 1.0, system.constant_load, -1.0)
    combine(residual, residual, 1.0, system.reference_load, -unknowns[load])
    if not math.isfinite(dot(residual, system.per_force)):
        return math.nan
    return max(extent(residual, system.per_force) / (acting + system.force_floor), extent(residual, system.per_strain))


@compiled
def set_deformations(system: System, unknowns: Floats) -> None:
    sections, x = system.sections, address_of(unknowns, 0)
    order, deformations = sections.forces.shape[1], address_of(sections.deformations, 0)
    for number in range(sections.points.size):
        point = sections.points[number]
        for row in range(order):
            deformations[number * order + row] = x[point.unknown + row * point.stride]


@compiled
def factorise(system: System, unknowns: Floats, shift: float) -> int:
    """Factor the tangent at the unknowns evaluated last, with `shift` times the elastic stiffness added.

    Returns the number of modes that are unstable under fixed loads.
    """
    beams, skyline, order, unstable = system.beams, system.skyline, system.sections.forces.shape[1], 0
    clear(skyline.upper)
    clear(skyline.lower)
    for number in range(beams.table.size):
        beam = beams.table[number]
        fill_tangent(beams, beam, system.sections, unknowns)
        matrix, size = address_of(beams.work, beam.matrix), beam.points * order + beam.basic
        for row in range(beam.points * order):
            matrix[row * (size + 1)] += _stiffening(system, beam.unknown + row, shift)
        unstable += condense(beams, beam, order)
        set_end_stiffness(beams, beam, order)
        if beams.bending_rows:
            add_geometric_stiffness(beams, beam, order, unknowns)
        for row in range(beam.dofs):
            equation = beams.dofs[beam.dof + row] - system.first_free
            for column in range(beam.dofs):
                entry = beams.scratch[row * beam.dofs + column]
                add(skyline, equation, beams.dofs[beam.dof + column] - system.first_free, entry)
    for number in range(system.springs.table.size):
        spring = system.springs.table[number]
        ends = spring.unknown - system.first_free, spring.base - system.first_free
        for one in ends:
            for other in ends:
                add(skyline, one, other, spring.tangent if one == other else -spring.tangent)
    for equation in range(skyline.diagonals.size - 1):
        skyline.upper[skyline.diagonals[equation + 1]] += _stiffening(system, system.first_free + equation, shift)
    return unstable + factor(skyline)


@inlined
def idealise_sections(system: System) -> bool:
    """Until the next evaluation, make their tangents fit to judge stability by. Says whether any changed."""
    found = False
    for number in range(system.sections.points.size):
        found |= idealise(system.sections, number)
    return found


@compiled
def solve(system: System, one: Floats, other: Floats) -> None:
    """Turn two sets of forces into the changes of the unknowns that they cause. One alone would take almost as long."""
    beams, order, first = system.beams, system.sections.forces.shape[1], system.first_free
    for number in range(beams.table.size):
        reduce_loads(beams, beams.table[number], order, one, other)
    substitute(system.skyline, one[first:], other[first:])
    for index in range(first_held(system), one.size):
        one[index] = other[index] = 0.0
    for number in range(beams.table.size):
        recover_unknowns(beams, beams.table[number], order, one, other)


@compiled
def commit(system: System) -> None:
    """Keep the history of the unknowns that were evaluated last."""
    sections = system.sections
    for number in range(sections.points.size):
        if _crosses_dips(sections, number):
            before, after = _moment_at_edge(system, number, -1), _moment_at_edge(system, number, 1)
            moment = sections.forces[number, 1]
            commit_crack(sections, number, max(before, moment, after), min(before, moment, after), system.tolerance)
    for number in range(sections.points.size):
        point = sections.points[number]
        point.summed, point.furthest = False, max(point.furthest, abs(sections.deformations[number, 1]))
        point.strongest = max(point.strongest, abs(sections.forces[number, 1]))
    for number in range(system.springs.table.size):
        spring = system.springs.table[number]
        if spring.point >= 0:
            system.springs.parameters[spring.parameters] = -sections.forces[spring.point, 0]
    kept = sections.kinds[0].virgin
    assign(sections.mesh.history[COMMITTED][:kept], sections.mesh.history[TRIAL], 1.0)
    assign(system.springs.history[COMMITTED], system.springs.history[TRIAL], 1.0)


@inlined
def share_without_leap(system: System, committed: Floats) -> float:
    """Of the step to the unknowns that were evaluated last: as much as passes over no peak of a section unseen."""
    sections, share = system.sections, 1.0
    for number in range(sections.points.size):
        point = sections.points[number]
        if _crosses_dips(sections, number):
            share = min(share, share_before_crack(sections, number, committed[point.unknown + point.stride]))
    return share


@inlined
def _crosses_dips(sections: Sections, number: int) -> bool:
    """Layers that slip crack one by one, and snap."""
    return bool(sections.kinds[sections.points[number].kind].force_step and sections.forces.shape[1] == 2)


@inlined
def first_held(system: System) -> int:
    return int(system.first_free + system.skyline.diagonals.size - 1)


@inlined
def _stiffening(system: System, unknown: int, shift: float) -> float:
    return float(shift * system.stiffness[unknown] * (1 - _BIAS * system.preference[unknown]))


@inlined
def _moment_at_edge(system: System, number: int, way: int) -> float:
    """Where the length that a point stands for ends, on the way to its neighbour."""
    sections, point = system.sections, system.sections.points[number]
    moment, share = sections.forces[number, 1], point.ahead if way > 0 else point.behind
    return float(moment + share * (sections.forces[number + way, 1] - moment) if share else moment)
