"""Outlines, as shapely polygons. `centre` is the middle of a shape's bounding box."""

import math
import re
import struct
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeGuard

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import MultiPolygon, Polygon

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Length, Position

Outline = Polygon | MultiPolygon
Box = tuple[float, float, float, float]  # left, bottom, right, top

CIRCLE_SIDES = 1024
_WKB_POLYGON = struct.Struct("<BII")  # byte order, type and number of rings


def rectangle(width: Length, height: Length, centre: Position = (0.0, 0.0)) -> Polygon:
    """A rectangle with its sides along the axes.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    return _polygon(_oblong(width, height, centre))


def circle(diameter: Length, centre: Position = (0.0, 0.0)) -> Polygon:
    """A circle with the exact area and reach, and second moments within 1e-10.

    Parameters
    ----------
    diameter : float, mm
        The circle's diameter.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    return _polygon(_round(diameter, centre))


def ring(diameter: Length, thickness: Length, centre: Position = (0.0, 0.0)) -> Polygon:
    """A circular tube.

    Parameters
    ----------
    diameter : float, mm
        The outer diameter.
    thickness : float, mm
        The wall's thickness.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    outer = _round(diameter, centre)
    _require_thinner("thickness", thickness, diameter / 2, "half the diameter")
    return _polygon(outer, _round(diameter - 2 * thickness, centre))


def box(width: Length, height: Length, thickness: Length, centre: Position = (0.0, 0.0)) -> Polygon:
    """A rectangular tube.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    thickness : float, mm
        The wall's thickness.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    outer = _oblong(width, height, centre)
    _require_thinner("thickness", thickness, min(width, height) / 2, "half the shorter side")
    return _polygon(outer, _oblong(width - 2 * thickness, height - 2 * thickness, centre))


def t_shape(
    width: Length, height: Length, flange_thickness: Length, web_thickness: Length, centre: Position = (0.0, 0.0)
) -> Polygon:
    """A T with its flange on top.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    flange_thickness, web_thickness : float, mm
        The thicknesses of a flange and of the web.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    x, y = _half_sizes(width, height)
    under = y - _require_thinner("flange_thickness", flange_thickness, height, "the height")
    web = _require_thinner("web_thickness", web_thickness, width, "the width") / 2
    return _mirrored([(web, -y), (web, under), (x, under), (x, y)], centre)


def i_shape(
    width: Length, height: Length, flange_thickness: Length, web_thickness: Length, centre: Position = (0.0, 0.0)
) -> Polygon:
    """An I with equal flanges.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    flange_thickness, web_thickness : float, mm
        The thicknesses of a flange and of the web.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    x, y = _half_sizes(width, height)
    under = y - _require_thinner("flange_thickness", flange_thickness, y, "half the height")
    web = _require_thinner("web_thickness", web_thickness, width, "the width") / 2
    return _mirrored([(x, -y), (x, -under), (web, -under), (web, under), (x, under), (x, y)], centre)


def l_shape(width: Length, height: Length, thickness: Length, centre: Position = (0.0, 0.0)) -> Polygon:
    """An L with its heel at the lower left.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    thickness : float, mm
        The thickness of both legs.
    centre : (x, y), mm
        The middle of the shape's bounding box.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    x, y = _half_sizes(width, height)
    leg = _require_thinner("thickness", thickness, min(width, height), "the shorter leg")
    return _polygon(_placed([(-x, -y), (x, -y), (x, leg - y), (leg - x, leg - y), (leg - x, y), (-x, y)], centre))


def polygon(points: Sequence[Position], holes: Sequence[Sequence[Position]] = ()) -> Polygon:
    """Any outline, wound either way, closed or not.

    Parameters
    ----------
    points : list of (x, y), mm
        The corners, in order.
    holes : list of lists of (x, y), mm
        The corners of each hole. Holes lie inside the outline and clear of each other.

    Returns
    -------
    shapely.Polygon
        The outline, for a `Region`.
    """
    return with_holes(simple_polygon("points", points), holes)


def with_holes(outline: Polygon, holes: Sequence[Sequence[Position]]) -> Polygon:
    for index, points in enumerate(holes):
        hole = simple_polygon(f"holes[{index}]", points)
        outline = Polygon(outline.exterior, [*outline.interiors, hole.exterior])
        if not outline.is_valid:
            raise InputError(f"holes[{index}]", "must lie inside the outline and clear of the other holes")
    return outline


def as_outline(key: str, shape: object) -> Outline:
    """A valid outline from a shapely polygon or a list of points."""
    if not isinstance(shape, shapely.Geometry):
        return simple_polygon(key, shape)
    if not isinstance(shape, Outline) or not len(points := shapely.get_coordinates(shape)):
        raise InputError(key, f"must be a polygon with some area, not {str(shape)[:40]}")
    if not checks.all_finite(points):
        checks.positions(key, points)  # which says where
    if len(points) != 5 or not is_oblong(points.tolist()):
        _require_valid(key, shape)
    return shape


def is_oblong(corners: list[list[float]]) -> bool:
    """Whether a closed ring of five points is as `rectangle` makes it."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3), _ = corners
    return x0 == x3 < x1 == x2 and y0 == y1 < y2 == y3


