"""Trace random members and frames, and check how their paths end or how well they keep their tolerance.

uv run tests/campaigns/member_campaign.py endings|tolerance MEMBERS FRAMES
    [--first SEED] [--tolerance T] [--effects] [--processes N]

`random_members.traced(name)` runs a listed case again. The exit status is 1 if any is listed.
"""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from random_members import traced

DEFAULT_TOLERANCE = 0.005
NUDGE = 1 + 1e-9  # of the lengths
PEAK_LIMIT, ULTIMATE_LIMIT = 0.001, 0.02  # of the change that a nudge may make
ERROR_LIMIT = 3  # tolerances
# Errors are distances between curves, with loads over the peak and displacements over the greatest. Up to the peak,
# where curves are steep, a second figure counts displacements this many times over.
STEEP = 10
NEGLIGIBLE = 1e-3  # mm: a column that stays straight moves by rounding errors alone


class PathErrors(NamedTuple):
    """Shares of the peak load, except `ultimate`, which is a share of the displacement."""

    whole: float
    to_peak: float
    peak: float
    ultimate: float


def path_errors(loose, tight):
    """How far a result lies from a more accurate one, over the part of the path that both reach."""
    reach = max(np.abs(tight.whole_path.displacement).max(), NEGLIGIBLE)
    size = abs(tight.peak.load) or 1.0
    whole, to_peak = (
        _gap(*([leg / (reach / steep, size) for leg in legs(result, to_peak)] for result in (loose, tight)))
        for to_peak, steep in ((False, 1), (True, STEEP))
    )
    peak = peak_change(loose, tight)
    return PathErrors(max(whole, peak), max(to_peak, peak), peak, ultimate_change(loose, tight))


def peak_change(result, reference):
    return abs(abs(result.peak.load) - abs(reference.peak.load)) / (abs(reference.peak.load) or 1.0)


def ultimate_change(result, reference):
    """Relative to the ultimate displacement or, as cycles can end near zero, to their greatest."""
    (*_, last), reference_legs = legs(result), legs(reference)
    end = reference_legs[-1][-1, 0]
    size = np.abs(reference.whole_path.displacement).max() if len(reference_legs) > 1 else abs(end)
    return float(abs(last[-1, 0] - end) / max(size, NEGLIGIBLE))


def legs(result, to_peak=False):
    """Rows of displacement and load along `whole_path`, split at the stations."""
    points, stations = (np.column_stack([each.displacement, each.load]) for each in (result.whole_path, result.path))
    cuts = [0]
    for station in stations if len(stations) < len(points) else ():
        cuts.append(cuts[-1] + int(np.abs(points[cuts[-1] :] - station).sum(axis=1).argmin()))
    if result.type == "column":  # a straight one may buckle to either side
        points[:, 0] = np.abs(points[:, 0])
    last = int(np.abs(points[:, 1]).argmax()) if to_peak else len(points) - 1
    cuts = sorted({min(cut, last) for cut in [*cuts, last]})
    return [points[start : end + 1] for start, end in pairwise(cuts)] or [points[[0, 0]]]


def _gap(first, second):
    """The greatest distance from a point of either path to the same leg of the other."""
    *finished, (one, other) = zip(first, second, strict=False)
    pairs = [*finished, *(pair[::-1] for pair in finished), (_shared(one, other), other), (_shared(other, one), one)]
    return max(_nearest(point, line)[0] for points, line in pairs for point in points)


def _shared(leg, other):
    """A leg up to where it comes nearest to the other's end, once it has moved nearly as far as both do.

    Any sooner, the end of a snap-back could be matched with the rising branch that it falls beside.
    """
    travel, other_travel = (np.abs(each[:, 0] - each[0, 0]) for each in (leg, other))
    start = max(int(np.argmax(travel >= 0.9 * min(travel.max(), other_travel.max()))) - 1, 0)
    _, segment, place = _nearest(other[-1], leg[start:])
    return [*leg[: start + segment + 1], place]


def _nearest(point, line):
    """The least |dx| + |dy| from a point to a polyline, with the segment and the place that give it.

    On each segment, that place lies level with the point, straight above or below it, or at an end.
    """
    starts, spans = line[:-1], np.diff(line, axis=0)
    shares = np.divide(point - starts, spans, out=np.zeros_like(spans), where=spans != 0).clip(0, 1)
    places = starts[:, None] + shares[:, :, None] * spans[:, None]
    distances = np.abs(places - point).sum(axis=2)
    best = np.unravel_index(distances.argmin(), distances.shape)
    return float(distances[best]), int(best[0]), places[best]


