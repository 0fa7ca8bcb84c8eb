"""Learning a configuration from partial labels."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from grouplink_core.addresses import Source
from grouplink_core.config import Config, Meaning
from grouplink_core.errors import GrouplinkError
from grouplink_core.evaluation import Score
from grouplink_core.layout import Layout
from grouplink_core.reading import NoNameColumn
from grouplink_core.tuning.bench import CLUSTERS, Bench, find, open_bench
from grouplink_core.tuning.moves import Move, moved, moves_from
from grouplink_core.tuning.roles import Proposal, id_column, name_column, propose
from grouplink_core.tuning.search import FOLDS, LEAST_GAIN, Moves, Search
from grouplink_core.tuning.tallies import Tallies, gain

FEWEST_GROUPS = 2 * FOLDS
"""With fewer true groups of two or more records, a gain cannot be told from chance."""


@dataclass(frozen=True)
class Learned:
    config: Config
    changes: list[Move]
    """The settings that were changed for their gain."""
    proposals: list[Proposal]
    in_use: dict[str, Meaning]
    """What each column means under `config`."""
    before: Score
    """The record score of the starting configuration, which has seen no label."""
    after: Score
    """The record score with each true group under settings that were learned without it."""
    estimate: Score
    """`after`, allowing for wrong merges with unlabelled records."""
    outcome: str
    """What was decided and why, in a sentence."""


def learn(
    source: Source, truth: Path, config: Config, say: Callable[[str], None] = lambda _: None
) -> Learned:
    """Find settings that link `source` more as `truth` has it than those of `config` do."""
    with open_bench(source, truth, config) as bench:
        start, proposals = _read(bench, config)
        bench.check_labels(say)
        layout = Layout.load(bench.db)
        in_use = {column.name: column.meaning for column in layout.columns}
        # What the user has said of a column stands.
        doubted = {
            p.header: p.meaning
            for p in proposals
            if p.meaning != in_use[p.header] and p.header not in start.columns
        }

        def trial(moves: Moves) -> Tallies:
            changes = ", ".join(sorted(f"{move.key}: {move.value}" for move in moves))
            say(f"Trying {changes or 'the starting settings'}")
            try:
                bench.read(settings := moved(start, moves))
            except GrouplinkError as error:
                # The reader takes any column along, but not every one can be compared.
                say(f"Passed over: {error}")
                settings = start
            bench.run(settings)
            find(bench.db, CLUSTERS)
            return Tallies.of_found(bench.db)

        search = Search(trial, moves_from(start, layout.preset, doubted))
        changes, held_out, outcome = _decide(search)
    learned = moved(start, changes)
    return Learned(
        config=learned,
        changes=changes,
        proposals=proposals,
        in_use=in_use | learned.columns,
        before=search.start.score(),
        after=held_out.score(),
        estimate=held_out.estimate(search.start),
        outcome=outcome,
    )


def _decide(search: Search) -> tuple[list[Move], Tallies, str]:
    start, kept = search.start, "so the defaults are kept"
    if start.groups < FEWEST_GROUPS:
        why = f"groups of two or more records: {start.groups}, and learning needs {FEWEST_GROUPS}"
        return [], start, f"Too few labels ({why}), {kept}."
    chosen = search.choose()
    if not chosen:
        return [], start, f"No gain: no setting did clearly better on the labels, {kept}."
    held_out = search.held_out()
    if gain(start, held_out).size < LEAST_GAIN:
        return [], start, f"No gain: what helped some groups did not help those held out, {kept}."
    changes = sorted(chosen, key=lambda move: move.key)
    return changes, held_out, f"Learned from {start.groups:,} groups in {search.trials} trials."


def _read(bench: Bench, config: Config) -> tuple[Config, list[Proposal]]:
    """Read the input. Where the headers tell nothing, the labels say what its columns mean."""
    try:
        bench.read(config)
    except NoNameColumn as error:
        if not (named := _with_name(bench, config, error.headers)):
            raise
        return _with_proposals(bench, named, error.headers)
    layout = Layout.load(bench.db)
    if layout.is_name_guessed:
        headers = [column.name for column in layout.columns]
        if named := _with_name(bench, config, headers):
            return _with_proposals(bench, named, headers)
        bench.read(config)
    config = _with_id(bench, config)
    return config, propose(bench.db)


def _with_proposals(
    bench: Bench, config: Config, headers: list[str]
) -> tuple[Config, list[Proposal]]:
    proposals = propose(bench.db)
    found = {p.header: p.meaning for p in proposals if p.header in headers}
    config = _with_columns(config, found | config.columns)
    bench.read(config)
    return config, proposals


def _with_name(bench: Bench, config: Config, headers: list[str]) -> Config | None:
    unsaid = [header for header in headers if header not in config.columns]
    if not unsaid:
        return None
    # Any column will do as the name until the cells have been looked at.
    bench.read(_with_columns(config, {unsaid[-1]: "name"}))
    if identifier := id_column(bench.db):
        config = _with_columns(config, {identifier: "id"})
        unsaid = [header for header in unsaid if header != identifier]
        if not unsaid:
            return None
        bench.read(_with_columns(config, {unsaid[-1]: "name"}))
    name = name_column(bench.db, unsaid)
    if name is None:
        return None
    config = _with_columns(config, {name: "name"})
    bench.read(config)
    return config


def _with_id(bench: Bench, config: Config) -> Config:
    if "id" not in config.columns.values() and (identifier := id_column(bench.db)):
        config = _with_columns(config, {identifier: "id"})
        bench.read(config)
    return config


def _with_columns(config: Config, columns: dict[str, Meaning]) -> Config:
    return config.model_copy(update={"columns": config.columns | columns})
