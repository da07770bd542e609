"""A model's pending calls as a flat list, to repeat for each sample."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fibersec._errors import current_place, within
from fibersec._model.deferred import Pending, Slot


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

    def __call__(self, row: Sequence[float]) -> Any:
        values: list[Any] = list(row)
        with within(""):
            for function, arguments, keywords, positions, names, key in self.calls:
                if positions:
                    arguments = arguments.copy()
                    for at, source in positions:
                        arguments[at] = values[source]
                if names:
                    keywords = keywords.copy()
                    for name, source in names:
                        keywords[name] = values[source]
                current_place.set(("", key))  # a `within` of its own would cost as much as many a call
                values.append(function(*arguments, **keywords))
        return values[-1]


def _varies(value: object) -> bool:
    return isinstance(value, Slot | Pending)
