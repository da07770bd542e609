"""A section that has cracked through in one sense has no cracking moment left in the other."""

import math

import pytest
from pytest import approx
from random_members import traced
from specimens import SHEAR_ASIDE

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE


@pytest.mark.parametrize("first_drift", [0.0004, 0.0008, 0.0015, 0.003])
def test_a_base_that_has_cracked_through_bends_back_with_its_cracked_stiffness(first_drift):
    """Whether or not an earlier cycle left it partly cracked. The concrete stays on its first, straight part."""
    width, depth, area, modulus = 300, 450, 600, 30e3
    concrete = materials.Sp63Trilinear(fc=100, E=modulus, ft=3, eps_c=0.004, eps_cu=0.005)
    bars = fs.Bars([(0, -200), (0, 200)], materials.FRP(E=50e3, ft=1000, fc=0), area=area)
    section = fs.Section([fs.Region(fs.rectangle(width, 500), concrete)], [bars])
    drifts = [first_drift, -first_drift, 0.01, -0.001]
    base = elements.pushover(section, 3000, drifts=drifts, effects=["tension-stiffening"]).sections[0]
    transformed = 50e3 / modulus * area
    compressed = (math.sqrt(transformed**2 + 2 * width * transformed * depth) - transformed) / width
    cracked = modulus * (width * compressed**3 / 3 + transformed * (depth - compressed) ** 2)
    assert base.moment[-1] / base.curvature[-1] == approx(cracked, rel=0.03)


@pytest.mark.parametrize("name", ["ordinary-1175", "frame-1029", "random-1099", "random-1219"])
def test_cycles_that_crack_members_in_both_senses_end_properly(name):
    assert traced(name, effects="all").complete
