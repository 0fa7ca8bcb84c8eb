"""Every setting, with its one default and the reason for it."""

import codecs
from contextlib import suppress
from itertools import pairwise
from os import PathLike, fspath
from typing import Annotated, Literal, Self

from pydantic import (
    BaseModel,
    ByteSize,
    ConfigDict,
    Field,
    FiniteFloat,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from grouplink_core.storage.urls import without_secrets

Preset = Literal["chains", "companies", "organisations"]
Method = Literal["grouplink", "paper"]
Meaning = Literal[
    "id", "name", "phone", "url", "email", "fax", "address", "category", "location", "country",
    "branch", "city", "region", "postcode", "latitude", "longitude", "point", "site",
    "legal_name", "company_id", "common", "dominant", "multi", "none",
]  # fmt: skip
Share = Annotated[float, Field(ge=0, le=1)]
Weight = Annotated[float, Field(gt=0, le=1)]

READER_SETTINGS = ("preset", "columns", "input")
"""The keys that can change what is read. Each stage lists its own."""


class Section(BaseModel):
    """A group of settings. Unknown keys are refused, so that a typo is never ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)


class InputSettings(Section):
    """How to read a file that does not say so itself."""

    sheet: str | None = None
    """The worksheet of a workbook that has several."""
    table: str | None = None
    """The table or view of a database, the layer of a map file, or the file in a zip archive."""
    encoding: str | None = None
    """The text encoding, where it cannot be told from the bytes."""
    delimiter: str | None = None
    """The character between cells, where it cannot be told from the rows."""
    bad_rows: Literal["refuse", "carry"] = "refuse"
    """Whether a line that cannot be cut into cells stops the run, or goes through unlinked."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError("Use a name such as utf-8, utf-16, cp1252 or cp1251") from None
        return codecs.lookup(name).name

    @field_validator("delimiter")
    @classmethod
    def _one_character(cls, given: str | None) -> str | None:
        names = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "bar": "|"}
        delimiter = given and names.get(given.lower(), given)
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n\0'):
            raise ValueError("Use one character in quotes, or comma, semicolon, tab or bar")
        return delimiter


class SiteSettings(Section):
    """When rows list one place."""

    merge: bool = True
    """Whether rows of one place count as one site. Off, every row is a site of its own."""
    metres: float = Field(default=50, ge=1, le=1000)
    """How far apart two sources put one shop: about a building and its car park."""
    several: int = Field(default=3, ge=2)
    """More addresses than this make a phone a hotline; as many names make a point a town's."""
    crowd: int = Field(default=6, ge=1)
    """More like names than this at one address are a mall's, where likeness says little."""


class Curve(Section):
    """What a signal adds to a tie's log-odds: `adds` at the values `at`, in lines between them."""

    at: tuple[FiniteFloat, ...] = ()
    adds: tuple[FiniteFloat, ...] = ()
    missing: FiniteFloat = 0
    """What it adds where the input lacks the signal's column."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.at) != len(self.adds) or any(a >= b for a, b in pairwise(self.at)):
            raise ValueError("`at` must rise, and `adds` must have a number for each of its values")
        return self


class EvidenceSettings(Section):
    """When values count as evidence."""

    likely: float = Field(default=0.5, gt=0, lt=1)
    """The chance from which a tie is kept: more likely than not."""
    nearly: float = Field(default=0.45, gt=0, lt=1)
    """The chance from which clustering may still join a name's carrier to a core."""
    possible: float = Field(default=0.08, gt=0, lt=1)
    """The chance from which a name's carriers are judged one by one: below it, few would pass."""
    sure: float = Field(default=0.8, gt=0, le=1)
    """The chance from which a name is not tried again in each territory."""
    learned: dict[str, dict[str, Curve]] = {}
    """What `grouplink learn` adds to the model, by question and signal."""
    name_agreement: Share = 0.95
    """Jaro-Winkler similarity at which two names on one value agree: the paper's figure."""
    most: float = Field(default=0.7, ge=0.5, le=1)
    """The share that settles a question, such as whose a name is: it leaves room for errors."""
    some: float = Field(default=0.25, gt=0, le=0.5)
    """The share that is too large to be chance or wrong values."""
    rare: float = Field(default=0.1, gt=0, le=0.5)
    """The share that chance or wrong values can explain."""
    several: int = Field(default=3, ge=2)
    """The fewest records that make a pattern: two agree by accident too often."""
    many: int = Field(default=10, ge=2)
    """The records that establish a name with nothing else to go on; namesakes seldom get there."""
    long_name: int = Field(default=8, ge=4)
    """The letters from which one typo makes a misspelling, and no longer another name."""
    equal_names: bool = False
    """Whether equal names link with nothing else to go on. Off, as namesakes are common."""
    local_words: int = Field(default=0, ge=0)
    """Names in one location link if this many first words are equal. 0 is off: towns recur."""


