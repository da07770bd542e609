"""Columns against Euler's load, the secant formula, the elastica and the tangent-modulus load."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special
from specimens import CONCRETE, SHEAR_ASIDE, STEEL, beam, column, event, plain, reference_section

import fibersec as fs
from fibersec import elements

pytestmark = SHEAR_ASIDE

LENGTH = 2000
ROD, EI = plain(fs.materials.Elastic(E=200e3), fs.rectangle(20, 10)), 200e3 * 20 * 10**3 / 12
EULER = math.pi**2 * EI / LENGTH**2
SHARES = np.array([0.2, 0.5, 0.8])


@pytest.mark.parametrize(
    ("ends", "sway", "factor"),
    [
        ("pinned", False, 1),
        ("fixed", False, 4),
        ("fixed-pinned", False, (4.493409 / math.pi) ** 2),
        ("cantilever", False, 1 / 4),
        ("fixed", True, 1),
        ((EI / LENGTH, "pinned"), True, (0.860334 / math.pi) ** 2),  # the root of x tan x = 1
    ],
)
def test_a_straight_column_buckles_at_eulers_load(ends, sway, factor):
    found = elements.column(ROD, LENGTH, ends=ends, sway=sway, max_deflection=20)
    assert event(found, "buckling").load == approx(factor * EULER, rel=5e-4)
    assert found.ultimate.deflection == 20


def test_the_elastica():
    found = elements.column(ROD, LENGTH, max_deflection=780)
    bent = found.path[int(np.argmax(found.path.deflection > 50)) :]
    parameters = np.sin(np.radians(np.linspace(0.1, 55, 5000))) ** 2
    periods = special.ellipk(parameters)
    loads = np.interp(bent.deflection, LENGTH * np.sqrt(parameters) / periods, (2 * periods / math.pi) ** 2 * EULER)
    assert bent.load == approx(loads, rel=1e-3)
    assert bent.load[-1] > 1.45 * EULER


def test_the_secant_formula():
    found = elements.column(ROD, LENGTH, 1, loads=SHARES * EULER)
    secant = 1 / np.cos(math.pi / 2 * np.sqrt(SHARES))
    assert found.path.deflection == approx(secant - 1, rel=5e-4)
    assert found.path.moment == approx(SHARES * EULER * secant, rel=5e-4)
    assert found.path.axial_force == approx(-SHARES * EULER, rel=1e-6)


def test_unequal_eccentricities():
    diagrams = elements.column(ROD, LENGTH, -0.5, top_eccentricity=1, loads=[0.7 * EULER]).diagrams()
    wave, at = math.pi * 0.7**0.5 / LENGTH, diagrams.position
    expected = (np.sin(wave * at) - 0.5 * np.sin(wave * (LENGTH - at))) / math.sin(wave * LENGTH)
    assert diagrams.moment / (0.7 * EULER) == approx(expected, abs=1e-3)


@pytest.mark.parametrize(("ends", "critical"), [("pinned", EULER), ("cantilever", EULER / 4)])
def test_a_bow_is_magnified(ends, critical):
    found = elements.column(ROD, LENGTH, bow=2, ends=ends, loads=SHARES * critical)
    assert found.path.displacement == approx(2 * SHARES / (1 - SHARES), rel=1e-3)
    assert found.path.moment == approx(2 * SHARES * critical / (1 - SHARES), rel=1e-3)


def test_elements_converge_at_the_fourth_order():
    exact = 1 / math.cos(math.pi / 2 * 0.8**0.5) - 1
    settings = {"loads": [0.8 * EULER], "integration_points": 3, "divisions": 2000}
    coarse, fine = (
        elements.column(ROD, LENGTH, 0.1, elements=count, **settings).ultimate.deflection / (0.1 * exact) - 1
        for count in (2, 4)
    )
    assert abs(coarse / fine) > 10


@pytest.mark.parametrize(("length", "extra"), [(3000, 500 / 30), (12000, 20)])
def test_the_accidental_eccentricity_is_the_largest_of_three(length, extra):
    found = elements.column(column(), length, 40, accidental=True)
    assert found.peak.load == approx(elements.column(column(), length, 40 + extra).peak.load)


def test_the_accidental_eccentricity_goes_on_the_worse_side():
    for angle in (0, 180):
        both = [elements.column(beam(), 6000, each, angle=angle).peak.load for each in (500 / 30, -500 / 30)]
        assert elements.column(beam(), 6000, accidental=True, angle=angle).peak.load == approx(min(both))
    assert max(both) > 1.1 * min(both)
    assert elements.column(ROD, LENGTH, accidental=True, ends="fixed", loads=[10]).description.endswith("bow 10 mm")


@pytest.mark.parametrize("sway", [False, True])
def test_a_softer_restraint_is_never_stronger_under_the_accidental_eccentricity(sway):
    section, length = reference_section("slender-column"), 4000 if sway else 9000
    ends = ["fixed", (1e15, 1e15), (1e11, 1e11), (2e10, 2e10)]
    loads = [
        elements.column(section, length, ends=each, sway=sway, accidental=True, elements=4).peak.load for each in ends
    ]
    assert loads[1] == approx(loads[0], rel=1e-3)
    assert loads[1] > loads[2] > loads[3]


@pytest.mark.parametrize(
    ("analysis", "key"), [(elements.beam, "span"), (elements.column, "length"), (elements.pushover, "length")]
)
def test_a_length_in_metres_is_pointed_out(analysis, key):
    with pytest.warns(fs.FibersecWarning, match=f"{key}: 6 mm is far less than the section's depth"):
        analysis(plain(STEEL), 6, elements=1)


def test_the_buckling_curve_of_kauton_follows_the_tangent_modulus():
    """A law that retraces its curve has no reserve beyond that load. Method K7's reduced modulus is an upper bound."""
    kauton = fs.materials.Kauton(fc=103, eps_c=0.0086, eps_cu=0.0129)
    curve = elements.buckling_curve(plain(kauton, fs.rectangle(100, 100)), slenderness=[30, 60, 120])

    def critical(slenderness):
        def excess(stress):
            return math.pi**2 * 2 * 103 / 0.0086 * math.sqrt(1 - stress / 103) / slenderness**2 - stress

        return optimize.brentq(excess, 0, 103)

    assert -curve.path.axial_force / 100**2 == approx([critical(each) for each in (30, 60, 120)], rel=0.01)
    assert curve.path.length == approx(np.multiply([30, 60, 120], 100 / 12**0.5))
    assert curve.complete


