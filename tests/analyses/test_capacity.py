import dataclasses
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from random_sections import random_section
from scipy.optimize import brentq
from specimens import CONCRETE, CORE, ELASTIC, GFRP, KAUTON, STEEL, beam, column, event, l_section, plain, strain_at

import fibersec as fs
from fibersec import materials

PUSH, CENTRE = 17 / 21 * 20 * 300, 99 / 238  # the parabola-rectangle block, for each mm of depth
seeds = st.integers(0, 10**6)


def random_polygon_section(seed, concrete=CONCRETE):
    """Star-shaped, with three to nine corners and two to eight scattered bars."""
    rng = np.random.default_rng(seed)
    corners = rng.integers(3, 10)
    turns = 2 * np.pi * (np.arange(corners) + rng.uniform(0, 0.45, corners)) / corners
    outline = fs.polygon(np.column_stack([np.cos(turns), np.sin(turns)]) * rng.uniform(150, 450, (corners, 1)))
    trials = rng.permutation(np.mgrid[-400:401:40, -400:401:40].reshape(2, -1).T)
    points = trials[shapely.contains_xy(outline.buffer(-15), trials)][: rng.integers(2, 9)]
    bars = fs.Bars(points, [STEEL, STEEL, GFRP][rng.integers(3)], diameter=rng.uniform(12, 28))
    return fs.Section([fs.Region(outline, concrete)], [bars], deduct_bars=False, reference=rng.uniform(-50, 50, 2))


def integrated(section, plane):
    """N, Mx and My of parabola-rectangle concrete with steel or GFRP, by Gauss's rule on exact bands."""
    gradient = -np.array([plane[2], plane[1]])
    outline = shapely.affinity.translate(section.regions[0].outline, *np.negative(section.reference))
    up = gradient / np.linalg.norm(gradient)
    across = 1e4 * np.array([-up[1], up[0]])
    cuts = (np.array([-1.0, -0.002, 0.0]) - plane[0]) / np.linalg.norm(gradient)
    total = np.zeros(3)
    # Exact for cubics: the centroid and three inner points of each triangle.
    rule = np.array([[1 / 3] * 3, [0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]]), np.array([-27, 25, 25, 25]) / 48
    for low, high in zip(np.clip(cuts[:-1], -1e4, 1e4), np.clip(cuts[1:], -1e4, 1e4), strict=True):
        if low < high:
            band = shapely.Polygon([low * up - across, low * up + across, high * up + across, high * up - across])
            for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(outline.intersection(band))):
                points = rule[0] @ shapely.get_coordinates(triangle)[:3]
                eta = np.minimum(-(plane[0] + points @ gradient) / 0.002, 1)
                total += (-20 * eta * (2 - eta) * rule[1] * triangle.area) @ np.column_stack(
                    [[1] * 4, -points[:, ::-1]]
                )
    (bars,) = section.bars
    points = bars.points - section.reference
    strains = plane[0] + points @ gradient
    steel = np.clip(200e3 * strains, -435, 435)
    stresses = steel if bars.material == STEEL else np.where(strains > 0, 50e3, 30e3) * strains
    return total + (stresses * bars.area) @ np.column_stack([np.ones(len(points)), -points[:, ::-1]])


def forces_of(source):
    return np.array([source.axial_force, source.moment_x, source.moment_y]).T


@given(seeds, st.floats(0, 360), st.floats(0.01, 0.97), st.floats(-0.9, 4))
def test_forces_of_an_admissible_plane_are_solved_back(seed, angle, share, far_side):
    section = random_polygon_section(seed)
    along = np.array([math.cos(math.radians(angle)), -math.sin(math.radians(angle))])
    heights = (shapely.get_coordinates(section.regions[0].outline) - section.reference)[:, ::-1] @ along
    curvature = 0.0035 * share * (1 + far_side) / np.ptp(heights)
    loads = integrated(section, [-0.0035 * share + curvature * heights.max(), *(curvature * along)])
    point = fs.state(section, *loads).state
    size = np.abs(loads / (1, 200, 200)).sum()
    assert forces_of(point) / (1, 200, 200) == approx(loads / (1, 200, 200), abs=1e-8 * size + 1e-3)
    again = integrated(section, (point.axial_strain, point.curvature_x, point.curvature_y))
    assert again / (1, 200, 200) == approx(loads / (1, 200, 200), abs=1e-3 * size)


