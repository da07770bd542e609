"""Time against error, for fibersec and OpenSeesPy on ordinary sections and members, with building the model counted.

uv run --python 3.12 --group bench benchmarks/work_precision.py [--settings] [CASE ...]

It prints a table of speed at equal accuracy. With no case named, it also draws docs/images/work-precision.png.
"""

import os

os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))

import argparse
import math
import time
import warnings
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import openseespy.opensees as ops
import ordinary_capacities
import ordinary_members
import ordinary_paths
from matplotlib import pyplot, ticker

import fibersec as fs

GROUPS = {
    "sections": ordinary_paths.COMPARISONS | ordinary_capacities.COMPARISONS,
    "members": ordinary_members.COMPARISONS,
}
TARGETS = 0.01, 0.001
SEARCH_SECONDS = 0.8  # for each of a search's stages, and for its longest run
TIMING_SECONDS, LEAST_TURNS, MOST_TURNS = 0.7, 3, 25
PICTURE = Path(__file__).parent.parent / "docs/images/work-precision.png"


@dataclass
class Trial:
    setting: dict
    error: float
    seconds: float


def timed(job, setting):
    start = time.process_time()
    return job.run(**setting), time.process_time() - start


class Search:
    """One program's trials on one case. A place is a tuple of indices, one into each of the job's ladders."""

    def __init__(self, job, error):
        self.job, self.error, self.trials = job, error, {}
        self.exact = job.run(**job.refined)
        self.places = set(product(*(range(len(ladder)) for ladder in job.ladders.values())))
        if len(job.ladders) == 1:
            for place in sorted(self.places):
                self.trial(place)
        self.refine()
        for target in TARGETS:
            self.economise(target)

    def trial(self, place):
        if place not in self.trials:
            setting = {name: ladder[i] for (name, ladder), i in zip(self.job.ladders.items(), place, strict=True)}
            try:
                answer, seconds = timed(self.job, setting)
                self.trials[place] = Trial(setting, self.error(answer, self.exact), seconds)
            except (RuntimeError, ValueError):  # too coarse to converge
                self.trials[place] = Trial(setting, math.inf, math.inf)
        return self.trials[place]

    def refine(self):
        """From the coarsest setting, go on up the ladder that helps most, or up them all if none helps much."""
        place, deadline = min(self.places), time.process_time() + SEARCH_SECONDS
        tops = max(self.places)
        while (error := self.trial(place).error) > min(TARGETS) / 3 and place != tops:
            if time.process_time() > deadline and (
                error <= min(TARGETS) or self.trials[place].seconds > SEARCH_SECONDS
            ):
                break
            finer = [(*place[:k], i + 1, *place[k + 1 :]) for k, i in enumerate(place) if i < tops[k]]
            best = min(finer, key=lambda each: self.trial(each).error)
            all_finer = tuple(min(i + 1, top) for i, top in zip(place, tops, strict=True))
            place = best if self.trial(best).error < 0.8 * error else all_finer

    def economise(self, target):
        """Try the settings around the quickest within the target, until none is quicker or the time is up."""
        deadline = time.process_time() + SEARCH_SECONDS
        while (best := self.quickest(target)) and time.process_time() < deadline:
            centre = next(place for place, trial in self.trials.items() if trial is best)
            shifts = {
                place: [i - j for i, j in zip(place, centre, strict=True)] for place in self.places - set(self.trials)
            }
            near = [
                (sum(map(abs, shift)), sum(shift), place)
                for place, shift in shifts.items()
                if min(shift) < 0 and sum(shift) <= 1 and max(map(abs, shift)) <= 3
            ]
            if not near:
                break
            self.trial(min(near)[-1])

    def quickest(self, target):
        within = [trial for trial in self.trials.values() if trial.error <= target]
        return min(within, key=lambda trial: trial.seconds, default=None)

    def frontier(self, slack=1.0):
        """The trials than which none is both more accurate and `slack` times quicker, the most accurate first."""
        found, least = [], math.inf
        for trial in sorted(self.trials.values(), key=lambda trial: (trial.error, trial.seconds)):
            if trial.seconds < slack * least:
                found.append(trial)
                least = min(least, trial.seconds)
        return found


def race(comparison):
    """Both searches, with the trials that matter timed again in turns, so that a busy machine slows them alike."""
    searches = [Search(job, comparison.error) for job in (comparison.ours, comparison.theirs)]
    deadline = time.process_time() + TIMING_SECONDS
    for turn in range(MOST_TURNS):
        if turn >= LEAST_TURNS and time.process_time() > deadline:
            break
        for search in searches:
            deciding = [trial for target in TARGETS if (trial := search.quickest(target))]
            for trial in search.frontier(slack=1.2) if turn == 0 or time.process_time() < deadline else deciding:
                trial.seconds = min(trial.seconds, timed(search.job, trial.setting)[1])
    return searches


