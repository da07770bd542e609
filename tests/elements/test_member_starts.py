"""The state that a member starts from, its first hinges, and slips of unit in its settings."""

import pytest
from pytest import approx
from specimens import SHEAR_ASIDE

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE

I_SECTION = fs.Section([fs.Region(fs.i_shape(150, 300, 10, 7), materials.Steel(fy=355, E=210e3))])


def prestressed(concrete, height):
    tendon = fs.Bars([(0, height)], materials.Strand(fpy=1670, fpu=1860, E=195e3), area=600, initial_strain=0.0065)
    return fs.Section([fs.Region(fs.rectangle(300, 600), concrete)], [tendon])


def test_prestress_cracks_nothing_that_the_held_loads_keep_whole():
    """Prestress alone would crack the top all along. With its weight, the middle of the beam stays in compression."""
    ends, *middles = (prestressed(materials.ParabolaRectangle(fc=45, ft=ft, cyclic=True), -200) for ft in (6, 3.8, 6))
    found, expected = (
        elements.beam(ends, 10e3, unit_weight=25e-6, segments=[elements.Segment(1500, 8500, each)], loads=[0, 50e3])
        for each in middles
    )
    assert found.events == ()
    assert found.path.displacement == approx(expected.path.displacement, rel=1e-6)


def test_held_loads_that_a_prestressed_beam_cannot_carry_are_refused_with_their_share():
    section = prestressed(materials.ParabolaRectangle(fc=45), -80)
    capacity = 8 * fs.capacity(section).peak.moment / 10e3**2
    with pytest.raises(fs.CapacityError, match=r"fails at (49\.[5-9]|50\.[0-5]|50) %"):
        elements.beam(section, 10e3, dead_load=2 * capacity)


@pytest.mark.parametrize("length", [340, 1000, 3400])
def test_a_bowed_column_is_in_equilibrium_on_its_bow_however_few_its_points(length):
    peak = elements.column(I_SECTION, length, angle=90, bow=length / 1000).peak
    assert abs(peak.moment) == approx(peak.load * (length / 1000 + peak.deflection), rel=1e-5)


def test_a_steel_beam_reports_its_support_hinge_well_before_it_collapses():
    plastic = 355 * (150 * 10 * 290 + 7 * 280**2 / 4)
    first = next(each for each in elements.beam(I_SECTION, [6000, 6000], "uniform").events if each.kind == "hinge")
    assert first.position == 6000
    assert 16 * plastic / 6000 < first.load < 0.95 * 2 * 11.657 * plastic / 6000


@pytest.mark.parametrize("tolerance", [0.01, 0.005, 0.001])
def test_one_section_of_a_level_stretch_cracks_in_a_snap_and_the_others_close(tolerance):
    """The bar is too small to carry the cracking moment again, so no second crack can form."""
    bar = fs.Bars([(0, -150)], materials.Steel(fy=400, E=200e3, eps_u=0.05), diameter=8)
    section = fs.Section([fs.Region(fs.rectangle(200, 400), materials.ParabolaRectangle(fc=40, ft=5))], [bar])
    last = elements.beam(section, 7200, "third-points", tolerance=tolerance).ultimate_diagrams
    assert set(last.position[last.curvature > 0.02 * last.curvature.max()]) == {3600}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (lambda: {"loading": [2, 4]}, "not metres"),
        (lambda: {"hinge_length": 0.25}, "lengths are in mm"),
        (lambda: {"stirrups": elements.Stirrups(100, 0.2, 500)}, "lengths are in mm"),
    ],
)
def test_a_length_in_metres_is_warned_of(keys, words):
    with pytest.warns(fs.FibersecWarning, match=words):
        elements.beam(I_SECTION, 6000, loads=[1e3], **keys())


def test_a_load_on_a_member_named_backwards_is_told_so():
    with pytest.raises(fs.InputError, match="from its start to its end: 'A-B'"):
        elements.frame(
            I_SECTION,
            nodes={"A": (0, 0), "B": (3000, 0)},
            members=[("A", "B")],
            supports={"A": "fixed"},
            loading=[elements.MemberLoad("B-A", y=-1)],
        )
