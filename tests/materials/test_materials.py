"""One set of properties for every registered law, in every tension model and with and without memory."""

import dataclasses
import json
import math
import typing

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from probes import IDENTITY, after_a_discarded_trial
from pytest import approx
from specimens import CONCRETE, REFERENCE, plain

import fibersec as fs
from fibersec import materials
from fibersec._analyses.discretisation import Grid, discretised
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._concrete.tension import TensionModel
from fibersec.materials._registry import EXAMPLES, LAWS

CRACKING = 1.4 * 19.5 / 22500
MA_PEAK = (1.62 * 70 + 127.33) * 1e-5
MA_R = (70 / MA_PEAK / 42e3 - 0.5) * 70
# Scott, Park and Priestley: K, and the strain at which half the strength is lost.
K, EPS_50 = 1.2, 11.7 / 3350 + 0.75 * 0.015 * 2
# Jiang and Teng at a hoop strain of 0.009, where the pressure is 0.3 fc.
JT_STRAIN = 0.002 * 0.85 * 3.4 * 4.375**0.7
JT_PEAK = 0.002 * (1 + 17.5 * 0.3**1.2)
JT_R = 1 / (1 - 61.5 / JT_PEAK / 30e3)

# Points (strain, stress) that define each law's example, from its formula.
POINTS = {
    "parabola-rectangle": [(-0.001, -22.5), (-0.002, -30), (-0.0035, -30), (-0.0036, 0), (0.001, 0)],
    "koenen": [(-0.001, -15), (-0.002, -30), (-0.0021, 0)],
    "stolyarov": [(-0.001, -22.5), (-0.002, -30), (-0.0021, 0)],
    "loleit": [(-0.001, -26.25), (-0.002, -30), (-0.0021, 0)],
    "bilinear": [(-0.000875, -15), (-0.00175, -30), (-0.0035, -30)],
    "sp63-bilinear": [(-0.001, -20), (-0.0015, -30), (-0.0035, -30)],
    "murashev": [(-0.0008, -24), (-0.0014, -27), (-0.002, -30), (-0.0035, -30)],
    "sp63-trilinear": [(-0.0006, -18), (-0.0013, -24), (-0.002, -30), (-0.0035, -30)],
    "popovics": [(-0.001, -24), (-0.002, -30), (-0.004, -24), (-0.006, -18), (0.001, 0)],
    "spalling-cover": [(-0.002, -30), (-0.004, -24), (-0.005, -12), (-0.006, 0)],
    "hinge-concrete": [
        (-0.005, -40),
        (-0.01, -(FALL := 40 * 1.4 * 2 / (0.4 + 2**1.4))),
        (-0.0175, -FALL / 2),
        (-0.025, 0),
    ],
    "hognestad": [(-0.001, -22.5), (-0.002, -30), (-0.0038, -25.5)],
    "sargin": [(-0.00125, -24), (-0.0025, -30), (-0.0035, -30 * 1.54 / 1.7)],
    "saliger": [(-0.002, -30), (-0.003, -22.5)],
    "mkrtchyan-aksenov": [(-MA_PEAK, -70), (-MA_PEAK / 2, -70 * (MA_R / 2 - 0.25) / (MA_R - 1.25 + 0.5**MA_R))],
    "kauton": [(-0.0086, -103), (-0.0129, -77.25), (4e-4, 9), (CRACKING, 19.5), (1.001 * CRACKING, 0)],
    "frp-confined": [(-JT_STRAIN * (1 - 1e-12), -61.5 * JT_R * (eta := JT_STRAIN / JT_PEAK) / (JT_R - 1 + eta**JT_R))],
    "kent-park": [(-0.002, -30), (-0.004, -18), (-0.006, -6), (-0.05, -6), (2.5 / 30e3, 2.5), (2.5 / 30e3 + 1e-3, 1)],
    "modified-kent-park": [(-0.002 * K, -30 * K), (-EPS_50, -15 * K), (-0.2, -6 * K)],
    "steel": [(0.002, 400), (-0.012, -420), (0.05, 496), (0.051, 0)],
    "plateau-steel": [(0.002, 400), (0.01, 400), (0.055, 550), (-0.055, -550), (0.1, 600), (0.101, 0)],
    "menegotto-pinto": [(0.002, 400 * (0.01 + 0.99 / 2**0.05)), (-0.052, -500)],
    "strand": [(0.01, 1675), (0.035, 1860), (0.036, 0), (-0.001, 0)],
    "frp": [(0.02, 1000), (0.0201, 0), (-0.01, -300), (-0.0101, 0)],
    "elastic": [(0.001, 30), (-0.1, -3000)],
    "table": [(-0.004, -20), (-0.003, -25), (-0.002, -30), (-0.0005, -15), (0.001, 5), (0.0011, 0), (-0.0041, 0)],
}
# With ft = 3 and Et = 30000: the model's own options, and its points.
TENSION = {
    "none": ({}, [(1e-4, 0)]),
    "brittle": ({"ft_residual": 1}, [(5e-5, 1.5), (1e-4, 3), (1.01e-4, 1), (0.05, 1)]),
    "linear": ({"eps_tu": 1.1e-3, "ft_residual": 1}, [(1e-4, 3), (6e-4, 2), (1.1e-3, 1), (0.05, 1)]),
    "exponential": ({"eps_tu": 1.1e-3}, [(1e-4, 3), (1.1e-3, 0.3), (2.1e-3, 0.03)]),
    "stiffening": ({}, [(1e-4, 3), (32e-4, 0.75)]),
    "kauton": ({}, [(1e-4, 3), (1.399e-4, 3), (1.401e-4, 0)]),
    "sp63-bilinear": ({}, [(4e-5, 1.5), (8e-5, 3), (1.5e-4, 3), (1.51e-4, 0)]),
    "sp63-trilinear": ({}, [(6e-5, 1.8), (8e-5, 2.4), (1e-4, 3), (1.5e-4, 3), (1.51e-4, 0)]),
    "maiorov": ({}, [(8e-5, 1.5), (1.6e-4, 3), (2e-4, 3), (2.01e-4, 0)]),
}