def speed_ratio(searches, target):
    ours, theirs = (search.quickest(target) for search in searches)
    return theirs.seconds / ours.seconds if ours and theirs else None


def figure(value):
    return f"{float(f'{value:.2g}'):,g}"


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_case(name, searches, settings):
    cells = []
    for target in TARGETS:
        trials, ratio = [search.quickest(target) for search in searches], speed_ratio(searches, target)
        times = [figure(1e3 * t.seconds) + (f" {t.setting}" if settings else "") if t else "–" for t in trials]
        cells += [" / ".join(times), f"**{figure(ratio)}**" if ratio else ""]
    ours, theirs = searches
    print_row(f"`{name}`", *cells, f"{100 * ours.error(theirs.exact, ours.exact):.2f} %")


def print_summary(results):
    print("\n| our speed over OpenSees's | within | cases | geometric mean | worst case |\n|---|---|---|---|---|")
    for (group, names), target in product((GROUPS | {"all": results}).items(), TARGETS):
        ratios = {name: r for name in names if name in results and (r := speed_ratio(results[name], target))}
        if ratios:
            worst = min(ratios, key=ratios.get)
            mean, least = figure(geometric_mean(ratios.values())), figure(ratios[worst])
            print_row(group, f"{100 * target:g} %", str(len(ratios)), f"**{mean}**", f"{least}, `{worst}`")


def draw(results):
    columns, left, right = 4, 0.02, 5.0  # errors in per cent
    rows = {group: math.ceil(len(names) / columns) for group, names in GROUPS.items()}
    picture = pyplot.figure(figsize=(10, 1.85 * sum(rows.values()) + 0.8), layout="constrained")
    parts = picture.subfigures(len(rows), height_ratios=list(rows.values()))
    plain = ticker.FuncFormatter(lambda value, _: f"{value:g}")
    for part, (group, names) in zip(parts, GROUPS.items(), strict=True):
        part.suptitle(group.capitalize(), x=0.005, ha="left", fontweight="bold")
        part.supxlabel("error, %", fontsize=10)
        part.supylabel("processor time, ms", fontsize=10)
        for index, name in enumerate(names, 1):
            axes, shown = part.add_subplot(rows[group], columns, index), []
            styles = ("fibersec", "#0b62a4", "o"), ("OpenSeesPy", "#d9730d", "s")
            for search, (label, colour, marker) in zip(results[name], styles, strict=True):
                points = [(max(100 * t.error, 1e-9), 1e3 * t.seconds) for t in search.frontier()]
                shown += [milliseconds for error, milliseconds in points if left <= error <= right] or [points[-1][1]]
                errors, times = zip(*points, strict=True)
                axes.loglog(  # a time holds for any looser demand, hence the steps
                    [*errors, 1e3],
                    [*times, times[-1]],
                    drawstyle="steps-post",
                    color=colour,
                    marker=marker,
                    ms=3.5,
                    label=label,
                )
            for target in TARGETS:
                axes.axvline(100 * target, color="#cccccc", lw=0.8, zorder=0)
            middle, reach = math.sqrt(min(shown) * max(shown)), max(12, 1.4 * math.sqrt(max(shown) / min(shown)))
            axes.set(xlim=(left, right), ylim=(middle / reach, middle * reach))
            axes.set_title(name, fontsize=10)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(plain)
                axis.set_minor_formatter(ticker.NullFormatter())
            axes.tick_params(labelsize=9)
            axes.spines[["top", "right"]].set_visible(False)
    legend = {
        "title": "The quickest run within each error: lower is faster.\nGrey lines mark the errors of the table.",
        "ncols": 2,
        "frameon": False,
    }
    parts[0].legend(*axes.get_legend_handles_labels(), loc="center", bbox_to_anchor=(0.63, 0.15), **legend)
    picture.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    comparisons = {name: make for group in GROUPS.values() for name, make in group.items()}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(comparisons))
    parser.add_argument("--settings", action="store_true", help="show the setting behind each time")
    options = parser.parse_args()
    if unknown := set(options.names) - set(comparisons):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    warnings.filterwarnings("ignore", ".*shear", fs.FibersecWarning)
    ops.logFile(os.devnull, "-noEcho")
    headings = [(f"within {100 * target:g} %: our ms / OpenSees's", "our speed") for target in TARGETS]
    print_row("case", *(cell for pair in headings for cell in pair), "refined answers differ by")
    print("|---" * (2 * len(TARGETS) + 2) + "|")
    results = {}
    for name in options.names or comparisons:
        results[name] = race(comparisons[name]())
        print_case(name, results[name], options.settings)
    print_summary(results)
    if not options.names:
        draw(results)
