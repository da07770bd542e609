"""The closed curve of axial force against moment, and its named points.

Its parameter is 0 in tension, 1 at the top, and 2 in tension again. Half of a symmetric curve is mirrored.
"""

import math

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._analyses.results import Path, Point
from fibersec._analyses.ultimate.axial_range import AxialRange
from fibersec._analyses.ultimate.curves import FIRST_SHARE, Curve, Samples, balanced_points, evenly_spread
from fibersec._analyses.ultimate.folding import half_turn
from fibersec._analyses.ultimate.limit_states import Capacities, States
from fibersec._base.quantities import Floats
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE

Named = dict[str, float]  # parameters


def about_an_axis(capacities: Capacities, angle: float, count: int) -> tuple[Path, dict[str, Point]]:
    signs = half_turn(capacities.section, angle)
    reach = AxialRange(capacities, [angle], is_mirrored=signs is not None)
    levels = reach.tension, reach.top, reach.tension

    def curve(parameters: Floats) -> States:
        angles = angle if signs is not None else np.where(parameters > 1, angle + 180, angle)
        return capacities.at_levels(angles, np.interp(parameters, (0.0, 1.0, 2.0), levels))

    bending, top = reach.tension / (reach.tension - reach.top), "apex" if reach.is_cut else "squash"
    ends = reach.ends.rows[: 1 if reach.is_cut else 2]
    samples, named = _sampled(capacities, curve, ends, bending, count, angle, signs)
    path = samples.states.path(angle)
    points = _points(path, samples, {**named, top: 1.0})
    if reach.is_cut:
        points["squash"] = reach.ends.path(angle)[1]
    return path, points


def in_a_plane(capacities: Capacities, angle: float, count: int) -> tuple[Path, dict[str, Point]]:
    (cos, sin), lever = direction(angle), math.sqrt(capacities.section.area) / 4

    def curve(parameters: Floats) -> States:
        axial, moment = np.transpose([direction(180 * at) for at in parameters.tolist()])
        _, found = capacities.along(np.column_stack([axial, moment * lever * cos, -moment * lever * sin]))
        return found

    ends, signs = curve(np.array([0.0, 1.0])).rows, half_turn(capacities.section, angle)
    samples, named = _sampled(capacities, curve, ends, 0.5, count, angle, signs)
    path = samples.states.path(angle)
    return path, _points(path, samples, {**named, "squash": 1.0})


def _sampled(
    capacities: Capacities, curve: Curve, ends: Floats, bending: float, count: int, angle: float, signs: Floats | None
) -> tuple[Samples, Named]:
    """`ends` are the answers at 0, and at 1 if that is known. `signs` mirror an answer, if the section allows."""
    named, last = {"tension": 0.0}, 2 if signs is None else 1
    if NEGLIGIBLE_FORCE < bending < 1:
        named |= {"bending": bending, "bending_negative": 2 - bending}
    known = Samples(np.arange(len(ends), dtype=float), States(ends))
    if signs is None:
        known = known.joined(np.array([2.0]), States(ends[:1]))
    steps = max(count // (2 * FIRST_SHARE), 2)
    wanted = {1.0, *(step / steps for step in range(last * steps)), *(at for at in named.values() if at < last)}
    first = np.array(sorted(wanted.difference(known.parameters.tolist())))
    samples = known.joined(first, curve(first))
    if balanced := balanced_points(curve, samples, capacities.tolerance):
        named |= {"balanced_negative" if at > 1 else "balanced": at for at in balanced[0].tolist()}
        samples = samples.joined(*balanced)
    cos, sin = direction(angle)
    view = (1.0, 0.0, 0.0), (0.0, cos, -sin)
    if signs is None:
        return evenly_spread(curve, samples, count, view), named
    if balanced:
        named["balanced_negative"] = 2 - named["balanced"]
    return _mirrored(evenly_spread(curve, samples, count // 2 + 1, view), signs, count, named), named


def _mirrored(side: Samples, signs: Floats, count: int, named: Named) -> Samples:
    """An even count leaves one image out: that beside pure tension, where the curve is straightest."""
    parameters, (rows,) = side
    is_spare = 2 * len(parameters) == count + 2 and parameters[1] not in named.values()
    back = np.array([*range(len(parameters) - 2, int(is_spare), -1), 0])
    both = np.concatenate([rows, rows.take(back, axis=0) * signs])
    return Samples(np.concatenate([parameters, 2 - parameters[back]]), States(both))


def _points(path: Path, samples: Samples, named: Named) -> dict[str, Point]:
    names = sorted(named, key=named.__getitem__)
    rows = samples.parameters.searchsorted([named[name] for name in names]).tolist()
    return {name: path[row] for name, row in zip(names, rows, strict=True)}
