import dataclasses
import math

import numpy as np
import pytest
import shapely
from pytest import approx
from specimens import CONCRETE, CORE, COVER, ELASTIC, L_OUTLINE, STEEL, beam, plain, strain_at

import fibersec as fs

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


@pytest.mark.parametrize(
    ("outline", "area", "centroid"),
    [
        (fs.rectangle(300, 500, (10, 20)), 150e3, (10, 20)),
        (fs.circle(600, (5, -5)), math.pi * 300**2, (5, -5)),
        (fs.ring(600, 50), math.pi * (300**2 - 250**2), (0, 0)),
        (fs.box(300, 500, 20), 150e3 - 260 * 460, (0, 0)),
        (fs.t_shape(600, 500, 100, 200), 140e3, (0, (60e3 * 200 - 80e3 * 50) / 140e3)),
        (fs.i_shape(200, 400, 15, 8), 6000 + 370 * 8, (0, 0)),
        (fs.l_shape(600, 600, 200), 200e3, (-80, -80)),
        (fs.polygon(SQUARE, holes=[[(10, 10), (10, 30), (60, 30), (60, 10)]]), 9000, (465 / 9, 480 / 9)),
        (shapely.MultiPolygon([shapely.box(0, 0, 10, 10), shapely.box(20, 0, 50, 10)]), 400, (27.5, 5)),
        (shapely.Polygon([(*corner, 7) for corner in SQUARE]), 1e4, (50, 50)),
        ([*SQUARE, SQUARE[0]], 1e4, (50, 50)),
        ([SQUARE[0], *SQUARE, SQUARE[0], SQUARE[0]], 1e4, (50, 50)),
        (fs.polygon(SQUARE, holes=[[(0, 0), (60, 30), (30, 60)]]), 8650, (459.5e3 / 8650, 459.5e3 / 8650)),
    ],
)
def test_area_and_centroid(outline, area, centroid):
    section = plain(ELASTIC, outline)
    assert section.area == approx(area, rel=1e-12)
    assert section.centroid == section.reference == approx(centroid, abs=1e-9)
    assert section.stiffness.axial == approx(30e3 * area, rel=1e-12)


def test_stiffness_counts_bars_and_their_holes():
    stiffness, extra = beam().stiffness, (200e3 - 20e3) * 1000
    axial = 20e3 * 150e3 + extra
    assert stiffness.axial == approx(axial)
    assert stiffness.centre == approx((0, -200 * extra / axial), abs=1e-9)
    assert stiffness.bending_x == approx(20e3 * 300 * 500**3 / 12 + extra * 200**2 - (200 * extra) ** 2 / axial)
    assert plain(ELASTIC, L_OUTLINE).stiffness.bending_xy == approx(-30e3 * 2.88e9)


@pytest.mark.parametrize("angle", [0, 0.17, 33])
def test_circle_reaches_its_true_radius_at_any_angle(angle):
    point = fs.moment_curvature(plain(CONCRETE, fs.circle(400)), -5e5, angle).ultimate
    assert point.axial_strain - point.curvature * 200 == approx(-0.0035, rel=1e-9)


def test_later_region_replaces_earlier_and_bars_displace_the_one_they_are_in():
    regions = [fs.Region(fs.rectangle(400, 400), COVER), fs.Region(fs.rectangle(300, 300), CORE)]
    section = fs.Section(regions, [fs.Bars([(0, 0), (150, 0), (180, 0)], STEEL, area=100)])
    fibres = fs.axial_strain(section).fibres()
    areas = {name: fibres.area[fibres.material == name].sum() for name in section.materials}
    assert areas == approx({"cover": 69900, "core": 89800, "steel": 300})


def test_external_bar_displaces_nothing_and_can_govern():
    plate = fs.Bars([(0, -300)], fs.materials.FRP(E=160e3, ft=800), area=100, external=True)
    result = fs.moment_curvature(plain(CONCRETE, bars=[plate]))
    assert result.fibres().area.min() > 0
    assert strain_at(result.ultimate, 0, -300) == approx(0.005)


def test_unnamed_materials_get_distinct_names():
    weak, strong = (fs.materials.ParabolaRectangle(fc=fc) for fc in (20, 40))
    regions = [fs.Region(fs.rectangle(9, 9, (9 * at, 0)), each) for at, each in enumerate([weak, strong, weak])]
    assert fs.Section(regions).materials == {"parabola-rectangle": weak, "parabola-rectangle-2": strong}


def test_sections_and_results_cannot_be_changed():
    points = np.array([[0.0, -200.0]])
    section = plain(CONCRETE, bars=[fs.Bars(points, STEEL, area=500)])
    points[0, 1] = 0
    assert section.bars[0].points.tolist() == [[0, -200]]
    with pytest.raises(dataclasses.FrozenInstanceError):
        section.reference = (1, 1)
    with pytest.raises(ValueError, match="read-only"):
        fs.moment_curvature(section).path.moment[0] = 1


