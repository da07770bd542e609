"""A member's warning that shear would fail first."""

import math

import pytest
from pytest import approx
from specimens import CONCRETE, ELASTIC, GFRP, KAUTON, SHEAR_ASIDE, STEEL, beam, column, plain

import fibersec as fs
from fibersec import elements, verification
from fibersec.elements import Segment, Stirrups, UniformLoad

# EN 1992 by hand, for 300 x 450 with 1000 mm² at 20 MPa.
WITHOUT_STIRRUPS = 0.18 * (1 + math.sqrt(200 / 450)) * (100 * 1000 / (300 * 450) * 20) ** (1 / 3) * 300 * 450
CRUSHING = 0.6 * (1 - 20 / 250) * 20 * 300 * 450 / 2  # (6.5)
KAUTON_MOMENT = 1.2 * 19.5 * 300 * 450**2  # K10's φ Rkt b h0², for A-III bars
STRAND = fs.materials.Steel(fy=1600, E=200e3, eps_u=0.035)


def noted(result, words):
    return any(words in note for note in result.notes)


def with_region(outline, material):
    return fs.Section([*beam().regions, fs.Region(outline, material)], beam().bars)


def test_a_short_beam_warns_with_the_load_at_which_it_shears():
    with pytest.warns(fs.FibersecWarning, match=r"fail in shear at a load of 198\.9 kN, before .* no stirrups"):
        found = elements.beam(beam(), 2500)
    assert (found.shear.load, found.shear.resistance) == approx((2 * WITHOUT_STIRRUPS, WITHOUT_STIRRUPS))
    assert found.shear.utilisation == approx(found.peak.load / 2 / WITHOUT_STIRRUPS)


def test_a_long_beam_or_one_with_stirrups_does_not():
    assert elements.beam(beam(), 6000).shear.load is None
    found = elements.beam(beam(), 2500, stirrups=Stirrups(100, 200, 400)).shear
    assert (found.load, found.resistance) == (None, approx(100 * 400 / 200 * 0.9 * 450 * 2.5))


@SHEAR_ASIDE
def test_it_finds_the_stretch_with_too_few_stirrups():
    sparse = Segment(1800, 2200, stirrups=Stirrups(10, 400, 400))
    found = elements.beam(beam(), 2500, stirrups=Stirrups(100, 200, 400), segments=[sparse]).shear
    assert (found.position, found.resistance) == approx((1800, WITHOUT_STIRRUPS))


@SHEAR_ASIDE
def test_a_spread_load_is_checked_an_effective_depth_from_the_support():
    found = elements.beam(beam(), 4000, "uniform")
    assert 400 < found.shear.position <= 450
    assert found.shear.shear_force == approx(found.peak.load * (0.5 - found.shear.position / 4000))


@SHEAR_ASIDE
def test_compression_helps_and_ties_count():
    assert elements.pushover(column(), 1000, -300e3, second_order=False).shear.resistance == approx(
        WITHOUT_STIRRUPS + 0.15 * 2 * 300 * 450, rel=2e-3
    )
    details = {"bar_diameter": 20, "bars_x": 2, "bars_y": 2, "tie_diameter": 8, "tie_spacing": 200}
    tied = fs.tied_rectangle(
        300, 500, concrete=CONCRETE, cover=32, bar_material=STEEL, tie_material=STEEL, legs_y=2, **details
    )
    assert elements.pushover(tied, 1000, max_drift=0.001).shear.resistance == approx(
        2 * math.pi * 16 * 435 / 200 * 0.9 * 450 * 2.5
    )


@SHEAR_ASIDE
def test_kauton_takes_its_own_method():
    found = elements.beam(beam(KAUTON), 1800, loads=[1e5]).shear
    assert (found.method, found.resistance) == (
        "K10",
        approx(verification.kauton_shear(300, 450, 900, 19.5, "A-III").force, rel=1e-3),
    )


def test_what_carries_no_shear_is_not_checked():
    for section in (column(), plain(ELASTIC)):
        found = elements.column(section, 500, loads=[1e5])
        assert found.shear is None
        assert not noted(found, "hear")


@pytest.mark.parametrize("material", [STEEL, GFRP])
def test_a_plate_leaves_the_web_checked(material):
    with pytest.warns(fs.FibersecWarning, match="fail in shear"):
        found = elements.beam(with_region(fs.rectangle(100, 2, centre=(0, -251)), material), 2500, loads=[220e3])
    assert found.shear.load == approx(2 * WITHOUT_STIRRUPS)
    assert noted(found, f"no region of {material.name}")


