import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from specimens import CONCRETE, ELASTIC, GFRP, KAUTON, L_OUTLINE, STEEL, beam, column, event, plain

import fibersec as fs

# The parabola-rectangle block at a strain of 0.0035: mean stress over fc, and depth of its resultant.
FULLNESS, CENTRE = 17 / 21, 99 / 238


@pytest.mark.parametrize(
    ("outline", "second_moment"),
    [
        (fs.rectangle(300, 500), 300 * 500**3 / 12),
        (fs.circle(400), math.pi * 400**4 / 64),
        (fs.ring(400, 20), math.pi * (400**4 - 360**4) / 64),
        (fs.box(300, 500, 10), (300 * 500**3 - 280 * 480**3) / 12),
        (fs.i_shape(200, 400, 15, 8), (200 * 400**3 - 192 * 370**3) / 12),
    ],
)
def test_elastic_bending(outline, second_moment):
    section = plain(ELASTIC, outline)
    result = fs.moment_curvature(section, -1e5, max_curvature=1e-5)
    assert section.stiffness.bending_x == approx(30e3 * second_moment, rel=1e-9)
    assert result.path.moment == approx(30e3 * second_moment * result.path.curvature, rel=2e-4, abs=1e-3)
    assert result.path.axial_strain == approx(-1e5 / 30e3 / outline.area)


@pytest.mark.parametrize("angle", [0, 30, 90, 135, 200, 270, -45])
def test_elastic_bending_of_an_l_needs_both_moments(angle):
    # 600 x 200 and 200 x 400, about their centroid at (220, 220).
    direct = 600 * 200**3 / 12 + 120e3 * 120**2 + 200 * 400**3 / 12 + 80e3 * 180**2
    product = 120e3 * 80 * -120 + 80e3 * -120 * 180
    point = fs.moment_curvature(plain(ELASTIC, L_OUTLINE), angle=angle, curvatures=[1e-6]).ultimate
    curvatures = 1e-6 * np.array([math.cos(math.radians(angle)), -math.sin(math.radians(angle))])
    moments = 30e3 * np.array([[direct, product], [product, direct]]) @ curvatures
    assert (point.curvature_x, point.curvature_y) == approx(curvatures, abs=1e-18)
    assert (point.moment_x, point.moment_y) == approx(moments, rel=3e-4)
    assert point.moment == approx(moments @ curvatures / 1e-6, rel=3e-4)


@pytest.mark.parametrize(("offset", "reference"), [((0, 80), None), ((-50, 120), None), ((30, 0), (0, 0))])
def test_elastic_eccentric_load_on_an_l(offset, reference):
    section = plain(ELASTIC, L_OUTLINE, reference=reference)
    point = fs.axial_strain(section, eccentricity=offset, strains=[-1e-3]).ultimate
    levers = np.array([1, -offset[1], -offset[0]])
    plane = np.linalg.solve(section.stiffness.matrix, levers)
    force = -1e-3 / (levers @ plane)
    assert (point.axial_force, point.moment_x, point.moment_y) == approx(force * levers, rel=3e-4, abs=1)
    assert point.axial_strain == approx(force * plane[0], rel=1e-3)
    assert complex(point.curvature_x, point.curvature_y) == approx(force * complex(*plane[1:]), rel=1e-3)


def test_elastoplastic_rectangle():
    result = fs.moment_curvature(plain(STEEL))
    first_yield, plastic = 435 / 200e3 / 250, 435 * 300 * 500**2 / 4
    ratio = np.maximum(result.path.curvature, 1e-30) / first_yield
    assert result.path.moment == approx(
        plastic * np.where(ratio < 1, ratio * 2 / 3, 1 - ratio**-2 / 3), rel=3e-4, abs=1
    )
    assert event(result, "yield").curvature == approx(first_yield, rel=1e-8)
    assert result.ultimate.curvature == approx(0.05 / 250, rel=1e-8)


@pytest.mark.parametrize("share", [-0.8, -0.3, 0.5])
def test_plastic_moment_under_axial_force(share):
    section = plain(fs.materials.Steel(fy=435, E=200e3, eps_u=0.9))
    peak = fs.moment_curvature(section, share * 435 * 150e3).peak
    assert peak.moment == approx(435 * 300 * 500**2 / 4 * (1 - share**2), rel=5e-4)


def test_plastic_moment_of_a_circle():
    section = plain(fs.materials.Steel(fy=300, E=200e3, eps_u=0.5), fs.circle(100))
    assert fs.moment_curvature(section, angle=17).peak.moment == approx(300 * 100**3 / 6, rel=3e-4)


def test_unloading_leaves_the_residual_curvature_of_beam_theory():
    first_yield, yield_moment = 435 / 200e3 / 250, 435 * 300 * 500**2 / 6
    loaded = 1.5 - 0.5 / 3**2
    path = fs.moment_curvature(plain(STEEL), curvatures=np.array([3, 3 - loaded, 3]) * first_yield).path
    assert path.moment / yield_moment == approx([loaded, 0, loaded], abs=5e-4)


