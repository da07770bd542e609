"""What makes members fast must not change their answers."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from specimens import CYCLIC_STEEL, ELASTIC, KAUTON, KENT_PARK, SHEAR_ASIDE, STEEL, column, event, plain

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE


@pytest.fixture
def without_twins(monkeypatch):
    """Runs an analysis with every section integrated by itself."""
    numbered = assembly.numbered

    def alone(topology):
        points = numbered(topology).points.copy()
        points["twin"] = -1
        return numbered(topology)._replace(points=points)

    def run(analysis):
        with monkeypatch.context() as patched:
            patched.setattr(assembly, "numbered", alone)
            return analysis()

    return run


def cycled_beam():
    return elements.beam(column(KENT_PARK, CYCLIC_STEEL), 6000, "third-points", deflections=[25, -20, 10])


def bent_column():
    return elements.column(column(KAUTON), 9000, 40, max_deflection=60, steps=50)


def beam_cracked_evenly_and_then_loaded_on_one_side():
    return elements.frame(
        column(KENT_PARK, CYCLIC_STEEL),
        nodes={"a": (0, 0), "b": (6000, 0)},
        members=[("a", "b")],
        supports={"a": "pinned", "b": "roller"},
        constant_loading=[elements.MemberLoad("a-b", y=-35)],
        loading=[elements.NodeLoad("a", moment=1e6)],
        load_factors=[60, 120, 0],
    )


@pytest.mark.parametrize("analysis", [cycled_beam, bent_column, beam_cracked_evenly_and_then_loaded_on_one_side])
def test_sections_that_share_an_answer_would_have_found_it_alone(analysis, without_twins):
    shared, alone = analysis(), without_twins(analysis)
    assert shared._history._run.model.points["copied"].any() == (
        analysis is not beam_cracked_evenly_and_then_loaded_on_one_side
    )
    assert shared.path.load == approx(alone.path.load, rel=1e-6)
    assert shared.path.displacement == approx(alone.path.displacement, rel=1e-6, abs=1e-6)
    curvatures = alone.diagrams().curvature
    assert shared.diagrams().curvature == approx(curvatures, abs=1e-6 * np.abs(curvatures).max())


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


def test_points_that_are_guessed_from_those_before_are_the_points_found_in_long_steps():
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


def test_analyses_that_share_fibres_and_numbering_do_not_touch_each_other():
    section = column(KENT_PARK, CYCLIC_STEEL)

    def loads(length):
        return elements.column(section, length, 60, max_deflection=20, steps=20).path.load.tolist()

    lengths = [5000, 7000, 9000] * 4
    first = {length: loads(length) for length in lengths[:3]}
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(loads, lengths)) == [first[length] for length in lengths]
