"""Each effect against a closed form, and what is refused."""

import math

import numpy as np
import pytest
from member_campaign import names
from pytest import approx
from random_members import traced
from specimens import SHEAR_ASIDE, event

import fibersec as fs
from fibersec import elements, materials

pytestmark = SHEAR_ASIDE

ELASTIC = materials.Elastic(E=26e3)  # so that G is 10,000
BLOCK, EI, GA = fs.Section([fs.Region(fs.rectangle(200, 600), ELASTIC)]), 26e3 * 200 * 600**3 / 12, 1e4 * 1e5
CONCRETE = materials.Popovics(fc=36, E=28e3, eps_c=0.002, eps_cu=0.0035)
STEEL = materials.MenegottoPinto(fy=480, E=200e3, hardening=0.01, eps_u=0.12)
KAUTON = materials.Kauton(fc=100, eps_c=0.009, eps_cu=0.012)
PENETRATION = 20 * 480 / (8 * 0.8 * 6)


def pier(spacing=80, tie=10):
    ties = {"tie_material": materials.Steel(fy=400, E=200e3, eps_u=0.1), "tie_diameter": tie, "tie_spacing": spacing}
    bars = {"bar_material": STEEL, "bar_diameter": 20, "bars_x": 3, "bars_y": 3, "legs_x": 3, "legs_y": 3}
    return fs.tied_rectangle(400, 400, concrete=CONCRETE, cover=30, **bars, **ties)


def lightly(material, area=400, concrete=CONCRETE):
    return fs.Section([fs.Region(fs.rectangle(250, 400), concrete)], [fs.Bars([(0, -160)], material, area=area)])


def parameters(result, name):
    (found,) = [each.parameters for each in result.effects if each.name == name]
    return found


@pytest.mark.parametrize(
    ("loading", "supports", "bending", "shear"),
    [("midspan", "simple", 1 / 48, 1 / 4), ("uniform", "simple", 5 / 384, 1 / 8), ("tip", "cantilever", 1 / 3, 1)],
)
def test_a_deep_beam_deflects_as_timoshenkos(loading, supports, bending, shear):
    found = elements.beam(BLOCK, 1800, loading, supports=supports, loads=[1e5], effects=["shear"], tolerance=1e-3)
    assert found.ultimate.deflection == approx(1e5 * (bending * 1800**3 / EI + shear * 1800 / GA), rel=2e-4)


def test_shear_draws_load_to_a_prop():
    found = elements.beam(BLOCK, 1800, supports="propped", loads=[1e5], effects=["shear"])
    flexible = EI / GA / 1800**2
    assert found.reactions["1800"].force_y[0] == approx(1e5 * (5 / 48 + flexible / 2) / (1 / 3 + flexible), rel=2e-4)


def test_a_short_strut_buckles_at_engessers_load():
    euler = math.pi**2 * EI / 9000**2
    found, rigid = (elements.column(BLOCK, 9000, max_deflection=5, effects=each) for each in (["shear"], ()))
    assert event(found, "buckling").load / event(rigid, "buckling").load == approx(1 / (1 + euler / GA), rel=1.5e-3)


def test_a_circle_has_nine_tenths_of_its_area_in_shear():
    found = elements.pushover(fs.Section([fs.Region(fs.circle(500), ELASTIC)]), 1000, drifts=[1e-3], effects=["shear"])
    assert parameters(found, "shear")["stiffness"] == approx(0.9 * 1e4 * math.pi * 250**2, rel=2e-3)


def test_past_its_diagonal_crack_a_web_is_as_stiff_as_its_truss():
    found, rigid = (
        elements.pushover(pier(), 800, -600e3, drifts=[0.006], second_order=False, tolerance=2e-4, effects=each)
        for each in (["shear"], ())
    )
    ratio, depth, pull = 3 * math.pi * 25 / (400 * 80), 350, 3 * 400**2
    cracking = 0.8 * pull / (800 / 320) * math.sqrt(1 + 600e3 / pull)
    truss = 200e3 * ratio * 400 * 0.9 * depth / (1 + 4 * 200 / 28 * ratio)
    load, uncracked = found.ultimate.load, 28e3 / 2.4 * 400**2 * 5 / 6
    assert load > 1.1 * cracking
    bending = np.interp(load, rigid.whole_path.load, rigid.whole_path.displacement)
    assert 4.8 - bending == approx(800 * (cracking / uncracked + (load - cracking) / truss), rel=0.03)