def cases():
    for name, law in LAWS.items():
        yield name, law(**EXAMPLES[name]), POINTS[name]
        if issubclass(law, Concrete):
            yield f"{name}, cyclic", law(**EXAMPLES[name], cyclic=True), POINTS[name]
        if issubclass(law, Concrete | materials.KentPark):
            yield f"{name}, crept", law(**EXAMPLES[name], creep=1.0), [(2 * at, to) for at, to in POINTS[name]]
    for model, (options, points) in TENSION.items():
        for cyclic, creep in ((False, 0), (True, 1)):
            material = materials.ParabolaRectangle(fc=30, tension=model, ft=3, cyclic=cyclic, creep=creep, **options)
            yield f"{model} tension{', cyclic' * cyclic}", material, [((1 + creep) * at, to) for at, to in points]
    kent_park = EXAMPLES["kent-park"] | {"ft": 0, "rules": "karsan-jirsa"}
    yield "kent-park, karsan-jirsa", materials.KentPark(**kent_park), POINTS["kent-park"][:4]
    yield "n = 1.5", materials.ParabolaRectangle(fc=50, eps_c=0.0024, n=1.5), [(-0.0018, -43.75), (-0.003, -50)]
    yield "frp, no compression", materials.FRP(E=50e3, ft=1000, fc=0), [(0.01, 500), (-0.01, 0)]
    yield (
        "unequal steel",
        materials.Steel(fy=520, fy_compression=400, E=2e5),
        [(0.01, 520), (-0.002, -400), (-0.1, -400)],
    )
    yield "one-sided table", materials.Table(strain=[-0.002, 0], stress=[-20, 0]), [(-0.001, -10), (0.5, 0)]


CASES = list(cases())
every_material = pytest.mark.parametrize("material", [pytest.param(each, id=name) for name, each, _ in CASES])
# Shares of the way to a limit. Their cubes make small strains as likely as large ones.
histories = st.lists(st.floats(-1, 1).map(lambda share: round(share, 2) ** 3), min_size=1, max_size=5)


def within_limits(material, shares):
    least, most = max(material.limits[0], -0.03), min(material.limits[1], 0.03)
    return np.array([0.999 * share * (most if share > 0 else -least) for share in shares])


def test_every_law_and_tension_model_is_covered_and_public():
    assert set(POINTS) == set(LAWS)
    assert set(TENSION) == set(typing.get_args(TensionModel))
    assert {law.__name__ for law in LAWS.values()} <= set(materials.__all__)


@pytest.mark.parametrize(("material", "points"), [pytest.param(*case[1:], id=case[0]) for case in CASES])
def test_passes_through_its_defining_points(material, points):
    strains, stresses = zip(*points, strict=True)
    assert material.stress_at(np.multiply(strains, 1 - 1e-14)) == approx(stresses, rel=1e-9, abs=1e-9)
    assert material.stress_at(0.0) == approx(0, abs=1e-12)


