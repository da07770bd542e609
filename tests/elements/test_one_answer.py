"""A member's answer does not hang on its earlier cycles, on round-off, or on where it is looked at."""

import dataclasses
import math

import numpy as np
import pytest
from member_campaign import NUDGE, PEAK_LIMIT, ULTIMATE_LIMIT, names, path_errors, peak_change, ultimate_change
from pytest import approx
from random_members import traced
from specimens import CYCLIC_STEEL, KENT_PARK, SHEAR_ASIDE, beam, column, event, reference_section
from test_member_branches import STOCKY

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE

PIER = fs.tied_circle(
    600,
    concrete=materials.Popovics(fc=32, eps_c=0.002, eps_cu=0.004, E=27e3, cyclic=True),
    cover=20,
    bar_material=materials.MenegottoPinto(fy=460, E=200e3, hardening=0.01, eps_u=0.12),
    bar_diameter=16,
    bar_count=22,
    tie_material=materials.Steel(fy=600, E=200e3, eps_u=0.1),
    tie_diameter=6.5,
    tie_spacing=32,
    spiral=True,
)
GROWING = [sign * drift for drift in (0.003, 0.008, 0.01, 0.015, 0.02, 0.03) for sign in (1, -1)]
CRACKING = materials.ParabolaRectangle(fc=30, ft=3)


@pytest.mark.parametrize("drifts", [[0.08], [0.015, -0.015, 0.08], [*GROWING, 0.08]])
def test_a_pier_crushes_where_the_plastic_hinge_method_says_whatever_came_before(drifts):
    curve = fs.moment_curvature(PIER, -650e3)
    first, last = event(curve, "yield"), curve.ultimate
    at_yield = first.curvature * last.moment / first.moment
    expected = at_yield * 2400**2 / 3 + (last.curvature - at_yield) * 300 * 2400
    found = elements.pushover(PIER, 2400, -650e3, drifts=drifts)
    assert (found.stop, found.ultimate.displacement) == ("crushing", approx(expected, rel=0.1))


def test_two_millionths_of_a_millimetre_change_nothing():
    one, other = (elements.column(STOCKY, length, ends="fixed") for length in (2000, 1999.999998))
    assert [each.kind for each in one.events] == [each.kind for each in other.events]
    assert one.ultimate.deflection == approx(other.ultimate.deflection, rel=1e-4)
    assert any("The path forks" in note for note in one.notes)


@pytest.mark.parametrize("count", [None, 8, 10])
def test_a_filled_tube_goes_on_down_its_falling_branch(count):
    modulus, shape = 3320 * math.sqrt(75.6) + 6900, 0.8 + 75.6 / 17
    concrete = materials.Popovics(fc=75.6, E=modulus, eps_c=75.6 / modulus * shape / (shape - 1), eps_cu=0.0035)
    with pytest.warns(fs.FibersecWarning, match="buckle locally"):
        tube = fs.filled_tube(
            concrete=concrete, steel=materials.Steel(fy=1030.6, E=2e5), thickness=5, width=130, height=130
        )
    found = elements.column(tube, 1625, bow=1.625, elements=count)
    assert found.stop == "crushing"
    assert found.ultimate.load < 0.9 * found.peak.load


def test_loops_just_after_yield_are_symmetric():
    found = elements.pushover(column(KENT_PARK, CYCLIC_STEEL), 2400, -600e3, drifts=[0.008, 0, -0.008, 0] * 2)
    assert found.path.load[-2:] == approx(-found.path.load[-4:-2], abs=0.02 * abs(found.peak.load))


@pytest.mark.parametrize("loading", ["midspan", "third-points", "uniform"])
@pytest.mark.parametrize(
    "concrete", [CRACKING, dataclasses.replace(CRACKING, cyclic=True, tension="linear", eps_tu=4e-4)]
)
def test_cracking_comes_at_its_load_and_leaves_no_saw_teeth(concrete, loading):
    section, lever = beam(concrete), {"midspan": 1500, "third-points": 1000, "uniform": 750}[loading]
    found = elements.beam(section, 6000, loading)
    assert event(found, "cracking").load * lever == approx(
        event(fs.moment_curvature(section), "cracking").moment, rel=5e-4
    )
    loads = found.path.load[found.path.deflection <= event(found, "yield").deflection]
    assert (np.maximum.accumulate(loads) - loads).max() < 1e-3 * event(found, "cracking").load


def test_a_partly_cracked_beam_unloads_to_the_origin_and_reloads_to_where_it_was():
    section = beam(dataclasses.replace(CRACKING, cyclic=True))
    at_crack = event(fs.moment_curvature(section), "cracking").moment / 1500
    path = elements.beam(section, 6000, loads=np.multiply([1.3, 0.65, 1.3], at_crack)).path
    assert path.deflection[1:] == approx(np.multiply([0.5, 1], path.deflection[0]), rel=0.05)


@pytest.mark.parametrize("tolerance", [0.01, 0.005])
def test_a_first_crack_on_the_way_back_is_not_stepped_over(tolerance):
    """The bars are too few to carry the cracking moment, so the load is small on both sides of that peak."""
    loose, tight = (traced("random-175", tolerance=each).whole_path.load for each in (tolerance, tolerance / 10))
    assert loose.min() == approx(tight.min(), abs=tolerance * tight.max())


def test_looking_at_a_beam_does_not_change_it():
    plain = elements.beam(beam(), 6000, [2000])
    watched = elements.beam(beam(), 6000, [2000], sections_at=[1900, 2050, 4321])
    beside = elements.beam(beam(), 6000, [2000], deflection_at=2100)
    assert watched.path.load.tolist() == plain.path.load.tolist()
    assert watched.sections[3].moment == approx(
        plain.path.load * 2000 * (6000 - 4321) / 6000, abs=1e-6 * plain.peak.moment
    )
    assert beside.diagrams().curvature == approx(plain.diagrams().curvature, rel=1e-4, abs=1e-12)


def test_of_sections_that_soften_together_the_middle_one_goes_on_and_the_result_says_so():
    found = elements.beam(reference_section("kauton-softening"), 4000, "third-points")
    assert found.sections[0].position == approx(2000)
    assert any("The path forks" in note for note in found.notes)


def test_random_members_and_frames_end_properly_whatever_the_round_off():
    for name in names(60, 4):
        if (found := traced(name)) is not None:
            nudged = traced(name, NUDGE)
            assert found.complete, name
            assert peak_change(nudged, found) < PEAK_LIMIT, name
            assert ultimate_change(nudged, found) < ULTIMATE_LIMIT, name


@pytest.mark.parametrize("tolerance", [0.01, 0.005])
def test_ordinary_members_lie_within_their_tolerance_of_a_tighter_run(tolerance):
    pairs = [[traced(f"ordinary-{seed}", tolerance=each) for each in (tolerance, tolerance / 10)] for seed in range(20)]
    errors = np.array([path_errors(*pair).whole / tolerance for pair in pairs if pair[0]])
    assert np.mean(errors <= 1) >= 0.95
    assert errors.max() < 3
