"""Workers on this machine.

They are fresh interpreters that never import the user's script, so it needs no `__main__` guard. Unlike those of the
standard library's pools, one can die without harm to the others, and all end when the parent process does.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

from fibersec._base.worker import WorkerDiedError

_COMMAND = [sys.executable, "-P", "-c", "from fibersec._base.worker import serve; serve()"]
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_POLL_SECONDS = 0.1  # on Windows, a signal does not end a wait


def cores() -> int:
    """Those that this process may use, which in a container can be fewer than it sees."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return min(count, math.ceil(int(quota) / int(period)))
    return count


class Processes:
    """Each answers a request with `work(payload, request)`, and has a thread to look after it."""

    def __init__(self, work: Callable[[Any, Any], Any], payload: object, count: int) -> None:
        self._opening, self._count, self._threads = (work, payload), count, ThreadPoolExecutor(count, "fibersec")
        self._running: dict[int, Any] = {}
        self._starting, self._closed = threading.Lock(), False

    def size(self) -> int:
        return self._count

    def submit(self, request: object) -> Future[Any]:
        return self._threads.submit(self._ask, request)

    def wait(self, future: Future[Any]) -> None:
        while not future.done():
            wait([future], _POLL_SECONDS)

    def result(self, future: Future[Any]) -> Any:
        self.wait(future)
        return future.result()

    def close(self) -> None:
        with self._starting:
            self._closed = True
            for process in list(self._running.values()):
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._running.values():
            _end(process)

    def _ask(self, request: object) -> Any:
        thread = threading.get_ident()
        messages = [request] if thread in self._running else [self._opening, request]
        process = self._running.get(thread) or self._started(thread)
        try:
            for message in messages:
                pickle.dump(message, process.stdin)
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _end(self._running.pop(thread))
            raise WorkerDiedError from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _started(self, thread: int) -> Any:
        environment = _ONE_THREAD | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(each or "." for each in sys.path)}
        with self._starting:
            if self._closed:
                raise WorkerDiedError
            # In a session of its own, so that Ctrl-C reaches the parent alone.
            self._running[thread] = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
            )
            return self._running[thread]


def _end(process: Any) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            pipe.close()
