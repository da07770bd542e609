"""The answer does not depend on how the section was drawn, nor on what was asked before."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from specimens import CORE, COVER, KAUTON, L_BARS, L_OUTLINE, STEEL, column, l_section

import fibersec as fs

LAYER = [(0, 0), (600, 0), (600, 80), (0, 80)]
angles = st.floats(0, 360)
forces = st.floats(-2e6, 2e5)


def drawn(move=lambda z: z, scale=1.0, order=1):
    def moved(points):
        z = move(np.array(points, float) @ [1, 1j])[::order]
        return np.column_stack([z.real, z.imag])

    regions = [fs.Region(moved(L_OUTLINE), CORE), fs.Region(moved(LAYER), KAUTON)]
    return fs.Section(regions, [fs.Bars(moved(L_BARS), STEEL, diameter=20 * scale)])


def assert_same(first, second, scale=1.0):
    assert [(e.kind, e.material) for e in first.events] == [(e.kind, e.material) for e in second.events]
    for a, b in zip((first.ultimate, *first.events), (second.ultimate, *second.events), strict=True):
        assert b.moment / scale**3 == approx(a.moment, rel=2e-5, abs=1e3)
        assert b.curvature * scale == approx(a.curvature, rel=2e-5)
    assert second.peak.moment / scale**3 == approx(first.peak.moment, rel=2e-5)


@given(forces, angles, st.complex_numbers(max_magnitude=1e6))
def test_translating(force, angle, shift):
    assert_same(*(fs.moment_curvature(section, force, angle) for section in (drawn(), drawn(lambda z: z + shift))))


@given(forces, angles, angles)
def test_rotating(force, angle, turn):
    rotor = np.exp(1j * np.radians(turn))
    before = fs.moment_curvature(drawn(), force, angle)
    after = fs.moment_curvature(drawn(lambda z: z * rotor), force, angle + turn)
    assert_same(before, after)
    vectors = [complex(each.ultimate.moment_y, each.ultimate.moment_x) for each in (before, after)]
    assert vectors[1] == approx(vectors[0] * rotor, rel=2e-5)


@given(forces, angles)
def test_mirroring(force, angle):
    before, after = (
        fs.moment_curvature(drawn(), force, angle),
        fs.moment_curvature(drawn(lambda z: -z.conj()), force, -angle),
    )
    assert_same(before, after)
    assert after.ultimate.moment_y == approx(-before.ultimate.moment_y, rel=2e-5, abs=1e3)


@given(forces, angles)
def test_rewinding(force, angle):
    assert_same(fs.moment_curvature(drawn(), force, angle), fs.moment_curvature(drawn(order=-1), force, angle))


@pytest.mark.filterwarnings("ignore:.*bare numbers are in mm")
@given(forces, angles, st.floats(-3, 3))
def test_scaling(force, angle, power):
    scale = 10**power
    after = fs.moment_curvature(drawn(lambda z: z * scale, scale), force * scale**2, angle)
    assert_same(fs.moment_curvature(drawn(), force, angle), after, scale)


@pytest.mark.parametrize("turn", [25, 90, 200])
def test_rotating_an_eccentric_load_with_its_section(turn):
    rotor = np.exp(1j * np.radians(turn))
    load = (40 + 150j) * rotor
    before = fs.axial_strain(drawn(), eccentricity=(40, 150), steps=500)
    after = fs.axial_strain(drawn(lambda z: z * rotor), eccentricity=(load.real, load.imag), steps=500)
    assert after.peak.axial_force == approx(before.peak.axial_force, rel=1e-5)
    assert after.ultimate.axial_force == approx(before.ultimate.axial_force, rel=1e-8)


def test_reference_point_shifts_only_moments_and_axial_strain():
    central, corner = (fs.moment_curvature(column(reference=at), -5e5, 30).ultimate for at in (None, (-150, -250)))
    assert corner.moment_x == approx(central.moment_x + 5e5 * 250)
    assert corner.moment_y == approx(central.moment_y + 5e5 * 150)
    assert corner.axial_strain == approx(central.axial_strain + central.curvature_x * 250 + central.curvature_y * 150)


def test_splitting_a_region_changes_nothing():
    layers = [fs.Region(fs.rectangle(300, 100, (0, y)), COVER) for y in range(-200, 201, 100)]
    whole = column(COVER)
    assert fs.moment_curvature(fs.Section(layers, whole.bars), -5e5).peak.moment == approx(
        fs.moment_curvature(whole, -5e5).peak.moment, rel=2e-4
    )


def test_call_order_threads_and_pickling_leave_no_trace():
    section = l_section(KAUTON)

    def moments(angle):
        return fs.moment_curvature(section, -1e6, angle, curvatures=[2e-5, -2e-5, 1e-5]).path.moment.tolist()

    alone = [moments(angle) for angle in range(0, 360, 10)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(moments, range(350, -1, -10))) == alone[::-1]
    section = pickle.loads(pickle.dumps(section))
    assert moments(0) == alone[0]


def test_a_result_is_the_same_whether_it_is_pickled_before_or_after_it_is_read():
    result = fs.capacity(drawn(), -2000e3)
    unread = pickle.dumps(result)
    assert result.to_dict() == pickle.loads(unread).to_dict() == pickle.loads(pickle.dumps(result)).to_dict()
