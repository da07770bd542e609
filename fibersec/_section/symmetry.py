"""Whether a section is its own image in an axis."""

import math

import numpy as np

from fibersec._section.section import Section

_WEIGHTS = np.sqrt([2.0, 3.0, 5.0, 7.0]).tolist()  # with these, two different rows give one sum only by chance
_SAME = 1e-9


def mirrors(section: Section) -> tuple[bool, bool]:
    """Whether reversing x, and reversing y, about the reference point maps every patch onto itself.

    Each edge and each bar is summed up in one number: its middle, its patch, and what no mirror changes.
    """
    tables, size = section._tables, math.sqrt(section.area)
    if tables.initial_curvatures:
        return False, False
    (x0, y0, x1, y1), (x, y, area, _) = tables.edges.T / size, tables.lumps.T / size
    of_edges = tables.patches["edge_end"].searchsorted(np.arange(len(x0)), "right") + (x1 - x0) ** 2
    of_lumps = tables.patches["lump_end"].searchsorted(np.arange(len(x)), "right")
    kept = np.concatenate([of_edges + (x0 * y1 - x1 * y0) * _WEIGHTS[0], of_lumps + area * (_WEIGHTS[1] / size)])
    x, y = np.concatenate([x0 + x1, x]) * _WEIGHTS[2], np.concatenate([y0 + y1, y]) * _WEIGHTS[3]
    keys = np.sort(np.array([x + y, y - x, x - y]) + kept)
    in_x, in_y = (np.abs(keys[1:] - keys[0]).max(axis=1) <= _SAME).tolist()
    return in_x and not section._offset[0], in_y and not section._offset[1]
