"""Capacities that are found with no fibres, against closed forms and against the tracer."""

import math

import numpy as np
import pytest
from capacities import errors
from pytest import approx
from specimens import CONCRETE, STEEL, beam, column, l_section, plain

import fibersec as fs
from fibersec import materials

PLASTIC = materials.Steel(fy=300, E=200e3, eps_u=0.9)


def forces_of(source):
    return np.array([source.axial_force, source.moment_x, source.moment_y]).T


def confined(bars_y=4):
    concrete = materials.Popovics(fc=35, eps_c=0.0021, eps_cu=0.0035, E=29e3)
    bars = {"bar_material": STEEL, "bar_diameter": 22, "bars_x": 3, "bars_y": bars_y}
    ties = {"tie_material": STEEL, "tie_diameter": 10, "tie_spacing": 100}
    return fs.tied_rectangle(350, 550, concrete=concrete, cover=35, **bars, **ties)


@pytest.mark.parametrize("tolerance", [0.01, 0.001, 1e-4])
@pytest.mark.parametrize("wall", [100, 3])
def test_a_plastic_ring_is_within_the_tolerance_in_every_direction(wall, tolerance):
    section = plain(PLASTIC, fs.ring(400, wall))
    turns = np.radians(np.arange(0, 90, 7.0))
    loads = 300 * (400**3 - (400 - 2 * wall) ** 3) / 6 * np.column_stack([0 * turns, np.cos(turns), np.sin(turns)])
    assert fs.check(section, loads, tolerance=tolerance).utilisation == approx(1, abs=tolerance)


@pytest.mark.parametrize("tolerance", [0.01, 0.001, 1e-5])
def test_a_curved_law_is_within_the_tolerance(tolerance):
    depth = 435e3 / (17 / 21 * 20 * 300)
    moment = 435e3 * (450 - 99 / 238 * depth)
    assert fs.check(beam(), [(0, moment, 0)], tolerance=tolerance).max_utilisation == approx(1, abs=tolerance / 10)


@pytest.mark.parametrize("definition", ["limit", "peak"])
def test_a_section_whose_cover_spalls_agrees_with_the_tracer(definition):
    section = confined()
    path = fs.surface(section, angles=[0, 35, 200], levels=[3e5, -1e6, -4e6], radial=False, definition=definition).path
    traced = [fs.capacity(section, force, angle) for angle in (0, 35, 200) for force in (3e5, -1e6, -4e6)]
    assert path.moment == approx(
        [(each.peak if definition == "peak" else each.ultimate).moment for each in traced], rel=1e-3
    )


def test_a_curve_is_cut_at_its_apex_at_any_tolerance():
    loose, tight = (fs.interaction(confined(), tolerance=each).points["apex"] for each in (0.05, 1e-4))
    assert loose.axial_force == approx(tight.axial_force, rel=0.05)
    assert fs.capacity(confined(), tight.axial_force).ultimate.moment == approx(0, abs=2e6)


@pytest.mark.parametrize("angle", [0, 50])
def test_a_section_with_a_topping_agrees_with_the_tracer(angle):
    topping = fs.Region(fs.rectangle(900, 80, centre=(0, 290)), materials.ParabolaRectangle(fc=15))
    section = fs.strengthened(column(), regions=[topping], moment_x=8e7)
    traced = fs.capacity(section, -4e5, angle).ultimate
    held = fs.surface(section, angles=[angle], levels=[-4e5], radial=False).path[0]
    assert forces_of(held) == approx(forces_of(traced), rel=1e-3, abs=1e3)
    assert fs.check(section, [forces_of(traced)]).max_utilisation == approx(1, abs=1e-3)


@pytest.mark.parametrize(("weak_strength", "carries"), [(1500, True), (300, False)])
def test_a_bar_that_is_not_critical_counts_until_it_breaks(weak_strength, carries):
    weak = fs.Bars([(50, -200), (-50, -200)], materials.FRP(E=50e3, ft=weak_strength), area=100, critical=False)
    section = plain(CONCRETE, bars=[*beam().bars, weak], deduct_bars=False)
    push, stiffness = 17 / 21 * 20 * 300, 200 * 50e3 * 0.0035 * carries
    depth = max(np.roots([push, stiffness - 435e3, -stiffness * 450]))
    moment = push * depth * (450 - 99 / 238 * depth)
    assert fs.check(section, [(0, moment, 0)]).max_utilisation == approx(1, abs=2e-4)


@pytest.mark.parametrize("section", [confined(), beam(), l_section()], ids=["two mirrors", "one", "none"])
def test_a_surface_is_the_same_whether_or_not_it_is_mirrored(section):
    angles, levels = [0, 30, 90, 140, 180, 215, 270, 330, -400], [1e5, -1.2e6]
    path = fs.surface(section, angles=angles, levels=levels, radial=False).path
    traced = np.array([forces_of(fs.capacity(section, force, angle).ultimate) for angle in angles for force in levels])
    assert forces_of(path) == approx(traced, abs=1e-3 * np.abs(traced).max(), rel=1e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(12))
def test_random_sections_are_within_the_tolerance(seed):
    found = [(error, tolerance) for (kind, _, tolerance), error in errors(seed) if kind == "any"]
    assert found
    assert all(abs(error) <= tolerance for error, tolerance in found)


@pytest.mark.filterwarnings("ignore")
def test_a_step_does_not_pass_over_the_fork_where_a_weaker_concrete_softens():
    assert all(abs(error) <= tolerance for (*_, tolerance), error in errors(1148))


def test_a_table_that_is_shared_among_the_cores_keeps_its_order():
    loads = np.random.default_rng(0).uniform((-3e6, -3e8, -1e8), (5e5, 3e8, 1e8), (12_000, 3))
    whole, some = (fs.check(column(), each).utilisation for each in (loads, loads[::97]))
    assert whole[::97] == approx(some, rel=1e-12)


def test_a_design_for_many_loads_has_no_bars_to_spare():
    loads = np.random.default_rng(1).uniform((-2.5e6, -2e8, -8e7), (3e5, 2e8, 8e7), (300, 3))
    found = fs.design(column(), loads)
    assert 0.9995 < found.check.max_utilisation <= 1
    governing = loads[found.check.utilisation.argmax()]
    moment_angle = math.degrees(math.atan2(governing[2], governing[1]))
    traced = fs.capacity(found.section, governing[0], moment_angle=moment_angle).ultimate
    assert forces_of(traced) == approx(governing, rel=2e-3)


@pytest.mark.parametrize("analysis", [fs.interaction, fs.contour, fs.surface, fs.check, fs.design])
def test_a_tolerance_in_per_cent_is_refused(analysis):
    with pytest.raises(fs.InputError, match="tolerance"):
        analysis(column(), **({"loads": [(0, 1e7, 0)]} if analysis in (fs.check, fs.design) else {}), tolerance=1)
