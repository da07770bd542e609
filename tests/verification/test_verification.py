"""The hand methods, and their cases."""

import dataclasses
import json
import re
import runpy
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from specimens import ROOT
from typer.testing import CliRunner

import fibersec as fs
from fibersec import verification
from fibersec._cli import app
from fibersec.verification._cases.case import shipped_table

IDS = {
    f"{family}{number + 1}" for family, count in zip("KGLBC", (12, 9, 7, 6, 4), strict=True) for number in range(count)
}
METHODS = [
    each for name in verification.__all__ if isinstance(each := getattr(verification, name), verification.Method)
]
all_cases = cache(verification.verify)
MUTATIONS = runpy.run_path(str(ROOT / "benchmarks/mutations.py"))


def test_every_method_has_a_case_that_passes_and_can_fail():
    assert {case.id for case in all_cases()} >= IDS
    assert {case.method for case in all_cases() if case.basis == "worked"} == {each.__name__ for each in METHODS}
    assert [case for case in all_cases() if not case.passed] == []
    assert not any(dataclasses.replace(case, value=1.13 * case.value).passed for case in all_cases())
    assert all(case.tolerance <= 0.005 * abs(case.reference) for case in all_cases() if case.basis != "published")


def test_an_id_lists_the_values_that_the_whole_table_folds():
    passing = CliRunner().invoke(app, ["verify", "c4", "--json"])
    listed = json.loads(passing.stdout)["cases"]
    assert (passing.exit_code, {(case["id"], case["passed"]) for case in listed}) == (0, {("C4", True)})
    (folded,) = (case for case in all_cases() if case.id == "C4")
    assert folded.description.endswith(f"({len(listed) - 1} more pass)")
    assert CliRunner().invoke(app, ["verify", "L8"]).exit_code == 2


def corrupted(file, old, new):
    (module,) = (each for each in MUTATIONS["MODULES"] if each.__name__.endswith(f".{file}"))
    source = Path(module.__file__).read_text("utf-8")
    assert source.count(old) == 1
    return MUTATIONS["replaced"](module, source.replace(old, new), MUTATIONS["importers"](module))


@pytest.mark.parametrize(
    ("id", "file", "old", "new"),
    [
        ("Marí", "shear", "0.88", "8.8"),
        ("Marí", "shear", "167", "1670"),
        ("G7", "code_columns", "kb = 0.15", "kb = 0.3"),
        ("G6", "code_columns", "- 7.5 * e0", "+ 7.5 * e0"),
        ("K5", "kauton_beams", "700", "350"),
        ("K5", "kauton_beams", "0.7 * xi_R * (1 - xi_R / 2) + 0.3", "0.3 * xi_R * (1 - xi_R / 2) + 0.7"),
        ("K3", "kauton_beams", "(1 - xi)", "(1 + xi)"),
        ("K8", "kauton_columns", "(1 - x / h0)", "(1 + x / h0)"),
        ("K7", "kauton_columns", 'checks.between("kd", kd, 0, 1) * Rk', "Rk / kd"),
        ("K11", "kauton_beams", "0.48", "4.8"),
        ("K11", "kauton_beams", "1.67", "16.7"),
        ("B2", "shear", "59.78", "597.8"),
        ("B2", "shear", "-1.8", "-18"),
        ("C3", "cracking", "K * _bars", "1 / K * _bars"),
        ("EN 1992", "formulas", "0.15 * np", "1.5 * np"),
        ("EN 1992", "formulas", "0.035", "0.35"),
    ],
)
def test_a_wrong_formula_fails_the_command(id, file, old, new):
    with corrupted(file, old, new):
        failing = CliRunner().invoke(app, ["verify", id])
    assert (failing.exit_code, f"FAIL: {id}." in failing.stdout) == (1, True)


def test_folding_hides_no_failure():
    with corrupted("cracking", "a / d > 5", "a / d > 6"):
        failed = [(case.id, case.description) for case in verification.verify() if not case.passed]
    assert failed == [("C4", "and beyond: K")]


def test_the_methods_do_not_call_the_engine():
    for path in (ROOT / "verification/_methods").glob("*.py"):
        assert not re.search(
            r"import fibersec\b|fibersec\.(_engine|_analyses|_section|materials|elements)", path.read_text("utf-8")
        )


def test_the_manual_lists_every_method_with_its_standing():
    page = (ROOT / "docs/hand-methods.md").read_text("utf-8")
    for each in METHODS:
        assert f"| {each.id} | `{each.__name__}` | {each.standing} | {each.validity} |" in page


def test_worked_example_by_the_printed_formula():
    assert verification.effective_core(350, 350, [160] * 8, 45).area == approx(77370, abs=1)
    assert verification.effective_core(100, 100, [90] * 4, 300).area == 0