@every_material
def test_tangent_matches_finite_differences(material):
    strains = np.outer([-1, 1], np.geomspace(1.03e-6, 0.0471, 400)).ravel()
    slopes = (material.stress_at(strains + 1e-11) - material.stress_at(strains - 1e-11)) / 2e-11
    assert material.tangent_at(strains) == approx(slopes, abs=1e-5 * material.initial_modulus)
    assert material.initial_modulus in [approx(material.tangent_at(side), rel=1e-3) for side in (-1e-14, 1e-14)]


@every_material
@settings(max_examples=15)
@given(histories)
def test_tangent_matches_after_any_history(material, shares):
    strains = within_limits(material, shares) + 1e-7  # corners crowd at zero, closer than a difference can resolve

    def last(nudge):
        return material._response(np.append(strains[:-1], strains[-1] + nudge), in_turn=True)[:, -1]

    (stress, tangent), step = last(0.0), 1e-10
    slopes = [(last(side)[0] - stress) / side for side in (-step, step)]
    within = 1e-3 * material.initial_modulus
    assert min(slopes) - within <= tangent <= max(slopes) + within


@every_material
@settings(max_examples=10)
@given(histories, st.floats(-0.1, 0.1))
def test_discarded_trial_leaves_no_trace(material, shares, discarded):
    section = fs.Section([fs.Region(fs.rectangle(10, 10), material, critical=False)])
    mesh, _ = discretised(section._tables, 0.0, Grid(1, 20))
    planes = np.outer(within_limits(material, shares), [0.5, 0.7, 0])
    clean, disturbed = (after_a_discarded_trial(mesh, IDENTITY, planes, trial) for trial in (math.nan, discarded))
    assert disturbed == clean


@every_material
@settings(max_examples=15)
@given(histories)
def test_closed_cycle_creates_no_energy(material, shares):
    turns = np.array([0, *within_limits(material, shares), 0])
    # Points crowd towards zero, where a tension branch lies.
    roots = np.interp(np.linspace(0, len(turns) - 1, 4000 * (len(turns) - 1) + 1), range(len(turns)), np.cbrt(turns))
    strains = roots**3
    stresses = material.stress_history(strains)
    assert np.trapezoid(stresses, strains) >= -3e-3 * np.abs(stresses[1:] * np.diff(strains)).sum() - 1e-15


KENT_PARK = {"fc": 30, "eps_c": 0.002, "f_residual": 6, "eps_residual": 0.006}
CYCLIC_POPOVICS = {"E": 27386, "cyclic": True}


@pytest.mark.parametrize(
    ("name", "material", "share"),
    [
        ("Concrete02", materials.KentPark(**KENT_PARK, ft=2.5, softening_modulus=1500, unloading_ratio=0.1), 1e-5),
        ("Steel01", materials.Steel(fy=420, E=200e3, hardening=0.01), 1e-5),
        ("Steel02", materials.MenegottoPinto(fy=450, E=200e3, hardening=0.01, R0=18, cR1=0.925, cR2=0.15), 1e-5),
        ("Concrete01", materials.KentPark(**KENT_PARK, rules="karsan-jirsa"), 0.01),
        ("Concrete04", materials.Popovics(fc=39, eps_c=0.005, eps_cu=0.018, **CYCLIC_POPOVICS), 0.01),
        (
            "Concrete04_tension",
            materials.Popovics(
                fc=30, eps_c=0.002, eps_cu=0.006, ft=2.5, tension="exponential", eps_tu=1e-3, **CYCLIC_POPOVICS
            ),
            0.01,
        ),
    ],
)
def test_histories_match_opensees(name, material, share):
    history = json.loads((REFERENCE / "hysteresis.json").read_text())[name]
    within = share * np.abs(history["stress"]).max()
    assert material.stress_history(history["strain"]) == approx(history["stress"], abs=within)


def test_isotropic_hardening_matches_steel02():
    tips = [0.001, -0.001, 0.01, -0.004, 0.03, 0.02, 0.035, -0.02, 0.01]
    opensees = [200.0, -199.979, 478.419, -465.08, 533.648, -395.663, 562.67, -579.712, 546.034]
    steel = materials.MenegottoPinto(fy=450, E=200e3, hardening=0.01, cR1=0.9, cR2=0.08, a1=0.039, a3=0.029)
    assert steel.stress_history(tips) == approx(opensees, abs=1e-3)


