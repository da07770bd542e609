"""A study's samples and statistics, against closed forms."""

import math
import tracemalloc
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import fibersec as fs
from fibersec._studies.definition.distributions import inverse_cdf_of
from fibersec._studies.definition.formulas import Formula
from fibersec._studies.definition.sampling import unit_samples
from fibersec._studies.results.quantiles import OrderStatistics
from fibersec._studies.results.statistics import failure_of

METHODS = "latin-hypercube", "sobol", "random"
MIDDLES = (np.arange(200_000) + 0.5) / 200_000


def drawn(*arguments):
    return np.concatenate(list(unit_samples(*arguments)))


@pytest.mark.parametrize("method", METHODS)
def test_normal_resistance_less_load(method):
    random = {"R": stats.norm(200, 20), "S": {"distribution": "normal", "mean": 150, "sd": 15}}
    study = fs.sweep(lambda R, S: {"g": R - S}, random=random, samples=8192, method=method, failure="g < 0", workers=1)
    margin, failure = study.groups[0].outputs["g"], study.groups[0].failure
    # The margin is normal with a mean of 50 and a deviation of 25, so β = 2.
    assert failure.interval[0] < stats.norm.cdf(-2) < failure.interval[1]
    assert failure.reliability_index == approx(2, abs=0.07)
    assert (margin.mean, margin.sd, margin.quantiles[0.05]) == approx((50, 25, 50 - 1.6449 * 25), abs=1.2)
    assert margin.sensitivities == approx({"R": 0.8, "S": -0.6}, abs=0.015)
    assert margin.r_squared == approx(1)
    values = study.table["g"]
    assert list(margin.quantiles.values()) == approx(np.quantile(values, list(margin.quantiles)), rel=1e-12)
    assert (margin.mean, margin.sd) == approx((values.mean(), values.std(ddof=1)), rel=1e-12)


def test_fit_says_how_much_of_a_curved_output_it_explains():
    # x + x² for a standard normal x has a variance of 3, of which 1 is linear.
    study = fs.sweep(lambda x: x + x**2, random={"x": stats.norm()}, samples=4096, method="sobol", workers=1)
    assert study.groups[0].outputs["value"].r_squared == approx(1 / 3, abs=0.01)


def test_each_grid_point_has_its_own_statistics_from_the_same_draws():
    random = {"x": {"distribution": "uniform", "min": 0, "max": 1}}
    study = fs.sweep(lambda x: x, grid={"a": [0.1, 0.6]}, random=random, samples=3000, failure="value < a", workers=1)
    assert [(each.at, each.failure.failed) for each in study.groups] == [({"a": 0.1}, 300), ({"a": 0.6}, 1800)]
    assert study.table["x"][:3000].tolist() == study.table["x"][3000:].tolist()


@pytest.mark.filterwarnings("ignore:.*lack an output")
def test_samples_without_a_value_widen_the_answer_until_it_holds_the_truth():
    def blind_to_the_tail(x):
        return x if x > 0.04 else math.nan

    random = {"x": stats.uniform()}
    (group,) = fs.sweep(blind_to_the_tail, random=random, samples=2000, failure="value < 0.05", workers=1).groups
    assert (group.failure.failed, group.failure.undecided) == (20, 80)
    assert group.failure.interval[0] < 0.01 < 0.05 < group.failure.interval[1]
    assert group.outputs["value"].quantile_bounds[0.05] == approx((0.05, 0.09), abs=1e-3)
    assert group.outputs["value"].quantile_bounds[0.01][0] == -math.inf


@pytest.mark.parametrize("chance", [0.001, 0.02, 0.3])
def test_interval_covers_at_least_as_it_claims(chance):
    low, high = np.array([failure_of(failed, 0, 200, True).interval for failed in range(201)]).T
    assert stats.binom.pmf(np.arange(201), 200, chance) @ ((low <= chance) & (chance <= high)) >= 0.95
    assert (low[7], high[7]) == approx(tuple(stats.binomtest(7, 200).proportion_ci()))
    assert (low[0], high[0]) == approx((0, 1 - 0.025 ** (1 / 200)))


@given(st.integers(1, 9000), st.integers(0, 2**64 - 1))
def test_latin_hypercube_has_one_sample_in_each_stratum(count, seed):
    assert (np.arange(count) == np.sort((drawn("latin-hypercube", count, 2, seed) * count).astype(int), axis=0).T).all()