@pytest.mark.parametrize(
    "section",
    [
        plain(ELASTIC),
        beam(fs.materials.Table(strain=[-0.0035, -0.002, 0], stress=[-20, -20, 0])),
        with_region(fs.rectangle(10, 300), STEEL),
    ],
)
def test_a_web_of_something_else_is_noted_as_unchecked(section):
    found = elements.beam(section, 2500, loads=[220e3])
    assert found.shear is None
    assert noted(found, "Shear is not checked")


def test_an_unchecked_segment_is_noted_beside_the_check_of_the_rest():
    found = elements.beam(beam(), 2500, loads=[1e5], segments=[Segment(0, 500, plain(ELASTIC))])
    assert found.shear.resistance == approx(WITHOUT_STIRRUPS)
    assert noted(found, "Shear is not checked in elastic")


@pytest.mark.parametrize(
    ("spacing", "resistance", "words"),
    [
        (337.5, 200 * 400 / 337.5 * 0.9 * 450 * 2.5, None),
        (400, 200 * 400 / 400 * 0.9 * 450 * 2.5, "still counts"),
        (410, WITHOUT_STIRRUPS, "leaves them out"),
    ],
)
def test_stirrups_far_apart(spacing, resistance, words):
    found = elements.beam(beam(), 2500, loads=[1e5], stirrups=Stirrups(200, spacing, 400))
    assert found.shear.resistance == approx(resistance)
    assert noted(found, words) if words else not noted(found, "Stirrups")


def test_the_strut_is_checked_at_a_support():
    with pytest.warns(fs.FibersecWarning, match=r"strut limit\)"):
        found = elements.beam(beam(area=2000), 1500, "uniform", stirrups=Stirrups(314, 75, 500)).shear
    assert (found.position, found.resistance, found.load) == approx((0, 0.9 * CRUSHING, 2 * 0.9 * CRUSHING))
    with pytest.warns(fs.FibersecWarning, match=r"strut limit\)"):
        found = elements.beam(beam(), 6000, [UniformLoad(0, 350, 1)]).shear
    assert found.load == approx(CRUSHING / (1 - 175 / 6000))


def test_a_weak_stretch_beside_a_support_is_not_skipped():
    bare = Segment(0, 300, stirrups=Stirrups(1, 300, 400))
    found = elements.beam(beam(), 4000, "uniform", loads=[1e5], stirrups=Stirrups(100, 200, 400), segments=[bare]).shear
    assert (found.position, found.resistance) == approx((300, WITHOUT_STIRRUPS))


@pytest.mark.parametrize("loads", [[-180e3], [190e3, 0, -180e3], [190e3, -180e3, 0]])
def test_a_reversed_load_is_checked_after_the_peak(loads):
    section = plain(CONCRETE, bars=[*beam().bars, fs.Bars([(0, 200)], STEEL, area=600)])
    with pytest.warns(fs.FibersecWarning, match=r"at a load of -167\.8 kN"):
        found = elements.beam(section, 2000, loads=loads).shear
    assert found.load == approx(-2 * WITHOUT_STIRRUPS * 0.6 ** (1 / 3))


@pytest.mark.parametrize("request_", [{"loads": [1e5, 0, 220e3, 0]}, {"max_deflection": 3}])
def test_a_load_that_was_asked_for_is_not_called_a_capacity(request_):
    with pytest.warns(fs.FibersecWarning, match="on a path that reaches"):
        elements.beam(beam(), 2200, **request_)


@pytest.mark.parametrize(
    "strain", [0.005, fs.StrainPlane(0.005), fs.StrainPlane(0.003, 1e-5), fs.StrainPlane(0.005, 1e-5, at=(0, -200))]
)
def test_prestress_counts_however_it_is_given(strain):
    tendon = fs.Bars([(0, -200)], STRAND, area=300, initial_strain=strain)
    section = plain(CONCRETE, bars=[tendon, fs.Bars([(0, 200)], STEEL, area=200)])
    expected = WITHOUT_STIRRUPS * 0.3 ** (1 / 3) + 0.15 * 300 * 200e3 * 0.005 / 500 * 450
    assert elements.beam(section, 2500, loads=[1e5]).shear.resistance == approx(expected)


def prestressed(stress):
    """Two tendons at 1000 MPa that press the 300 x 500 section evenly."""
    tendons = fs.Bars([(0, -200), (0, 200)], STRAND, area=stress * 75, initial_strain=0.005)
    return plain(CONCRETE, bars=[tendons])


ALPHA_CW = pytest.mark.parametrize(("stress", "alpha_cw"), [(2, 1.1), (8, 1.25), (14, 0.75)])  # (6.11N), at 20 MPa
CLOSE_STIRRUPS = Stirrups(400, 50, 500)