@settings(max_examples=25)
@given(seeds, st.sampled_from(["none", "en1992", "sp63"]))
def test_every_point_of_a_surface_has_utilisation_one(seed, pivot):
    section = random_polygon_section(seed, dataclasses.replace(CONCRETE, pivot=pivot))
    path = fs.surface(section, angles=12, levels=12).path
    assert fs.check(section, forces_of(path)).utilisation == approx(1, abs=2e-3)
    for point in (path[step] for step in range(17, 144, 24)):
        exact = integrated(section, (point.axial_strain, point.curvature_x, point.curvature_y)) / (1, 200, 200)
        assert forces_of(point) / (1, 200, 200) == approx(exact, abs=2e-3 * np.abs(exact).sum())


@pytest.mark.parametrize("definition", ["limit", "peak"])
@pytest.mark.parametrize("concrete", [KAUTON, CORE], ids=lambda each: each.name)
@pytest.mark.parametrize("seed", [1, 2])
def test_softening_surfaces_have_utilisation_one_too(seed, concrete, definition):
    section = random_polygon_section(seed, concrete)
    loads = forces_of(fs.surface(section, angles=4, levels=6, definition=definition).path)
    assert fs.check(section, loads[loads.any(axis=1)], definition=definition).utilisation == approx(1, abs=2e-3)


@pytest.mark.parametrize("section", [l_section(), column(), random_polygon_section(3), random_polygon_section(4)])
def test_every_whole_degree_works(section):
    force, degrees = -3 * section.area, np.arange(360.0)
    direct = fs.surface(section, angles=degrees, levels=[force], radial=False).path
    traced = [fs.capacity(section, force, angle).ultimate.moment for angle in degrees]
    assert direct.moment == approx(traced, rel=1e-3)

    turned = np.array([forces_of(fs.capacity(section, force, moment_angle=angle).ultimate) for angle in degrees])
    assert np.exp(1j * np.arctan2(turned[:, 2], turned[:, 1])) == approx(np.exp(1j * np.radians(degrees)), abs=1e-7)
    assert fs.check(section, turned).utilisation == approx(1, abs=2e-3)


@settings(max_examples=15)
@given(
    seeds,
    st.sampled_from(["limit", "peak"]),
    st.sampled_from([CONCRETE, KAUTON]),
    st.complex_numbers(max_magnitude=400),
)
def test_check_agrees_with_a_traced_eccentric_load(seed, definition, concrete, offset):
    section = random_polygon_section(seed, concrete)
    traced = fs.axial_strain(section, eccentricity=(offset.real, offset.imag))
    load = forces_of(traced.peak if definition == "peak" else traced.ultimate)
    # The traced steel remembers and unloads; the checked steel does not.
    assert fs.check(section, [load / 2], definition=definition).utilisation == approx(0.5, rel=1e-2)


def test_named_points_of_a_column():
    result = fs.interaction(column(deduct_bars=False))
    depth = 450 * 0.0035 / (0.0035 + 435 / 200e3)
    bending = brentq(lambda x: PUSH * x + 1000 * min(435, 700 * (x - 50) / x) - 435e3, 10, 200)
    expected = {
        "tension": (870e3, 0),
        "bending": (0, 435e3 * 400 - PUSH * bending * (CENTRE * bending - 50)),
        "balanced": (-PUSH * depth, PUSH * depth * (250 - CENTRE * depth) + 2 * 435e3 * 200),
        "squash": (-3.87e6, 0),
    }
    expected |= {f"{name}_negative": (expected[name][0], -expected[name][1]) for name in ("balanced", "bending")}
    assert list(result.points) == list(expected)
    for name, point in result.points.items():
        assert (point.axial_force, point.moment) == approx(expected[name], rel=3e-4, abs=1), name