def is_plain(shape: shapely.Geometry) -> TypeGuard[Polygon]:
    """Whether it is in one piece and has no holes."""
    return isinstance(shape, Polygon) and not shapely.get_num_interior_rings(shape)


def regular_polygon(area: float, sides: int, centre: Position) -> Polygon:
    return _polygon(_regular(area, sides, centre))


def _regular(area: float, sides: int, centre: Position) -> bytes:
    ring = math.sqrt(2 * area / (sides * math.sin(2 * math.pi / sides))) * spokes_of(sides)
    ring += complex(*checks.position("centre", centre))
    return struct.pack("<I", len(ring)) + ring.astype("<c16", copy=False).tobytes()


@lru_cache(16)
def spokes_of(sides: int) -> NDArray[np.complex128]:
    """The corners of a regular polygon in the unit circle, as x + iy. It is closed, so that the last is the first."""
    angles = 2 * math.pi / sides * (np.arange(sides + 1) % sides)
    return as_complex(np.column_stack([np.cos(angles), np.sin(angles)]))


def as_complex(points: Floats) -> NDArray[np.complex128]:
    """A view of rows of x and y as x + iy. numpy is several times slower along rows as short as these."""
    return points.view(np.complex128)[:, 0]


def _half_sizes(width: float, height: float) -> tuple[float, float]:
    return checks.positive("width", width) / 2, checks.positive("height", height) / 2


def _require_thinner(key: str, thickness: float, room: float, described: str) -> float:
    if checks.positive(key, thickness) >= room:
        raise InputError(key, f"{thickness:g} mm must be less than {described} ({room:g} mm)")
    return thickness


def _polygon(*rings: bytes) -> Polygon:
    """From rings in well-known binary, which shapely reads in a third of the time that it takes over an array."""
    outline: Polygon = shapely.from_wkb(_WKB_POLYGON.pack(1, 3, len(rings)) + b"".join(rings))  # type: ignore[assignment]
    return outline


def _placed(points: Sequence[Position], centre: Position) -> bytes:
    x0, y0 = checks.position("centre", centre)
    numbers = [number for x, y in points for number in (float(x) + x0, float(y) + y0)]
    return struct.pack(f"<I{len(numbers) + 2}d", len(points) + 1, *numbers, *numbers[:2])


def _oblong(width: float, height: float, centre: Position) -> bytes:
    (x, y), (x0, y0) = _half_sizes(width, height), checks.position("centre", centre)
    left, bottom, right, top = x0 - x, y0 - y, x0 + x, y0 + y
    return struct.pack("<I10d", 5, left, bottom, right, bottom, right, top, left, top, left, bottom)


def _round(diameter: float, centre: Position) -> bytes:
    return _regular(math.pi / 4 * checks.positive("diameter", diameter) ** 2, CIRCLE_SIDES, centre)


def _mirrored(right_half: list[Position], centre: Position) -> Polygon:
    return _polygon(_placed(right_half + [(-x, y) for x, y in reversed(right_half)], centre))


def simple_polygon(key: str, points: object) -> Polygon:
    corners = checks.positions(key, points)
    closed = corners.tolist()
    if len(closed) > 3 and closed[0] == closed[-1]:
        del closed[-1]
    # Adding −0 changes no number, not even a zero's sign.
    outline = _polygon(_placed(closed, (-0.0, -0.0))) if len(closed) > 2 else None
    if outline is None or not (outline.is_valid or shapely.MultiPoint(corners).convex_hull.area):
        raise InputError(key, "encloses no area: it needs three points that are not in one line")
    _require_valid(key, outline)
    return outline


def _require_valid(key: str, outline: Outline) -> None:
    if outline.is_valid:
        return
    reason = str(shapely.is_valid_reason(outline))
    if found := re.fullmatch(r".*[Ss]elf-intersection\[(\S+) (\S+).*\]", reason):
        raise InputError(key, f"the outline crosses itself at ({float(found[1]):g}, {float(found[2]):g})")
    raise InputError(key, f"is not a valid outline: {reason.lower()}")
