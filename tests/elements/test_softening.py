"""Softening members: independence of the mesh, snap-back, and random sections."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from random_members import outcome
from specimens import CYCLIC_STEEL, KENT_PARK, SHEAR_ASIDE, beam, column, event, plain, reference_section

import fibersec as fs
from fibersec import elements

pytestmark = SHEAR_ASIDE

SOFTENING = column(KENT_PARK, CYCLIC_STEEL)
# Linear to 10 MPa, then falling to nothing, in tension and compression alike.
BRITTLE = fs.materials.Table(strain=[-0.01, -0.001, 0, 0.001, 0.01], stress=[0, -10, 0, 10, 0])


def spread_over_meshes(axial_force, **settings):
    curves = []
    for count, points in product((1, 2, 4), (4, 5, 7)):
        path = elements.pushover(
            SOFTENING,
            2000,
            axial_force,
            drifts=np.linspace(0.0012, 0.024, 20),
            elements=count,
            integration_points=points,
            **settings,
        ).path
        curves.append(np.pad(path.load, (0, 20 - len(path))))
    return np.ptp(curves, axis=0).max() / np.max(curves), np.array(curves)


@pytest.mark.parametrize("axial_force", [-600e3, -1500e3])
def test_a_softening_cantilever_does_not_depend_on_its_mesh(axial_force):
    spread, curves = spread_over_meshes(axial_force)
    assert spread < 0.01
    assert curves[0, -1] < 0.85 * curves[0].max()


def test_without_a_hinge_length_it_does():
    assert spread_over_meshes(-1500e3, hinge_length=0)[0] > 0.1


@pytest.mark.parametrize("count", [2, 7, 30])
@pytest.mark.parametrize(("length", "hinge_length"), [(600, 100), (6000, 100), (6000, None)])
def test_a_softening_bar_follows_the_crack_band_solution(length, hinge_length, count):
    """The hinge strains on while the rest unloads. The long bar snaps back."""
    section = plain(BRITTLE, fs.rectangle(400, 400))
    nodes, supports = {"a": (0, 0), "b": (length, 0)}, {"a": "fixed", "b": ["y", "rotation"]}
    found = elements.frame(
        section,
        nodes=nodes,
        members=[("a", "b")],
        supports=supports,
        loading=[elements.NodeLoad("b", x=1)],
        hinge_length=hinge_length,
        elements=count,
        second_order=False,
    )
    assert found.peak.load == approx(10 * 400**2, rel=1e-3)
    assert event(found, "hinge").position == approx(length / 2, abs=0.04 * length)
    falling = found.path[int(found.path.load.argmax()) + 1 :]
    band, stress = 2 * (hinge_length or 200), falling.load / 400**2
    expected = (length - band) * stress / 10e3 + band * (0.01 - 0.0009 * stress)
    assert falling.displacement[stress > 9.9] == approx(expected[stress > 9.9], rel=0.02)
    assert stress.min() < 9.9 or found.stop == "rupture"


def test_hinges_from_yield_give_the_plastic_hinge_formula():
    curve = fs.moment_curvature(beam())
    first, last = event(curve, "yield"), curve.ultimate
    found = elements.pushover(beam(), 3000, hinge_from="yield", hinge_length=300, second_order=False)
    elastic = event(found, "yield").displacement * (1 + (last.moment / first.moment - 1) * 0.9**3)
    assert found.ultimate.displacement == approx(elastic + (last.curvature - first.curvature) * 300 * 3000, rel=0.01)


def test_hinge_from_moves_the_event_and_not_the_path():
    late, early = (
        elements.pushover(SOFTENING, 2000, -600e3, max_drift=0.02, hinge_from=each) for each in ("softening", "yield")
    )
    assert early.path.load.tolist() == late.path.load.tolist()
    assert event(early, "hinge").load == event(early, "yield").load
    assert event(late, "hinge").deflection > event(early, "hinge").deflection


def test_loops_through_a_hinge_are_symmetric():
    loads = elements.pushover(SOFTENING, 2000, -600e3, drifts=[0.008, -0.008]).path.load
    assert loads[1] == approx(-loads[0], rel=0.03)


def test_a_uniform_moment_softens_in_one_hinge():
    section = reference_section("kauton-softening")
    coarse, fine = (elements.beam(section, 4000, "third-points", elements=count) for count in (6, 40))
    assert [event(each, "hinge").position for each in (coarse, fine)] == approx([2000, 2000])
    assert coarse.ultimate.deflection == approx(fine.ultimate.deflection, rel=5e-3)
    assert fine.ultimate.moment == approx(fs.moment_curvature(section).ultimate.moment, rel=1e-4)


def test_snap_back_is_followed_to_the_limit_strain_and_not_down_the_unloading_branch():
    found = elements.column(reference_section("kauton-softening"), 4000, 30)
    last = found.sections[0]
    assert last.axial_strain[-1] - 100 * last.curvature[-1] == approx(-0.0129, rel=1e-6)
    assert found.ultimate.deflection < found.path.deflection.max()


def test_a_crack_that_is_never_recovered_from_is_a_hinge():
    lightly = beam(fs.materials.ParabolaRectangle(fc=30, ft=3), area=100)
    found = [
        elements.beam(lightly, 5000, elements=count, integration_points=points) for count, points in ((4, 4), (30, 7))
    ]
    assert [each.stop for each in found] == ["rupture", "rupture"]
    assert found[0].ultimate.deflection == approx(found[1].ultimate.deflection, rel=0.01)
    assert found[0].peak.moment == approx(fs.moment_curvature(lightly).peak.moment, rel=1e-3)


def test_a_section_that_barely_recovers_from_its_crack_does_not_fail_through_one_point():
    default, finer = outcome(76, elements=6), outcome(76, elements=9, integration_points=6)
    assert default.peak.load == approx(finer.peak.load, rel=0.02)
    assert default.peak.load > 2 * default.events[0].load


def test_load_control_stops_at_the_peak_and_keeps_its_steps():
    found = elements.column(reference_section("slender-column"), 6000, 30, control="load")
    assert (found.stop, found.complete) == ("limit-point", False)
    assert found.ultimate.load == approx(1282050, rel=1e-3)
    assert np.all(np.diff(found.path.load) > 0)


@pytest.mark.parametrize("seed", [seed for seed in range(1, 40) if seed % 4 or seed % 12 == 0][:24])
def test_random_members_end_properly_and_in_equilibrium(seed):
    found = outcome(seed, elements=4)
    if found is None:
        pytest.skip("its axial force is too much")
    assert found.complete
    assert found.whole_path.residual.max() <= 1e-9
    diagrams = found.diagrams(found.ultimate)
    point = int(np.abs(diagrams.position - found.sections[0].position).argmin())
    fibres = found.fibres(found.ultimate)
    assert fibres.stress @ fibres.area == approx(
        diagrams.axial_force[point], abs=0.02 * np.abs(fibres.stress * fibres.area).sum()
    )
