"""The loops of laws that remember, on groups as small as a member's."""

import ctypes

import numpy as np
import pytest
from numba.core import config
from pytest import approx

from fibersec._jit.loop_sums import FINISHED, FORCE, SUMS_SIZE, K
from fibersec._jit.loops import compile_loop
from fibersec.materials._laws import compression, plasticity, tension
from fibersec.materials._laws.loop import loop_over
from fibersec.materials._laws.unloading import KARSAN_JIRSA, SECANT
from fibersec.materials._laws.yassin import YASSIN
from fibersec.materials._material import Term

pytestmark = pytest.mark.skipif(bool(config.DISABLE_JIT), reason="they test machine code")

LOOP = ctypes.CFUNCTYPE(None, *[ctypes.c_ssize_t] * 2, *[ctypes.c_void_p] * 7, *[ctypes.c_double] * 5)
TERMS = {
    "yassin": Term(YASSIN, (30, 0.002, 6000, 6, 0.0004, 3, 1500)),
    "yassin without tension or residual strength": Term(YASSIN, (30, 0.002, 15000, 0, 0.0004, 0, 0)),
    "menegotto-pinto": Term(plasticity.MENEGOTTO_PINTO, (400, 200e3, 0.01, 20, 0.925, 0.15, 0.039, 0.029)),
    "elastoplastic": Term(plasticity.ELASTOPLASTIC, (400, 400, 200e3, 0.01)),
    "karsan-jirsa": Term(
        compression.PARABOLA_AND_LINE.with_unloading(KARSAN_JIRSA), (0.002, 30e3, 0.006, 30, 0.002, 6000, 6)
    ),
    "secant": Term(tension.LINEAR_SOFTENING.with_unloading(SECANT), (30e3, 3, 0, 1500)),
}


@pytest.mark.parametrize("name", TERMS)
@pytest.mark.parametrize("count", [4, 8, 23])
def test_a_group_answers_as_its_fibres_do_one_by_one(name, count):
    term, stride = TERMS[name], count + 3
    random = np.random.default_rng(count)
    areas, levels = random.uniform(1, 2, count), np.linspace(-1, 1, count)
    planes = random.normal(size=(40, 2)) * np.linspace(0, 0.004, 40)[:, None]
    one_by_one = np.array([term.sampled(planes @ (1, -level), in_turn=True) for level in levels])

    loop, parameters = LOOP(term.law.loop().address), np.array(term.parameters, dtype=float)
    committed, trial = np.zeros((2, term.law.history_size, stride))
    for step, (axial, curvature) in enumerate(planes):
        sums = np.zeros(SUMS_SIZE)
        arrays = areas, levels, levels, parameters, committed, trial, sums
        loop(count, stride, *(each.ctypes.data for each in arrays), axial, curvature, 0.0, -1.0, 1.0)
        committed[:] = trial
        assert sums[FINISHED] == 1
        assert sums[[FORCE, K]] == approx(areas @ one_by_one[:, :, step], rel=1e-9, abs=1e-8)
    assert not trial[:, count:].any()


@pytest.mark.parametrize("name", ["yassin", "menegotto-pinto", "elastoplastic"])
def test_loops_vectorise_without_testing_their_rows_for_overlap(name):
    code = compile_loop(loop_over(TERMS[name].law, biaxial=False), built_in=False).inspect_llvm()
    assert " x double>" in code
    assert "vector.memcheck" not in code
    assert code.count("\ndefine ") == 1  # the loop is inside its C wrapper