def test_published_properties():
    ends = [verification.kauton_properties(name, upper=end) for name in ("PBN", "SKDN-N") for end in (False, True)]
    assert [each.kd for each in ends] == [0.77, 0.78, 0.72, 0.76]
    assert [each.shrinkage for each in ends] == [0.17e-3, 0.21e-3, None, None]
    assert [(each.Rkt, each.poisson) for each in ends[2:]] == [(13, 0.2), (18, 0.3)]
    assert [verification.lapshinov_bar(name).compressive_strength for name in ("A240-6", "A500-12")] == [240, 678.9]
    cracked = verification.deformation_cracking_moment(200, 400, 400, 40, 6, 2)
    assert (cracked.limit_strain, cracked.axial_limit_strain) == (20e-5, 10e-5)


def test_kauton_mixes_lie_within_table_1_and_have_its_chemical_factors():
    pbn, skdn = (verification.kauton_properties(name) for name in ("PBN", "SKDN-N"))
    assert (pbn.Rk, pbn.Rk_range, pbn.Rkt_range) == (103, (60, 120), (8, 25))
    assert (skdn.Rk, skdn.Rk_range, skdn.Rkt_range) == (93, (76.9, 100.3), (13, 18))
    for place, factor in {"water": 1, "sulphuric-acid": 0.95, "nitric-acid": 0.8, "caustic-soda": 0.95}.items():
        assert verification.kauton_properties("SKDN-N", place).Rk == approx(93 * factor)


def test_the_cracking_moment_grows_with_the_elastic_share():
    low, middle, high = (
        verification.deformation_cracking_moment(200, 400, 400, 40, 6.67, 2, elastic_share=share).moment / 1e6
        for share in (0.75, 0.8, 0.85)
    )
    assert (low, high) == approx((27.4, 30.1), abs=0.05)
    # Equation 19 is equation 18 at 0.8, with its constants rounded.
    assert middle == approx((0.199 + 3.3 * 0.005 * 6.67 * (0.83 - 0.1)) * 32 * 1.6 * 2, rel=0.006)


@pytest.mark.parametrize(("bar", "too_thin", "enough"), [(16, 6, 9.5), (32, 8, 10), (35.8, 12, 12.7), (57.3, 10, 16)])
def test_aci_has_its_own_least_tie(bar, too_thin, enough):
    for tie, met in ((too_thin, False), (enough, True)):
        assert all(rule.met for rule in verification.tie_detailing(bar, tie, 100, 600) if "ACI" in rule.rule) == met


def test_the_second_series_has_two_prism_strengths():
    (control,) = (row for row in shipped_table("lapshinov-columns") if row["specimen"] == "K 0-0-3")
    assert float(control["prism_strength_MPa"]) == approx(0.75 * float(control["cube_strength_MPa"]), abs=0.05)
    assert float(control["test_load_kN"]) * 1e3 / 200**2 == approx(21.2, abs=0.05)


def test_a_prestrained_column_balances_about_its_middle():
    # A block 160 mm deep leaves the neutral axis at 200, so the bars at 260 and 40 stretch by 0.00105 and −0.0028.
    block, far, near = 17 * 300 * 160, 800 * 50e3 * (0.005 + 0.00105), 800 * 50e3 * (0.005 - 0.0028)
    force = block - far - near
    e0 = (block * 70 + (far - near) * 110) / force
    found = verification.slender_column_capacity(
        300, 300, 260, 800, 50e3, 1000, 17, 32.5e3, 1, e0, prestrain=0.005, Af_near=800
    )
    assert (found.force, found.depth) == approx((force, 160))


def test_plain_kauton_beam_peaks_where_the_block_is_best():
    # With yielding bars M = T (h0 − T λ / (b Rk)), where λ = (4 − η) / (4η (3 − η)² / 3) is least at η = 3 − √3.
    eta, pull = 3 - 3**0.5, 300 * 500
    result = verification.kauton_flexural_strength(100, 170, 300, 500, 200e3, Rk=103, Rkt=0, eps_R=0.0086)
    assert result.top_strain == approx(eta * 0.0086, rel=1e-4)
    assert result.moment == approx(pull * (170 - pull / 10300 * 3 * (4 - eta) / (4 * eta * (3 - eta) ** 2)))
    assert 0.99 * result.moment < result.corrected_moment < result.moment


