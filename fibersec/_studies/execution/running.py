"""Share the samples out in batches, and hand back their lines in order."""

import time
from collections import deque
from collections.abc import Callable, Collection, Iterator
from contextlib import closing, suppress
from types import ModuleType
from typing import Any

import numpy as np

from fibersec._base.errors import InputError
from fibersec._base.processes import Processes, cores
from fibersec._base.quantities import Floats
from fibersec._base.version import VERSION
from fibersec._base.worker import CannotWorkError, WorkerDiedError
from fibersec._studies.definition.design import Batch, Design
from fibersec._studies.execution.cluster import Cluster
from fibersec._studies.execution.job import Job
from fibersec._studies.execution.outputs import Trouble
from fibersec._studies.execution.worker import run_batch

_BATCH_SECONDS = 0.25  # long beside the cost of sending a batch, and short enough to lose
_GROWTH = 4  # from one batch to the next at most, since a few quick samples say little of the rest
_CLOCK_TICK = 1e-9  # a coarse clock may time a batch at zero
_PIECES = 32  # that a batch is cut into when it has killed its worker twice
_AHEAD = 6  # batches for each worker, so that a slow one at the head of the line leaves none idle
_STARTING_SECONDS = 1.5  # what workers take to start, and so the least work that is worth them


class Feed:
    """The samples from `start` on, in batches that take about the same time."""

    def __init__(self, design: Design, start: int, sample_seconds: float = 0.0) -> None:
        self._blocks = (each for each in design.blocks() if each.first + len(each.rows) > start)
        self._block: Batch | None = None
        self._next, self._end, self._size = start, design.size, 1
        self.sample_seconds = sample_seconds

    @property
    def left(self) -> int:
        return self._end - self._next

    def take(self, workers: int = 1) -> Batch:
        return self.at_most(max(1, min(self._size, self.left // (2 * workers))))

    def at_most(self, count: int) -> Batch:
        if self._block is None or self._next == self._block.first + len(self._block.rows):
            self._block = next(self._blocks)
        at = self._next - self._block.first
        batch = self._block.part(at, at + count)
        self._next += len(batch.rows)
        return batch

    def rows(self, count: int) -> Floats:
        end, parts = self._next + count, []
        while self._next < end:
            parts.append(self.at_most(end - self._next).rows)
        return np.concatenate(parts)

    def timed(self, batch: Batch, seconds: float) -> None:
        self.sample_seconds = seconds / len(batch.rows)
        self._size = max(1, min(_GROWTH * self._size, int(_BATCH_SECONDS / (self.sample_seconds + _CLOCK_TICK))))


def run(
    job: Job,
    feed: Feed,
    write: Callable[[bytes], None],
    modules: Collection[ModuleType],
    workers: int | None,
    client: Any,
) -> None:
    """Without `workers` or a `client`, it stays in this process for as long as the rest seems not worth sharing."""
    count, began = workers or cores(), time.perf_counter()
    while feed.left and client is None:
        brief = max(feed.left * feed.sample_seconds, time.perf_counter() - began) < _STARTING_SECONDS
        if count > 1 and (workers or not brief):
            break
        batch, start = feed.take(), time.perf_counter()
        lines = job.run(batch)
        feed.timed(batch, time.perf_counter() - start)
        write(lines)
    if feed.left:
        payload = VERSION, _pickled(job, modules)
        with closing(Processes(run_batch, payload, count) if client is None else Cluster(payload, client)) as pool:
            try:
                _distribute(job, feed, write, pool)
            except CannotWorkError as error:
                raise InputError("workers", f"a worker cannot run this study: {error}") from None


def _distribute(job: Job, feed: Feed, write: Callable[[bytes], None], pool: Any) -> None:
    waiting: deque[tuple[Batch, Any]] = deque()
    while feed.left or waiting:
        while feed.left and len(waiting) < _AHEAD * pool.size():
            batch = feed.take(pool.size())
            waiting.append((batch, pool.submit(batch)))
        batch, future = waiting.popleft()
        try:
            lines, seconds = pool.result(future)
            feed.timed(batch, seconds)
        except WorkerDiedError:
            # Once the others are done, a second death can only be this batch's own doing.
            for _, other in waiting:
                pool.wait(other)
            lines = b"".join(_retried(job, batch, pool))
        write(lines)


def _retried(job: Job, batch: Batch, pool: Any, pieces: int = 1) -> Iterator[bytes]:
    """In ever smaller pieces, until a sample that kills its worker stands alone."""
    step = -(-len(batch.rows) // pieces)
    for piece in (batch.part(at, at + step) for at in range(0, len(batch.rows), step)):
        if (lines := _attempt(piece, pool)) is not None:
            yield lines
        elif len(piece.rows) > 1:
            yield from _retried(job, piece, pool, _PIECES)
        elif _attempt(piece.part(0, 0), pool) is None:
            raise CannotWorkError("its process dies before it has run any sample")
        else:
            yield job.lines(piece, [(Trouble("error", "the process that ran this sample died"), [])])


def _attempt(batch: Batch, pool: Any) -> bytes | None:
    with suppress(WorkerDiedError):
        lines: bytes = pool.result(pool.submit(batch))[0]
        return lines
    return None


def _pickled(job: Job, modules: Collection[ModuleType]) -> bytes:
    """With the code of the user's own modules, which a worker may be unable to import."""
    import cloudpickle

    added = [each for each in modules if each.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    try:
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        with suppress(Exception):  # a module that holds a lock or an open file has to be imported there
            return bytes(cloudpickle.dumps(job))
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(job))
    except Exception as error:
        raise InputError("workers", f"the study cannot be sent to them ({error}); run it with one worker") from error
