"""The parts that an explanation is made of. Their fields are the keys of `explain --json`."""

from dataclasses import dataclass
from typing import Literal

from grouplink_core.config import Preset

NoEvidence = Literal[
    "placeholder", "platform", "fix", "shared", "suspect", "unlikely", "names", "separate"
]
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
    sites: int


@dataclass(frozen=True)
class Record:
    id: str
    name: str | None
    group: Group | None
    role: str
    similarity: float | None
    cells: dict[str, str]
    """The filled cells of the columns in use, as exported."""
    confidence: float | None
    brand_id: str | None
    repeats: str | None
    """The record that speaks for its site, if this one lists that site again."""


@dataclass(frozen=True)
class Holder:
    """A record that is only pointed to."""

    id: str
    name: str | None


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
    group: str | None = None


@dataclass(frozen=True)
class Value:
    column: str
    kind: str
    value: str
    """The form that was compared."""

    @property
    def is_name(self) -> bool:
        return "brand" in self.kind or self.kind == "spelling"


@dataclass(frozen=True)
class Weighing:
    """How the run judged a name or a value, over all that carry it."""

    kind: str
    value: str
    carriers: int
    chance: float
    """That it stands for one business."""
    reasons_for: list[str]
    reasons_against: list[str]
    tied: int
    """The sites on which it was kept. Each is weighed again, against the other carriers."""


@dataclass(frozen=True)
class Tie(Value):
    """A value that a record shares with others of its group, or its known brand."""

    members: int
    """How many of the group's sites hold it, this record's included."""
    links: bool
    """False if none of the others has a name that agrees with this record's."""
    chance: float | None
    """That the tie is real on this record."""
    weighing: Weighing | None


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
    holder: Holder | None = None
    """Another record that holds it, one of its rightful holders if it has any."""
    chance: float | None = None
    weighing: Weighing | None = None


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
    preset: Preset


@dataclass(frozen=True)
class Step:
    """One link on the path between two members of a group."""

    record_id: str
    other_id: str
    by: Literal["evidence", "similarity", "fix", "site"]
    values: list[Value]
    fix: Fix | None


@dataclass(frozen=True)
class Contact(Value):
    """A value held on both sides of a break, a side being a group or a record that is alone."""

    status: NoEvidence | Literal["links"]
    holders: tuple[int, int]
    weighing: Weighing | None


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
    preset: Preset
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
    preset: Preset
    together: Literal[False] = False
    same_site: bool = False


@dataclass(frozen=True)
class MatchingGroup:
    group: Group
    matching: int
    """How many of its sites have the name."""
    example: Record


@dataclass(frozen=True)
class Matches:
    """What goes by a name, or has a group's id. The lists stop at `MOST_MATCHES`."""

    query: str
    groups: list[MatchingGroup]
    group_count: int
    alone: list[Record]
    alone_count: int
    weighings: list[Weighing]
    """What made the name a brand, or kept it from being one."""
    preset: Preset


MOST_MATCHES = 20

Explanation = RecordExplanation | Joined | Parted | Matches
