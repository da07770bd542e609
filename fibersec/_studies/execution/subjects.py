"""What a study runs for each sample: a model's analyses, or a function. Neither raises; each returns its trouble."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fibersec._base.errors import CapacityError, InputError, within
from fibersec._studies.execution.outputs import Trouble
from fibersec._studies.execution.program import Program


@dataclass(frozen=True)
class Analyses:
    program: Program  # makes the analyses, by their names

    def results(self, rows: Sequence[Sequence[float]], after: Callable[[int], None]) -> Iterable[Any]:
        """`after` is told a row's index after any work on it. As in the program, like work is done together."""
        found = [_trouble(each) if isinstance(each, Exception) else each for each in self.program(rows, after)]
        sound = [(index, own) for index, own in enumerate(found) if isinstance(own, dict)]
        for name in sound[0][1] if sound else ():
            with within(f"analyses.{name}"):
                for index, own in sound:
                    try:
                        own[name] = own[name]()
                    except Exception as error:
                        own[name] = _trouble(error)
                    after(index)
        return found


@dataclass(frozen=True)
class Function:
    function: Callable[..., Any]
    places: Mapping[str, int]  # of each argument in the row

    def results(self, rows: Sequence[Sequence[float]], after: Callable[[int], None]) -> Iterable[Any]:
        """One at a time, since a call may change what the one before returned."""
        for index, row in enumerate(rows):
            try:
                result = self.function(**{name: row[at] for name, at in self.places.items()})
            except Exception as error:
                result = _trouble(error)
            after(index)
            yield result


def _trouble(error: Exception) -> Trouble:
    if isinstance(error, InputError):
        return Trouble("overloaded" if isinstance(error, CapacityError) else "invalid", str(error).removesuffix("."))
    return Trouble("error", f"{type(error).__name__}: {error}")