def test_slip_turns_the_base_by_elwood_and_eberhards_angle():
    found, fixed = (
        elements.pushover(pier(), 2000, -600e3, drifts=[0.005], second_order=False, tolerance=1e-3, effects=each)
        for each in (["anchorage-slip"], ())
    )
    assert parameters(found, "anchorage-slip")["penetration_length"] == approx(PENETRATION)
    bending = np.interp(found.ultimate.load, fixed.whole_path.load, fixed.whole_path.displacement)
    assert 10 - bending == approx(abs(found.section_at(0).curvature[0]) * PENETRATION * 2000, rel=0.01)


def test_a_bar_that_compression_keeps_from_yielding_slips_less():
    stress = 200e3 * 0.002 * (350 / (400 * (0.25 + 0.85 * 0.4)) - 1)
    found = elements.pushover(pier(), 2000, -0.4 * 36 * 400**2, drifts=[1e-3], effects=["anchorage-slip"])
    assert parameters(found, "anchorage-slip")["penetration_length"] == approx(PENETRATION * stress / 480)
    framed = elements.frame(
        pier(),
        nodes={"A": (0, 0), "B": (0, 3000), "C": (4000, 3000), "D": (4000, 0)},
        members=[("A", "B"), ("B", "C"), ("D", "C")],
        supports={"A": "fixed", "D": "fixed"},
        constant_loading=[elements.NodeLoad("B", y=-0.4 * 36 * 400**2)],
        loading=[elements.NodeLoad("B", x=1e3)],
        load_factors=[1],
        effects=["anchorage-slip"],
    )
    lengths = {name: each.parameters["penetration_length"] for each in framed.effects for name in each.members}
    assert lengths == approx({"A-B": PENETRATION * stress / 480, "B-C": PENETRATION, "D-C": PENETRATION}, rel=0.06)


def test_slip_pinches_the_loops():
    def damping(effects):
        drifts = [0.04, -0.04, 0.04, -0.04, 0]
        return elements.pushover(pier(), 2000, drifts=drifts, effects=effects).laboratory.predicted.cycles[1].damping

    assert damping(["anchorage-slip"]) < 0.9 * damping(())


def test_only_fixed_ends_and_corners_slip():
    found = elements.frame(
        pier(),
        nodes={"A": (0, 0), "B": (0, 1500), "C": (0, 3000), "D": (4000, 3000)},
        members=[("A", "B"), ("B", "C"), ("C", "D")],
        supports={"A": "pinned", "D": "roller"},
        loading=[elements.NodeLoad("C", x=1e3)],
        load_factors=[1],
        effects=["anchorage-slip"],
    )
    assert {name for each in found.effects for name in each.members} == {"B-C", "C-D"}


@pytest.mark.parametrize("bars", [materials.Steel(fy=500, E=200e3, eps_u=0.05), materials.FRP(E=130e3, ft=1500)])
def test_tension_stiffens_a_beam_and_leaves_its_strength(bars):
    found, bare = (
        elements.beam(lightly(bars), 4000, "third-points", effects=each) for each in (["tension-stiffening"], ())
    )
    assert found.peak.load == approx(bare.peak.load, rel=0.005)
    stiffened, cracked = (
        np.interp(2 * event(found, "cracking").load, each.path.load, each.path.displacement) for each in (found, bare)
    )
    assert 0.4 * cracked < stiffened < 0.9 * cracked
    assert parameters(found, "tension-stiffening")["tensile_strength"] == approx(0.3 * 28 ** (2 / 3))


