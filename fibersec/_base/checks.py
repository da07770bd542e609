"""Checks on arguments. Each returns the value in its plain form or raises an error that names the key."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from fibersec._base.errors import InputError, suggestion
from fibersec._base.quantities import Floats

_LARGEST = 1e30  # leaves room for the fourth powers in a second moment
_LEAST = 1 / _LARGEST
_FEW = 100  # numbers, which Python checks faster than numpy does


def finite(key: str, value: object) -> float:
    # Asking `Real` is slow, so the usual types come first.
    if (type(value) is float or type(value) is int) and -_LARGEST <= value <= _LARGEST:
        return float(value)
    if not isinstance(value, float) and (isinstance(value, bool) or not isinstance(value, Real)):
        raise InputError(key, f"must be a number, not {value!r}")
    if not -_LARGEST <= value <= _LARGEST:  # type: ignore[operator]
        raise InputError(key, f"must be a finite number, not {value}")
    return float(value)


def positive(key: str, value: object) -> float:
    if (type(value) is float or type(value) is int) and _LEAST <= value <= _LARGEST:
        return float(value)
    number = finite(key, value)
    if number < _LEAST:
        raise InputError(key, f"must be greater than zero, not {number:g}")
    return number


def between(key: str, value: object, least: float, most: float = math.inf) -> float:
    number = value if type(value) is float and -_LARGEST <= value <= _LARGEST else finite(key, value)
    if not least <= number <= most:
        bounds = f"at least {least:g}" if most == math.inf else f"between {least:g} and {most:g}"
        raise InputError(key, f"must be {bounds}, not {number:g}")
    return number


def whole(key: str, value: object, least: int, most: int) -> int:
    if type(value) is not int and (isinstance(value, bool) or not isinstance(value, Integral)):
        raise InputError(key, f"must be a whole number, not {value!r}")
    number = int(value)
    if not least <= number <= most:
        raise InputError(key, f"must be between {least} and {most:,}, not {number:,}")
    return number


def flag(key: str, value: object) -> bool:
    if type(value) is not bool and not isinstance(value, np.bool_):
        raise InputError(key, f"must be true or false, not {value!r}")
    return bool(value)


def choice(key: str, value: object, known: Collection[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(key, f"{value!r} is not known; {suggestion(str(value), known)}")
    return value


def only_one(**alternatives: object) -> str:
    """The name of the one alternative that is not None."""
    given = [key for key, value in alternatives.items() if value is not None]
    if len(given) > 1:
        raise InputError(given[1], f"cannot be given together with {given[0]}")
    if not given:
        raise InputError("", f"needs one of: {', '.join(alternatives)}")
    return given[0]


def position(key: str, value: Any) -> tuple[float, float]:
    try:
        x, y = value
    except (TypeError, ValueError):
        raise InputError(key, f"must be a point [x, y], not {value!r}") from None
    return finite(key, x), finite(key, y)


def positions(key: str, value: object) -> Floats:
    return _array(key, value, (2,), "a list of points [x, y]")


def rows(key: str, value: object, width: int, wanted: str) -> Floats:
    return _array(key, value, (width,), wanted)


def series(key: str, value: object) -> Floats:
    return _array(key, value, (), "a list of numbers")


def in_range(*numbers: float) -> bool:
    """True only if `finite` would pass each of them."""
    return math.hypot(*numbers) <= _LARGEST


def all_finite(array: Floats) -> bool:
    if array.size <= _FEW and in_range(*array.ravel().tolist()):
        return True
    return bool(np.abs(array).max() <= _LARGEST)


def _array(key: str, value: object, row: tuple[int, ...], wanted: str) -> Floats:
    try:
        given = np.asarray(value)
    except ValueError:
        raise InputError(key, f"must be {wanted}") from None
    if given.size == 0:
        raise InputError(key, f"is empty; it must be {wanted}")
    if given.dtype.kind not in "iuf" or given.ndim == 0 or given.shape[1:] != row:
        raise InputError(key, f"must be {wanted}")
    array = given.astype(np.float64, order="C")
    if not all_finite(array):
        place = tuple(np.argwhere(~(np.abs(array) <= _LARGEST))[0])
        raise InputError(f"{key}[{place[0]}]", f"must be finite, not {array[place]}")
    array.setflags(write=False)
    return array
