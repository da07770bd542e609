"""What `study.json` says of a study: enough to read its table, and to know whether a run may go on with it."""

from dataclasses import dataclass, field
from typing import Literal

FORMAT = 1
SOLVER = 2  # raise it when the solver's fibres or steps change, which moves results within their tolerance
STATUSES = "ok", "warned", "overloaded", "incomplete", "invalid", "error"  # a sample has the last that applies
UNSOLVED = STATUSES[3:]
OWN_COLUMNS = "sample", "name", "failed", "status", "reason"

Role = Literal["table", "grid", "random", "linked", "output"]


@dataclass(frozen=True)
class Column:
    name: str
    role: Role
    unit: str  # empty if it has none, or none that is known
    drives: bool = False  # a variable that the analyses depend on, and not only the failure


@dataclass(frozen=True)
class Layout:
    title: str
    samples: int
    draws: int | None  # at each point; None if nothing is random
    method: str | None
    seed: int | None
    failure: str | None
    labelled: bool
    columns: tuple[Column, ...]
    fingerprints: dict[str, str]
    doubts: tuple[str, ...] = ()  # warnings about the failure's comparison
    processor: str = ""  # that solved the first samples, if it is known
    rounded_fingerprints: dict[str, str] = field(default_factory=dict)  # to compare on another processor
    solver: int = 0  # the revision that solved the first samples

    @property
    def header(self) -> list[str]:
        numbers = [column.name for column in self.columns]
        return ["sample", *["name"] * self.labelled, *numbers, *["failed"] * bool(self.failure), "status", "reason"]

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]