@pytest.mark.parametrize("area", [600, 1000, 2000])
def test_under_reinforced_beam(area):
    depth = area * 435 / (FULLNESS * 20 * 300)
    result = fs.moment_curvature(beam(area=area))
    assert result.stop == "crushing"
    assert result.ultimate.moment == approx(area * 435 * (450 - CENTRE * depth), rel=2e-4)
    assert result.ultimate.curvature == approx(0.0035 / depth, rel=1e-3)


def test_over_reinforced_gfrp_beam():
    depth = brentq(lambda x: FULLNESS * 20 * 300 * x - 2000 * 50e3 * 0.0035 * (450 - x) / x, 1, 450)
    moment = FULLNESS * 20 * 300 * depth * (450 - CENTRE * depth)
    assert fs.moment_curvature(beam(bars=GFRP, area=2000)).ultimate.moment == approx(moment, rel=3e-4)


@pytest.mark.parametrize("force", [1e3, 1e5, 1.5e6])
def test_plain_concrete_under_axial_force(force):
    depth = force / (FULLNESS * 20 * 300)
    assert fs.moment_curvature(plain(CONCRETE), -force).ultimate.moment == approx(
        force * (250 - CENTRE * depth), rel=3e-4
    )


@pytest.mark.parametrize("eccentricity", [60, 200, -120])
def test_eccentric_load_on_plain_concrete(eccentricity):
    depth = (250 - abs(eccentricity)) / CENTRE
    peak = fs.axial_strain(plain(CONCRETE), eccentricity=eccentricity).peak
    assert peak.axial_force == approx(-FULLNESS * 20 * 300 * depth, rel=5e-4)
    assert peak.moment_x == approx(-peak.axial_force * eccentricity, rel=1e-8)


@pytest.mark.parametrize(("deduct", "concrete_area"), [(True, 148e3), (False, 150e3)])
def test_squash_load(deduct, concrete_area):
    result = fs.axial_strain(column(deduct_bars=deduct))
    assert result.peak.axial_force == approx(-20 * concrete_area - 435 * 2000, rel=1e-12)
    assert result.peak.axial_strain == approx(-435 / 200e3)  # the start of the plateau


def test_peak_of_a_softening_law_is_located():
    result = fs.axial_strain(plain(KAUTON))
    assert result.peak.axial_strain == approx(-0.0086, rel=1e-6)
    assert result.ultimate.axial_force == approx(-0.75 * 103 * 150e3)


def test_tie_cracks_yields_and_ruptures():
    result = fs.axial_strain(column(KAUTON, fs.materials.Steel(fy=500, E=200e3, eps_u=0.03)), direction="tension")
    cracking_strain = 1.4 * 19.5 / 22500
    assert [each.kind for each in result.events] == ["cracking", "yield", "rupture"]
    assert [each.axial_strain for each in result.events] == approx([cracking_strain, 0.0025, 0.03])
    assert result.peak.axial_force == approx(19.5 * 148e3 + 2000 * 200e3 * cracking_strain)
    assert result.ultimate.axial_force == approx(2000 * 500)


def test_prestress_balances_before_any_load():
    tendon = fs.Bars([(0, -150)], fs.materials.Elastic(E=200e3), area=800, initial_strain=0.005)
    start = fs.axial_strain(plain(ELASTIC, bars=[tendon], deduct_bars=False), eccentricity=0, max_strain=1e-3).path[0]
    second_moment = 300 * 500**3 / 12
    force = 0.005 / (1 / (200e3 * 800) + 1 / (30e3 * 150e3) + 150**2 / (30e3 * second_moment))
    assert start.axial_force == approx(0, abs=1e-2)
    assert start.axial_strain == approx(-force / (30e3 * 150e3), rel=1e-4)
    assert start.curvature == approx(-force * 150 / (30e3 * second_moment), rel=3e-4)


def test_error_falls_with_the_square_of_the_number_of_fibres():
    def rate(moment_with, exact, counts):
        return -np.polyfit(np.log(counts), np.log([abs(moment_with(count) - exact) for count in counts]), 1)[0]

    def elastic(count):
        return fs.moment_curvature(plain(ELASTIC, fs.circle(400)), curvatures=[1e-6], divisions=count).peak.moment

    def cracked(count):
        return fs.moment_curvature(beam(), divisions=count).ultimate.moment

    assert rate(elastic, 30e3 * math.pi * 400**4 / 64 * 1e-6, [16, 32, 64, 128]) == approx(2, abs=0.02)
    exact = 435e3 * (450 - CENTRE * 435e3 / (FULLNESS * 6000))
    assert rate(cracked, exact, np.geomspace(20, 2000, 25).astype(int).tolist()) == approx(2, abs=0.25)


def test_a_short_capacity_is_filled_in_with_points_of_its_curve():
    result = fs.capacity(plain(fs.materials.Steel(fy=300, E=200e3, eps_u=0.002), fs.rectangle(120, 200)))
    at_yield, curvatures = 0.0015 / 100, result.path.curvature
    shares = np.where(curvatures < at_yield, curvatures / at_yield, 1.5 - 0.5 * (at_yield / (curvatures + 1e-30)) ** 2)
    assert len(curvatures) >= 50
    assert (np.diff(curvatures) > 0).all()
    assert result.path.moment == approx(300 * 120 * 200**2 / 6 * shares, rel=1e-3)
    assert [each.curvature for each in result.events] == approx([at_yield, *[0.002 / 100] * 2])  # both faces fail
