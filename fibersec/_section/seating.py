"""Seat the bars in the regions."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import NoReturn

import numpy as np
import shapely

from fibersec._base.errors import InputError, warn
from fibersec._section.loops import covers
from fibersec._section.overlay import Piece
from fibersec._section.parts import Bars, Lump

_FEW_BARS = 64  # beyond which shapely seats them faster


def seated_bars(pieces: Sequence[Piece], bars: Sequence[Bars], lumps: list[Lump]) -> list[list[Lump]]:
    """For each piece, the bars whose centres lie in it. `lumps` are those of all the groups, in order."""
    seated: list[list[Lump]] = [[] for _ in pieces]
    if not lumps:
        return seated
    xs, ys, areas = zip(*lumps)  # noqa: B905, as a keyword makes it twice as slow
    centres, last = [(x, y, 0.0) for x, y, _ in lumps], pieces[-1]
    # Most sections have all their bars in the last region.
    if covers(last.figure.loops, centres, (min(xs), min(ys), max(xs), max(ys)), 2 * last.tolerance):
        seated[-1] = lumps
    else:
        hosts = zip(lumps, _hosts(pieces, lumps), strict=True)
        for index, group in enumerate(bars):
            for lump, host in islice(hosts, len(group.points)):
                if host >= 0:
                    seated[host].append(lump)
                elif not group.external:
                    _refuse_stray(f"bars[{index}]", lump, pieces)
    _warn_of_overlap(lumps, math.sqrt(max(areas) / math.pi))
    return seated


def _hosts(pieces: Sequence[Piece], lumps: Sequence[Lump]) -> list[int]:
    """The last piece that each centre lies in, or -1."""
    tolerance = pieces[-1].tolerance
    if len(lumps) <= _FEW_BARS:
        plain = [host for x, y, _ in lumps if (host := _plain_host(pieces, x, y, 2 * tolerance)) is not None]
        if len(plain) == len(lumps):
            return plain
    hosts, tree = np.full(len(lumps), -1), shapely.STRtree(np.asarray(shapely.points(np.array(lumps)[:, :2])))
    outline, point = tree.query([piece.outline for piece in pieces], "dwithin", tolerance)
    np.maximum.at(hosts, point, outline)
    return list(hosts.tolist())


def _plain_host(pieces: Sequence[Piece], x: float, y: float, margin: float) -> int | None:
    """None if the centre may lie on a border."""
    for index in reversed(range(len(pieces))):
        if (inside := covers(pieces[index].figure.loops, ((x, y, 0.0),), (x, y, x, y), margin)) is not False:
            return index if inside else None
    return -1


def _refuse_stray(key: str, lump: Lump, pieces: Sequence[Piece]) -> NoReturn:
    (x, y, _), outlines = lump, [piece.outline for piece in pieces]
    gap = shapely.distance(outlines, shapely.Point(x, y)).min()
    spans = "x {0:g} to {2:g}, y {1:g} to {3:g}".format(*shapely.total_bounds(outlines))
    cause = f"the bar at ({x:g}, {y:g}) lies {gap:.3g} mm outside the section ({spans})"
    raise InputError(key, f"{cause}; mark it external if that is meant")


def _warn_of_overlap(lumps: Sequence[Lump], largest_radius: float) -> None:
    """Bars may touch, and lumped ones may overlap a little, but a centre inside another bar is likely a slip."""
    # In order along a slope that no row of bars has, so that few need comparing.
    discs = sorted([(0.83 * x + 0.55 * y, x, y, area) for x, y, area in lumps])
    for index in range(1, len(discs)):
        if discs[index][0] - discs[index - 1][0] >= largest_radius:
            continue
        along, x, y, area = discs[index - 1]
        radius = math.sqrt(area / math.pi)
        for other in range(index, len(discs)):
            along2, x2, y2, area2 = discs[other]
            if along2 - along >= radius:
                break
            if math.hypot(x2 - x, y2 - y) < min(radius, math.sqrt(area2 / math.pi)):
                warn("bars", f"the bars at ({x:g}, {y:g}) and ({x2:g}, {y2:g}) overlap, and both are counted")
                return