@pytest.mark.parametrize("options", [{}, {"angle": 37}, {"moment_angle": 120}, {"definition": "peak"}])
@pytest.mark.parametrize("section", [l_section(), beam(bars=GFRP), plain(CONCRETE), beam(KAUTON)])
def test_interaction_is_closed_and_spans_both_sides(section, options):
    path = fs.interaction(section, points=40, **options).path
    assert (len(path), path[0]) == (40, path[-1])
    assert path.moment.min() < 0 < path.moment.max()
    assert np.trapezoid(path.moment, -path.axial_force) > 0.3 * np.ptp(path.moment) * np.ptp(path.axial_force)


def test_plane_interaction_has_no_moment_out_of_its_plane():
    path = fs.interaction(l_section(), moment_angle=0).path
    assert np.abs(path.moment_y).max() < 2e-4 * path.moment_x.max()


def test_contour_of_a_plastic_circle_is_a_circle():
    section = plain(materials.Steel(fy=300, E=200e3, eps_u=0.5), fs.circle(100))
    path = fs.contour(section, points=24).path
    assert np.hypot(path.moment_x, path.moment_y) == approx(300 * 100**3 / 6, rel=1e-3)
    assert path[0].moment_x == path[-1].moment_x


def test_the_two_definitions_differ_for_kauton():
    section = plain(dataclasses.replace(KAUTON, ft=None, Et=None))

    def moment(eta):  # with the neutral axis inside the section
        depth = 3e6 / (103 * 300 * (eta - eta**2 / 3))
        return 3e6 * (250 - depth * (4 - eta) / (12 - 4 * eta))

    for definition, eta in (("limit", 1.5), ("peak", 3 - 3**0.5)):
        assert fs.contour(section, -3e6, points=8, definition=definition).path.moment[0] == approx(
            moment(eta), rel=3e-4
        )
        assert fs.check(section, [(-3e6, moment(eta), 0)], definition=definition).max_utilisation == approx(1, abs=1e-3)
    limit, peak = (fs.interaction(section, points=20, definition=each).points for each in ("limit", "peak"))
    assert limit["squash"].axial_force == peak["squash"].axial_force == approx(-103 * 150e3)
    assert limit["apex"].axial_force > 0.95 * peak["squash"].axial_force


@pytest.mark.parametrize("name", ["C30/37", "B25"])
def test_codes_lower_the_limit_in_a_wholly_compressed_section(name):
    concrete = materials.grade(name, "design")
    section = column(concrete, deduct_bars=False)
    assert fs.interaction(section).points["squash"].axial_force == approx(-concrete.fc * 150e3 - 400 * 2000)
    assert fs.interaction(column(dataclasses.replace(concrete, pivot="none"))).points["squash"].axial_strain == approx(
        -0.0035
    )
    force = -0.95 * concrete.fc * 150e3 - 4e5
    for point in (fs.capacity(section, force).ultimate, fs.surface(section, angles=[0], levels=[force]).path[0]):
        top, bottom = strain_at(point, 0, 250), strain_at(point, 0, -250)
        assert bottom < 0
        if name == "B25":
            assert -top == approx(0.0035 - 0.0015 * bottom / top, rel=1e-8)
        else:
            assert strain_at(point, 0, 250 - 500 * 3 / 7) == approx(-0.002, rel=1e-8)
    assert "wholly compressed" in fs.capacity(section, force).message
    assert strain_at(fs.capacity(section, -5e5).ultimate, 0, 250) == approx(-0.0035)


