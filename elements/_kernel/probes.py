"""The deformations of a section between the integration points, from the forces that statics gives it."""

from fibersec._base.quantities import Floats
from fibersec._engine.records import COMMITTED, TRIAL
from fibersec._jit.decorators import entry_point, inlined
from fibersec._jit.references import by_reference
from fibersec.elements._formulation.records import Sections
from fibersec.elements._formulation.sections import respond
from fibersec.elements._kernel.vectors import assign

_TOLERANCE = 1e-10
_ITERATIONS = 200
_LONGEST_STRIDE = 0.1  # of the strains
_LEAST_PIVOT = 1e-8  # of the elastic stiffness


@entry_point
def follow_forces(data: Sections, kind: int, elastic: Floats, forces: Floats, bounds: Floats, found: Floats) -> None:
    """Load a virgin section by each row of `forces` in turn, and write its deformations to `found`.

    A row of `found` is kept as it came if the section cannot carry those forces within that row's strain in `bounds`.
    """
    sections = by_reference(data)
    state, history = sections.points.size, sections.mesh.history
    e = sections.deformations[state]
    assign(e, found[0], 0.0)
    for row in range(forces.shape[0]):
        if not _balanced(sections, kind, elastic, forces[row], bounds[row]):
            assign(e, found[row], 1.0)
            respond(sections, state, kind, sections.kinds[kind].virgin)
        assign(found[row], e, 1.0)
        assign(history[COMMITTED], history[TRIAL], 1.0)


@inlined
def _balanced(sections: Sections, kind: int, elastic: Floats, forces: Floats, bound: float) -> bool:
    """Newton's method, in short strides and with every pivot taken as positive, so that it goes on through a dip."""
    state, bending, own = sections.points.size, forces.size - 1, sections.kinds[kind]
    e, s, k = sections.deformations[state], sections.forces[state], sections.tangents[state]
    damping, last_turn = 1.0, 0.0
    for _ in range(_ITERATIONS):
        respond(sections, state, kind, own.virgin)
        moment, stiffness = forces[bending] - s[bending], k[bending, bending]
        excess, acting = abs(moment) / own.reach, abs(forces[bending]) / own.reach + _LEAST_PIVOT * elastic[0]
        for row in range(bending):
            s[row], k[row, row] = forces[row] - s[row], max(abs(k[row, row]), _LEAST_PIVOT * elastic[row])
            excess, acting = excess + abs(s[row]), acting + abs(forces[row])
            moment -= k[bending, row] * s[row] / k[row, row]
            stiffness -= k[bending, row] ** 2 / k[row, row]
        strain = abs(e[0]) + abs(e[bending]) * own.reach
        if excess <= _TOLERANCE * acting:
            return bool(strain <= bound)
        s[bending] = moment / max(abs(stiffness), _LEAST_PIVOT * elastic[bending])
        length = abs(s[bending]) * own.reach
        for row in range(bending):
            s[row] = (s[row] - k[row, bending] * s[bending]) / k[row, row]
            length += abs(s[row])
        damping, last_turn = damping * (0.7 if s[bending] * last_turn < 0.0 else 1.0), s[bending]
        share = min(1.0, damping * _LONGEST_STRIDE * max(strain, bound / 10) / length)
        for row in range(bending + 1):
            e[row] += share * s[row]
    return False