def test_soft_ties_let_a_bar_buckle_over_several_spacings():
    """Their stiffness over the bar's is 7.6 for the stout ties, and 0.12 for the thin ones."""
    lengths = [
        parameters(elements.pushover(section, 2000, drifts=[1e-3], effects=["bar-buckling"]), "bar-buckling")
        for section in (pier(200, 14), pier(100, 5))
    ]
    assert [each["unsupported_length"] for each in lengths] == [200, 300]


def test_a_pier_loses_its_strength_gradually():
    found = elements.pushover(pier(), 2000, -900e3, max_drift=0.2, effects="all")
    order = [
        event(found, *each).displacement for each in (("spalling", "cover"), ("crushing", "core"), ("bar-buckling",))
    ]
    assert order == sorted(order)
    assert order[-1] < found.ultimate.displacement
    moments = np.abs(found.section_at(0).moment)
    assert found.stop == "strength-lost"
    assert moments[-1] / moments.max() == approx(0.48, abs=0.02)
    assert np.diff(moments).min() > -0.1 * moments.max()
    assert found.peak.load > 0


LEGS = 3 * math.pi * 9  # of the 6 mm ties


def kowalsky_priestley(length, compression, spacing):
    uncompressed = 400 * (0.75 - 0.85 * compression / (36 * 400**2))
    beta, alpha = 0.5 + 20 * 8 * math.pi * 100 / 400**2, min(max(3 - length / 400, 1), 1.5)
    stirrups = LEGS * 400 / spacing * (uncompressed - 33) * math.sqrt(3)
    return alpha * beta * 0.29 * 6 * 0.8 * 400**2 + stirrups + compression * uncompressed / (2 * length)


def sezen_moehle(length, compression, spacing):
    concrete = 3 / min(max(length / 320, 2), 4) * math.sqrt(1 + compression / (3 * 400**2)) * 0.8 * 400**2
    return LEGS * 400 * 320 / spacing + concrete


def elwood_moehle(shear, compression, spacing):
    return 0.03 + 4 * LEGS / (400 * spacing) - shear / (400 * 320) / (40 * 6) - compression / (36 * 400**2) / 40


def test_a_squat_pier_yields_in_shear_and_fails_at_its_drift_capacity():
    found = elements.pushover(pier(240, 6), 400, -300e3, second_order=False, effects=["shear-failure"], steps=200)
    assert (found.stop, found.events[-1].kind) == ("shear-failure", "shear-failure")
    assert event(found, "shear-strength").load == approx(sezen_moehle(400, 300e3, 240), rel=0.05)
    assert found.peak.load == approx(kowalsky_priestley(400, 300e3, 240), rel=3e-3)
    assert found.ultimate.displacement / 400 == approx(elwood_moehle(found.peak.load, 300e3, 240), rel=0.05)


def test_a_longer_one_yields_in_bending_and_then_fails_in_shear():
    found = elements.pushover(pier(100, 6), 1000, -300e3, second_order=False, effects="all")
    assert found.stop == "shear-failure"
    assert event(found, "yield").displacement < event(found, "shear-strength").displacement
    assert 0.7 < found.ultimate.load / sezen_moehle(1000, 300e3, 100) < 1
    assert found.ultimate.displacement / 1000 == approx(elwood_moehle(found.ultimate.load, 300e3, 100), rel=0.1)


def test_ties_that_a_crack_can_miss_add_no_strength_and_no_drift():
    found = elements.pushover(pier(330, 6), 400, -300e3, second_order=False, effects=["shear-failure"])
    assert found.peak.load == approx(kowalsky_priestley(400, 300e3, math.inf), rel=3e-3)
    assert found.ultimate.displacement / 400 == approx(0.01, rel=0.05)


def test_under_a_spread_load_a_beam_fails_at_its_greatest_shear():
    found = elements.beam(pier(240, 6), 1600, "uniform", effects=["shear-failure"])
    assert found.stop == "shear-failure"
    at_support, a_depth_in = found.peak.load / 2 * np.array([1, 1 - 320 / 800])
    assert a_depth_in < kowalsky_priestley(800, 0, 240) < at_support