def test_state_of_a_cracked_beam_matches_the_modular_ratio_method():
    result = fs.state(beam(materials.Koenen(fc=40, eps_c=0.002)), moment_x=8e7)
    depth = brentq(lambda x: 150 * x**2 - 10 * 1000 * (450 - x), 1, 450)
    pull = 8e7 / (450 - depth / 3)
    assert (result.angle, result.compression_depth) == (approx(0, abs=1e-6), approx(depth, rel=2e-4))
    assert result.bars[0].stress == approx(pull / 1000, rel=2e-4)
    assert (result.regions[0].min_stress, result.regions[0].max_stress) == (
        approx(-2 * pull / 300 / depth, rel=2e-4),
        0,
    )


@pytest.mark.parametrize(("force", "bar_stress"), [(0, 0), (-2.65e6, -200), (6e5, 300), (8.7e5, 435)])
def test_state_without_a_moment(force, bar_stress):
    result = fs.state(column(deduct_bars=False), force)
    assert [bar.stress for bar in result.bars] == approx([bar_stress] * 4)
    assert result.compression_depth is None


def test_state_of_prestress_alone():
    tendon = fs.Bars([(0, -150)], materials.Elastic(E=200e3), area=800, initial_strain=0.005)
    result = fs.state(plain(ELASTIC, bars=[tendon], deduct_bars=False))
    force = 0.005 / (1 / 1.6e8 + 1 / 4.5e9 + 150**2 / (30e3 * 300 * 500**3 / 12))
    assert result.bars[0].stress == approx(force / 800, rel=1e-4)
    assert result.regions[0].min_stress == approx(-force / 150e3 * (1 + 6 * 150 / 500), rel=1e-4)


def prestressed(area):
    strand = materials.Strand(fpy=1670, fpu=1860, E=195e3)
    tendons = fs.Bars(fs.bar_line((-100, -200), (100, -200), 3), strand, area=area, initial_strain=0.0065)
    return plain(materials.grade("C30/37", "design"), bars=[tendons])


def test_section_that_its_prestress_alone_would_crush_passes_no_load():
    for loads in ([(0, 1e6, 0)], [(0, 0, 0)], [(0, 3e8, 0)]):
        with pytest.raises(fs.CapacityError, match="utilisation is measured from no load"):
            fs.check(prestressed(400), loads)
    assert fs.state(prestressed(400), moment_x=3e8).state.moment_x == approx(3e8)
    with pytest.raises(fs.CapacityError, match="beyond the section's capacity"):
        fs.state(prestressed(400), moment_x=1e6)


@pytest.mark.filterwarnings("ignore:even with 768 divisions")  # the larger tendon leaves almost no hogging capacity
@pytest.mark.parametrize("area", [50, 200])
def test_check_of_a_prestressed_beam_agrees_with_state(area):
    section = prestressed(area)
    loads = np.random.default_rng(0).uniform((-1.5e6, -1e8, -3e7), (3e5, 3e8, 3e7), (60, 3))
    for load, utilisation in zip(loads, fs.check(section, loads).utilisation, strict=True):
        assert forces_of(fs.state(section, *load * 0.995 / utilisation).state) == approx(load * 0.995 / utilisation)
        with pytest.raises(fs.CapacityError):
            fs.state(section, *load * 1.005 / utilisation)


def test_capacity_in_a_direction_that_is_carried_only_once_bent():
    bars = fs.Bars(fs.bar_line((-100, -200), (100, -200), 3), materials.FRP(E=50e3, ft=700), diameter=12)
    section = plain(CONCRETE, bars=[bars])
    point = fs.capacity(section, 8e4, moment_angle=-36).ultimate
    assert math.degrees(math.atan2(point.moment_y, point.moment_x)) == approx(-36)
    assert fs.check(section, [forces_of(point)]).max_utilisation == approx(1, abs=2e-3)