@pytest.mark.parametrize("count", [10, 300, 5000])
def test_latin_hypercube_pairs_its_strata_at_random(count):
    """The correlation of two random permutations has a variance of 1/(n - 1). Their order is random too."""
    found = [np.corrcoef([*drawn("latin-hypercube", count, 8, seed).T, np.arange(count)]) for seed in range(25)]
    correlations = np.array([each[np.triu_indices(9, 1)] for each in found]) * math.sqrt(count - 1)
    assert (correlations.mean(), correlations.std()) == approx((0, 1), abs=0.1)


def test_sobol_points_fill_every_box_across_blocks():
    boxes = (drawn("sobol", 2**14, 2, 1) * 128).astype(int) @ (128, 1)
    assert len(set(boxes.tolist())) == 2**14


@pytest.mark.parametrize("mean", [40, -40])
@pytest.mark.parametrize("name", ["normal", "lognormal", "gumbel", "weibull", "gamma", "uniform"])
def test_distributions_have_the_moments_asked_for(name, mean):
    values = inverse_cdf_of({"distribution": name, "mean": mean, "cov": "20 %"}, None)(MIDDLES)
    assert (values.mean(), values.std()) == approx((mean, 8), rel=2e-4)
    assert (np.diff(values) > 0).all()
    if name == "gumbel":
        assert stats.skew(values) == approx(math.copysign(1.1395, mean), rel=2e-3)


def test_truncated_and_scipy_distributions():
    half_normal = inverse_cdf_of({"distribution": "normal", "mean": 0, "sd": 1, "min": 0}, None)(MIDDLES)
    assert half_normal.mean() == approx(math.sqrt(2 / math.pi), rel=1e-4)
    triangle = inverse_cdf_of({"distribution": "triang", "c": 0.25, "loc": "1 m", "scale": 400}, None)(MIDDLES)
    assert triangle.mean() == approx((1000 + 1100 + 1400) / 3)
    assert set(inverse_cdf_of({"distribution": "poisson", "mu": 3, "min": 2, "max": 4}, None)(MIDDLES)) == {2, 3, 4}


def test_ranks_are_exact_on_disk_and_memory_does_not_grow():
    def peak(blocks):
        spill, chance = OrderStatistics(), np.random.default_rng(blocks)
        tracemalloc.start()
        for _ in range(blocks):
            spill.add(chance.standard_normal(5000).round(3))
        spill.add(np.array([-math.inf, math.inf, 1e-300]))
        found = spill.ranked(ranks := [0, 1, 77, blocks * 2500, blocks * 5000 + 1, blocks * 5000 + 2])
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        values = [*np.random.default_rng(blocks).standard_normal(5000 * blocks).round(3), -math.inf, math.inf, 1e-300]
        assert list(found.values()) == np.sort(values)[ranks].tolist()
        return most

    assert peak(120) < 1.1 * peak(30)


@given(st.floats(0.1, 100), st.floats(-100, 100))
def test_formulas_are_arithmetic(a, b):
    formula = Formula("", "-a^2 + max(a, my-beam.x[0]) / 2e-1 * sqrt(abs(b)) − 1.5 kN", ["my-beam"])
    assert formula({"a": a, "b": b, "my-beam.x[0]": b}) == approx(-(a**2) + max(a, b) / 0.2 * abs(b) ** 0.5 - 1500)


@pytest.mark.parametrize("lacking", [False, True])
@pytest.mark.filterwarnings("ignore::fibersec.FibersecWarning")
def test_a_study_that_has_just_run_is_the_one_that_is_read_later(lacking, tmp_path):
    def margin(size, count, load):
        if load > 1:
            warnings.warn('a "high" load, # and more', stacklevel=1)
        return {"g": math.nan if lacking and load < -1 else size * count - load}

    table, random = {"name": ['a, "b"', "é #"], "size": [1.0, 2.0], "count": [1, 2]}, {"load": stats.norm()}
    study = fs.sweep(margin, table=table, random=random, samples=64, failure="g < 0", out=tmp_path, workers=1)
    assert [group.name for group in study.groups] == table["name"]
    assert study.to_dict() == fs.load_study(tmp_path).to_dict()
    assert 'a "high" load, # and more' in study.table["reason"]
    assert (tmp_path / "samples.csv").read_text("utf-8").splitlines()[1].startswith('0,"a, ""b""",1.0,1,')
