"""Four floats side by side in one register, for sums that are too short for LLVM to vectorise by itself.

Arithmetic works lane by lane, and takes plain numbers too. Without the compiler, lanes are a numpy array.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import vectorisable
from fibersec._jit.intrinsics import intrinsic

WIDTH = 4
Lanes = Any

_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), WIDTH), ir.IntType(32)
_ARITHMETIC = {operator.add: "fadd", operator.sub: "fsub", operator.mul: "fmul", operator.truediv: "fdiv"}


class _Kind(types.Type):  # type: ignore[misc]
    pass


_LANES = _Kind("Lanes")
register_model(_Kind)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _packed(builder: Any, values: Any) -> Any:
    vector = _VECTOR(ir.Undefined)
    for index, value in enumerate(values):
        vector = builder.insert_element(vector, value, _INDEX(index))
    return vector


def _spread(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments as vectors."""
    return [
        value if kind == _LANES else _packed(builder, [context.cast(builder, value, kind, types.float64)] * WIDTH)
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _define(operation: Any, instruction: str) -> None:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*_spread(context, builder, signature, arguments))

    type_callable(operation)(lambda context: lambda a, b: _LANES if _LANES in (a, b) else None)
    for kinds in (_Kind, _Kind), (_Kind, types.Number), (types.Number, _Kind):
        lower_builtin(operation, *kinds)(generate)


for _each in _ARITHMETIC.items():
    _define(*_each)


def _by_llvm(name: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64"), arguments)

    return _LANES(_LANES), generate


@intrinsic(in_python=np.abs)
def magnitudes(context: Any, values: Any) -> Any:
    return _by_llvm("fabs")


@intrinsic(in_python=np.sqrt)
def roots(context: Any, values: Any) -> Any:
    return _by_llvm("sqrt")


@intrinsic(in_python=lambda *values: np.array(values))
def lanes(context: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    return _LANES(*[types.float64] * WIDTH), lambda context, builder, signature, values: _packed(builder, values)


@vectorisable
def lanes_at(array: Any, offset: int) -> Lanes:
    """From a flat offset in a contiguous array of floats, or from a pointer."""
    first = address_of(array, offset)
    return lanes(first[0], first[1], first[2], first[3])


@intrinsic(in_python=tuple)
def apart(context: Any, values: Any) -> Any:
    """As a tuple."""
    result = types.UniTuple(types.float64, WIDTH)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        each = [builder.extract_element(arguments[0], _INDEX(index)) for index in range(WIDTH)]
        return context.make_tuple(builder, result, each)

    return result(_LANES), generate


@intrinsic(in_python=lambda values, following: np.append(values[1:], following[0]))
def shifted(context: Any, values: Any, following: Any) -> Any:
    """Each lane takes the value of the next, and the last takes the first of those `following`."""
    order = ir.VectorType(_INDEX, WIDTH)(list(range(1, WIDTH + 1)))
    return _LANES(_LANES, _LANES), lambda context, builder, signature, both: builder.shuffle_vector(*both, order)


@intrinsic(in_python=lambda value, bound, then, otherwise: np.where(value > bound, then, otherwise))
def where_above(context: Any, value: Any, bound: Any, then: Any, otherwise: Any) -> Any:
    """Both choices are worked out, so the one that is not taken may be infinite or NaN."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, bound, then, otherwise = _spread(context, builder, signature, arguments)
        return builder.select(builder.fcmp_ordered(">", value, bound), then, otherwise)

    return _LANES(value, bound, then, otherwise), generate
