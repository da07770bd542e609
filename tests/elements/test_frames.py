"""Plane frames against closed forms and published paths, and the frames that cannot stand."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from specimens import ELASTIC, MILD_STEEL, SHEAR_ASIDE, column, plain

import fibersec as fs
from fibersec import elements
from fibersec.elements import Member, MemberLoad, NodeLoad

pytestmark = SHEAR_ASIDE

PORTAL = {
    "nodes": {"A": (0, 0), "B": (0, 4000), "C": (4000, 4000), "D": (8000, 4000), "E": (8000, 0)},
    "members": [("A", "B"), ("B", "C"), ("C", "D"), ("D", "E")],
    "supports": {"A": "fixed", "E": "fixed"},
    "loading": [NodeLoad("B", x=1e3), NodeLoad("C", y=-1e3)],
}
ROD, EI = plain(fs.materials.Elastic(E=200e3), fs.rectangle(20, 10)), 200e3 * 20 * 10**3 / 12
CANTILEVER = {"nodes": {"a": (0, 0), "b": (1000, 0)}, "members": [("a", "b")], "supports": {"a": "fixed"}}


def test_plastic_collapse_of_a_portal_frame():
    found = elements.frame(plain(MILD_STEEL, fs.rectangle(100, 200)), **PORTAL, second_order=False, tolerance=1e-3)
    plastic_moment = 250 * 100 * 200**2 / 4
    # The combined mechanism: H h + V L/2 = 6 Mp.
    assert found.peak.load_factor * 1e3 * (4000 + 4000) == approx(6 * plastic_moment, rel=1e-3)
    assert found.stop == "mechanism"
    hinges = {(each.member, each.position) for each in found.events if each.kind == "hinge"}
    assert {("A-B", 0), ("D-E", 4000)} <= hinges
    assert not {("A-B", 4000), ("B-C", 0)} & hinges


@pytest.mark.parametrize("control", ["auto", "displacement", "arc-length"])
def test_snap_through_of_a_shallow_truss(control):
    found = truss(control)
    rise = 100 + found.path.displacement
    lengths, unloaded = np.hypot(1000, rise), math.hypot(1000, 100)
    expected = 2 * 30e3 * 300**2 * (1 - lengths / unloaded) * rise / lengths
    assert found.path.load == approx(expected, abs=1e-6 * expected.max())
    assert found.path.load.min() == approx(-found.path.load[rise > 0].max(), rel=1e-3)


def test_under_load_control_the_truss_jumps():
    path = truss("load").path
    jump = np.diff(path.deflection).argmax()
    assert path.deflection[jump : jump + 2] == approx([100 * (1 - 3**-0.5), 100 * (1 + 2 * 3**-0.5)], abs=1.5)


def truss(control):
    return elements.frame(
        plain(ELASTIC, fs.rectangle(300, 300)),
        nodes={"A": (0, 0), "B": (1000, 100), "C": (2000, 0)},
        members=[Member("A", "B", pinned="both"), Member("B", "C", pinned="both")],
        supports={"A": "pinned", "C": "pinned"},
        loading=[NodeLoad("B", y=-1)],
        max_displacement=250,
        control=control,
    )


def test_lees_frame_snaps_back():
    """Lee, Manuel and Rossow (1968): the limit load is 18.55 EI/L², and the least load about −9.4 EI/L²."""
    found = elements.frame(
        plain(fs.materials.Elastic(E=7200), fs.rectangle(30, 20)),
        nodes={"A": (0, 0), "B": (0, 1200), "C": (240, 1200), "D": (1200, 1200)},
        members=[("A", "B"), ("B", "C"), ("C", "D")],
        supports={"A": "pinned", "D": "pinned"},
        loading=[NodeLoad("C", y=-1)],
        watch=("C", "y"),
        max_displacement=900,
        control="arc-length",
    )
    loads, deflections = found.path.load * 1200**2 / (7200 * 30 * 20**3 / 12), found.path.deflection
    assert (loads[: loads.argmin()].max(), loads.min()) == approx((18.55, -9.4), rel=5e-3)
    assert (np.maximum.accumulate(deflections) - deflections).max() > 90
    assert np.abs(np.diff(deflections)).max() < 40


def test_an_end_moment_rolls_a_cantilever_into_a_circle():
    loading = [NodeLoad("b", moment=2 * math.pi * EI / 1000)]
    tip = elements.frame(ROD, **CANTILEVER, loading=loading, load_factors=[1], elements=16).diagrams()
    assert (tip.displacement_x[-1], tip.displacement_y[-1]) == approx((-1000, 0), abs=0.5)
    assert tip.displacement_y.max() == approx(1000 / math.pi, rel=1e-3)


def test_a_mast_buckles_under_its_own_weight_at_greenhills_load():
    found = elements.frame(
        ROD, **CANTILEVER, loading=[MemberLoad("a-b", x=-1)], watch=("b", "y"), max_displacement=10, elements=16
    )
    assert found.ultimate.load == approx(7.837 * EI / 1000**2, rel=3e-3)


def test_a_three_pinned_portal_obeys_statics():
    members = [("A", "B"), Member("B", "C", pinned="end", name="left"), Member("C", "D", name="right"), ("D", "E")]
    loading = [MemberLoad("left", y=-2), MemberLoad("right", y=-2)]
    changes = {"members": members, "supports": {"A": "pinned", "E": "pinned"}, "loading": loading}
    found = elements.frame(
        plain(ELASTIC), **PORTAL | changes, load_factors=[1], second_order=False, sections_at=[("left", 1000)]
    )
    assert (found.reactions["A"].force_x[0], found.reactions["A"].force_y[0]) == approx((2 * 8000**2 / 8 / 4000, 8000))
    assert found.sections[1].moment == approx([-(3000**2)])
    assert found.ultimate.load == 16000
    assert "node C along Y" in found.description


@given(st.floats(0, 2 * math.pi), st.permutations(range(4)))
def test_turning_a_frame_and_reordering_its_members_changes_nothing(turn, order):
    def turned(x, y):
        return x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)

    settings = {"load_factors": [60], "elements": 1, "integration_points": 4, "hinge_length": 0}
    other = {
        "nodes": {name: turned(*place) for name, place in PORTAL["nodes"].items()},
        "members": [PORTAL["members"][index] for index in order],
        "loading": [NodeLoad(load.node, *turned(load.x, load.y)) for load in PORTAL["loading"]],
    }
    moments = [elements.frame(column(), **each, **settings).reactions["E"].moment for each in (PORTAL, PORTAL | other)]
    assert moments[1] == approx(moments[0], rel=1e-6)


def test_self_weight_reaches_the_supports():
    found = elements.frame(plain(ELASTIC), **PORTAL, unit_weight=25e-6, load_factors=[0])
    assert sum(each.force_y[0] for each in found.reactions.values()) == approx(25e-6 * 150e3 * 16000)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"nodes": PORTAL["nodes"] | {"F": (1, 2)}}, "nodes.F: is loose"),
        ({"nodes": PORTAL["nodes"] | {"C": (0, 4000)}}, r"members\[1\]: member 'B-C' has zero length"),
        ({"supports": {"A": "roller", "E": "roller"}}, "mechanism: node 'A' can move along X"),
        ({"supports": {"A": "pinned"}}, "mechanism: node 'D' can move along Y"),
        (
            {"members": [("A", "B"), Member("B", "C", pinned="both"), Member("C", "D", pinned="both"), ("D", "E")]},
            "mechanism: node 'C' can move along Y",
        ),
        (
            {
                "members": [Member("A", "B", pinned="end"), Member("B", "C", pinned="start"), ("C", "D"), ("D", "E")],
                "loading": [NodeLoad("B", moment=1)],
            },
            "a moment acts on node 'B', where every member is pinned",
        ),
        ({"members": [*PORTAL["members"], ("A", "b")]}, r"members\[4\].end: 'b' is not known; did you mean 'B'"),
        ({"members": [*PORTAL["members"], ("A", "B")]}, "already named 'A-B'"),
        ({"members": []}, "at least one member"),
        ({"supports": {"A": "clamped"}}, "supports.A"),
        ({"supports": {}}, "supports: must be a table"),
        ({"loading": []}, "loading: has no load"),
        ({"loading": [MemberLoad("BC", y=1)]}, r"loading\[0\].member: .* did you mean 'B-C'"),
        ({"loading": [NodeLoad("A", x=1)]}, "acts on a support"),
        ({"watch": ("A", "x")}, "is held along x"),
        ({"sections_at": [("A-B", 5000)]}, "not on the member"),
        ({"constant_loading": [NodeLoad("C", y=-1e7)]}, "constant_loading: is more than"),
        ({"section": None}, r"members\[0\].section: is missing"),
    ],
)
def test_bad_frames_are_named(changes, words):
    with pytest.raises(fs.InputError, match=words):
        elements.frame(**{"section": column()} | PORTAL | changes)


@pytest.mark.parametrize(
    ("nodes", "members", "words"),
    [
        ({"F": (4000, 4000)}, [("A", "F")], "'C' and 'F' are at the same place"),
        ({"F": (2000, 4000)}, [("A", "F")], "'F' lies on member 'B-C'"),
        ({}, [("B", "A")], "'A-B' and 'B-A' join the same two nodes"),
    ],
)
def test_likely_slips_in_the_drawing_are_pointed_out(nodes, members, words):
    changes = {"nodes": PORTAL["nodes"] | nodes, "members": PORTAL["members"] + members}
    with pytest.warns(fs.FibersecWarning, match=words):
        elements.frame(plain(ELASTIC), **PORTAL | changes, load_factors=[1])
