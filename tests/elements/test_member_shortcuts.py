"""What makes members fast must not change their answers."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from specimens import CYCLIC_STEEL, ELASTIC, KENT_PARK, SHEAR_ASIDE, STEEL, column, event, plain

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE


@pytest.mark.parametrize(
    "concrete",
    [
        KENT_PARK,
        materials.KentPark(fc=30, f_residual=6, eps_residual=0.006, ft=1, softening_modulus=3000),
        materials.ParabolaRectangle(fc=30, eps_cu=0.02, cyclic=True),
    ],
)
def test_fibres_that_were_passed_over_have_the_history_that_they_would_have_had(concrete):
    """`fibres` goes through the history again with every fibre."""
    found = elements.pushover(column(concrete, CYCLIC_STEEL), 2000, -400e3, drifts=[0.006, -0.008, 0.002, 0.012, 0])
    for step, moment in enumerate(found.section_at(0).moment):
        fibres = found.fibres(step, position=0)
        assert -(fibres.stress * fibres.area) @ fibres.y == approx(moment, abs=1e-5 * abs(found.peak.moment))


WIRE = plain(ELASTIC, fs.rectangle(30, 30))
EULER = np.pi**2 * 30e3 * 30**4 / 12 / 9000**2


def test_a_symmetric_column_can_buckle_in_an_antisymmetric_mode():
    found = elements.column(WIRE, 9000, ends="fixed", sway=True, max_deflection=50)
    assert event(found, "buckling").load == approx(EULER, rel=5e-4)
    diagrams = found.diagrams()
    assert diagrams.curvature / diagrams.curvature[0] == approx(np.cos(np.pi * diagrams.position / 9000), abs=1e-3)


@pytest.mark.parametrize("count", [2, 7, 8, 9, 15, 16, 17])
def test_any_number_of_elements_gives_the_secant_formula(count):
    eccentricity = np.random.default_rng(count).uniform(1, 5)
    found = elements.column(WIRE, 9000, eccentricity, loads=[EULER / 2], elements=count)
    assert found.ultimate.deflection == approx(eccentricity * (1 / np.cos(np.pi / 8**0.5) - 1), rel=5e-4)


def test_short_steps_and_long_ones_find_the_same_points():
    """Short of yield nothing remembers, so the way to a deflection cannot matter."""
    close, far = (elements.column(column(), 9000, 20, max_deflection=30, steps=steps).path for steps in (300, 3))
    assert close.residual.max() <= 1e-9
    for deflection in (10, 20, 30):
        loads = [path.load[np.abs(path.deflection - deflection).argmin()] for path in (close, far)]
        assert loads[0] == approx(loads[1], rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_events_happen_at_their_strains_whatever_was_locked_in(seed):
    rng = np.random.default_rng(seed)
    locked, tendon, sense = rng.uniform(-4e-4, 0), rng.uniform(0, 1e-3), rng.choice([-1, 1])
    concrete = fs.Region(fs.circle(400), materials.ParabolaRectangle(fc=30), initial_strain=locked)
    bars = fs.Bars([(0, -150), (0, 150)], STEEL, area=900, initial_strain=tendon)
    height = rng.uniform(-50, 50)
    section = fs.Section([concrete], [bars], reference=(0, height))
    found = elements.column(section, 1500, sense * 600.0, second_order=False, hinge_length=0, sections_at=[750])
    history = found.section_at(750)

    def strain(kind, y):
        step = np.abs(found.path.load - event(found, kind).load).argmin()
        return history.axial_strain[step] - history.curvature[step] * (y - height)

    assert strain("yield", -sense * 150) + tendon == approx(435 / 200e3, rel=1e-6)
    assert strain("crushing", sense * 200) + locked == approx(-0.0035, rel=1e-6)


def test_analyses_that_share_fibres_do_not_touch_each_other():
    section = column(KENT_PARK, CYCLIC_STEEL)

    def loads(length):
        return elements.column(section, length, 60, max_deflection=20, steps=20).path.load.tolist()

    lengths = [5000, 7000, 9000] * 4
    first = {length: loads(length) for length in lengths[:3]}
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(loads, lengths)) == [first[length] for length in lengths]