def test_a_short_columns_interaction_is_its_sections_and_a_long_ones_lies_inside():
    section = reference_section("slender-column")
    short, long = (elements.column_interaction(section, length, points=6).path for length in (100, 7000))
    for force, moment in zip(short.axial_force[1:], short.first_order_moment[1:], strict=True):
        assert moment == approx(fs.moment_curvature(section, force).peak.moment, rel=5e-3)
    assert np.all(long.axial_force > short.axial_force)
    assert long.moment[1:] == approx(-long.axial_force[1:] * (long.eccentricity + long.deflection)[1:], rel=1e-6)


def test_a_weaker_plane_is_pointed_out():
    assert any("angle = 90" in note for note in elements.column(column(), 6000, 30).notes)
    assert not any("plane" in note for note in elements.column(column(), 6000, 30, angle=90).notes)


def test_a_column_that_never_fails_stops_short():
    found = elements.column(ROD, LENGTH, 1)
    assert (found.stop, found.complete) == ("strain-range", False)
    assert "max_deflection" in found.message
    assert not elements.buckling_curve(ROD, slenderness=[500]).complete


def test_pushover_of_an_elastic_cantilever_under_compression():
    force = 0.5 * EULER / 4
    found = elements.pushover(ROD, LENGTH, -force, drifts=[0.002, -0.001])
    turn = LENGTH * math.sqrt(force / EI)
    assert found.path.load == approx(np.array([0.002, -0.001]) * force * turn / (math.tan(turn) - turn), rel=5e-4)
    assert found.reactions["bottom"].force_x == approx([force, force])


def test_a_negative_drift_mirrors_a_positive_one():
    ahead, back = (elements.pushover(column(), 3000, -500e3, max_drift=drift) for drift in (0.005, -0.005))
    assert (back.ultimate.load, back.ultimate.displacement) == approx((-ahead.ultimate.load, -15))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: elements.column(ROD, -1), "length: must be greater than zero"),
        (lambda: elements.column(ROD, LENGTH, sway=True), "mechanism"),
        (lambda: elements.column(ROD, LENGTH, ends=("fixed", "free")), r"ends\[1\]"),
        (lambda: elements.column(ROD, LENGTH, loads=[-5]), "magnitudes of compression"),
        (lambda: elements.column(ROD, LENGTH, bow=500), "a tenth of the length"),
        (lambda: elements.column_interaction(ROD, LENGTH, ends="fixed"), "must be free to turn"),
        (lambda: elements.column_interaction(ROD, LENGTH, ends=(1e9, 1e9)), "must be free to turn"),
        (lambda: elements.pushover(ROD, LENGTH, max_drift=2), "2 % is 0.02"),
        (lambda: elements.pushover(ROD, LENGTH, -EULER / 2), r"axial_force: .* buckles at (49\.9|50) %"),
        (lambda: elements.pushover(column(CONCRETE, STEEL), 500, 2 * 870e3), r"fails at (49\.9|50) %"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(fs.InputError, match=words):
        call()


def test_an_eccentricity_that_a_support_takes_is_pointed_out():
    with pytest.warns(fs.FibersecWarning, match="no effect at a fixed end"):
        elements.column(ROD, LENGTH, 5, ends="fixed", loads=[1])
