"""What runs in a worker, on this machine or under Dask."""

import pickle
import time
from functools import lru_cache
from typing import TYPE_CHECKING

from fibersec._base.version import VERSION
from fibersec._base.worker import CannotWorkError

if TYPE_CHECKING:
    from fibersec._studies.definition.design import Batch
    from fibersec._studies.execution.job import Job


def run_batch(payload: tuple[str, bytes], batch: "Batch") -> tuple[bytes, float]:
    """The batch's lines, and the seconds that they took. A payload is fibersec's version and a pickled job."""
    job = _unpacked(*payload)
    start = time.perf_counter()
    return job.run(batch) if len(batch.rows) else b"", time.perf_counter() - start


@lru_cache(maxsize=2)  # a user's law is compiled once for each copy of it
def _unpacked(version: str, pickled: bytes) -> "Job":
    if version != VERSION:
        raise CannotWorkError(f"it has fibersec {VERSION}, not {version}")
    try:
        job: Job = pickle.loads(pickled)
    except Exception as error:
        raise CannotWorkError(f"{type(error).__name__}: {error}") from error
    return job
