"""Workers under a Dask scheduler."""

import logging
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fibersec._base.errors import InputError, warn
from fibersec._base.worker import CannotWorkError, WorkerDiedError
from fibersec._studies.definition.design import Batch
from fibersec._studies.execution.worker import run_batch

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A client that is passed in stays open."""
    if scheduler is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("scheduler", 'needs Dask: pip install "fibersec[dask]"') from None
    if isinstance(scheduler, Client) and scheduler.status == "running":
        yield scheduler
        return
    if not isinstance(scheduler, str) or not scheduler:
        raise InputError("scheduler", f"must be an open Dask client or a scheduler's address, not {scheduler!r:.60}")
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError("scheduler", f"cannot be reached at {scheduler!r}: {error}") from None
    # Dask would log a lost scheduler's traceback, and the study says so itself.
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        with client:
            yield client
    finally:
        log.setLevel(level)


class Cluster:
    def __init__(self, payload: tuple[str, bytes], client: Any) -> None:
        # A task and not scattered data, so that the scheduler can make it again when its worker dies.
        self._client, self._payload = client, client.submit(_payload, *payload, key=f"fibersec-job-{uuid.uuid4().hex}")
        self._open: set[Any] = set()
        self._size, self._counted = len(client.nthreads()), time.monotonic()
        if not self._size:
            warn("scheduler", "has no workers yet, so the study waits for some")

    def size(self) -> int:
        """Workers come and go."""
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            with _reporting():
                self._size, self._counted = len(self._client.nthreads()), time.monotonic()
        return max(1, self._size)

    def submit(self, batch: Batch) -> Any:
        with _reporting():
            # In a closure, or Dask would search every label for the keys of its tasks.
            future = self._client.submit(_bound(batch), self._payload, key=f"fibersec-{uuid.uuid4().hex}")
        self._open.add(future)
        return future

    def wait(self, future: Any) -> None:
        with _reporting():
            future.exception()

    def result(self, future: Any) -> Any:
        try:
            with _reporting():
                return future.result()
        finally:
            self._open.discard(future)

    def close(self) -> None:
        for future in (*self._open, self._payload):
            future.release()


def _payload(version: str, pickled: bytes) -> tuple[str, bytes]:
    return version, pickled


def _bound(batch: Batch) -> Any:
    return lambda payload: run_batch(payload, batch)


@contextmanager
def _reporting() -> Iterator[None]:
    from distributed import KilledWorker

    try:
        yield
    except KilledWorker:
        raise WorkerDiedError from None
    except CannotWorkError:
        raise
    except Exception as error:  # a lost scheduler and a worker without fibersec raise many kinds
        said = str(error).partition("\n")[0][:200]
        cause = f"failed ({type(error).__name__}: {said}); run the study again to go on from its folder"
        raise InputError("scheduler", cause) from error
