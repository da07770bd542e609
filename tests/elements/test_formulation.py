"""The element's tangent against finite differences, and the rules against their polynomials."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from specimens import CYCLIC_STEEL, KENT_PARK, SHEAR_ASIDE, beam, column

import fibersec as fs
from fibersec import elements
from fibersec._jit.decorators import entry_point
from fibersec._jit.references import by_reference
from fibersec.elements._kernel.system import evaluate, factorise, solve
from fibersec.elements._solver import driver
from fibersec.elements._structure.rules import hinged, lobatto, sag_at, sags

pytestmark = SHEAR_ASIDE

CRACKING = fs.materials.ParabolaRectangle(fc=30, ft=3, tension="linear", eps_tu=3e-4)


def respond(system, unknowns, one, other):
    """Set the residuals, and turn two sets of forces into the changes that the tangent gives them."""
    shared = by_reference(system)
    evaluate(shared, unknowns)
    factorise(shared, unknowns, 0.0)
    solve(shared, one, other)


RESPOND = entry_point(respond)


def portal():
    return elements.frame(
        column(CRACKING, CYCLIC_STEEL),
        nodes={"A": (0, 0), "B": (300, 3000), "C": (5000, 3500), "D": (5000, 0)},
        members=[("A", "B"), elements.Member("B", "C", pinned="end"), ("D", "C")],
        supports={"A": "fixed", "D": "fixed"},
        constant_loading=[elements.MemberLoad("B-C", x=3, y=-20)],
        loading=[elements.NodeLoad("B", x=1e3)],
        watch=("B", "x"),
        displacements=[4],
    )


ANALYSES = {
    "points on their chords": portal,
    "softening": lambda: elements.pushover(column(KENT_PARK, CYCLIC_STEEL), 2000, -9e5, drifts=[0.015]),
    "bowed, on a spring": lambda: elements.column(column(), 9000, 30, bow=20, ends=(2e10, "pinned"), loads=[1.2e6]),
    "layers": lambda: elements.beam(
        beam(), 4000, joint=elements.Joint(100, elements.Bond(strength=1, s1=0.5, exponent=0.4)), loads=[6e4]
    ),
}


@pytest.mark.parametrize("name", ANALYSES)
def test_the_tangent_is_the_derivative_of_the_residuals(name, monkeypatch):
    calls, trace = [], driver.trace
    monkeypatch.setattr(driver, "trace", lambda *arguments: calls.append(arguments) or trace(*arguments))
    ANALYSES[name]()
    system, _, tracer, _ = calls[-1]
    system = system._replace(residual_tolerance=0.0)  # so that every evaluation sums the fibres
    free = slice(system.first_free + len(system.skyline.diagonals) - 1)
    state = tracer.committed + 1e-3 * tracer.progress["strain"] * tracer.tangent  # off the corner at which laws unload
    change = np.zeros(len(state))
    change[free] = 1e-6 * state[free] * np.random.default_rng(1).uniform(-1, 1, free.stop)

    def residuals(unknowns):
        RESPOND(system, unknowns, np.zeros(len(state)), np.zeros(len(state)))
        return system.residual.copy()

    found = (residuals(state + change) - residuals(state - change)) / 2
    RESPOND(system, state, found, np.zeros(len(state)))
    assert found * system.measure == approx(change * system.measure, abs=1e-4 * np.abs(change * system.measure).max())
    assert system.sections.cracks["added"].any() == (name == "points on their chords")


@given(*[st.floats(0, 0.6)] * 2, st.floats(0.01, 1), st.floats(0.02, 1))
def test_a_rule_with_hinges_is_exact_for_an_elastic_element(near, far, middle, spacing):
    places, weights = np.array(hinged(near, far, middle, spacing, False))
    assert weights @ np.vander(places, 3, increasing=True) == approx([1, 1 / 2, 1 / 3])
    assert np.all(np.diff(places) > 0)
    assert weights.min() >= 0
    if max(near, far) < 1 / 7:
        assert weights[[0, -1]] == approx([near, far])


@pytest.mark.parametrize("rule", [lobatto(5), hinged(0.05, 0.05, 0.1, 0.1, False)])
def test_an_even_curvature_sags_as_a_parabola(rule):
    places = np.array(rule.places)
    assert sags(rule).sum(axis=1) == approx(places * (1 - places) / 2)
    assert sag_at(rule, 0.3).sum() == approx(0.3 * 0.7 / 2)