def test_bar_layouts():
    assert fs.bar_line((0, 0), (100, 50), 3).tolist() == [[0, 0], [50, 25], [100, 50]]
    assert fs.bar_line((0, 0), (100, 50), 1).tolist() == [[50, 25]]
    assert fs.bar_ring(10, 4, (1, 0)) == approx(np.array([[11, 0], [1, 10], [-9, 0], [1, -10]]))
    grid = {(x, y) for x in (-110, 0, 110) for y in (-260, -130, 0, 130, 260) if abs(x) == 110 or abs(y) == 260}
    for options in ({"count": 12}, {"spacing": 130}):
        assert set(map(tuple, fs.bar_perimeter(fs.rectangle(300, 600), 40, **options).round(9))) == grid
    assert fs.bar_perimeter(fs.circle(600), 50, count=7) == approx(fs.bar_ring(250, 7), abs=0.01)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fs.rectangle(-300, 500), "width: must be greater than zero"),
        (lambda: fs.circle(math.inf), "diameter: must be a finite"),
        (lambda: fs.ring(100, 50), "thickness: 50 mm must be less than half the diameter"),
        (lambda: fs.polygon([(0, 0), (10, 10), (10, 0), (0, 10)]), r"crosses itself at \(5, 5\)"),
        (lambda: fs.Region(shapely.Polygon([(0, 0), (10, 10), (10, 0), (0, 10)]), CONCRETE), "crosses itself"),
        (lambda: fs.polygon([(0, 0), (1, 1), (2, 2)]), "encloses no area"),
        (lambda: fs.polygon([(0, 0), (1, math.nan), (2, 0)]), r"points\[1\]: must be finite"),
        (lambda: fs.polygon(SQUARE, [[(90, 90), (120, 90), (90, 120)]]), r"holes\[0\]: must lie inside"),
        (lambda: fs.Region(shapely.Point(0, 0), CONCRETE), "must be a polygon"),
        (lambda: fs.Region(SQUARE, "concrete"), "material: must be a material"),
        (lambda: fs.Bars([(0, 0)], STEEL), "needs one of: diameter, area"),
        (lambda: fs.Bars([(0, 0)], STEEL, diameter=9, area=9), "area: cannot be given together with diameter"),
        (lambda: fs.Bars((0, 0), STEEL, area=9), "points: must be a list of points"),
        (lambda: fs.Section([]), "at least one region"),
        (lambda: fs.Section([fs.rectangle(1, 1)]), r"regions\[0\]: must be a fibersec.Region"),
        (lambda: plain(CONCRETE, bars=[fs.Bars([(0, -260)], STEEL, area=9)]), "lies 10 mm outside the section"),
        (lambda: plain(CONCRETE, fs.ring(400, 50), bars=[fs.Bars([(0, 0)], STEEL, area=9)]), "outside the section"),
        (lambda: beam(area=2e5), "exceeds that of the region"),
        (lambda: beam(bars=dataclasses.replace(STEEL, name="concrete")), "both named 'concrete'"),
        (lambda: fs.bar_perimeter(SQUARE, 10, count=7), "7 bars cannot be spread symmetrically; 6 or 8 can"),
        (lambda: fs.bar_perimeter(SQUARE, 60, count=4), "inset: 60 mm leaves no single outline"),
    ],
)
def test_bad_geometry_is_named(call, words):
    with pytest.raises(fs.InputError, match=words):
        call()


def test_likely_slips_warn():
    with pytest.warns(fs.FibersecWarning, match=r"regions\[0\]: is wholly replaced"):
        fs.Section([fs.Region(fs.circle(500), CORE), fs.Region(fs.circle(600), COVER)])
    with pytest.warns(fs.FibersecWarning, match=r"\(0, -200\) overlap"):
        plain(CONCRETE, bars=beam().bars * 2)


def test_a_region_inside_another_leaves_what_an_overlay_does():
    random = np.random.default_rng(9)
    outers = fs.rectangle(400, 500), fs.circle(500), fs.box(400, 500, 150), fs.ring(500, 200)
    for outer in outers * 10:
        centre = tuple(random.uniform(-220, 220, 2))
        inner = (fs.circle(40, centre), fs.rectangle(30, 60, centre), fs.box(160, 260, 10))[random.integers(3)]
        section = fs.Section([fs.Region(outer, COVER), fs.Region(inner, CORE)])
        left = section._pieces[0].outline
        assert left.is_valid
        assert left.symmetric_difference(outer - inner).area < 1e-6
        assert [patch.moments()[0, 0] for patch in section._patches] == approx([(outer - inner).area, inner.area])


@pytest.mark.parametrize(("count", "reach"), [(4, 90), (100, 90), (4, 120), (100, 120)])
def test_each_bar_displaces_the_region_it_lies_in(count, reach):
    points = fs.bar_line((-reach, 0), (reach, 0), count)
    assert points == approx(np.linspace((-reach, 0), (reach, 0), count))
    regions = [fs.Region(fs.rectangle(300, 300), COVER), fs.Region(fs.rectangle(200, 200), CORE)]
    cover, core, _ = fs.Section(regions, [fs.Bars(points, STEEL, diameter=3)])._patches
    assert (len(cover.lumps), len(core.lumps)) == ((abs(points[:, 0]) > 100).sum(), (abs(points[:, 0]) < 100).sum())