def test_bilinear_line_never_yields_above_the_peak():
    result = fs.moment_curvature(prestressed(200))
    line, path = result.bilinear, result.path
    corners = [path.curvature[0], line.yield_curvature, line.ultimate_curvature]
    assert line.yield_moment <= result.peak.moment * (1 + 1e-12)
    area = np.trapezoid([path.moment[0], line.yield_moment, line.yield_moment], corners)
    assert area == approx(np.trapezoid(path.moment, path.curvature))


def test_loads_in_the_wrong_units_warn():
    with pytest.warns(fs.FibersecWarning, match="bare numbers are in N"):
        fs.check(column(), [(-2500, 600, 0)])


def test_check_names_what_governs():
    pull = 100 * 1000
    loads = [fs.Load(name="nothing"), {"moment_x": 1e7, "name": "sagging"}, (-1.5e6, 0, 0), (0, -1e9, 0)]
    result = fs.check(beam(bars=GFRP, area=100), loads)
    assert result.name == ("nothing", "sagging", "3", "4")
    assert result.verdict == ("ok", "ok", "ok", "fails")
    assert list(zip(result.material, result.mode, strict=True))[:3] == [
        ("", ""),
        ("gfrp", "rupture"),
        ("concrete", "crushing"),
    ]
    assert (result.utilisation[0], result.utilisation[1]) == (0, approx(1e7 / (pull * 438), rel=5e-3))
    assert (result.passed, result.governing) == (False, "4")


def test_load_that_cannot_be_carried_at_all_is_null_in_json():
    result = fs.check(plain(CONCRETE), [(1e3, 0, 0), (-1e3, 3e5, 0), (-1.5e6, 0, 0)])
    assert result.to_dict()["utilisation"] == [None, None, approx(0.5)]


@pytest.mark.parametrize("moment", [5e7, 2.5e8])
def test_design_of_a_beam_matches_the_closed_form(moment):
    depth = brentq(lambda x: PUSH * x * (450 - CENTRE * x) - moment, 1, 270)
    result = fs.design(beam(), [(0, moment, 0), (0, moment / 2, 0)])
    assert result.bar_areas == approx([PUSH * depth / 435], rel=1e-3)
    assert 0.999 < result.check.max_utilisation <= 1
    assert fs.check(result.section, [(0, moment, 0)]).passed


def test_design_resizes_only_the_groups_asked_for_and_may_need_none():
    section = plain(CONCRETE, bars=[*beam().bars, fs.Bars([(0, 200)], STEEL, area=300)], deduct_bars=False)
    assert fs.design(section, [(-1e6, 0, 0)], groups=[0]).bar_areas == (0, 300)
    assert fs.design(column(deduct_bars=False), [(-4e6, 0, 0)]).total_area == approx(1e6 / 435, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fs.state(column(), -7.66e6), r"beyond the section's capacity: it carries 50\.00%"),
        (lambda: fs.state(plain(CONCRETE), moment_x=1e6), r"it carries 0\.00%"),
        (lambda: fs.capacity(column(), angle=0, moment_angle=0), "moment_angle: cannot be given together"),
        (lambda: fs.capacity(column(), -4e6, moment_angle=30), r"4000 kN compression is more than .* \(3830 kN\)"),
        (lambda: fs.capacity(beam(), 4e5, moment_angle=90), "needs a moment across this direction"),
        (lambda: fs.contour(column(), 1e6), "axial_force: 1000 kN tension is more than"),
        (lambda: fs.surface(column(), levels=[0, -5e6]), "levels: 5000 kN compression"),
        (lambda: fs.interaction(plain(ELASTIC)), "no material has a limit strain"),
        (lambda: fs.interaction(column(bars=materials.Steel(fy=400, E=2e5, hardening=0.01))), "keeps gaining stress"),
        (lambda: fs.check(column(), [(0, 0, 0)], definition="peek"), "did you mean 'peak'"),
        (lambda: fs.check(column(), [(0, 1, 2), (0, math.nan, 0)]), r"loads\[1\].moment_x: must be a finite"),
        (lambda: fs.check(column(), [(0, 1)]), r"loads\[0\]: must be"),
        (lambda: fs.check(column(), []), "loads: is empty"),
        (lambda: fs.design(column(), [(-2e7, 0, 0)]), "even bars of 8.0%"),
        (lambda: fs.design(plain(CONCRETE), [(-1, 0, 0)]), "needs a section with bars"),
    ],
)
def test_impossible_requests_name_their_cause(call, words):
    with pytest.raises(fs.InputError, match=words):
        call()


