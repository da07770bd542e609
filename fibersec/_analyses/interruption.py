"""Let Ctrl-C stop compiled code, which cannot look for signals itself."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from fibersec._engine.records import Mesh
from fibersec._jit.interpreted import INTERPRETED
from fibersec._jit.loop_sums import CANCELLED

Answer = TypeVar("Answer")

_BRIEF = 1e7  # fibres times points; less than this is over too soon to be worth a thread
_POINT_OVERHEAD = 100  # in fibres
_POLL_SECONDS = 0.1  # on Windows, a signal does not end a wait


def interruptibly(mesh: Mesh, points: int, kernel: Callable[..., Answer], *arguments: Any) -> Answer:
    """Call a kernel that solves up to about this many points on the mesh. A long call runs on a thread of its own."""
    if INTERPRETED or points * (mesh.fibres.shape[1] + len(mesh.extremes) + _POINT_OVERHEAD) < _BRIEF:
        return kernel(*arguments)
    from concurrent.futures import ThreadPoolExecutor

    _compile(kernel, arguments)
    # A bare lock, since Ctrl-C inside a wait on a Condition can leave that half released.
    running = threading.Lock()
    running.acquire()
    with ThreadPoolExecutor(1, "fibersec") as worker:
        try:
            answer = worker.submit(kernel, *arguments)
            answer.add_done_callback(lambda _: running.release())
            while not running.acquire(timeout=_POLL_SECONDS):
                pass
        except BaseException:
            mesh.sums[CANCELLED] = 1.0
            raise
    return answer.result()


def _compile(kernel: Any, arguments: tuple[Any, ...]) -> None:
    """On this thread, since the compiler could not be cancelled on another."""
    if not kernel.overloads:
        kernel.compile(tuple(map(kernel.typeof_pyval, arguments)))