def test_under_a_spread_load_the_web_cracks_from_the_supports():
    bars, stirrups = [fs.Bars([(0, -160)], STEEL, area=2800)], elements.Stirrups(100, 150, 400)
    section = fs.Section([fs.Region(fs.rectangle(200, 400), CONCRETE)], bars)
    found, rigid = (
        elements.beam(section, 4800, "uniform", loads=[230e3], stirrups=stirrups, effects=each)
        for each in (["shear"], ())
    )
    own, shears = parameters(found, "shear"), np.linspace(0, 115e3, 1001)
    beyond = np.maximum(shears - own["cracking_shear"], 0)
    strains = (shears - beyond) / own["stiffness"] + beyond / own["cracked_stiffness"]
    assert found.ultimate.deflection - rigid.ultimate.deflection == approx(2400 * strains.mean(), rel=0.1)


def test_flanges_add_nothing_to_a_webs_strength():
    bars, stirrups = [fs.Bars([(0, -160)], STEEL, diameter=32)], elements.Stirrups(100, 150, 400)
    tee, web = (
        elements.beam(
            fs.Section([fs.Region(each, CONCRETE)], bars), 3000, loads=[1e3], stirrups=stirrups, effects="all"
        )
        for each in (fs.t_shape(1200, 400, 80, 250), fs.rectangle(250, 400))
    )
    assert parameters(tee, "shear-failure") == approx(parameters(web, "shear-failure"))


@pytest.mark.parametrize(
    ("section", "effect", "lack"),
    [
        (lightly(STEEL), "bar-buckling", "no ties or stirrups"),
        (lightly(STEEL), "shear-failure", "no ties or stirrups"),
        (lightly(STEEL, 4000), "anchorage-slip", "no bar sizes"),
        (lightly(materials.FRP(E=50e3, ft=900)), "fatigue", "no steel bars"),
        (BLOCK, "tension-stiffening", "no concrete"),
        (lightly(STEEL, concrete=KAUTON), "tension-stiffening", "no cement concrete"),
        (lightly(STEEL, concrete=KAUTON), "shear-failure", "no web of cement concrete"),
    ],
)
def test_an_effect_with_no_data_is_refused_by_name_or_left_out_with_a_note(section, effect, lack):
    with pytest.raises(fs.InputError, match=f"effects: {effect} cannot be worked out, because the section has {lack}"):
        elements.pushover(section, 2000, drifts=[1e-3], effects=[effect])
    found = elements.pushover(section, 2000, drifts=[1e-3], effects="all")
    assert effect not in [each.name for each in found.effects]
    assert any(effect in note and lack in note for note in found.notes)


@pytest.mark.parametrize("effects", ["al", ["shear", "slip"], True])
def test_an_unknown_effect_is_refused(effects):
    with pytest.raises(fs.InputError, match="effects"):
        elements.pushover(BLOCK, 2000, drifts=[1e-3], effects=effects)


def test_one_named_steel_may_come_in_two_sizes():
    steel = materials.Steel(fy=500, E=200e3, eps_u=0.05, name="bars")
    rows = [fs.Bars([(-80, y), (80, y)], steel, diameter=size) for y, size in ((-160, 20), (160, 12))]
    section = fs.Section([fs.Region(fs.rectangle(250, 400), CONCRETE)], rows)
    found = elements.beam(section, 4000, stirrups=elements.Stirrups(100, 150, 500), effects="all")
    assert event(found, "yield", "bars-20").position == 2000


def test_a_result_with_effects_is_written_and_opens_again(tmp_path):
    found = elements.pushover(pier(), 1600, -900e3, drifts=[0.02, -0.02, 0.07], tolerance=0.01, effects="all")
    found.save(tmp_path / "out", "pier")
    (again,) = fs.load_results(tmp_path / "out" / "pier.json").values()
    assert again.effects == found.effects
    assert again.laboratory.shares.slip == approx(found.laboratory.shares.slip)
    assert again.fibres().stress == approx(found.fibres().stress)


def test_ordinary_members_end_properly_with_every_effect():
    results = [traced(name, effects="all") for name in names(48, 2) if not name.startswith("random")]
    assert all(each.complete and each.effects for each in results)
