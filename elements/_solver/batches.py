"""Lay the elements side by side, for the kernel to work on a batch at a time."""

import math
from typing import Any

import numpy as np

from fibersec._quantities import Floats, Integers
from fibersec.elements._kernel.lanes import WIDTH
from fibersec.elements._kernel.records import TERMS, Batches


def batched(
    elements: Any, points: Any, rule: Floats, ends: Integers, first_free: int, diagonals: Integers, spare: int
) -> Batches:
    count, batches, inner = rule.shape[1], -(-len(elements) // WIDTH), first_free // len(elements)
    places = np.concatenate([elements["first"][:, None] + np.arange(inner), ends], axis=1)
    nodal, free, size = ends - first_free, len(diagonals) - 1, places.shape[1]
    rows, columns = np.minimum(nodal[:, :, None], nodal[:, None]), np.maximum(nodal[:, :, None], nodal[:, None])
    entries = np.where(columns < free, diagonals.take(columns + 1, mode="clip") - columns + rows, diagonals[-1] + 1)
    bows = elements["length"][:, None] ** 2 * (points["camber"].reshape(-1, count) * rule[1]) @ rule[2:]
    return Batches(
        _side_by_side(places, spare),
        _side_by_side(entries, diagonals[-1] + 1),
        _aligned(batches, TERMS),
        _side_by_side(bows, 0.0),
        _aligned(batches, count),
        _aligned(batches, size, size),
        _aligned(batches, size),
        _aligned(3, size),
    )


def _side_by_side(of_elements: Any, idle: float) -> Any:
    shape = of_elements.shape[1:]
    padded = np.full((len(of_elements) + -len(of_elements) % WIDTH, math.prod(shape)), idle, of_elements.dtype)
    padded[: len(of_elements)] = of_elements.reshape(len(of_elements), -1)
    return padded.reshape(-1, WIDTH, padded.shape[1]).transpose(0, 2, 1).copy().reshape(-1, *shape, WIDTH)


def _aligned(*shape: int) -> Floats:
    """Zeros whose lanes do not straddle the processor's cache lines."""
    size = math.prod(shape) * WIDTH
    room = np.zeros(size + WIDTH)
    start = -room.__array_interface__["data"][0] // room.itemsize % WIDTH
    return room[start : start + size].reshape(*shape, WIDTH)