@given(st.lists(st.floats(-0.04, 0.04), min_size=1, max_size=12))
def test_steel_matches_return_mapping(strains):
    plastic_modulus = 200e3 * 0.01 / 0.99
    plastic, expected = 0.0, []
    for strain in strains:
        relative = 200e3 * (strain - plastic) - plastic_modulus * plastic
        plastic += np.sign(relative) * max(0, abs(relative) - 400) / (200e3 + plastic_modulus)
        expected.append(200e3 * (strain - plastic))
    assert materials.Steel(**EXAMPLES["steel"]).stress_history(strains) == approx(expected, abs=1e-8)


def test_round_off_starts_no_menegotto_pinto_branch():
    steel = materials.MenegottoPinto(**EXAMPLES["menegotto-pinto"])
    assert steel.stress_history([0.0018, 0.0018 - 1e-12, 0.0022])[-1] == steel.stress_at(0.0022)


def test_strand_follows_devalapura_and_tadros():
    ksi, strains = 6.894757, np.linspace(0.001, 0.03, 30)
    published = np.minimum(strains * (887 + 27613 / (1 + (112.4 * strains) ** 7.36) ** (1 / 7.36)), 270)
    strand = materials.Strand(fpy=243 * ksi, fpu=270 * ksi, E=28500 * ksi)
    assert strand.stress_at(strains) / ksi == approx(published, rel=3e-3)


def test_concrete_retraces_unless_cyclic_and_failure_lasts():
    assert CONCRETE.stress_history([-0.003, -0.001, -0.004, -0.001]) == approx([-20, -15, 0, 0])
    brittle = dataclasses.replace(CONCRETE, ft=2)
    assert brittle.stress_history([2e-4, 5e-5]) == approx([0, 1])
    assert dataclasses.replace(brittle, cyclic=True).stress_history([2e-4, 5e-5]) == approx([0, 0])


def test_cracked_and_ruptured_fibres_stay_so_in_a_section():
    cracking = dataclasses.replace(CONCRETE, ft=2, cyclic=True)
    bar = fs.Bars([(0, 0)], materials.FRP(E=50e3, ft=500), area=100, critical=False)
    path = fs.axial_strain(
        plain(cracking, bars=[bar], deduct_bars=False), strains=[5e-5, 0.005, 5e-5, 0.02, 0.005]
    ).path
    assert path.axial_force == approx([150e3 + 250, 25e3, 250, 0, 0])


def test_maiorov_tension_gives_his_section_modulus():
    # C3 takes the neutral axis at mid-depth; a compressive modulus of 2 ν ft / limit strain puts it there.
    concrete = materials.Koenen(fc=100, eps_c=100 / (1.2 * 3 / 2e-4), ft=3, tension="maiorov")
    (cracking,) = fs.moment_curvature(plain(concrete), max_curvature=1e-6).events
    assert cracking.moment / 3 / (300 * 500**2) == approx(0.199, rel=5e-3)


def test_table_is_not_resampled():
    strain = -np.geomspace(0.004, 1e-9, 3000)
    stress = -30 * np.tanh(-strain * 1e3) * (1 + 0.1 * np.sin(np.arange(3000)))
    table = materials.Table(strain=[*strain, 0], stress=[*stress, 0])
    between = (strain[1:] + strain[:-1]) / 2
    assert table.stress_at(strain) == approx(stress, rel=1e-10)
    assert table.stress_at(between) == approx((stress[1:] + stress[:-1]) / 2, rel=1e-10)
    assert fs.axial_strain(plain(LAWS["table"](**EXAMPLES["table"]))).peak.axial_force == approx(-30 * 150e3, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("kauton", {"k": 2.27}, "peaks at 132.7 MPa"),
        ("mkrtchyan-aksenov", {"fc": 40, "E": 30e3, "eps_cu": None}, "outside the prism strengths"),
        ("hognestad", {"eps_cu": 0.005}, "beyond the published"),
        ("spalling-cover", {"linear_from": 1.2}, "published range"),
        ("kent-park", {"f_residual": 24}, "unloading_ratio"),
        ("popovics", {"ft": 3, "tension": "maiorov", "elastic_share": 0.5}, "Maiorov's range"),
        ("parabola-rectangle", {"eps_cu": 3.5}, 'eps_cu: a strain of 3.5 is 350%.* "3.5 ‰"'),
        ("popovics", {"ft": 3, "Et": 30}, "Et: 30 MPa is unlike"),
        ("table", {"strain": [-3.5, -2, 0], "stress": [-30, -30, 0]}, "not ‰ or %"),
        ("table", {"strain": [0, 0.002, 0.0035], "stress": [0, 30, 25]}, "compression is negative"),
        ("elastic", {"E": 200}, "E: 200 MPa is unlike"),
    ],
)
def test_use_outside_the_published_range_warns(name, changes, words):
    with pytest.warns(fs.FibersecWarning, match=words):
        LAWS[name](**EXAMPLES[name] | changes)


