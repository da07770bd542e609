"""What fibersec raises and warns."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fibersec._base.plain_text import one_line, visible

# The file and the key that are being read.
current_place: ContextVar[tuple[str, str]] = ContextVar("place", default=("", ""))


class InputError(ValueError):
    """Input that is malformed or impossible. `file` and `key` say where, `cause` says why."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(key, cause)
        self.file, self.key = located(key)
        self.cause = cause

    def __str__(self) -> str:
        return _message(self.file, self.key, self.cause)


class CapacityError(InputError):
    """A load that the section cannot carry. `capacity` is the most it can, signed like the load."""

    def __init__(self, key: str, cause: str, capacity: float = float("nan")) -> None:
        super().__init__(key, cause)
        self.capacity = capacity


class FibersecWarning(UserWarning):
    """Input that is honoured as given, but is probably not what was meant."""


def warn(key: str, cause: str) -> None:
    warnings.warn(_message(*located(key), cause), FibersecWarning, stacklevel=3)


@contextmanager
def within(key: str, file: str = "", *, afresh: bool = False) -> Iterator[None]:
    """Make errors and warnings raised inside name their keys as lying under `key`: under it alone if `afresh`."""
    outer_file, key = ("", key) if afresh else located(key)
    token = current_place.set((file or outer_file, key))
    try:
        yield
    finally:
        current_place.reset(token)


def unreadable(error: Exception) -> InputError:
    """For a file that the system would not open or read."""
    return InputError("", f"cannot be read: {_reason(error)}")


def unwritable(path: object, error: Exception) -> InputError:
    """Names the very file, if the error does."""
    return InputError(str(getattr(error, "filename", None) or path), f"cannot be written: {_reason(error)}")


@contextmanager
def writing(path: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unwritable(path, error) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The clause that follows a name which is not among the known ones."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.6)
    nearest = nearest or [name for name in by_lower_case if word.lower() in name.split("-")]
    if len(nearest) == 1:
        return f"did you mean {by_lower_case[nearest[0]]!r}?"
    return f"expected one of: {', '.join(by_lower_case.values())}" if by_lower_case else "none is defined"


def located(key: str) -> tuple[str, str]:
    """The file that is being read, and the key's whole path in it."""
    file, outer = current_place.get()
    return file, ".".join(part for part in (outer, key) if part)


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", "") or str(error)).lower()


def _message(file: str, key: str, cause: str) -> str:
    parts = one_line(file), one_line(key), visible(cause)
    return ": ".join(part for part in parts if part) + ("" if cause.endswith("?") else ".")
