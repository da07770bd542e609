"""Effects do not depend on how a member is described, and their results say what they mean."""

import math

import numpy as np
import pytest
from pytest import approx
from rich.console import Console
from shapely import affinity
from specimens import SHEAR_ASIDE, event

import fibersec as fs
from fibersec import elements, materials
from fibersec._output.text.members import print_member
from fibersec.elements._effects.events import _torn

pytestmark = SHEAR_ASIDE

CONCRETE = materials.Popovics(fc=36, E=28e3, eps_c=0.002, eps_cu=0.0035)
STEEL = materials.MenegottoPinto(fy=480, E=200e3, hardening=0.01, eps_u=0.12)
STIRRUPS = elements.Stirrups(60, 100, 500)


def pier(width=400, depth=400, counts=(3, 3), tie=6):
    ties = {"tie_material": STEEL, "tie_diameter": tie, "tie_spacing": 100, "legs_x": counts[1], "legs_y": counts[0]}
    bars = {"bar_material": STEEL, "bar_diameter": 20, "bars_x": counts[0], "bars_y": counts[1]}
    return fs.tied_rectangle(width, depth, concrete=CONCRETE, cover=30, **bars, **ties)


def framed(nodes, members, supports, effects="all"):
    """Pushed a little at the node B."""
    loading = [elements.NodeLoad("B", x=1e3)]
    return elements.frame(
        pier(), nodes=nodes, members=members, supports=supports, loading=loading, load_factors=[1], effects=effects
    )


def values(result, name):
    return [each.parameters[name] for each in result.effects if name in each.parameters]


def slipping(result):
    return {name for each in result.effects if each.name == "anchorage-slip" for name in each.members}


def summary(result):
    console = Console(width=300)
    with console.capture() as captured:
        print_member(console, result)
    return captured.get()


@pytest.mark.parametrize("top", [{}, {"B": ["x"]}, {"B": ["rotation"]}])
@pytest.mark.parametrize("members", [[("A", "M"), ("M", "B")], [("B", "M"), ("A", "M")]])
@pytest.mark.parametrize("offset", [0, 5])
def test_a_node_along_a_member_changes_no_effect(top, members, offset):
    nodes, supports = {"A": (0, 0), "B": (1200, 1000)}, {"A": "fixed"} | top
    keys = {"supports": supports, "loading": [elements.NodeLoad("B", y=1e3)], "load_factors": [1], "effects": "all"}
    whole = elements.frame(pier(), nodes=nodes, members=[("A", "B")], **keys)
    cut = elements.frame(pier(), nodes=nodes | {"M": (900 + offset, 750)}, members=members, **keys)
    assert [each.parameters for each in cut.effects] == [approx(each.parameters, rel=1e-4) for each in whole.effects]
    assert len(slipping(cut)) == 1 + (top == {"B": ["rotation"]})


def test_a_joint_ends_the_shear_span():
    """Each storey is bent both ways, so a is half of its height, in Sezen and Moehle's 0.8 Ag ft d/a."""
    nodes = {"A": (0, 0), "J": (0, 2000), "B": (0, 4000), "C": (2000, 2000)}
    supports = {"A": "fixed", "B": ["rotation"], "C": "fixed"}
    found = framed(nodes, [("A", "J"), ("J", "B"), ("J", "C")], supports)
    assert values(found, "cracking_shear") == approx([0.8 * 400**2 * 3 * 320 / 1000])
    assert slipping(found) == {"A-J", "J-B", "J-C"}


@pytest.mark.parametrize(("bend", "slips"), [(1, False), (30, False), (35, True), (170, True)])
def test_only_a_sharp_bend_anchors_bars(bend, slips):
    tip = 2000 * math.sin(math.radians(bend)), 2000 + 2000 * math.cos(math.radians(bend))
    found = framed({"A": (0, 0), "M": (0, 2000), "B": tip}, [("A", "M"), ("M", "B")], {"A": "fixed"})
    assert ("M-B" in slipping(found)) == slips


def unsupported(section, angle, stirrups=None):
    found = elements.pushover(section, 2000, drifts=[1e-4], angle=angle, stirrups=stirrups, effects=["bar-buckling"])
    return values(found, "unsupported_length")[0]


@pytest.mark.parametrize("stirrups", [None, STIRRUPS])
def test_a_square_columns_ties_hold_its_bars_alike_in_every_direction(stirrups):
    assert len({unsupported(pier(), angle, stirrups) for angle in (0, 1, 30, 45, 90, 135)}) == 1


def test_skew_bending_of_an_oblong_lies_between_its_two_axes():
    lengths = [unsupported(pier(250, 900, (2, 6)), angle) for angle in (0, 1, 45, 89, 90)]
    assert lengths[0] == lengths[1] >= lengths[2] >= lengths[3] == lengths[4] < lengths[0]
    assert unsupported(pier(900, 250, (6, 2)), 45) == lengths[2]


