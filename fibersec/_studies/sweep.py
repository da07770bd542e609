"""`sweep`: plan a study, run its first samples here, and then share out the rest."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from fibersec._base import checks
from fibersec._base.errors import InputError, warn, within
from fibersec._base.version import VERSION
from fibersec._jit.cache import processor
from fibersec._model.model import Model, load
from fibersec._studies.definition.layout import SOLVER, Layout
from fibersec._studies.definition.settings import settings_of
from fibersec._studies.execution.cluster import connected
from fibersec._studies.execution.fingerprints import Fingerprints
from fibersec._studies.execution.first_samples import FirstSamples, first_samples
from fibersec._studies.execution.planning import Plan, plan_function, plan_model
from fibersec._studies.execution.resuming import rows_to_keep
from fibersec._studies.execution.running import Feed, run
from fibersec._studies.results import store
from fibersec._studies.results.study import Study, study_in

_MOST_WORKERS = 1024


def sweep(
    model: Model | str | os.PathLike[str] | Callable[..., Any],
    *,
    grid: Mapping[str, Iterable[Any]] | None = None,
    table: str | os.PathLike[str] | Mapping[str, Iterable[Any]] | None = None,
    random: Mapping[str, Any] | None = None,
    linked: Mapping[str, str] | None = None,
    samples: int | None = None,
    method: Literal["latin-hypercube", "sobol", "random"] | None = None,
    seed: int | None = None,
    outputs: Sequence[str] | None = None,
    failure: str | None = None,
    out: str | os.PathLike[str] | None = None,
    restart: bool = False,
    workers: int | None = None,
    scheduler: Any = None,
) -> Study:
    """Run a model, or a function, for many values of its numbers.

    Each row of the `table` is run at each point of the `grid`, with `samples` draws of the `random` variables. A
    model's number is named by its key path, such as "materials.concrete.fc". Bare values are in N, mm and MPa. These
    keywords replace those in the model's own `sweep` table.

    Parameters
    ----------
    model : Model, path or function
        A model, its file, or a function of keyword arguments that returns a number, a result, or a mapping of either.
    grid : dict of lists
        Each variable's values, which are run in every combination.
    table : path or dict of lists
        A table's file, or its columns by name, with a row for each case.
    random : dict
        Each variable's distribution, such as `{"distribution": "normal", "mean": 30, "sd": 4}` or a frozen one of
        `scipy.stats`.
    linked : dict of str
        Further variables, as formulas of those before them.
    samples : int
        The number of draws of the random variables. By default 1,024.
    method : {"latin-hypercube", "sobol", "random"}
        How they are drawn. By default a Latin hypercube.
    seed : int
        The seed of the draws. By default 0.
    outputs : list of str
        Paths into the results, such as "bending.ultimate.moment". By default each analysis's main figures.
    failure : str
        A comparison that holds when a sample fails, such as "bending.ultimate.moment < 150 kNm".
    out : str or path
        The folder that the rows go to, where the same study resumes. By default a temporary one.
    restart : bool
        Whether to discard the study that is in `out`.
    workers : int
        The number of processes. By default one for each core.
    scheduler : distributed.Client or str
        A Dask client or a scheduler's address to run under, in place of `workers`.

    Returns
    -------
    Study
        A row for each sample in its `table`, and the statistics in its `groups`.

    Examples
    --------
    >>> import fibersec as fs
    >>> def bending(fy):
    ...     steel = fs.materials.Steel(fy=fy, E=200e3, eps_u=0.05)
    ...     section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    ...     return {"moment": fs.capacity(section).peak.moment}
    >>> study = fs.sweep(bending, grid={"fy": [200, 300]}, workers=1)
    >>> [round(moment / 1e6) for moment in study.table["moment"]]  # fy b h²/4, kNm
    [240, 360]
    """
    passed: dict[str, object] = {"grid": grid, "table": table, "random": random, "linked": linked, "samples": samples}
    passed |= {"method": method, "seed": seed, "outputs": outputs, "failure": failure}
    if workers is not None:
        checks.only_one(workers=checks.whole("workers", workers, 1, _MOST_WORKERS), scheduler=scheduler)
    if not isinstance(out, str | os.PathLike | None):
        raise InputError("out", f"must be the path of a folder, not {out!r:.60}")
    checks.flag("restart", restart)
    subject = load(model) if isinstance(model, str | os.PathLike) else model
    plan, start, layout, fingerprints = _prepared(subject, passed)
    scratch = _Scratch() if out is None else None
    folder = scratch.path if scratch else Path(out or ".")
    with connected(scheduler) as client, store.claimed(folder) as file:
        if not store.has_rows(folder, file) or restart:
            store.begin(folder, file, layout, start.lines, plan.design.labels)
            done = start.lines.count(b"\n")
        else:
            done = rows_to_keep(folder, layout, plan.design, start, fingerprints.holds_a_stage)
            store.drop_cut_line(file)
        with _progress(done, layout.samples) as advance:

            def write(lines: bytes) -> None:
                store.append(folder, file, lines)
                advance(lines.count(b"\n"))

            run(start.job, Feed(plan.design, done, start.sample_seconds), write, fingerprints.modules, workers, client)
        study = replace(study_in(folder, just_run=True), _scratch=scratch)
    if lacking := max(sum(group.outputs[name].missing for group in study.groups) for name in study.groups[0].outputs):
        counts = ", ".join(f"{count:,} {status}" for status, count in study.counts.items() if count and status != "ok")
        cause = f"{lacking:,} of {study.samples:,} samples lack an output ({counts})"
        warn("", f"{cause}, and its statistics leave them out")
    elif layout.failure and study.counts["warned"]:
        cause = f"{study.counts['warned']:,} samples gave a warning, and the failure takes no account of it"
        warn("", f"{cause}; the first is {study.reasons['warned']}")
    return study


def _prepared(model: object, passed: Mapping[str, Any]) -> tuple[Plan, FirstSamples, Layout, Fingerprints]:
    if not isinstance(model, Model) and not callable(model):
        raise InputError("model", f"must be a model, its file's path or a function, not {model!r:.60}")
    digest = Fingerprints()
    with within("", model._file if isinstance(model, Model) else ""):
        if isinstance(model, Model):
            with within("sweep"):
                settings = settings_of(model._table.get("sweep", {}), model._folder, passed)
            plan, title, part = plan_model(model, settings), model.title, "its model, a linked file or a plug-in"
        else:
            settings = settings_of({}, Path(), passed)
            plan, title, part = plan_function(model, settings), getattr(model, "__name__", "study"), "its function"
        parts = {part: plan.job.subject, "its variables": plan.design.identity()}  # digested before any call
        prints = {name: digest(each) for name, each in parts.items()}
        rounded = {name: Fingerprints(rounded=True)(each) for name, each in parts.items()}
        start = first_samples(plan, settings.outputs)
    failure = start.job.failure.text if start.job.failure else None
    prints |= {"its outputs or failure": digest((start.job.outputs, failure)), "fibersec's version": VERSION}
    layout = Layout(
        title=title,
        samples=plan.design.size,
        draws=settings.samples if settings.random else None,
        method=settings.method if settings.random else None,
        seed=settings.seed if settings.random else None,
        failure=failure,
        labelled=bool(plan.design.labels),
        columns=(*plan.variables, *start.outputs),
        fingerprints=prints,
        doubts=start.doubts,
        processor=processor(),
        rounded_fingerprints=rounded,
        solver=SOLVER,
    )
    return plan, start, layout, digest


class _Scratch:
    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="fibersec-study-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


@contextmanager
def _progress(done: int, total: int) -> Iterator[Callable[[int], None]]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_terminal and not console.is_jupyter:
        yield lambda _: None
        return
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), "samples,", progress.TimeRemainingColumn(), "left"
    with progress.Progress(
        *columns, console=console, transient=True, refresh_per_second=4, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=total, completed=done)
        yield lambda count: bar.advance(task, count)
