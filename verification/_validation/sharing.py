"""Share a table's rows among the cores."""

import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import TypeVar

from fibersec._base.processes import Processes, cores
from fibersec._base.worker import WorkerDiedError

Common = TypeVar("Common")
Row = TypeVar("Row")
Answer = TypeVar("Answer")

_WORTH_SECONDS = 4.0  # the least work that repays the workers' start


def shared_out(
    work: Callable[[Common, Row], Answer], common: Common, rows: Sequence[Row], workers: int | None
) -> Generator[Answer, None, None]:
    """`work(common, row)` for each row, in order. Closing the generator ends the workers.

    The first two rows run here: one compiles the solver for all, and the next shows whether the rest is worth sharing.
    """
    count, done, seconds = workers or cores(), 0, 0.0
    for row in rows:
        if count > 1 and done > 1 and (workers or seconds / (done - 1) * (len(rows) - done) > _WORTH_SECONDS):
            break
        start = time.perf_counter()
        yield work(common, row)
        seconds += time.perf_counter() - start if done else 0.0
        done += 1
    with closing(Processes(work, common, count)) as pool:
        for row, future in [(row, pool.submit(row)) for row in rows[done:]]:
            try:
                answer = pool.result(future)
            except WorkerDiedError:
                answer = work(common, row)
            yield answer
