"""A model's pending calls as a flat list, to repeat for each sample."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fibersec._base.errors import current_place, within
from fibersec._model.deferred import Pending, Slot
from fibersec._section.section import Section


class _Call(NamedTuple):
    function: Callable[..., Any]
    arguments: list[Any]
    keywords: dict[str, Any]
    positions: list[tuple[int, int]]  # each argument that varies, and which of the values so far it takes
    names: list[tuple[str, int]]
    key: str


class Program:
    """Makes the `wanted` objects from a row of `variables`. Each call's result is appended to the row."""

    def __init__(self, wanted: Mapping[str, object], variables: Sequence[str]) -> None:
        self.calls: list[_Call] = []
        self.used: list[str] = []
        done: dict[Pending, int] = {}

        def place(value: Slot | Pending) -> int:
            if isinstance(value, Slot):
                self.used.append(value.name)
                return variables.index(value.name)
            if value not in done:
                positions = [(at, place(each)) for at, each in enumerate(value.arguments) if _varies(each)]
                names = [(name, place(each)) for name, each in value.keywords.items() if _varies(each)]
                arguments = [None if _varies(each) else each for each in value.arguments]
                keywords = {name: None if _varies(each) else each for name, each in value.keywords.items()}
                done[value] = len(variables) + len(self.calls)
                self.calls.append(_Call(value.function, arguments, keywords, positions, names, value.key))
            return done[value]

        place(Pending(dict, (), dict(wanted)))

    def __call__(self, rows: Sequence[Sequence[float]], after: Callable[[int], None]) -> list[Any]:
        """For each row, the objects or the first error. `after` is told the row's index after each of its calls.

        Each call is made for every row before the next, which keeps its code in the processor's cache.
        """
        made: list[list[Any]] = [list(row) for row in rows]
        sound = list(enumerate(made))
        with within(""):
            for function, fixed, fixed_keywords, positions, names, key in self.calls:
                current_place.set(("", key))  # a `within` of its own would cost as much as many a call
                arguments, keywords, failed = fixed.copy(), fixed_keywords.copy(), False  # a call copies them again
                for index, values in sound:
                    for at, source in positions:
                        arguments[at] = values[source]
                    for name, source in names:
                        keywords[name] = values[source]
                    try:
                        values.append(function(*arguments, **keywords))
                    except Exception as error:
                        values.append(error)
                        failed = True
                    after(index)
                if failed:
                    sound = [each for each in sound if not isinstance(each[1][-1], Exception)]
                if sound and isinstance(sound[0][1][-1], Section):  # which leaves much of its work until first use
                    for _, values in sound:
                        _ = values[-1]._tables
        return [values[-1] for values in made]


def _varies(value: object) -> bool:
    return isinstance(value, Slot | Pending)
