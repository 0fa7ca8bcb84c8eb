"""The parts that an explanation is made of. Their fields are the keys of `explain --json`."""

from dataclasses import dataclass
from typing import Literal

NoEvidence = Literal["placeholder", "platform", "fix", "shared", "suspect", "names", "separate"]
"""Why a value does not link its holders. `separate`: they differ in more than their names."""


@dataclass(frozen=True)
class Thresholds:
    """The settings by which the run decided."""

    k: int
    join: float
    merge: float


@dataclass(frozen=True)
class Group:
    id: str
    name: str | None
    size: int


@dataclass(frozen=True)
class Record:
    id: str
    name: str | None
    group: Group | None
    role: str
    similarity: float | None
    cells: dict[str, str]
    """The filled cells of the columns in use, as exported."""


@dataclass(frozen=True)
class Fix:
    """A line of a fixes file."""

    action: str
    record_id: str | None = None
    other_id: str | None = None
    column: str | None = None
    value: str | None = None
    place: str | None = None
    """The file and row that it was read from."""


@dataclass(frozen=True)
class Value:
    column: str
    kind: str
    value: str
    """The form that was compared."""


@dataclass(frozen=True)
class Tie(Value):
    """A value that a record shares with others of its group."""

    members: int
    """How many members hold it, this record included."""
    links: bool
    """False if none of the others has a name that agrees with this record's."""


@dataclass(frozen=True)
class Unused(Value):
    """A value that ties a record to no member of its group."""

    reason: NoEvidence | Literal["outside", "sole"]
    """`outside`: it links only to non-members. `sole`: it is suspect on every other holder."""
    holders: int | None
    """How many records hold it; not counted for a value that cleaning discarded."""
    group: Group | None
    """The other group that has most of its holders."""
    fix: Fix | None


@dataclass(frozen=True)
class RunnerUp:
    group: Group
    by: Literal["similarity", "value", "name"]
    """A lone record that was compared with no group is nearest to one with its value or name."""
    similarity: float | None


@dataclass(frozen=True)
class RecordExplanation:
    record: Record
    core_size: int | None
    ties: list[Tie]
    ignored: list[Unused]
    runner_up: RunnerUp | None
    """For a record that is alone, its nearest group."""
    lacking: Literal["fix", "similarity", "core", "evidence"] | None
    """What keeps the record alone, if it is."""
    fixes: list[Fix]
    thresholds: Thresholds


@dataclass(frozen=True)
class Step:
    """One link on the path between two members of a group."""

    record_id: str
    other_id: str
    by: Literal["evidence", "similarity", "fix"]
    values: list[Value]
    fix: Fix | None


@dataclass(frozen=True)
class Contact(Value):
    """A value held on both sides of a break, a side being a group or a record that is alone."""

    status: NoEvidence | Literal["links"]
    holders: tuple[int, int]


@dataclass(frozen=True)
class Bridge:
    """A record that would join the two sides, and the values by which it would."""

    record_id: str
    values: list[Value]
    suspect: bool


@dataclass(frozen=True)
class Reversal:
    """The change to the fixes that would reverse a decision."""

    remove: list[Fix]
    add: str


@dataclass(frozen=True)
class Joined:
    records: tuple[Record, Record]
    reason: Literal["evidence", "similarity", "fix"]
    """The weakest kind of step that the path needs."""
    path: list[Step]
    reverse: Reversal
    together: Literal[True] = True


@dataclass(frozen=True)
class Parted:
    records: tuple[Record, Record]
    reason: Literal["fix", "bridge", "similarity", "no_evidence"]
    thresholds: Thresholds
    same_name: bool
    contacts: list[Contact]
    bridges: list[Bridge]
    similarity: float | None
    """The greatest that a record on one side has to the other side, where that is its runner-up."""
    fixes: list[Fix]
    reverse: Reversal
    together: Literal[False] = False


Explanation = RecordExplanation | Joined | Parted
