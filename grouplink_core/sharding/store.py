"""The coordinator's side: it knows where each table's parts are, and hands out the tasks."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.sharding import tasks
from grouplink_core.sharding.input import first_rows, range_query
from grouplink_core.sharding.parts import Parts, joined, write_part
from grouplink_core.sharding.place import Place
from grouplink_core.sharding.rounds import rounds
from grouplink_core.sharding.tasks import Task, Work, Written, stamp
from grouplink_core.sharding.workers import Workers
from grouplink_core.sql.database import column_types, drop_temporary, scalar, temporary_tables
from grouplink_core.sql.scripts import Script
from grouplink_core.sql.slicing import Split
from grouplink_core.sql.statements import Statement, statements
from grouplink_core.stage import Figures, Stage

MOST_SCANS = 4
"""Up to this many shards, it is cheaper that each sifts a whole table than that it is sorted."""

OpenWorkers = Callable[[], AbstractContextManager[Workers]]


class Store:
    """The tables of one run. A stage's inputs must not change while it is open."""

    def __init__(
        self, db: DuckDBPyConnection, place: Place, open_workers: OpenWorkers, *, copies: bool
    ) -> None:
        """With `copies` the database gets each stage's tables whole, and otherwise views."""
        place.mount(db)
        self.place = place
        self._db, self._open_workers, self._copies = db, open_workers, copies
        self._tables: dict[str, Parts] = {}
        self._exchanged: dict[tuple[Parts, str], Parts] = {}
        self._chosen_split: Split | None = None
        self._done_by: Counter[str] = Counter()

    def read_parquet(self, table: str, source: str, files: Sequence[Path]) -> bool:
        """Make `table` a view of what the workers read. False if they do not see the files."""
        firsts = first_rows(self._db, files)
        stamps = {file.absolute(): stamp(file) for file in files}
        with self._open_workers() as workers:
            split = self._chosen_split = Split.of(firsts[-1], workers.slots)
            queries = [range_query(source, firsts, split, n) for n in range(split.count)]
            works = [partial(tasks.read_input, query, stamps) for query in queries]
            rows = self._gather(workers, [({}, work) for work in works]).get("rows")
        if rows is None:
            return False
        self._db.execute(f"CREATE VIEW {table} AS {rows.whole()}")
        self._tables[table] = rows
        return True

    def run(self, stage: Stage, config: Config) -> Figures:
        """Replace the tables of a stage that has `shard_by` or `fill_by`."""
        self._done_by.clear()
        for table in stage.writes:
            table.create(self._db)
            self._tables.pop(table.name, None)
        lasting = {*self._tables, *(table.name for table in (*stage.reads, *stage.writes))}
        with self._open_workers() as workers:
            if stage.fill_by:
                stage.fill_by(self._db, config, partial(self._run_script, workers, stage, []))
            else:
                self._run_shards(workers, stage, config)
        drop_temporary(self._db)
        for name in self._tables.keys() - lasting:
            del self._tables[name]
        self._exchanged.clear()
        for table in stage.writes:
            self._hand_over(table.name)
        by_worker = ", ".join(f"{name}: {n}" for name, n in sorted(self._done_by.items()))
        return {"shards": self._done_by.total(), "shards by worker": by_worker}

    def write_parts(self, query: str, tables: Iterable[str]) -> list[str]:
        """Have the workers write a query that can be cut by `rec`. Gives the files, in order."""
        with self._open_workers() as workers:
            written = self._spread(workers, tables, "rec", partial(tasks.write_output, query))
        return [f"{self.place.folder}/{path.rpartition('/')[2]}" for path in written["rows"].paths]

    def _run_shards(self, workers: Workers, stage: Stage, config: Config) -> None:
        names = [table.name for table in stage.reads]
        for survey in stage.surveys:
            survey.write(self._db)
            names.append(survey.table.name)
        work = partial(tasks.run_shard, stage, config)
        self._tables |= self._spread(workers, names, stage.shard_by, work)

    def _run_script(
        self,
        workers: Workers,
        stage: Stage,
        macros: list[Statement],
        db: DuckDBPyConnection,
        script: Script,
    ) -> None:
        """`macros` are those of the stage's earlier scripts."""
        every = [*macros, *statements(script.sources)]
        macros[:] = [statement for statement in every if statement.makes == "MACRO"]
        writes = [table.name for table in stage.writes]
        given = {*writes, *(table.name for table in stage.reads), *temporary_tables(db)}
        for one in rounds(every, [*script.keeps, *writes]):
            names = sorted(one.names & (given | self._tables.keys()))
            values = {name: script.values[name] for s in one.statements for name in s.parameters}
            work = partial(tasks.run_round, one, values, script.functions)
            self._tables |= self._spread(workers, names, one.key, work)
        for name in script.keeps:
            db.execute(f"CREATE OR REPLACE TEMP VIEW {name} AS {self._tables[name].whole()}")

    def _spread(
        self, workers: Workers, names: Iterable[str], key: str | None, work: Work
    ) -> Written:
        """Do the work on each shard of these tables. With no key, do it once on all of them."""
        split = self._split(workers)
        tables = {name: self._stored(name, split) for name in names}
        whole = {name: parts.whole() for name, parts in tables.items()}
        if key is None:
            return self._gather(workers, [(whole, work)])
        cut = {n: self._by_key(workers, t, key) for n, t in tables.items() if key in t.columns}
        shards = [{n: cut[n].shard(split, key, each) for n in cut} for each in range(split.count)]
        return self._gather(workers, [(whole | shard, work) for shard in shards])

    def _split(self, workers: Workers) -> Split:
        if not self._chosen_split:
            records = scalar(self._db, "SELECT count(*) FROM records")
            self._chosen_split = Split.of(records, workers.slots)
        return self._chosen_split

    def _stored(self, name: str, split: Split) -> Parts:
        """A table's parts. One that only the coordinator has is written now."""
        if name not in self._tables:
            self._tables[name] = self._over_parts(name) or self._upload(name, split)
        return self._tables[name]

    def _over_parts(self, name: str) -> Parts | None:
        """`records` only renames the columns of the rows that the workers read."""
        views = dict(self._db.execute("SELECT view_name, sql FROM duckdb_views()").fetchall())
        select, _, base = views.get(name, "").rstrip(";").partition(" AS ")[2].rpartition(" FROM ")
        if base not in views.keys() & self._tables.keys():
            return None
        rows, columns = self._tables[base], tuple(column_types(self._db, name))
        return replace(rows, columns=columns, select=f"{select} FROM ({rows.select})")

    def _upload(self, name: str, split: Split) -> Parts:
        if "rec" not in column_types(self._db, name):
            return write_part(self._db, self.place, name, f"FROM {name}")
        queries = (f"FROM {name} WHERE {split.holds('rec', n)}" for n in range(split.count))
        parts = [write_part(self._db, self.place, name, query) for query in queries]
        return replace(joined(parts), key="rec")

    def _by_key(self, workers: Workers, table: Parts, key: str) -> Parts:
        split = self._split(workers)
        if table.key == key or split.count <= MOST_SCANS:
            return table
        if (table, key) not in self._exchanged:
            work = partial(tasks.exchange, table, key)
            written = self._gather(workers, [({}, work)] * len(table.paths))
            self._exchanged[table, key] = written["rows"]
        return self._exchanged[table, key]

    def _gather(self, workers: Workers, shards: Sequence[tuple[dict[str, str], Work]]) -> Written:
        """Given what each shard reads and does, the tables of which every one wrote its part."""
        split = self._split(workers)
        outcomes = workers.outcomes(Task(self.place, split, n, *s) for n, s in enumerate(shards))
        self._done_by.update(worker for worker, _ in outcomes)
        names = set.intersection(*(set(written) for _, written in outcomes))
        return {name: joined([written[name] for _, written in outcomes]) for name in names}

    def _hand_over(self, name: str) -> None:
        if parts := self._tables.get(name):
            if self._copies:
                self._db.execute(f"INSERT INTO {name} {parts.whole()}")
            else:
                self._db.execute(f"DROP TABLE {name}; CREATE VIEW {name} AS {parts.whole()}")
