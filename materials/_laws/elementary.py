"""exp and pow in arithmetic alone. The library's versions are calls, and a call stops a loop from vectorising."""

import math
from typing import Any

import numpy as np
from numba import types

from fibersec._native import intrinsic, vectorisable

_LN2 = math.log(2)
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_LARGEST_EXPONENT = 300.0  # keeps squares finite and products clear of slow subnormals
_ATANH_SERIES = tuple(2 / (2 * term + 1) for term in range(9))
_EXP_SERIES = tuple(1 / math.factorial(term) for term in range(12))


@intrinsic
def _reinterpreted(context: Any, value: Any) -> Any:
    """A float's bits as an integer, or the reverse."""
    result = types.int64 if value == types.float64 else types.float64

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(result))

    return result(value), generate


@vectorisable
def _cubic(a: float, b: float, c: float, d: float, x: float, square: float) -> float:
    """Series are summed four terms at a time (Estrin), since each step of Horner's rule waits for the last."""
    return (a + b * x) + square * (c + d * x)


@vectorisable
def exp(x: float) -> float:
    """Within 1e-13 for |x| up to 300, and constant beyond."""
    x = -_LARGEST_EXPONENT if x < -_LARGEST_EXPONENT else x
    x = _LARGEST_EXPONENT if x > _LARGEST_EXPONENT else x
    twos = np.floor(x / _LN2 + 0.5)
    r = x - twos * _LN2
    c, r2 = _EXP_SERIES, r * r
    r4 = r2 * r2
    series = _cubic(c[0], c[1], c[2], c[3], r, r2) + r4 * (
        _cubic(c[4], c[5], c[6], c[7], r, r2) + r4 * _cubic(c[8], c[9], c[10], c[11], r, r2)
    )
    return float(series * _reinterpreted((np.int64(np.int32(twos)) + 1023) << 52))


@vectorisable
def power(base: float, exponent: float) -> float:
    """For a base that is not negative."""
    bits = _reinterpreted(abs(base))
    twos = (bits - _ROOT_HALF_BITS) >> 52
    mantissa = _reinterpreted(bits - (twos << 52))
    s = (mantissa - 1) / (mantissa + 1)
    z = s * s
    c, z2 = _ATANH_SERIES, z * z
    z4 = z2 * z2
    series = _cubic(c[0], c[1], c[2], c[3], z, z2) + z4 * (_cubic(c[4], c[5], c[6], c[7], z, z2) + z4 * c[8])
    return exp(exponent * (s * series + np.int32(twos) * _LN2))
