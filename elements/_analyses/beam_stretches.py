"""Where a beam is cut, and how far a hinge reaches from each cut."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from itertools import pairwise

from fibersec.elements._analyses.beam_loads import PointLoad, UniformLoad
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import IDLE, SAME_PLACE, Stretch, hinge_length
from fibersec.elements._structure.options import Options

_LEVEL = 0.25  # of a span's greatest moment: a stretch along which it changes less is nearly level


def stretches_of(
    supports: Mapping[float, str],
    segments: Sequence[tuple[float, float, Build]],
    points: Sequence[PointLoad],
    spread: Sequence[UniformLoad],
    options: Options,
) -> list[Stretch]:
    """Cut at supports, loads and changes of section. A later segment replaces an earlier one."""
    ends, cuts = list(supports), list(supports)
    for place in (
        *(each.at for each in points),
        *(at for each in segments for at in each[:2]),
        *(at for each in spread for at in (each.start, each.end)),
    ):
        if min(abs(place - cut) for cut in cuts) > SAME_PLACE * ends[-1]:
            cuts.append(place)
    cuts.sort()
    stretches, slopes = list[Stretch](), list[float]()
    for span in pairwise(ends):
        inside = cuts[bisect(cuts, span[0]) - 1 : bisect(cuts, span[1])]
        greatest = max(abs(_free_moment(span, points, spread, at)) for at in (*inside, sum(span) / 2))
        for start, end in pairwise(inside):
            middle = (start + end) / 2
            build = next(each for first, last, each in reversed(segments) if first <= middle <= last)
            moments = [_free_moment(span, points, spread, at) for at in (start, middle, end)]
            level = start != span[0] and end != span[1] and max(moments) - min(moments) <= _LEVEL * greatest
            loaded = any(each.start < middle < each.end for each in spread)
            joined = bool(stretches) and stretches[-1].build == build and supports.get(start) != "fixed"
            near, far = (
                IDLE if at in (0, ends[-1]) and supports[at] != "fixed" and not loaded else 1.0 for at in (start, end)
            )
            stretches.append(Stretch(start, end, build, span[1] - span[0], (near, far), joined, level, loaded))
            slopes.append((abs(moments[2]) - abs(moments[0])) / (end - start))
    for index in range(1, len(stretches)):
        before, after = stretches[index - 1 : index + 1]
        if after.joined and after.start not in supports:
            falls = slopes[index - 1], -slopes[index]
            stretches[index - 1] = before._replace(hinges=(before.hinges[0], _share(*falls, after, options)))
            stretches[index] = after._replace(hinges=(_share(*falls[::-1], before, options), after.hinges[1]))
    return stretches


def _share(fall: float, other_fall: float, other: Stretch, options: Options) -> float:
    """How much of a hinge under a load lies on one side, by how fast the moment falls away to each side.

    A hinge covers the length over which the moment is greatest. So it does not reach out from a long level stretch,
    such as that between loads at the third points, which is all hinge already.
    """
    if fall <= max(other_fall, 0.0) or not (hinge := hinge_length(other.build, options)):
        return 1.0
    other_fall = max(other_fall, 0.0)
    return max(2 * other_fall / (fall + other_fall), 1 - (other.end - other.start) / (2 * hinge), 0.0)


def _free_moment(
    span: tuple[float, float], points: Sequence[PointLoad], spread: Sequence[UniformLoad], at: float
) -> float:
    """Of the growing loads on a span, if it were simply supported."""
    start, end = span
    forces = [(each.at, each.share) for each in points if start < each.at < end]
    for each in spread:
        for low, high in ((max(each.start, start), min(each.end, at)), (max(each.start, at), min(each.end, end))):
            forces += [((low + high) / 2, each.share * (high - low) / (each.end - each.start))] * (high > low)
    return sum(share * (min(place, at) - start) * (end - max(place, at)) for place, share in forces) / (end - start)