class ClusteringSettings(Section):
    """The weights and thresholds of the second stage."""

    common_weight: Weight = 0.5
    """The paper's w_c for a name that several cores carry: half, so it links nothing alone."""
    distinct_common_weight: Weight = 0.7
    """w_c for a name or a clique that only one core carries: enough for a satellite to join."""
    dominant_weight: Weight = 0.5
    """The paper's w_o for a phone, domain or address: as much as the name."""
    distinct_dominant_weight: Weight = 0.7
    """w_o for a value that only one core carries, which points to that core and no other."""
    multi_weight: Share = 0.05
    """The paper's w_m for each column such as category or location: it only tips a close case."""
    distinct_multi_weight: Share = 0.1
    """w_m for a category or location that only one core carries."""
    primary_reward: Weight = 0.8
    """The paper's p, the chance that sharing a primary value means one group: its figure."""
    strong_threshold: Share = 0.6
    """The paper's θ_th, the similarity from which multi-value columns count: its figure."""
    join_threshold: Weight = 0.65
    """The paper's θ_ini, at which a satellite joins: above a namesake, below a distinct name."""
    merge_threshold: Weight = 0.7
    """The similarity at which cores may merge: half of one holds the other's primary value."""
    border_threshold: Share = 0.3
    """The paper's θ_s, the silhouette up to which an element is on a border: its example's."""
    alpha: Weight = 0.01
    """The paper's α, which keeps a silhouette from being zero: its figure."""
    beta: Weight = 0.02
    """The paper's β, which keeps a silhouette finite: its figure."""
    candidates_per_link: int = Field(default=4, ge=1)
    """How many clusters one value or name leads to: few, so a popular name stays cheap."""
    adjusting_rounds: int = Field(default=6, ge=0)
    """The most passes of adjusting over a block. Nearly all blocks settle in two."""
    expected_ties: int = Field(default=2, ge=1)
    """The ties that each spelling of a cluster would have to a larger one of its own company."""
    spelling_threshold: Weight = 0.24
    """The similarity at which clusters of spellings merge: nearly half of those ties exist."""


class RunSettings(Section):
    """Where the work is done. None of this changes the groups."""

    workers: int = Field(default=1, ge=1)
    """Local processes. One is enough on a small machine, as DuckDB uses every core itself."""
    scheduler: str | None = Field(default=None, min_length=1)
    """The address of a Dask scheduler, to use in place of local processes. It needs `storage`."""
    storage: str | None = Field(default=None, min_length=1)
    """A folder or a bucket that every worker reaches, for the run's tables."""
    memory_limit: str | None = None
    """What DuckDB may hold before it spills to disk, such as `2GB`."""

    @field_validator("storage")
    @classmethod
    def _no_secret(cls, given: str | None) -> str | None:
        if given and "://" in given and without_secrets(given) != given:
            raise ValueError("Give the bucket without credentials: each machine uses its own")
        return given

    @field_validator("memory_limit")
    @classmethod
    def _a_size(cls, given: str | None) -> str | None:
        with suppress(ValidationError):
            if given is None or 10**6 <= _bytes(given) < 2**62:
                return given
        raise ValueError("Give a size with its unit, such as 2GB or 500MB")


def memory_bytes(run: RunSettings) -> int | None:
    return _bytes(run.memory_limit) if run.memory_limit else None


def _bytes(size: str) -> int:
    return int(TypeAdapter(ByteSize).validate_python(size))


class Config(Section):
    """All settings. Each has a default, so an empty configuration is a whole one."""

    preset: Preset | None = None
    """Whether the rows are shops, payments or people; detected from the columns by default."""
    method: Method = "grouplink"
    """The evidence rules: ours, or the paper's."""
    columns: dict[str, Meaning] = {}
    """What a column means, by its header. Columns not listed are detected."""
    k: int = Field(default=2, ge=0)
    """How many wrong records a core must survive: the paper's choice."""
    brands: tuple[Annotated[str, Field(min_length=1)], ...] = ()
    """Lists of known brands. A path in a configuration file starts from that file's folder."""
    knowledge: bool = True
    """Whether to use the shipped brands, trades and places. Off, only the input counts."""
    input: InputSettings = InputSettings()
    sites: SiteSettings = SiteSettings()
    evidence: EvidenceSettings = EvidenceSettings()
    clustering: ClusteringSettings = ClusteringSettings()
    run: RunSettings = RunSettings()
    schedule: str = "*/15 * * * *"
    """The cron line on which missing and outdated snapshots are run; an idle tick costs little."""
    keep: int = Field(default=3, ge=1)
    """How many of the newest snapshots keep their working tables and rerun by themselves."""
    hold_sharp_changes: bool = True
    """Whether a sharply changed result waits to be accepted: it is more often a broken export."""

    @field_validator("brands", mode="before")
    @classmethod
    def _one_or_more_paths(cls, given: object) -> object:
        paths = given if isinstance(given, list | tuple) else [given]
        return [fspath(path) if isinstance(path, PathLike) else path for path in paths]