def test_bilinear_line_of_an_elastoplastic_rectangle():
    result = fs.moment_curvature(plain(STEEL))
    reach, first = 0.05 / (435 / 200e3), event(result, "yield")
    area = 0.5 + 1.5 * (reach - 1) + 0.5 * (1 / reach - 1)
    corner = reach - math.sqrt(reach**2 - 2 * area)
    line = result.bilinear
    assert (line.yield_curvature, line.yield_moment) == approx(
        (corner * first.curvature, corner * first.moment), rel=3e-4
    )
    assert line.ductility == approx(reach / corner, rel=3e-4)
    assert fs.moment_curvature(plain(STEEL), max_curvature=1e-4).bilinear is None


def test_path_can_end_at_a_loss_of_strength():
    result = fs.axial_strain(plain(KAUTON), strength_loss=0.16)
    assert (result.stop, result.ultimate.axial_strain) == ("strength-lost", approx(-1.4 * 0.0086))
    bending = fs.moment_curvature(column(KAUTON, reference=(0, 30)), -1.2e7, strength_loss=0.2)
    assert bending.ultimate.moment == approx(0.8 * bending.peak.moment, rel=1e-6)
    assert bending.bilinear.ultimate_curvature == bending.ultimate.curvature
    assert fs.moment_curvature(column(), strength_loss=0.2).stop == "crushing"


def awkward_section(seed):
    def concrete(rng):
        fc, pivot = rng.uniform(15, 60), str(rng.choice(["none", "none", "en1992", "sp63"]))
        return materials.ParabolaRectangle(fc=fc, pivot=pivot, n=rng.choice([2, 2, 1.5]))

    return random_section(np.random.default_rng(seed), concrete)


@pytest.mark.parametrize(
    ("seed", "angle", "level"),
    [(5, 0, 1), (49, 18, 4), (145, 27, 2), (71, 9, 2)],
    ids=["ridge of a T", "ridge of an I", "ridge of a rectangle", "limit that the load leaves again"],
)
def test_check_finds_the_limit_that_a_growing_load_meets_first(seed, angle, level):
    section = awkward_section(seed)
    load = forces_of(fs.surface(section, radial=False).path)[30 * angle + level]
    capacity = load / fs.check(section, [load]).max_utilisation
    fs.state(section, *0.997 * capacity)
    with pytest.raises(fs.CapacityError):
        fs.state(section, *1.003 * capacity)


@pytest.mark.parametrize("seed", [16, 20, 34, 98, 191, 208])
def test_surface_checks_the_points_that_a_growing_load_does_not_reach(seed):
    section = awkward_section(seed)
    held, moved = (forces_of(fs.surface(section, radial=radial).path) for radial in (False, True))
    assert fs.check(section, held[held.any(axis=1)]).utilisation != approx(1, abs=2e-3)
    assert fs.check(section, moved[moved.any(axis=1)]).utilisation == approx(1, abs=2e-3)


def test_every_point_of_a_blade_thin_surface_has_utilisation_one():
    section = awkward_section(143)  # a ring with one bar
    loads = forces_of(fs.surface(section).path)
    assert fs.check(section, loads[loads.any(axis=1)]).utilisation == approx(1, abs=1e-3)


@pytest.mark.parametrize("moment_y", [-1e-9, 0.0, 1e-9])
def test_a_sagging_state_is_at_no_angle_rather_than_a_whole_turn(moment_y):
    assert fs.state(beam(), 0.0, 50e6, moment_y).angle == 0
