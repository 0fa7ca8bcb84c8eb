"""Learning a configuration from partial labels: a few settings, then corrections to the model."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.evaluation import Score
from grouplink_core.layout import Layout
from grouplink_core.sites import SITES_STAGE
from grouplink_core.storage.urls import Source
from grouplink_core.tuning.bench import CLUSTERS, Bench, find, open_bench
from grouplink_core.tuning.corrections import Corrections, corrected, fit_corrections
from grouplink_core.tuning.moves import Move, moved, moves_from
from grouplink_core.tuning.roles import Proposal, id_column, propose
from grouplink_core.tuning.search import Moves, Search
from grouplink_core.tuning.tallies import FOLDS, LEAST_GAIN, Tallies, deal_folds, gain

FEWEST_GROUPS = 10
"""With fewer true groups of two or more records, a gain cannot be told from chance."""
WHOLE_GROUPS = 0.7
"""The coverage from which the labelled groups are taken to have no unlabelled records."""

_KEPT = "so the starting settings are kept"


@dataclass(frozen=True)
class Learned:
    config: Config
    changes: list[Move]
    """The settings that were changed for their gain."""
    corrections: Corrections
    """What was fitted and kept, as `config` has it."""
    proposals: list[Proposal]
    before: Score
    """The record score of the starting configuration."""
    after: Score
    """The record score with each true group under what was learned without it."""
    estimate: Score
    """`after`, allowing for wrong merges with unlabelled records."""
    outcome: str
    """What was decided and why, in a sentence."""

    def takes(self, proposal: Proposal) -> bool:
        return self.config.columns.get(proposal.header) == proposal.meaning


def learn(
    source: Source, truth: Path, config: Config, say: Callable[[str], None] = lambda _: None
) -> Learned:
    """Find settings that link `source` more as `truth` has it than those of `config` do."""
    with open_bench(source, truth, config) as bench:
        start = _with_id(bench, config)
        bench.check_labels(say)
        bench.check_settings(config, say)
        deal_folds(bench.db)
        # What the user has said of a column stands.
        proposals = [p for p in propose(bench.db) if p.header not in start.columns]
        columns = {proposal.header: proposal.meaning for proposal in proposals}
        trials = _Trials(bench, start, say)
        search = Search(trials.of_moves, moves_from(start, Layout.load(bench.db).preset, columns))
        moves, corrections, held_out, outcome = _decide(search, trials)
    learned = moved(start, moves)
    return Learned(
        config=corrected(learned, corrections) if corrections else learned,
        changes=sorted(moves, key=lambda move: move.key),
        corrections=corrections,
        proposals=proposals,
        before=search.start.score(),
        after=held_out.score(),
        estimate=held_out.estimate(search.start),
        outcome=outcome,
    )


@dataclass(frozen=True)
class _Trials:
    """The runs that learning makes, each of which links the whole input."""

    bench: Bench
    start: Config
    say: Callable[[str], None]

    def of_moves(self, moves: Moves) -> Tallies:
        changes = ", ".join(sorted(f"{move.key}: {move.value}" for move in moves))
        self.say(f"Trying {changes or 'the starting settings'}")
        try:
            self.bench.read(settings := moved(self.start, moves))
            self.bench.check_labels(lambda _: None)
        except GrouplinkError as error:
            # The reader takes any column along, but not every one can be compared.
            self.say(f"Passed over: {error}")
            settings = self.start
        return self._tallies(settings)

    def of_fitting(
        self, search: Search, choices: dict[int | None, Moves]
    ) -> tuple[Corrections, Tallies]:
        """What all labels teach, and each fold's tallies under what the others taught."""
        fitted: dict[int | None, Corrections] = {}
        results = {}
        whole_groups = search.start.coverage >= WHOLE_GROUPS
        self.say("Fitting the model")
        for moves in dict.fromkeys(choices.values()):
            settings = moved(self.start, moves)
            folds = [fold for fold in choices if choices[fold] == moves]
            self.bench.run(settings, SITES_STAGE)
            fitted |= fit_corrections(self.bench.db, settings, folds, whole_groups=whole_groups)
            for fold in folds:
                results[fold] = search.result(moves)
                if fold is not None and fitted[fold]:
                    self.say(f"Trying the fitted model on held-out groups, {fold + 1} of {FOLDS}")
                    results[fold] = self._tallies(corrected(settings, fitted[fold]))
        return fitted[None], Tallies.of_folds([results[fold] for fold in range(FOLDS)])

    def _tallies(self, settings: Config) -> Tallies:
        self.bench.run(settings)
        find(self.bench.db, CLUSTERS)
        return Tallies.of_found(self.bench.db)


def _decide(search: Search, trials: _Trials) -> tuple[Moves, Corrections, Tallies, str]:
    start, none = search.start, frozenset[Move]()
    if start.groups < FEWEST_GROUPS:
        why = f"groups of two or more records: {start.groups}, and learning needs {FEWEST_GROUPS}"
        return none, {}, start, f"Too few labels ({why}), {_KEPT}."
    choices = {fold: search.choose(without=fold) for fold in (None, *range(FOLDS))}
    held_out = Tallies.of_folds([search.result(choices[fold]) for fold in range(FOLDS)])
    if not choices[None] or gain(start, held_out).size < LEAST_GAIN:
        choices, held_out = dict.fromkeys(choices, none), start
    learned = f"Learned from {start.groups:,} groups."
    if trials.start.method != "paper":  # which has no model
        corrections, fitted = trials.of_fitting(search, choices)
        if corrections and gain(held_out, fitted).sure:
            return choices[None], corrections, fitted, learned
    if choices[None]:
        return choices[None], {}, held_out, learned
    return none, {}, start, f"No gain: nothing did clearly better on held-out groups, {_KEPT}."


def _with_id(bench: Bench, config: Config) -> Config:
    """Read the input, with the column that holds the truth's ids as its id."""
    bench.read(config)
    if "id" not in config.columns.values() and (header := id_column(bench.db)):
        config = config.model_copy(update={"columns": config.columns | {header: "id"}})
        bench.read(config)
    return config
