"""A path must not step over a section's dip, nor climb past a column's buckling load."""

import math

import numpy as np
import pytest
from pytest import approx
from random_members import random_member
from specimens import SHEAR_ASIDE, event

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE

STOCKY = fs.tied_circle(
    300,
    concrete=materials.Popovics(fc=29.75, eps_c=0.00203, eps_cu=0.0035, E=26540),
    cover=25,
    bar_material=materials.FRP(E=50e3, ft=1000, fc=500, E_compression=50e3),
    bar_diameter=16,
    bar_count=8,
    tie_material=materials.FRP(E=50e3, ft=1000),
    tie_diameter=10,
    tie_spacing=80,
)


def tangent_modulus_load(length):
    """Engesser's, from the laws and the circles' formulas. The cover softens while the core still hardens."""
    strain = np.linspace(0.001, 0.003, 20001)
    cover, core = (-STOCKY.materials[name].stress_at(-strain) for name in ("cover", "core"))
    outer, inner, ring, bars = 150, 120, 107, 8 * math.pi * 8**2
    parts = [
        (cover, math.pi * (outer**2 - inner**2), math.pi * (outer**4 - inner**4) / 4),
        (core, math.pi * inner**2 - bars, math.pi * inner**4 / 4 - bars * ring**2 / 2),
        (50e3 * strain, bars, bars * ring**2 / 2),
    ]
    load = sum(stress * area for stress, area, _ in parts)
    stiffness = sum(np.gradient(stress, strain) * inertia for stress, _, inertia in parts)
    return load[np.argmax(load >= math.pi**2 * stiffness / length**2)]


@pytest.mark.parametrize(("ends", "factor"), [("pinned", 1), ("cantilever", 2), ("fixed", 0.5)])
@pytest.mark.parametrize("effective_length", [1000, 1500, 1800])
def test_a_stocky_straight_column_buckles_at_the_tangent_modulus_load(effective_length, ends, factor):
    found = elements.column(STOCKY, effective_length / factor, ends=ends)
    assert found.complete
    assert event(found, "buckling").load == approx(tangent_modulus_load(effective_length), rel=2e-3)
    assert found.peak.load == approx(tangent_modulus_load(effective_length), rel=2e-3)


@pytest.mark.parametrize("length", [1000, 1500, 1800])
def test_a_straight_column_is_the_limit_of_crooked_ones(length):
    straight, crooked = elements.column(STOCKY, length), elements.column(STOCKY, length, 0.001)
    assert straight.peak.load == approx(crooked.peak.load, rel=5e-4)
    assert straight.ultimate.deflection == approx(crooked.ultimate.deflection, rel=0.05)
    assert event(straight, "buckling").load == approx(straight.peak.load, rel=2e-3)
    assert "buckling" not in [each.kind for each in crooked.events]


@pytest.mark.parametrize("length", range(1200, 2001, 100))
def test_a_column_that_has_buckled_does_not_fall_back_to_straight(length):
    found = elements.column(STOCKY, length, ends="fixed")
    assert found.stop == "crushing"
    assert found.path.deflection[found.path.load.argmax() + 1 :].min() > 1e-6


@pytest.mark.parametrize(("count", "points"), [(6, 4), (24, 5), (36, 6), (12, 7)])
@pytest.mark.parametrize("dip_ends", [0.0043, 0.005])
def test_a_shallow_dip_changes_nothing_on_any_mesh(dip_ends, count, points):
    """Two flanges, so that the moment follows the law. The supports of a fixed beam reach its dip first."""
    strains, stresses = np.array([0.002, 0.004, dip_ends, 0.02]), np.array([400, 440, 439.9, 480])
    law = materials.Table(strain=[*-strains[::-1], 0, *strains], stress=[*-stresses[::-1], 0, *stresses])
    flanges = [[(-250, y - 1), (250, y - 1), (250, y + 1), (-250, y + 1)] for y in (-200, 200)]
    section = fs.Section([fs.Region(flange, law) for flange in flanges])
    found = elements.beam(section, 6000, "uniform", supports="fixed", elements=count, integration_points=points)
    stresses[2] = np.interp(dip_ends, strains[[1, 3]], stresses[[1, 3]])
    level = materials.Table(strain=[*-strains[::-1], 0, *strains], stress=[*-stresses[::-1], 0, *stresses])
    without = elements.beam(fs.Section([fs.Region(each, level) for each in flanges]), 6000, "uniform", supports="fixed")
    assert found.ultimate.load == approx(without.ultimate.load, rel=5e-3)
    assert found.ultimate.deflection == approx(without.ultimate.deflection, rel=0.05)


@pytest.mark.parametrize("mesh", [{}, {"elements": 36, "integration_points": 6, "divisions": 200}])
def test_a_beam_whose_supports_dip_and_recover_redistributes_its_moments(mesh):
    """Statics gives the load from the section's curves, when the supports rupture and the span is past its yield."""
    _, section, arguments = random_member(184)
    sagging, hogging = (fs.moment_curvature(section, angle=angle) for angle in (0, 180))
    found = elements.beam(section, **arguments, **mesh)
    assert [each.position for each in found.events if each.kind == "hinge"] == approx([0, *arguments["span"]])
    assert found.sections[0].moment[-1] == approx(-hogging.ultimate.moment, rel=1e-3)
    in_span = found.peak.load * arguments["span"][0] / 6 - hogging.ultimate.moment
    assert event(sagging, "yield").moment < in_span < sagging.peak.moment