@ALPHA_CW
def test_prestress_changes_the_strut(stress, alpha_cw):
    assert verification.eurocode_shear(300, 450, 1000, 20, 4000, stress).force == approx(alpha_cw * 0.9 * CRUSHING)
    for loading in ("midspan", "uniform"):
        found = elements.beam(prestressed(stress), 2500, loading, loads=[5e4], stirrups=CLOSE_STIRRUPS).shear
        assert found.resistance == approx(alpha_cw * 0.9 * CRUSHING)
    assert (found.position, found.method) == (0, "EN 1992's strut limit")


@ALPHA_CW
def test_an_axial_load_changes_the_strut_as_prestress_does(stress, alpha_cw):
    found = elements.pushover(column(), 1000, -stress * 150e3, max_drift=2e-4, stirrups=CLOSE_STIRRUPS).shear
    assert found.resistance == approx(alpha_cw * 0.9 * CRUSHING, rel=2e-3)


def test_the_limit_at_a_support_without_stirrups_ignores_prestress():
    found = elements.beam(prestressed(8), 6000, [UniformLoad(0, 350, 1)], loads=[5e4]).shear
    assert (found.position, found.resistance) == approx((0, CRUSHING))


def test_strain_that_presses_nothing_is_not_prestress():
    shared = fs.StrainPlane(3e-4)
    heated = fs.Section(
        [fs.Region(fs.rectangle(300, 500), CONCRETE, initial_strain=shared)],
        [fs.Bars([(0, -200)], STEEL, area=1000, initial_strain=shared)],
    )
    added = fs.strengthened(beam(), bars=[fs.Bars([(0, 200)], STEEL, area=500)], moment_x=50e6)
    for section in (heated, added):
        assert elements.beam(section, 2500, loads=[1e5]).shear.resistance == approx(WITHOUT_STIRRUPS)


@pytest.mark.parametrize(("loading", "span"), [("midspan", 5400), ("third-points", 8100)])
def test_a_long_kauton_span_counts_in_full(loading, span):
    found = elements.beam(beam(KAUTON), span, loading, loads=[5e4])
    assert found.shear.resistance == approx((0.29 * 27 - 1.62 * 9 + 2.73 * 3 - 0.31) * KAUTON_MOMENT / 2700)
    assert noted(found, "outside the 1 to 3")


def test_each_side_of_a_load_has_its_own_shear_span():
    # Ka1 is 1.09 at one effective depth and 0.99 at two, so the longer side governs, with a third of the load.
    found = elements.beam(beam(KAUTON), 1350, [450], loads=[9e4])
    assert (found.shear.shear_force, found.shear.resistance) == approx((3e4, 0.99 * KAUTON_MOMENT / 900))
    assert not noted(found, "K10")


@pytest.mark.parametrize(("bars", "Ka1"), [("A-III", 1.6), ("A-V", 0.9)])
def test_k10_itself_bounds_its_factor_and_not_the_span(bars, Ka1):
    with pytest.warns(fs.FibersecWarning, match="outside the method's range"):
        assert verification.kauton_shear(100, 160, 1000, 19.5, bars).Ka1 == Ka1


def test_k10_says_what_it_was_not_fitted_to():
    assert noted(elements.beam(beam(KAUTON, GFRP), 1800, loads=[1e5]), "steel tension bars")
    assert noted(elements.pushover(column(KAUTON), 900, 300e3, max_drift=0.001), "axial tension")
    assert not noted(elements.pushover(column(KAUTON), 900, -300e3, max_drift=0.001), "axial tension")


def test_a_design_grade_is_factored_once_and_outside_the_cube_root():
    concrete, steel = fs.materials.grade("C30/37", "design"), fs.materials.grade("B500B", "design")
    section = fs.Section([fs.Region(fs.rectangle(300, 500), concrete)], [fs.Bars([(0, -200)], steel, area=1500)])
    stress = 0.18 / 1.5 * (1 + (200 / 450) ** 0.5) * (100 * 1500 / (300 * 450) * 30) ** (1 / 3)  # EN 1992, (6.2a)
    assert fs.elements.beam(section, 6000, loads=[1e4]).shear.resistance == approx(stress * 300 * 450)


def test_tied_kauton_is_checked_as_kauton():
    kauton, steel = fs.materials.grade("PBN", "mean", tension=True), fs.materials.grade("A500", "characteristic")
    bars = {"bar_material": steel, "bar_diameter": 12, "bars_x": 2, "bars_y": 2}
    ties = {"tie_material": steel, "tie_diameter": 6, "tie_spacing": 100}
    with pytest.warns(fs.FibersecWarning, match="made for cement concrete|overrates confinement"):
        section = fs.tied_rectangle(200, 300, concrete=kauton, cover=20, **bars, **ties)
    assert fs.elements.beam(section, 1500, loads=[1e4]).shear.method == "K10"
