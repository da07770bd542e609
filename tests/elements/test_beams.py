"""Beams against elastic formulas, plastic collapse, and virtual work on the section's own curve."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from specimens import (
    CONCRETE,
    ELASTIC,
    KAUTON,
    MILD_STEEL,
    SHEAR_ASIDE,
    STEEL,
    beam,
    event,
    l_section,
    plain,
    reference_section,
)

import fibersec as fs
from fibersec import elements
from fibersec.elements import PointLoad, Segment, UniformLoad

pytestmark = SHEAR_ASIDE

SPAN, LOAD = 6000, 10e3
RECTANGLE, EI = plain(ELASTIC), 30e3 * 300 * 500**3 / 12
PLASTIC, PLASTIC_MOMENT = plain(MILD_STEEL, fs.rectangle(100, 200)), 250 * 100 * 200**2 / 4
FIBRES = 2e-4  # the strips' own error in a second moment


@pytest.mark.parametrize(
    ("supports", "loading", "deflection", "moment"),
    [
        ("simple", "midspan", 1 / 48, 1 / 4),
        ("simple", "third-points", 23 / 1296, 1 / 6),
        ("simple", "uniform", 5 / 384, 1 / 8),
        ("cantilever", None, 1 / 3, -1),
        ("cantilever", "uniform", 1 / 8, -1 / 2),
        ("propped", "midspan", 7 / 768, -3 / 16),
        ("fixed", "uniform", 1 / 384, -1 / 12),
    ],
)
def test_elastic_beams(supports, loading, deflection, moment):
    last = elements.beam(RECTANGLE, SPAN, loading, supports=supports, loads=[LOAD]).ultimate
    assert last.deflection == approx(deflection * LOAD * SPAN**3 / EI, rel=FIBRES)
    assert last.moment == approx(moment * LOAD * SPAN, rel=1e-8)


@given(st.floats(0.02, 0.98), st.integers(1, 6), st.integers(3, 7))
def test_any_mesh_gives_the_elastic_shape_under_a_point_load(share, count, points):
    found = elements.beam(RECTANGLE, SPAN, [share * SPAN], loads=[LOAD], elements=count, integration_points=points)
    diagrams = found.diagrams()
    near, far = np.minimum(diagrams.position, share * SPAN), SPAN - np.maximum(diagrams.position, share * SPAN)
    shape = LOAD * near * far * (SPAN**2 - near**2 - far**2) / (6 * SPAN * EI)
    assert -diagrams.displacement_y == approx(shape, abs=3e-3 * shape.max())
    assert diagrams.moment == approx(LOAD * near * far / SPAN, abs=2e-4 * LOAD * SPAN)


def test_two_spans_under_their_own_weight_and_a_load():
    found = elements.beam(RECTANGLE, [SPAN, SPAN], "uniform", loads=[0, 2 * LOAD], unit_weight=25e-6, dead_load=1.25)
    on_a_span = 5 * SPAN + np.array([0, LOAD])
    for support, share in (("0", 3 / 8), ("6000", 10 / 8), ("12000", 3 / 8)):
        assert found.reactions[support].force_y == approx(share * on_a_span)
    assert found.path.deflection == approx(on_a_span * SPAN**3 / (192 * EI), rel=FIBRES)
    assert found.diagrams().shear_force[[0, -1]] == approx(np.array([3, -3]) / 8 * on_a_span[1])


def test_an_overhang_and_listed_loads_obey_statics():
    loading = [PointLoad(8000, 1), UniformLoad(0, 3000, 2), (4000, 1)]
    found = elements.beam(RECTANGLE, [SPAN, 2000], loading, supports=["pinned", "pinned", "free"], loads=[4 * LOAD])
    assert found.reactions["6000"].force_y == approx([LOAD * (8000 + 2 * 1500 + 4000) / SPAN])
    assert found.section_at(SPAN).moment == approx([-2000 * LOAD])


def test_a_stepped_cantilever():
    slim = plain(ELASTIC, fs.rectangle(300, 250))
    found = elements.beam(RECTANGLE, SPAN, supports="cantilever", segments=[Segment(4000, SPAN, slim)], loads=[LOAD])
    assert found.ultimate.deflection == approx(LOAD * (SPAN**3 + 7 * 2000**3) / (3 * EI), rel=FIBRES)


@pytest.mark.parametrize(("loading", "factor"), [("midspan", 6), ("uniform", 6 + 4 * 2**0.5)])
def test_plastic_collapse_of_a_continuous_beam(loading, factor):
    found = elements.beam(PLASTIC, [4000, 4000], loading)
    assert (found.stop, found.complete) == ("mechanism", True)
    assert found.peak.load == approx(2 * factor * PLASTIC_MOMENT / 4000, rel=1e-3)
    hinges = [each.position for each in found.events if each.kind == "hinge"]
    in_span = 2000 if loading == "midspan" else 4000 * (2**0.5 - 1)
    assert (hinges[0], min(hinges)) == approx((4000, in_span), abs=30)


@pytest.mark.parametrize("span", [3000, 4000, 5500, 10_000])
def test_the_greatest_moment_of_a_spread_load_does_not_slip_between_points(span):
    deep = plain(MILD_STEEL, fs.rectangle(100, 500))
    found = elements.beam(deep, span, "uniform", supports="propped")
    assert found.peak.load == approx((6 + 4 * 2**0.5) * 250 * 100 * 500**2 / 4 / span, rel=5e-3)


def test_yielding_and_unloading_leave_the_textbook_set():
    at_yield = 4 * PLASTIC_MOMENT / 1.5 / SPAN
    elastic = at_yield * SPAN**3 / (48 * 200e3 * 100 * 200**3 / 12)
    found = elements.beam(PLASTIC, SPAN, loads=np.multiply([1.4, 0, -1.4], at_yield), hinge_length=0, tolerance=1e-3)
    loaded = elastic * (5 - (3 + 1.4) * (3 - 2 * 1.4) ** 0.5) / 1.4**2  # Timoshenko's elastic-plastic beam
    assert found.path.displacement == approx([loaded, loaded - 1.4 * elastic, -loaded], abs=1e-3 * loaded)
    assert found.path.deflection[-1] > 0
    assert (event(found, "yield").load, event(found, "yield").position) == approx((at_yield, SPAN / 2), rel=FIBRES)


def by_virtual_work(section, moments_at):
    curve = fs.moment_curvature(section, steps=4000).path
    places = (np.arange(40_000) + 0.5) / 40_000 * SPAN / 2
    rising = curve.moment >= np.maximum.accumulate(curve.moment)
    return np.mean(np.interp(moments_at(places), curve.moment[rising], curve.curvature[rising]) * places) * SPAN / 2


@pytest.mark.parametrize(
    ("section", "loading"),
    [
        (beam(), "midspan"),
        (beam(), "uniform"),
        (reference_section("gfrp-beam"), "third-points"),
        (beam(fs.materials.ParabolaRectangle(fc=30, ft=2.5), area=2000), "midspan"),
        (beam(KAUTON, area=9000), "third-points"),
    ],
    ids=["midspan", "uniform", "gfrp", "cracking", "kauton"],
)
def test_deflections_agree_with_virtual_work(section, loading):
    unit_moment = {
        "midspan": lambda x: x / 2,
        "third-points": lambda x: np.minimum(x, SPAN / 3) / 2,
        "uniform": lambda x: x * (SPAN - x) / (2 * SPAN),
    }[loading]
    capacity = fs.moment_curvature(section).peak.moment / unit_moment(SPAN / 2)
    loads = np.multiply([0.1, 0.5, 0.8, 0.98], capacity)
    found = elements.beam(section, SPAN, loading, loads=[*loads, 2 * capacity], hinge_length=0)
    expected = [by_virtual_work(section, lambda x, load=load: load * unit_moment(x)) for load in loads]
    assert found.path.deflection == approx(expected, rel=5e-3)
    assert found.peak.load == approx(capacity, rel=1e-3)
    assert found.complete
    assert "4 of the 5 stations" in found.message
    hinged = elements.beam(section, SPAN, loading, loads=[*loads, 2 * capacity])  # whose hinges tell only near the peak
    assert hinged.path.deflection[:3] == approx(expected[:3], rel=5e-3)
    assert hinged.peak.load == approx(capacity, rel=1e-3)


def test_it_ends_exactly_at_the_limit_strain_and_says_where():
    found = elements.beam(beam(), SPAN, [2000])
    section = found.sections[0]
    assert section.axial_strain[-1] - 250 * section.curvature[-1] == approx(-0.0035, rel=1e-6)
    assert (found.stop, found.events[-1].position, section.position) == ("crushing", 2000, 2000)
    assert found.path.residual.max() <= 1e-9
    assert len(found.path) >= 50


def test_a_tendon_cambers_the_beam():
    tendon = fs.Bars([(0, -150)], fs.materials.Elastic(E=200e3), area=500, initial_strain=0.005)
    found = elements.beam(plain(ELASTIC, bars=[tendon], deduct_bars=False), SPAN, loads=[0])
    force = 0.005 / (1 / (200e3 * 500) + 1 / (30e3 * 150e3) + 150**2 / EI)
    assert found.ultimate.displacement == approx(-force * 150 * SPAN**2 / (8 * EI), rel=FIBRES)


def test_a_camber_is_not_taken_for_the_greatest_deflection():
    tendon = fs.Bars([(0, -150)], fs.materials.Elastic(E=200e3), area=1500, initial_strain=0.005)
    path = elements.beam(plain(ELASTIC, bars=[tendon]), SPAN, max_deflection=3).path
    assert path.displacement[0] < -3 == -path.displacement[-1]


def test_a_tip_load_finds_the_free_end_and_is_read_there():
    left = elements.beam(RECTANGLE, SPAN, "tip", supports=["free", "fixed"], loads=[LOAD]).ultimate
    assert left.displacement == approx(LOAD * SPAN**3 / (3 * EI), rel=FIBRES)
    overhang = elements.beam(
        RECTANGLE, [SPAN, 1000], "tip", supports=["pinned", "pinned", "free"], loads=[LOAD]
    ).ultimate
    assert overhang.displacement == approx(LOAD * 1000**2 * (SPAN + 1000) / (3 * EI), rel=FIBRES)


def test_fibres_of_any_section_at_any_step_sum_to_its_forces():
    found = elements.beam(beam(), SPAN, "uniform", sections_at=[1000])
    fibres, load = found.fibres(20, position=1000), found.path.load[20]
    assert -(fibres.stress * fibres.area) @ fibres.y == approx(load * 1000 * 5000 / (2 * SPAN))
    assert found.sections[1].moment[20] == approx(load * 1000 * 5000 / (2 * SPAN))


def test_turning_or_moving_the_section_changes_nothing():
    turned = fs.Section(
        [fs.Region(fs.rectangle(500, 300, centre=(900, 40)), CONCRETE)],
        [fs.Bars([(1100, 40)], STEEL, area=1000)],
        reference=(1000, 40),
    )
    upright, lying = elements.beam(beam(), SPAN), elements.beam(turned, SPAN, angle=90)
    assert (lying.ultimate.load, lying.ultimate.deflection) == approx(
        (upright.ultimate.load, upright.ultimate.deflection), rel=1e-6
    )
    assert not lying.held_in_plane


def test_an_unsymmetric_section_is_said_to_be_held_in_its_plane():
    found = elements.beam(l_section(), SPAN)
    assert found.held_in_plane
    assert any("held in its plane" in note for note in found.notes)
    assert found.peak.moment == approx(fs.moment_curvature(l_section()).peak.moment, rel=1e-3)
    assert not elements.beam(l_section(), SPAN, angle=-45).held_in_plane


def test_steps_and_the_requested_end():
    found = elements.beam(beam(), SPAN, max_deflection=10, steps=120)
    assert (found.stop, found.ultimate.deflection) == ("requested-end", 10)
    assert len(found.path) > 120
    assert len(elements.beam(beam(), SPAN, max_deflection=1e3, steps=120).path) >= 120
    assert elements.beam(beam(), SPAN, deflections=[5, 5, 0, 8]).path.deflection.tolist() == [5, 5, 0, 8]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"span": 0}, "span: must be greater than zero"),
        ({"span": [6000, 0]}, r"span\[1\]"),
        ({"loading": "midspam"}, "did you mean 'midspan'"),
        ({"loading": [7000]}, r"loading\[0\]: 7000 mm is not on the member"),
        ({"loading": []}, "has no load"),
        ({"loading": [0]}, "acts on a support"),
        ({"supports": ["pinned", "free"]}, "mechanism"),
        ({"supports": ["fixed"]}, "has 1 entries"),
        ({"unit_weight": 25}, "is in N/mm³"),
        ({"dead_load": 100}, "dead_load: is more than the structure can carry: it fails at 3"),
        ({"dead_load": 20, "max_deflection": 1}, "already beyond"),
        ({"loads": [1], "deflections": [1]}, "cannot be given together"),
        ({"segments": [Segment(500, 100, RECTANGLE)]}, r"segments\[0\].end"),
        ({"deflection_at": 0}, "on a support"),
        ({"tolerance": 0.5}, "tolerance: must be between"),
        ({"integration_points": 2}, "between 3 and 10"),
        ({"section": plain(CONCRETE)}, "carries no load"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(fs.InputError, match=words):
        elements.beam(**{"section": beam(), "span": SPAN} | arguments)


def test_shares_of_the_span_are_not_taken_silently():
    with pytest.warns(fs.FibersecWarning, match="positions are in mm"):
        elements.beam(RECTANGLE, SPAN, [0.25, 0.75], loads=[1])
