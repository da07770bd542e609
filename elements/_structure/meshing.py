"""Cut a member into elements, and choose their integration points. Nothing here depends on the load's history.

Once a section yields or softens, strain gathers in it, and the result depends on the length that its point stands
for. So a member that can do either has its hinges in its rule: a point at an end, a support or a point load stands for
the hinge length to each side, and so do the points between. Any other member is integrated as the continuum that it is.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.rules import Rule, hinged, lobatto, whole

SAME_PLACE = 1e-4  # of a member. A shorter element would spoil the equations' conditioning.
IDLE = -1.0  # in place of an end's share of a hinge, where no moment acts

_IDLE_LENGTH = 0.04  # of the stretch, at the most
_MOST_POINTS = 64  # in a span, however slender it is
_POINTS_UNDER_LOAD = 24  # which miss the greatest moment of a spread load by 0.2 % at the most
_WEBS_UNDER_LOAD = 6  # elements in a span. Each has one shear strain, so it cracks only under its mean shear.
_SHORTEST_WEB = 4  # hinge lengths, so that such an element still has room for its hinges
_POINTS_IN_AN_ELEMENT = 14  # its work grows with the cube of this
_SHORTEST_ELEMENT = 8  # hinge lengths, below which `elements` cuts no further
_DEPTHS_IN_AN_ELEMENT = 14  # so that it bends little against its chord
_MOST_ELEMENTS = 10  # for that reason
_LOBATTO_POINTS = 5
_GRADED_CUTS = 1 / 2, 1 / 8, 1 / 32  # of the depth, from a place where a continuum's plastic strain gathers steeply


class Stretch(NamedTuple):
    """A part of a member with one section, and no support or point load inside it."""

    start: float
    end: float
    build: Build
    span: float  # that it is part of
    hinges: tuple[float, float] = 1.0, 1.0  # at its ends, as shares of the hinge length
    joined: bool = False  # its first section is the last of the stretch before
    level: bool = False  # the moment varies little along it
    loaded: bool = False  # a spread load grows on it


class Mesh(NamedTuple):
    cuts: list[float]
    builds: list[Build]
    rules: list[Rule]
    joined: list[bool]
    hinged: bool


def has_hinges(builds: Sequence[Build], options: Options) -> bool:
    return options.hinge_length != 0 and not all(build.is_elastic for build in builds)


def meshed(stretches: Sequence[Stretch], options: Options, usual_elements: int) -> Mesh:
    """`usual_elements` serve a span of a continuum at the default tolerance."""
    mesh = Mesh([0.0], [], [], [], has_hinges([each.build for each in stretches], options))
    for stretch in stretches:
        parts = _with_hinges(stretch, options) if mesh.hinged else _continuum(stretch, options, usual_elements)
        for index, (end, rule) in enumerate(parts):
            mesh.cuts.append(end)
            mesh.builds.append(stretch.build)
            mesh.rules.append(rule)
            mesh.joined.append(stretch.joined or index > 0)
        mesh.cuts[-1] = stretch.end
    return mesh


def hinge_length(build: Build, options: Options) -> float:
    return build.depth / 2 if options.hinge_length is None else options.hinge_length


def _with_hinges(stretch: Stretch, options: Options) -> Iterator[tuple[float, Rule]]:
    length, hinge = stretch.end - stretch.start, hinge_length(stretch.build, options)
    asked = (options.elements or 1) * ((options.integration_points or _LOBATTO_POINTS) - 1)
    spacing = max(2 * hinge, stretch.span / max(_MOST_POINTS, asked))
    inner = 2 * hinge
    if stretch.loaded:  # the greatest moment moves along it, and must not slip between two points
        spacing = min(spacing, max(hinge, stretch.span / _POINTS_UNDER_LOAD))
        inner = min(inner, spacing)
    counts = [length / spacing / _POINTS_IN_AN_ELEMENT + 0.5]
    if options.second_order:
        counts += [min(length / stretch.build.depth / _DEPTHS_IN_AN_ELEMENT, _MOST_ELEMENTS) + 0.5]
    counts += [min((options.elements or 1) * length / stretch.span, length / hinge / _SHORTEST_ELEMENT - 0.5)]
    count = max(1, *map(whole, counts))
    if stretch.loaded and "shear" in options.effects.names:
        pairs = min(_WEBS_UNDER_LOAD * length / stretch.span, length / hinge / _SHORTEST_WEB) / 2
        count = max(count, 2 * whole(pairs + 0.5) if stretch.build.stirrups or stretch.build.whole.ties else 0, 2)
        count += count % 2  # midspan needs a node
    each = length / count
    near, far = (min(hinge, _IDLE_LENGTH * length) if share == IDLE else share * hinge for share in stretch.hinges)
    for index in range(count):
        ends = (inner / 2 if index else near) / each, (far if index == count - 1 else inner / 2) / each
        yield stretch.start + (index + 1) * each, hinged(*ends, inner / each, spacing / each, stretch.level)


def _continuum(stretch: Stretch, options: Options, usual_elements: int) -> Iterator[tuple[float, Rule]]:
    start, end, build = stretch[:3]
    in_span = options.elements or options.refined(usual_elements, 4 if build.is_elastic else 2)
    count = max(1, whole(in_span * (end - start) / stretch.span + 0.5))
    cuts = [start + (end - start) * index / count for index in range(count + 1)]
    if options.elements is None and not build.is_elastic:
        reaches = [share * build.depth for share in _GRADED_CUTS if share * build.depth < 0.41 * (cuts[1] - start)]
        cuts += [start + reach for reach in reaches if stretch.hinges[0] != IDLE]
        cuts += [end - reach for reach in reaches if stretch.hinges[1] != IDLE]
    for _, cut in pairwise(sorted(cuts)):
        yield cut, lobatto(options.integration_points or _LOBATTO_POINTS)


def split(stretches: Sequence[Stretch], place: float) -> list[Stretch]:
    """With a cut at this place too, unless there is one."""
    parts = []
    for each in stretches:
        if min(place - each.start, each.end - place) > SAME_PLACE * each.span:
            parts.append(each._replace(end=place, hinges=(each.hinges[0], IDLE)))
            parts.append(each._replace(start=place, hinges=(IDLE, each.hinges[1]), joined=True))
        else:
            parts.append(each)
    return parts
