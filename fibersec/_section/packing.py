"""Small arrays from rows of bytes, in a fraction of the time that numpy takes over tuples."""

import struct
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

_FLOAT = np.dtype(np.float64)
_join = bytearray().join  # numba takes an array of `bytes`, being read-only, for another type


def packer(kind: np.dtype[Any]) -> Callable[..., bytes]:
    """Makes one row: a record, or so many floats."""
    codes = ["q" if kind[name].kind == "i" else "d" for name in kind.names] if kind.names else "d" * kind.shape[0]
    return struct.Struct("".join(codes)).pack


def floats(numbers: Sequence[float]) -> Any:
    return records([struct.pack(f"{len(numbers)}d", *numbers)], _FLOAT)


def records(rows: Iterable[Any], kind: np.dtype[Any]) -> Any:
    content = _join(rows)
    return np.ndarray(len(content) // kind.itemsize, kind, content)
