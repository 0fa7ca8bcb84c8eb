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
from grouplink_core.tuning.corrections import corrected, examples_by_fold
from grouplink_core.tuning.moves import Move, moves_for
from grouplink_core.tuning.roles import Proposal, propose, with_id
from grouplink_core.tuning.tallies import FOLDS, Tallies, deal_folds, pays

FEWEST_GROUPS = 10
"""With fewer true groups of two or more records, a gain cannot be told from chance."""
WHOLE_GROUPS = 0.7
"""The coverage from which the labelled groups are taken to have no unlabelled records."""


@dataclass(frozen=True)
class Learned:
    config: Config
    changes: list[str]
    """What was changed for its gain, a line for each."""
    proposals: list[Proposal]
    before: Score
    after: Score
    """With each true group under corrections that were fitted without it."""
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
        config = with_id(bench, config)
        bench.check(config, say)
        deal_folds(bench.db)
        # What the user has said of a column stands.
        proposals = [p for p in propose(bench.db) if p.header not in config.columns]
        say("Trying the starting settings")
        best = _Best(bench, config, say)
        start = best.tallies
        why = f"Too few labels ({start.groups} groups, and learning needs {FEWEST_GROUPS})"
        if start.groups >= FEWEST_GROUPS:
            why = "No gain: nothing did clearly better"
            moves = [Move("columns", proposal.header, proposal.meaning) for proposal in proposals]
            for move in moves + moves_for(start.score(), config, Layout.load(bench.db).preset):
                best.try_move(move)
            if config.method != "paper":  # which has no model
                best.try_fitting(whole_groups=start.coverage >= WHOLE_GROUPS)
    kept = f"{why}, so the starting settings are kept."
    return Learned(
        config=best.config,
        changes=list(best.changes.values()),
        proposals=proposals,
        before=start.score(),
        after=best.tallies.score(),
        estimate=best.tallies.estimate(start),
        outcome=f"Learned from {start.groups:,} groups." if best.changes else kept,
    )


class _Best:
    """The best configuration so far. Each trial of another links the whole input."""

    def __init__(self, bench: Bench, config: Config, say: Callable[[str], None]) -> None:
        self._bench, self._say = bench, say
        self.config = config
        self.tallies = self._trial(config)
        self.changes: dict[object, str] = {}

    def try_move(self, move: Move) -> None:
        self._say(f"Trying {move}")
        try:
            self._bench.check(config := move.applied(self.config), lambda _: None)
        except GrouplinkError as error:
            # The reader takes any column along, but not every one can be compared.
            self._say(f"Passed over: {error}")
            return
        if pays(self.tallies, tallies := self._trial(config)):
            self.config, self.tallies = config, tallies
            self.changes[move.section, move.name] = str(move)

    def try_fitting(self, *, whole_groups: bool) -> None:
        """Fit on all labels, if each fold gains by what the other taught."""
        self._say("Fitting the model")
        self._bench.run(self.config, SITES_STAGE)
        lessons = examples_by_fold(self._bench.db, self.config, whole_groups=whole_groups)
        results = []
        for fold in range(FOLDS):
            self._say(f"Trying the fitted model on held-out groups, {fold + 1} of {FOLDS}")
            results.append(self._trial(corrected(self.config, lessons[fold])))
        if pays(self.tallies, held_out := Tallies.of_folds(results)):
            self.config, self.tallies = corrected(self.config, lessons[None]), held_out
            curves = sum(map(len, self.config.evidence.learned.values()))
            self.changes["learned"] = f"evidence.learned: {curves} corrections to the model"

    def _trial(self, config: Config) -> Tallies:
        self._bench.run(config)
        find(self._bench.db, CLUSTERS)
        return Tallies.of_found(self._bench.db)
