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


@pytest.mark.parametrize("tolerance", [0.01, 1e-3, 1e-5])
def test_a_column_that_is_loaded_in_its_plane_of_symmetry_stays_in_it_past_its_peak(tolerance):
    section, eccentricities = confined(), [10, 25, 60]
    result = fs.check(section, [(-1e6, 1e6 * each, 0) for each in eccentricities], tolerance=tolerance)
    traced = [fs.axial_strain(section, eccentricity=(0, each), tolerance=1e-4).ultimate for each in eccentricities]
    assert not result.capacity.curvature_y.any()
    assert result.capacity.axial_force == approx([each.axial_force for each in traced], rel=max(tolerance, 3e-4))


@pytest.mark.parametrize("points", [20, 21])
@pytest.mark.parametrize("options", [{"angle": 0}, {"angle": 90}, {"angle": 35}, {"moment_angle": 35}])
@pytest.mark.parametrize("section", [column(), beam()], ids=["two mirrors", "one"])
def test_every_point_of_a_curve_is_a_capacity_whether_or_not_it_is_mirrored(section, options, points):
    result = fs.interaction(section, points=points, **options)
    path = result.path[1:-1]
    assert len(result.path) == points
    assert fs.check(section, forces_of(path)).utilisation == approx(1, abs=1e-6)
    for name in ("bending", "bending_negative"):
        turned = {key: value + 180 * name.endswith("negative") for key, value in options.items()}
        traced = forces_of(fs.capacity(section, **turned).ultimate)
        assert forces_of(result.points[name]) == approx(traced, abs=1e-3 * np.abs(traced).max())


@pytest.mark.parametrize("corners", [3, 4, 5, 7, 8, 9])
@pytest.mark.parametrize("bars", [1, 4, 5])
def test_any_number_of_corners_and_bars_has_its_plastic_capacities(corners, bars):
    turns = 2 * np.pi * np.arange(corners) / corners
    outline, places = (
        fs.polygon(200 * np.column_stack([np.sin(turns), np.cos(turns)])),
        fs.bar_line((-40, 0), (40, 0), bars),
    )
    section = fs.Section([fs.Region(outline, PLASTIC)], [fs.Bars(places, PLASTIC, area=50)], deduct_bars=False)
    half = outline.intersection(fs.rectangle(400, 800, centre=(200, 0)))
    modulus = 2 * half.area * half.centroid.x + 50 * np.abs(places[:, 0]).sum()
    loads = [(-300 * (outline.area + 50 * bars), 0, 0), (0, 0, 300 * modulus)]
    assert fs.check(section, loads).utilisation == approx(1, abs=1e-5)


@pytest.mark.parametrize("tolerance", [0.01, 1e-3])
@pytest.mark.parametrize("groups", [None, [1]])
def test_a_design_with_spalling_round_concrete_passes_when_it_is_checked_afresh(groups, tolerance):
    cover, core = fs.Region(fs.circle(600), CONCRETE, critical=False), fs.Region(fs.circle(440), CONCRETE)
    bars = [fs.Bars(fs.bar_ring(radius, count), STEEL, diameter=16) for radius, count in ((150, 5), (250, 7))]
    loads = np.random.default_rng(2).uniform((-3e6, -4e8, -3e8), (5e5, 4e8, 3e8), (30, 3))
    found = fs.design(fs.Section([cover, core], bars), loads, groups=groups, tolerance=tolerance)
    assert 1 - tolerance / 20 < fs.check(found.section, loads, tolerance=tolerance).max_utilisation <= 1
    assert (found.bar_diameters[0] == approx(16)) == (groups == [1])


@pytest.mark.filterwarnings("ignore")
def test_a_load_that_breaks_bar_after_bar_in_a_snap_has_a_capacity():
    assert all(abs(error) <= tolerance for (kind, _, tolerance), error in errors(1103) if kind == "any")
