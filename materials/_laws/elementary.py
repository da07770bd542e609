"""exp, pow, min and max in arithmetic alone. The library's exp and pow are calls, which stop a loop vectorising."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types

from fibersec._base.quantities import Floats
from fibersec._jit.decorators import vectorisable
from fibersec._jit.intrinsics import intrinsic

_LN2 = math.log(2)
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_LARGEST_EXPONENT = 300 / _LN2  # of two; it keeps squares finite and products clear of slow subnormals
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023  # of an IEEE 754 double
_ROUNDER = 1.5 * 2**_MANTISSA_BITS  # added to a whole number, it leaves that number in the lowest bits


def _polynomial(function: Callable[[Floats], Floats], least: float, most: float, terms: int) -> tuple[float, ...]:
    """Its coefficients, from the constant up. Through Chebyshev's points it needs fewer than Taylor's series does."""
    points = (least + most + (most - least) * np.cos(np.pi * (np.arange(terms) + 0.5) / terms)) / 2
    scaled = np.linalg.solve(np.vander(points / most, increasing=True), function(points))
    return tuple((scaled / most ** np.arange(terms)).tolist())


# 2ʳ = 1 + r·P(r), and log₂ m = s·Q(s²) with s = (m − 1) / (m + 1), for |r| ≤ 0.5 and √0.5 ≤ m < √2.
# P's range is a little lopsided, so that its middle point is not 0 / 0.
_P = _polynomial(lambda r: np.expm1(_LN2 * r) / r, -0.5, 0.5 + 1e-9, 9)
_Q = _polynomial(lambda z: 2 * np.arctanh(np.sqrt(z)) / np.sqrt(z) / _LN2, 0.0, (3 - math.sqrt(8)) ** 2, 7)


@intrinsic(in_python=lambda value: np.array(value).view(np.int64 if isinstance(value, float) else np.float64)[()])
def _reinterpreted(context: Any, value: Any) -> Any:
    """A float's bits as an integer, or the reverse."""
    result = types.int64 if value == types.float64 else types.float64

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(result))

    return result(value), generate


def _chosen_by(comparison: str) -> Callable[..., Any]:
    def definition(context: Any, first: Any, second: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            first, second = arguments
            return builder.select(builder.fcmp_ordered(comparison, second, first), second, first)

        return types.float64(types.float64, types.float64), generate

    return definition


# `min` and `max` of two floats. numba builds a function for each, which adds to each law's time to compile.
lesser = intrinsic(in_python=min)(_chosen_by("<"))
greater = intrinsic(in_python=max)(_chosen_by(">"))


@vectorisable
def _cubic(a: float, b: float, c: float, d: float, x: float, square: float) -> float:
    """Series are summed four terms at a time (Estrin), since each step of Horner's rule waits for the last."""
    return (a + b * x) + square * (c + d * x)


@vectorisable
def _two_to(x: float) -> float:
    x = -_LARGEST_EXPONENT if x < -_LARGEST_EXPONENT else x
    x = _LARGEST_EXPONENT if x > _LARGEST_EXPONENT else x
    twos = np.rint(x)
    r = x - twos
    r2 = r * r
    r4 = r2 * r2
    high = _cubic(_P[3], _P[4], _P[5], _P[6], r, r2) + r4 * (_P[7] + _P[8] * r)
    series = _cubic(1.0, _P[0], _P[1], _P[2], r, r2) + r4 * high
    return float(series * _reinterpreted(_reinterpreted(twos + (_ROUNDER + _EXPONENT_BIAS)) << _MANTISSA_BITS))


@vectorisable
def exp(x: float) -> float:
    """Within 1e-13 for |x| up to 300, and constant beyond."""
    return _two_to(x * (1 / _LN2))


@vectorisable
def power(base: float, exponent: float) -> float:
    """2^(exponent · log₂ base), for a base that is not negative. The base is split as mantissa · 2^twos."""
    bits = _reinterpreted(abs(base))
    twos = (bits - _ROOT_HALF_BITS) >> _MANTISSA_BITS
    mantissa = _reinterpreted(bits - (twos << _MANTISSA_BITS))
    s = (mantissa - 1) / (mantissa + 1)
    z = s * s
    z2 = z * z
    series = _cubic(_Q[0], _Q[1], _Q[2], _Q[3], z, z2) + (z2 * z2) * (_Q[4] + _Q[5] * z + _Q[6] * z2)
    return _two_to((exponent * s) * series + exponent * np.int32(twos))