@pytest.mark.parametrize(
    ("name", "changes", "key", "words"),
    [
        ("parabola-rectangle", {"fc": -20}, "fc", "greater than zero"),
        ("parabola-rectangle", {"fc": "20"}, "fc", "must be a number"),
        ("parabola-rectangle", {"eps_cu": 0.001}, "eps_cu", "lies before the peak"),
        ("parabola-rectangle", {"tension": "linear"}, "ft", "is missing"),
        ("parabola-rectangle", {"tension": "linear", "ft": 3}, "eps_tu", "is missing"),
        ("parabola-rectangle", {"tension": "linear", "ft": 3, "eps_tu": 5e-5}, "eps_tu", "before cracking"),
        ("parabola-rectangle", {"ft": 3, "eps_tu": 1e-3}, "eps_tu", "has no effect"),
        ("parabola-rectangle", {"ft": 3, "ft_residual": 4}, "ft_residual", "between 0 and 3"),
        ("parabola-rectangle", {"ft": 3, "tension": "britle"}, "tension", "did you mean 'brittle'"),
        ("popovics", {"E": 15e3}, "E", "must exceed the secant"),
        ("sargin", {"k": 0.9}, "k", "must exceed 1"),
        ("sargin", {"eps_c": 0.002}, "eps_c", "together with k"),
        ("sargin", {"eps_cu": 0.007}, "eps_cu", "returns to zero"),
        ("hognestad", {"E": 10e3}, "E", "beyond the curve's end"),
        ("spalling-cover", {"eps_cu": 0.003}, "eps_cu", "beyond the line's start"),
        ("mkrtchyan-aksenov", {"E": 60e3}, "E", "single peak"),
        ("kauton", {"eps_cu": 0.02}, "eps_cu", "returns to zero"),
        ("kauton", {"Et": None}, "Et", "is missing"),
        ("frp-confined", {"E": 10e3}, "E", "must exceed the secant"),
        ("kent-park", {"eps_residual": 0.001}, "eps_residual", "beyond the peak"),
        ("kent-park", {"f_residual": 40}, "f_residual", "between 0 and 30"),
        ("steel", {"hardening": 2000}, "hardening", "is a ratio"),
        ("steel", {"eps_u": 0.001}, "eps_u", "lies before yield"),
        ("plateau-steel", {"fu": 300}, "fu", "at least 400"),
        ("plateau-steel", {"eps_sh": 0.2}, "eps_u", "beyond the plateau"),
        ("strand", {"fpy": 2000, "fpu": 2100}, "fpy", "must lie between"),
        ("frp", {"ft": math.nan}, "ft", "finite"),
        ("table", {"strain": [-0.004, -0.0005, -0.002, 0, 0.001]}, "strain[2]", "sorted"),
        ("table", {"stress": [20, 30, 15, 0, 5]}, "stress[0]", "other sign"),
        ("table", {"stress": [-20, -30, -15, 1, 5]}, "stress", "through zero"),
        ("table", {"stress": [-20, 0]}, "stress", "2 values for 5 strains"),
    ],
)
def test_senseless_parameters_are_refused_by_name(name, changes, key, words):
    with pytest.raises(fs.InputError, match=words) as refusal:
        LAWS[name](**EXAMPLES[name] | changes)
    assert refusal.value.key == key


@pytest.mark.parametrize(("reversal", "keeps_its_branch"), [(1e-9, True), (1.9e-5, True), (2.1e-5, False)])
def test_menegotto_pinto_keeps_its_branch_through_a_reversal_of_under_a_hundredth_of_yield(reversal, keeps_its_branch):
    steel = materials.MenegottoPinto(fy=400, E=200e3, R0=3)
    stress = steel.stress_history([0.002, 0.002 - reversal, 0.003])[-1]
    assert (stress == approx(400 * 1.5 / (1 + 1.5**3) ** (1 / 3), rel=1e-9)) == keeps_its_branch
