"""Linking a table in memory."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, Generic, Literal, Self, TypedDict, TypeVar, Unpack, cast, overload

import pandas as pd
from duckdb import DuckDBPyConnection

from grouplink_core import reading
from grouplink_core.columns import doubts
from grouplink_core.config import Config, memory_bytes
from grouplink_core.engine import run_stages, unused_brands
from grouplink_core.evidence import idle_settings
from grouplink_core.identity import identify_sites, list_chains, unmatched_fixes
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.layout import Layout
from grouplink_core.reading.formats.frames import as_arrow
from grouplink_core.review import Review
from grouplink_core.review.notebook import Shown, explained, summed_up
from grouplink_core.sql.database import scratch_database
from grouplink_core.writing import our_columns, results_query
from grouplink_core.writing.frames import beside, like

_LOG = logging.getLogger("grouplink")

Frame = TypeVar("Frame")
Other = TypeVar("Other")
Settings = Config | Mapping[str, object] | str | PathLike[str] | None


class _Options(TypedDict, total=False):
    details: bool
    brands: object
    fixes: object
    against: object


@dataclass(frozen=True)
class _Run:
    """All that decides the groups, besides the rows."""

    config: Config
    brands: list[object]
    fixes: list[reading.Fix]
    against: object

    @classmethod
    def of(cls, config: Settings, brands: object, fixes: object, against: object) -> Self:
        if isinstance(config, str | PathLike):
            config = reading.read_config(Path(config))
        elif not isinstance(config, Config):
            config = reading.parse_config(config, "the configuration")
        lists = _sources(brands) + _sources(config.brands)
        return cls(config, lists, reading.read_fixes(_sources(fixes)), _source(against))

    @contextmanager
    def linked(self, rows: object, *, explains: bool = False) -> Iterator[DuckDBPyConnection]:
        with scratch_database(memory_bytes(self.config.run)) as db:
            if self.brands:
                load_brands(db, self.brands)
            if self.against is not None:
                reading.read_earlier_groups(db, self.against)
            reading.store_value_fixes(db, self.fixes)
            reading.store_link_fixes(db, self.fixes)
            reading.read_frame(db, rows, self.config)
            run_stages(db, self.config, explains=explains)
            yield db

    def warn(self, db: DuckDBPyConnection) -> None:
        layout = Layout.load(db)
        warnings = idle_settings(self.config.evidence, layout.preset)
        if layout.is_name_guessed:
            warnings.append(
                f"A guess: {layout.names[0].name!r} is the name. The runner-up is "
                f"{layout.runner_up!r}. The setting `columns` changes it."
            )
        if signs := doubts(db):
            warnings.append(" ".join(signs))
        if self.brands and (reasons := unused_brands(layout.preset, self.config)):
            warnings.append(f"The known brands were not used. {reasons[0]}")
        for line in warnings + (unmatched_fixes(db) if self.fixes else []):
            _LOG.warning(line)


class Linkage(Generic[Frame]):
    """The groups of a table, which can be questioned and matched against. `linkage` makes one."""

    def __init__(self, frame: Frame, run: _Run) -> None:
        rows = _rows(frame)
        with run.linked(rows, explains=True) as db:
            run.warn(db)
            self._run, self._layout = run, Layout.load(db)
            self._chains = _chains(db)
            self._review = Review.of(db, run.config)
            self._summary = summed_up(db)
            self.groups: Frame = _groups(db, rows, frame)
            """What `link` returns."""
            self.chains: Frame = like(self._chains, frame)
            """One row for each group, the largest first."""

    def explain(self, one: object, other: object = None) -> Shown:
        """Why a record is in its group, or why two are together or apart. Give ids or names."""
        return explained(self._review.explain(str(one), None if other is None else str(other)))

    def match(self, frame: Other) -> Other:
        """Like `link`, but a row that belongs to one of these groups gets its id and its name.

        The fixes that name no record hold for the new rows too.
        """
        rows = _rows(frame)
        headers = set(
            map(str, rows.columns if isinstance(rows, pd.DataFrame) else rows.column_names)
        )
        # A few rows say less about their columns than the whole table did.
        known = sorted(self._layout.columns, key=lambda column: column.meaning != "none")
        columns = {column.name: column.meaning for column in known if column.name in headers}
        run = replace(
            self._run,
            config=self._run.config.model_copy(
                update={"preset": self._layout.preset, "columns": columns}
            ),
            fixes=[fix for fix in self._run.fixes if not (fix.record_id or fix.other_id)],
            against=self._chains,
        )
        with run.linked(rows) as db:
            return _groups(db, rows, frame)

    def report(self, path: str | PathLike[str]) -> None:
        """Write the review page, as one HTML file."""
        self._review.report(Path(path))

    def __repr__(self) -> str:
        return repr(self._summary)

    def _repr_html_(self) -> str:
        return self._summary.html


def linkage(
    frame: Frame,
    config: Settings = None,
    *,
    brands: object = None,
    fixes: object = None,
    against: object = None,
) -> Linkage[Frame]:
    """Link a table as `link` does, and keep what is needed to explain it and to match new rows."""
    return Linkage(frame, _Run.of(config, brands, fixes, against))


@overload
def link(
    frame: Frame, config: Settings = None, *, chains: Literal[False] = False, **_: Unpack[_Options]
) -> Frame: ...
@overload
def link(
    frame: Frame, config: Settings = None, *, chains: Literal[True], **_: Unpack[_Options]
) -> tuple[Frame, Frame]: ...
def link(
    frame: Frame,
    config: Settings = None,
    *,
    details: bool = False,
    chains: bool = False,
    brands: object = None,
    fixes: object = None,
    against: object = None,
) -> Frame | tuple[Frame, Frame]:
    """Find each row's group, as `grouplink run` does for a file.

    `frame` is a pandas or polars frame or an Arrow table, and the result is of the same kind.
    `config` is a `Config`, a dict of the same shape, or the path of a YAML file. The result has
    the frame's index and order, with `record_id, group_id, group_name, group_size, role,
    similarity` before the frame's own columns. The frame is left as it is. A mistake in any
    argument raises `GrouplinkError`.

    `details` adds the columns of `--details`. With `chains` the result is a pair: those rows, and
    the table with one row for each group. `brands` and `fixes` are each a frame, a path or a list
    of these. `against` is an earlier chains table, as a frame or a path.

    >>> shops = pd.DataFrame({"name": ["Kiwi Cafe"] * 3 + ["Moa Books"]})
    >>> shops["website"] = ["kiwicafe.co.nz"] * 3 + [None]
    >>> link(shops).group_size.tolist()
    [3, 3, 3, 1]
    """
    run, rows = _Run.of(config, brands, fixes, against), _rows(frame)
    with run.linked(rows) as db:
        run.warn(db)
        groups = _groups(db, rows, frame, details=details)
        return (groups, like(_chains(db), frame)) if chains else groups


def _source(given: object) -> object:
    return Path(given) if isinstance(given, str | PathLike) else given


def _sources(given: object) -> list[object]:
    several = given if isinstance(given, list | tuple) else [given]
    return [_source(each) for each in several if each is not None]


def _rows(frame: object) -> Any:
    return frame if isinstance(frame, pd.DataFrame) else as_arrow(frame)


def _groups(db: DuckDBPyConnection, rows: object, frame: Frame, *, details: bool = False) -> Frame:
    if details:
        identify_sites(db)
    query = results_query(our_columns(details=details), details=details)
    return cast("Frame", beside(db.sql(query).to_arrow_table(), rows, frame, details))


def _chains(db: DuckDBPyConnection) -> object:
    list_chains(db)
    return db.table("chains").to_arrow_table()
