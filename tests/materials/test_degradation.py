"""Bars that buckle, tire and slip, and concrete that crushes in a hinge."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fibersec import materials

BARE = {"fy": 450, "E": 200e3}
CYCLIC = BARE | {"hardening": 0.01}
CORE = materials.HingeConcrete(fc=40, E=28e3, eps_c=0.005, eps_fall=0.01, eps_cu=0.025, cyclic=True)


def legs(*tips, points=100):
    return np.interp(np.arange(1, points * len(tips) + 1) / points, range(len(tips) + 1), [0, *tips])


def test_an_elastoplastic_bar_buckles_as_dhakal_and_maekawa_say():
    """λ = 10 √4 = 20, so ε* = 9 εy and σ* = 0.75 (1.1 − 0.32) 400. Then it falls at 0.02 E, to 0.2 fy."""
    bar = materials.Steel(fy=400, E=200e3, slenderness=10)
    assert bar.stress_at([0.018, -0.002, -0.01, -0.018, -0.028, -0.1]) == approx([400, -400, -317, -234, -194, -80])


@pytest.mark.parametrize(
    ("slenderness", "kept", "apart"),
    [
        (6, [0.991, 0.972, 0.934, 0.891], 0.015),
        (10, [0.916, 0.75, 0.582, 0.411], 0.14),
        (15, [0.857, 0.58, 0.412], 0.11),
    ],
)
def test_a_hardening_bar_keeps_no_more_than_reinforcing_steel_does(slenderness, kept, apart):
    """By OpenSeesPy 3.8's ReinforcingSteel with `-DMBuck s/db 1`, at 1, 2, 4 and 6 %.

    A stocky bar agrees. A slender one keeps more there than by the formulas as they are published.
    """
    curve = BARE | {"fu": 620, "eps_sh": 0.008, "eps_u": 0.12, "exponent": 5000 * 0.112 / 170}
    strains = [-0.01, -0.02, -0.04, -0.06][: len(kept)]
    buckled, intact = (
        materials.PlateauSteel(**curve, slenderness=each).stress_at(strains) for each in (slenderness, None)
    )
    assert kept - buckled / intact == approx(apart / 2, abs=apart / 2)


def test_a_stretched_bar_buckles_on_its_way_back():
    bar = materials.Steel(fy=400, E=200e3, slenderness=10)
    assert bar.stress_history(legs(0.032, 0.012))[-1] == approx(-234)  # ε* from its plastic strain of 0.03


@pytest.mark.parametrize(("amplitude", "by_opensees"), [(0.02, 55), (0.03, 23)])
def test_a_bar_breaks_after_as_many_half_cycles_as_reinforcing_steel(amplitude, by_opensees):
    """With `-CMFatigue 0.26 0.506 0.389`, the first tip under 0.35 fy. Ours tears gradually, from a tenth sooner."""
    stresses = materials.MenegottoPinto(**CYCLIC, fatigue_strain=0.26).stress_history(
        legs(*[amplitude, -amplitude] * 35)
    )
    assert np.argmax(np.abs(stresses[99::100]) < 0.35 * 450) == approx(by_opensees, rel=0.1)


def test_each_half_cycle_takes_its_share_of_the_strength():
    tips = materials.Steel(**BARE, fatigue_strain=0.26).stress_history(legs(*[0.02225, -0.02225] * 5))[99::100]
    assert -np.diff(np.abs(tips[1:])) == approx(450 * (0.04 / 0.389) ** (1 / 0.506))


def test_a_bar_that_slips_reloads_lower_and_reaches_the_same_tips():
    strains = legs(0.02, -0.02, 0.02)
    slipping, held = (materials.Steel(**BARE, pinching=each).stress_history(strains) for each in (0.4, 0.0))
    assert slipping[99::100] == approx(held[99::100])
    plastic = 0.02 - 450 / 200e3
    assert slipping[274] == approx(450 * (1 - 0.4 * 0.01 / (2 * plastic + 450 / 200e3)))  # at a strain of 0.01


def test_a_bar_that_was_only_shortened_has_not_slipped():
    strains = legs(-0.02, -0.005, -0.03, -0.01)
    slipping, held = (materials.Steel(**BARE, pinching=each).stress_history(strains) for each in (0.4, 0.0))
    assert slipping == approx(held)


def test_elastic_cycles_change_nothing():
    bar, strains = (
        materials.Steel(**BARE, slenderness=12, fatigue_strain=0.26, pinching=0.5),
        legs(*[0.002, -0.002] * 9),
    )
    assert bar.stress_history(strains) == approx(200e3 * strains, abs=1e-9)


def test_an_frp_bar_levels_off_at_eulers_stress():
    bar = materials.FRP(E=50e3, ft=1000, fc=600, slenderness=10)
    assert bar.stress_at([0.01, -0.004, -0.01]) == approx([500, -200, -(math.pi**2) * 50e3 / 40**2])


def test_a_core_unloads_to_manders_plastic_strain_round_a_loop():
    unloaded, stress = 0.012, -CORE.stress_at(-0.012)
    common = 0.005 / 0.017 * math.sqrt(unloaded * 0.005)
    plastic = unloaded - (unloaded + common) * stress / (stress + 28e3 * common)
    halfway = -(unloaded + plastic) / 2
    found = CORE.stress_history(legs(-unloaded, halfway, -plastic, 0.001, halfway, -unloaded))[99::100]
    assert found == approx(-stress * np.array([1, 0.25, 0, 0, 0.5, 1]), abs=1e-9)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.floats(-0.024, 0.06), min_size=2, max_size=6), st.booleans())
def test_tangents_are_the_slopes_along_any_history(tips, is_bar):
    bar = materials.MenegottoPinto(**CYCLIC, slenderness=9, fatigue_strain=0.08, pinching=0.3)
    (term,), strains = (bar if is_bar else CORE)._terms(), legs(*tips, points=7)
    step = math.copysign(1e-7, strains[-1] - strains[-2])
    (before, at_before), (after, at_after) = (
        term.sampled(np.append(strains[:-1], strains[-1] + each), in_turn=True)[:, -1] for each in (step, 2 * step)
    )
    assert min(at_before, at_after) - 1 <= (after - before) / step <= max(at_before, at_after) + 1