def test_stirrups_hold_bars_alike_however_the_section_is_drawn():
    def drawn(turn):
        places = np.array([complex(x, y) for x in (-150, 0, 150) for y in (-150, 0, 150) if x or y])
        places *= np.exp(1j * math.radians(turn))
        bars = fs.Bars(np.column_stack([places.real, places.imag]), STEEL, diameter=20)
        return fs.Section([fs.Region(affinity.rotate(fs.rectangle(400, 400), turn), CONCRETE)], [bars])

    assert len({unsupported(drawn(turn), angle, STIRRUPS) for turn, angle in ((0, 0), (37, 37), (37, 0))}) == 1


def test_a_bar_breaks_in_the_half_cycle_that_coffin_and_manson_give():
    steel = materials.Steel(fy=400, E=200e3, fatigue_strain=0.26)
    first, later = ((plastic / 0.26) ** (1 / 0.506) for plastic in (0.04 - 0.002, 0.08 - 0.004))
    strains = np.resize([0.04, -0.04], 30)[:, None, None]
    assert _torn(steel, strains) == (math.ceil((1 - first) / later), 0)
    assert _torn(steel, strains[:10]) is None


def test_an_event_marks_the_first_bar_to_break():
    """The axial strain is free, so the half cycles are counted on the section's own history."""
    steel = materials.Steel(fy=400, E=200e3, hardening=0.01, fatigue_strain=0.05, name="bars")
    bars = fs.Bars([(0, -150), (0, 150)], steel, diameter=20)
    section = fs.Section([fs.Region(fs.rectangle(100, 320), materials.Elastic(E=5e3))], [bars])
    found = elements.pushover(section, 1000, drifts=[0.04, -0.04] * 6)
    broken = event(found, "bar-fracture", "bars")
    assert broken.position == 0
    tips = np.abs(found.section_at(0).curvature[0]) * 150 - 0.002
    first, later = ((plastic / 0.05) ** (1 / 0.506) for plastic in (tips, 2 * tips))
    row = np.flatnonzero(found.whole_path.displacement == broken.displacement)[0]
    turns = np.count_nonzero(np.diff(np.sign(np.diff(found.whole_path.displacement[: row + 1]))))
    assert turns == approx((1 - first) / later, abs=1)
    assert "bar-fracture" not in [each.kind for each in elements.pushover(section, 1000, drifts=[0.04, -0.04]).events]


@pytest.mark.parametrize(("count", "is_noted"), [(4, True), (5, True), (14, False)])
def test_a_secant_on_the_uncracked_branch_is_noted(count, is_noted):
    steel = materials.Steel(fy=500, E=200e3, hardening=0.01, eps_u=0.1)
    bars = fs.Bars(fs.bar_line((-400, -70), (400, -70), count), steel, diameter=8)
    section = fs.Section([fs.Region(fs.rectangle(1000, 200), CONCRETE)], [bars])
    found = elements.beam(section, 4000, "uniform", effects=["tension-stiffening"])
    uncracked = 384 / 5 * 28e3 * 1000 * 200**3 / 12 / 4000**3
    assert (found.laboratory.predicted.stiffness > 0.8 * uncracked) == is_noted
    assert any("uncracked branch" in note for note in found.notes) == is_noted
    assert ("; ductility" in summary(found)) != is_noted


def test_slip_by_name_needs_an_anchorage():
    with pytest.raises(fs.InputError, match="anchorage-slip cannot be worked out, because no member is anchored"):
        elements.beam(pier(), 4000, loads=[1e4], effects=["anchorage-slip"])
    assert not slipping(elements.beam(pier(), 4000, loads=[1e4], effects="all"))


def test_ways_to_choose_effects():
    def chosen(effects):
        return elements.pushover(pier(), 2000, drifts=[1e-3], effects=effects).effects

    assert chosen(None) == ()
    assert chosen(["all"]) == chosen("all")
    assert {type(value) for each in chosen("all") for value in each.parameters.values()} == {float}
    with pytest.raises(fs.InputError, match="did you mean 'anchorage-slip'"):
        chosen(["slip"])


def test_the_summary_says_that_the_stiffness_is_ga():
    assert "Effect shear: stiffness GA" in summary(elements.pushover(pier(), 2000, drifts=[1e-3], effects="all"))


def test_a_cyclic_plots_legend_leaves_the_loops_clear():
    figure = elements.pushover(pier(), 2000, drifts=[0.02, -0.02, 0], effects="all").plot()
    figure.draw_without_rendering()
    (axes,) = [each for each in figure.axes if each.get_legend()]
    assert axes.get_legend().get_window_extent().y1 <= axes.xaxis.label.get_window_extent().y0
