"""Every setting, with its one default and the reason for it."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Preset = Literal["chains", "organisations"]
Method = Literal["grouplink", "paper"]
Meaning = Literal[
    "id", "name", "phone", "url", "email", "fax", "address", "category", "location", "country",
    "common", "dominant", "multi", "none",
]  # fmt: skip
Share = Annotated[float, Field(ge=0, le=1)]
Weight = Annotated[float, Field(gt=0, le=1)]


class Section(BaseModel):
    """A group of settings. Unknown keys are refused, so that a typo is never ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)


class InputSettings(Section):
    """How to read a file that does not say so itself."""

    sheet: str | None = None
    """The worksheet of a workbook that has several."""
    table: str | None = None
    """The table of a DuckDB file that has several."""
    encoding: str | None = None
    """The text encoding, where it cannot be told from the bytes."""
    delimiter: str | None = None
    """The character between cells, where it cannot be told from the rows."""


class EvidenceSettings(Section):
    """When values count as evidence."""

    name_agreement: Share = 0.95
    """Jaro-Winkler similarity at which two names on one value agree: the paper's figure."""


class ClusteringSettings(Section):
    """The weights and thresholds of the second stage."""

    common_weight: Weight = 0.5
    """The paper's w_c for a name that several cores carry: half, so it links nothing alone."""


class RunSettings(Section):
    """Where the work is done. None of this changes the groups."""

    workers: int = Field(default=1, ge=1)
    """Local processes. One is enough on a small machine, as DuckDB uses every core itself."""
    scheduler: str | None = None
    """The address of a Dask scheduler, to use in place of local processes."""
    memory_limit: str | None = None
    """What DuckDB may hold before it spills to disk, such as `2GB`."""


class Config(Section):
    """All settings. Each has a default, so an empty configuration is a whole one."""

    preset: Preset | None = None
    """Whether the rows are listings or people; detected from the columns by default."""
    method: Method = "grouplink"
    """The evidence rules: ours, or the paper's."""
    columns: dict[str, Meaning] = {}
    """What a column means, by its header. Columns not listed are detected."""
    k: int = Field(default=2, ge=0)
    """How many wrong records a core must survive: the paper's choice."""
    input: InputSettings = InputSettings()
    evidence: EvidenceSettings = EvidenceSettings()
    clustering: ClusteringSettings = ClusteringSettings()
    run: RunSettings = RunSettings()
    schedule: str = "*/15 * * * *"
    """The cron line on which missing and outdated snapshots are run; an idle tick costs little."""
    keep: int = Field(default=3, ge=1)
    """How many of the newest snapshots keep their working tables and rerun by themselves."""