@dataclass
class Finding:
    name: str
    stop: str = "crashed"
    seconds: float = 0.0  # of CPU time, for the first of a case's two runs
    figures: dict[str, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


def endings(name, result, settings):
    """The figures and the faults of a second run with nudged lengths."""
    nudged = traced(name, NUDGE, **settings)
    if nudged is None:
        return {}, ["refused when nudged"]
    figures = {"peak": peak_change(nudged, result), "ultimate": ultimate_change(nudged, result)}
    limits = {"peak": PEAK_LIMIT, "ultimate": ULTIMATE_LIMIT}
    faults = [f"a nudge moves its {key} by {value:.2%}" for key, value in figures.items() if not value <= limits[key]]
    if not nudged.complete or (faults and nudged.stop != result.stop):
        faults.append(f"{nudged.stop} when nudged")
    return figures, faults


def tolerance(name, result, settings):
    """The figures and the faults against a run that is ten times tighter."""
    asked = settings.get("tolerance", DEFAULT_TOLERANCE)
    tight = traced(name, **settings | {"tolerance": asked / 10})
    if tight is None:
        return {}, ["refused when tighter"]
    errors = path_errors(result, tight)
    figures = {"whole": errors.whole / asked, "to peak": errors.to_peak / asked, "ultimate": errors.ultimate}
    reached, has_stations = min(len(result.path), len(tight.path)), len(result.path) < len(result.whole_path)
    at_stations = np.abs(result.path.load[:reached] - tight.path.load[:reached]).max(initial=0) / abs(tight.peak.load)
    figures["path"] = (at_stations if has_stations else errors.whole) / asked
    text = "{whole:.1f} tolerances off, {to peak:.1f} up to the peak; ultimate by {ultimate:.2%}".format_map(figures)
    faults = [] if figures["whole"] <= ERROR_LIMIT else [text]
    if not tight.complete or (faults and tight.stop != result.stop):
        faults.append(f"{tight.stop} when tighter")
    return figures, faults


def examine(check, settings, name):
    finding, start = Finding(name), time.process_time()
    try:
        result = traced(name, **settings)
        finding.stop, finding.seconds = result.stop if result else "refused", time.process_time() - start
        if result:
            finding.figures, faults = check(name, result, settings)
            finding.faults = faults if result.complete else ["stops short", *faults]
    except Exception as error:
        finding.stop, finding.faults = "crashed", [f"{type(error).__name__}: {error}".splitlines()[0]]
    return finding


# For each figure: its title, its format, and the bounds that "within" and "beyond" count against.
FIGURES = {
    endings: {
        "peak": ("Change of peak load", ".3%", PEAK_LIMIT, PEAK_LIMIT),
        "ultimate": ("Change of ultimate displacement", ".3%", ULTIMATE_LIMIT, ULTIMATE_LIMIT),
    },
    tolerance: {
        "whole": ("Error over tolerance", ".2f", 1, ERROR_LIMIT),
        "path": ("The same, but at the stations if there are any", ".2f", 1, ERROR_LIMIT),
        "to peak": ("Up to the peak", ".2f", 1, ERROR_LIMIT),
        "ultimate": ("Difference of ultimate displacements", ".2%", ULTIMATE_LIMIT, ULTIMATE_LIMIT),
    },
}


def summarise(check, findings):
    print(*(f"{count:5} {stop}" for stop, count in Counter(each.stop for each in findings).most_common()), sep="\n")
    for key, (title, form, within, beyond) in FIGURES[check].items():
        values = np.array([each.figures[key] for each in findings if each.figures])
        if values.size:
            quantiles = ", ".join(f"{value:{form}}" for value in np.quantile(values, [0.5, 0.9, 0.99, 1]))
            counts = f"{np.mean(values <= within):.1%} within {within:g}, {np.sum(values > beyond)} beyond {beyond:g}"
            print(f"{title}: {counts}; median, 90 %, 99 % and worst: {quantiles}")
    slowest = sorted(findings, key=lambda each: -each.seconds)[:5]
    print("Slowest:", ", ".join(f"{each.name} {each.seconds:.2f} s" for each in slowest))
    print(f"One run of each of {len(findings)} cases: {sum(each.seconds for each in findings):.1f} s of CPU time")


def names(members, frames, first=0):
    """Members come from the two families in turn, and each family's seeds count up from `first`."""
    alternating = [f"{('random', 'ordinary')[index % 2]}-{first + index // 2}" for index in range(members)]
    return [*alternating, *(f"frame-{first + index}" for index in range(frames))]


def main():
    checks = {check.__name__: check for check in FIGURES}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("check", choices=checks)
    parser.add_argument("members", type=int)
    parser.add_argument("frames", type=int)
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--tolerance", type=float, metavar="T")
    parser.add_argument("--effects", action="store_true", help="count all of them")
    parser.add_argument("--processes", type=int, default=1, metavar="N")
    options = parser.parse_args()
    check, settings = checks[options.check], {} if options.tolerance is None else {"tolerance": options.tolerance}
    settings |= {"effects": "all"} if options.effects else {}
    run, findings, start = partial(examine, check, settings), [], time.perf_counter()
    # Each process loads its kernels on a case that is not timed.
    with ProcessPoolExecutor(options.processes, initializer=run, initargs=("random-2",)) as pool:
        for finding in pool.map(run, names(options.members, options.frames, options.first)):
            findings.append(finding)
            if finding.faults:
                print(f"{finding.name} ({finding.stop}): {'; '.join(finding.faults)}", flush=True)
    summarise(check, findings)
    print(f"In all: {time.perf_counter() - start:.0f} s")
    return any(each.faults for each in findings)


if __name__ == "__main__":
    sys.exit(main())