@pytest.mark.parametrize(
    ("bars", "qsw", "expected"),
    [
        ("A-V", 0, (-0.48 + 1.72 - 1.36 + 1.26) * 1.5),
        ("A-V", 1e-9, (-0.72 + 2.52 - 2.78 + 1.95) * 1.25),
        ("A-III", 0, (2.32 - 6.48 + 5.46 - 0.31) * 1.2),
        ("A-III", 1e-9, (-1.2 + 3.72 - 3.56 + 2.02) * 1.2),
    ],
)
def test_kauton_shear_at_two_depths_by_hand(bars, qsw, expected):
    assert verification.kauton_shear(100, 170, 340, 13, bars, qsw).force == approx(expected * 13 * 100 * 170 / 2)


@given(st.floats(10, 150), st.floats(0.2, 3), st.floats(100, 2500))
def test_the_layered_beams_depth_inverts_its_moment(top_layer, n, area):
    found = verification.perederienko_moment(200, 500, top_layer, 60, n, area, 400)
    assert verification.perederienko_depth(200, 500, top_layer, 60, n, found.moment).depth == approx(found.depth)


@given(st.floats(1000, 12000), st.floats(0, 400), st.floats(0, 1))
def test_a_longer_or_more_eccentric_column_is_never_stronger(length, e0, long_term):
    def force(l0, eccentricity):
        return verification.slender_column_capacity(
            300, 300, 260, 800, 50e3, 1000, 17, 32.5e3, l0, eccentricity, long_term
        ).force

    assert 17 * 300**2 > force(length, e0) >= max(force(1.1 * length, e0), force(length, e0 + 10)) > 0


@given(st.floats(1e-3, 1e4))
def test_newmarks_beam_lies_between_loose_and_bonded_layers(k):
    found = verification.newmark_beam(5000, 10, 1e9, 1e12, 2e9, 8e12, 200, k)
    bonded, loose = (5 * 10 * 5000**4 / 384 / each for each in (found.bonded_stiffness, found.loose_stiffness))
    assert bonded < found.deflection < loose


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: verification.confined_strength(14.5, 19.6, 200, 350, 0), "s: must be greater than zero"),
        (lambda: verification.kauton_shear(100, 170, 300, 13, "A500"), "bars: 'A500' is not known"),
        (lambda: verification.two_layer_cracking_moment(100, 200, 160, 170, 0, 2e5, 3e4, 1, 19.5, 22500), "wholly in"),
        (lambda: verification.kauton_eccentric_cracking(100, 200, 170, 400, 2e5, 2e4, 13, 10), "within the kern"),
        (lambda: verification.mkrtchyan_aksenov_stress(0.001, 80, 60e3), "no single peak"),
        (lambda: verification.perederienko_depth(200, 360, 40, 40, 0.5, 1e10), "deeper than the bars"),
        (lambda: verification.residual_stress(72e3, 3e3, 0.6, float("nan"), 0, 1), "alpha_f: must be a finite"),
        (lambda: verification.kauton_properties("SKDN-N", "lactic-acid"), "no factor is published for SKDN-N"),
        (lambda: verification.kauton_properties("ESKDP-N", "water"), "no factor is published for ESKDP-N"),
    ],
)
def test_hand_methods_refuse_nonsense(call, words):
    with pytest.raises(fs.InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: verification.kauton_stress(0.001, 103, 0.0086, 2.27), "peaks at 132.7 MPa"),
        (lambda: verification.kauton_shear(100, 170, 900, 13, "A-V"), r"a/h0: 5.29 is outside .*\(1 to 3\)"),
        (lambda: verification.confined_strength(14.5, 19.6, 200, 350, 50, b1=400), "b1: 400 is outside"),
        (lambda: verification.crescent_anchorage(20, 500, 90), "fc: 90 is outside"),
        (lambda: verification.strain_capacity_factor(80, 20), "a/d: 4 is outside"),
        (lambda: verification.kauton_stress(0.03, 103, 0.0086), "strain/eps_R: 3.49 is outside"),
        (lambda: verification.classical_stress("stolyarov", 0.001, 90), "Rb: 90 is outside"),
        (lambda: verification.sp63_tension_stress(2e-4, 2), "strain: 0.0002 is outside"),
        (lambda: verification.eurocode_shear(300, 450, 0, 30, 500, 24, gamma_c=1.5), "sigma_cp/fcd: 1.2 is outside"),
        (lambda: verification.interlock_stress(6, 30, 16), "w: 6 is outside"),
        (lambda: verification.core_and_cover_stress(0.01, 14.5, 18e3, 19.6, 200, 350, 50, Ef=50e3), "tie stress: 250"),
        (lambda: verification.kauton_eccentric_cracking(100, 200, 170, 600, 2e5, 24000, 19.5, 40), "x/h0: .* outside"),
    ],
)
def test_hand_methods_warn_outside_their_range(call, words):
    with pytest.warns(fs.FibersecWarning, match=words):
        call()
