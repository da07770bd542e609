"""The far end of the pipes that `processes.py` opens."""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress


class WorkerDiedError(Exception):
    """Its process ended before it had answered."""


class CannotWorkError(Exception):
    """No request is to blame."""


def serve() -> None:
    """Answer the requests on stdin until it closes, as it does when the parent process dies."""
    # A user's function may print or read, so the pipes move out of its way.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError, KeyboardInterrupt):
        work, payload = pickle.load(requests)
        while True:
            try:
                answer: object = work(payload, pickle.load(requests))
            except CannotWorkError as error:
                answer = error
            sys.stdout.flush()
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)  # an orderly exit would flush the broken pipe, and complain


def _end_with(parent: int) -> None:
    """Without waiting for a long request to finish."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)
