"""What thirty answers gain: a reviewer answers the report's first questions from the truth.

python -m benchmarks.review FILE[:COLUMN...]...

Each FILE has a column `id`, and its truth beside it as NAME.truth.csv. Columns named after a colon
are left unused, as in `osm_places.csv:url`.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from pathlib import Path
from statistics import mean

import click
from duckdb import DuckDBPyConnection

from benchmarks.markdown import print_table
from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_records, read_truth
from grouplink_core.review import Review
from grouplink_core.review.queue import Question, build_queue
from grouplink_core.review.snapshot import open_snapshot
from grouplink_core.sql.database import connect

QUESTIONS = 30
DRAWS = 5
Labels = Counter[Hashable]
Sites = frozenset[str]


class Reviewer:
    """Holds the groups as its answers leave them, as the page does, and knows the truth.

    Of the page's answers it gives the one that is right about most pairs of the question's rows.
    It passes over a question that an earlier answer has settled, or on which the truth is silent.
    """

    def __init__(self, db: DuckDBPyConnection) -> None:
        self.labels_of: defaultdict[str, Labels] = defaultdict(Counter)
        self.run: defaultdict[str, set[str]] = defaultdict(set)
        rows = db.execute("""
            SELECT lead.record_id, lead.group_id, own.record_id, truth.record_id, "group"
            FROM groups own LEFT JOIN copies USING (rec) LEFT JOIN truth USING (record_id)
            JOIN groups lead ON lead.rec = coalesce(copies.lead, own.rec) ORDER BY ALL""")
        for site, group_id, record, is_known, label in rows.fetchall():
            self.run[group_id or site].add(site)
            self.labels_of[site].update([label or (record,)] if is_known else [])
        self.ungrouped = self.run.keys() & self.labels_of.keys()
        self.home: dict[str, Sites] = {}

    def labels(self, sites: Iterable[str]) -> Labels:
        found: Labels = Counter()
        for site in sites:
            found.update(self.labels_of[site])
        return found

    def review(self, questions: Iterable[Question]) -> list[Labels]:
        """The groups after its answers."""
        self.home = {}
        self._place(map(frozenset, self.run.values()))
        given = 0
        for question in questions:
            if given < QUESTIONS and (answers := self._answers(question)):
                self._place(min(answers, key=self._wrong_pairs))
                given += 1
        groups = set(self.home.values())
        # The rows of a lone site are in no group.
        return [self.labels(one) for one in groups if len(one) > 1 or not one <= self.ungrouped]

    def _place(self, groups: Iterable[Sites]) -> None:
        for group in groups:
            self.home.update(dict.fromkeys(group, group))

    def _answers(self, question: Question) -> list[list[Sites]]:
        """Each answer as the groups that it makes of the question's sites. The first is "right"."""
        sides = []
        for side in question.sides:
            members = self.run[side.group] if side.group else set()
            homes = Counter(self.home[site] for site in sorted(members)).most_common(1)
            group = homes[0][0] if homes else Sites()
            unmoved = [
                s for s in side.records if s in group or (not group and len(self.home[s]) < 2)
            ]
            sides.append(Sites(unmoved) if side.records else group)
        first, last = sides[0], sides[-1]
        now = {self.home[site] for side in sides for site in side}
        if not self.labels(first) or (question.kind != "dissolve" and not self.labels(last)):
            return []
        if (len(now) > 1) != (question.kind in ("merge", "join", "gather")):
            return []

        def made(*groups: Sites) -> list[Sites]:
            return [*groups, *(group.difference(*groups) for group in now)]

        def each(sites: Sites) -> list[Sites]:
            return [Sites([site]) for site in sites]

        is_grouped = question.sides[-1].group is not None
        changes = {
            "merge": [made(first | last)],
            "join": [made(first | last), made(first.union(*now) if is_grouped else last)],
            "gather": [made(last)],
            "dissolve": [each(first), [*sides[1:], *each(first.difference(*sides[1:]))]],
            "split": [made(*each(last)), made(last)],
        }
        return [list(now), *changes[question.kind]]

    def _wrong_pairs(self, groups: Sequence[Sites]) -> int:
        """The pairs that are wrongly together, less those that are rightly so."""
        counts = [self.labels(group) for group in groups]
        together = sum(labels.total() * (labels.total() - 1) for labels in counts)
        return together - 2 * sum(n * (n - 1) for labels in counts for n in labels.values())


def in_hindsight(
    groups: Sequence[Labels], pools: Sequence[Labels], truth: Labels, count: int
) -> float:
    """Record F1 after `count` moves, each the one that gains most after those before it.

    A move merges two groups or dissolves one. It may also make a group of one of the `pools` of
    lone records, or add one to a group.
    """
    true_company = sum(size for size in truth.values() if size > 1)

    def tally(group: Labels) -> tuple[float, float, float]:
        """What a group adds to the sums of precision and of recall, and to those in company."""
        size = group.total()
        if size < 2:
            return 0, 0, 0
        pairs = {label: n * (n - 1) for label, n in group.items() if n > 1}
        recalled = sum(count / (truth[label] - 1) for label, count in pairs.items())
        return sum(pairs.values()) / (size - 1), recalled, size

    def f1(sums: Sequence[float]) -> float:
        precision, recall = sums[0] / (sums[2] or 1), sums[1] / true_company
        return 2 * precision * recall / (precision + recall) if sums[0] > 0 else 0

    units = dict(enumerate([*groups, *pools]))
    tallies = {n: tally(unit) if n < len(groups) else (0, 0, 0) for n, unit in units.items()}
    sums = [sum(column) for column in zip(*tallies.values(), strict=True)]
    for _ in range(count):
        holders = defaultdict(list)
        for number, unit in units.items():
            if unit:
                holders[unit.most_common(1)[0][0]].append(number)
        moves: list[tuple[tuple[int, ...], Labels]] = [((n,), Counter()) for n in units]
        moves += [((n,), unit) for n, unit in units.items()]
        for numbers in holders.values():
            largest = sorted(numbers, key=lambda n: -units[n].total())[:8]
            moves += [((a, b), units[a] + units[b]) for a, b in combinations(largest, 2)]
        outcomes = [
            [
                s + new - sum(tallies[n][i] for n in old)
                for i, (s, new) in enumerate(zip(sums, tally(made), strict=True))
            ]
            for old, made in moves
        ]
        best = max(range(len(moves)), key=lambda place: f1(outcomes[place]))
        (old, made), sums = moves[best], outcomes[best]
        for number in old:
            del units[number]
        units[old[0]], tallies[old[0]] = made, tally(made)
    return f1(sums)


def gains(given: str) -> list[float]:
    """Record F1 as it is, and the gains of the queue, of random questions, and in hindsight."""
    path, *unused = given.split(":")
    config = Config(columns=dict.fromkeys(unused, "none"))
    with connect() as db:
        read_truth(db, Path(path).with_suffix(".truth.csv"))
        read_records(db, Path(path), config)
        run_stages(db, config)
        reviewer, review = Reviewer(db), Review.of(db, config)
    with open_snapshot(review.folder) as snapshot:
        queue = build_queue(snapshot)
        namesakes = snapshot.db.execute(
            "SELECT list(record_id) FROM all_sites WHERE group_id IS NULL"
            " AND plain(cell0) NOT NULL GROUP BY plain(cell0) HAVING count(*) > 1"
            " ORDER BY min(record_id)"
        ).fetchall()
    truth = reviewer.labels(reviewer.labels_of)
    draws = [random.Random(seed).sample(queue, len(queue)) for seed in range(DRAWS)]
    before, first, *drawn = (
        in_hindsight(reviewer.review(questions), [], truth, 0) for questions in ([], queue, *draws)
    )
    groups = sorted(
        filter(None, reviewer.review([])),
        key=lambda labels: repr(sorted(map(repr, labels.items()))),
    )
    pools = [reviewer.labels(sites) for (sites,) in namesakes]
    best = (in_hindsight(groups, lone, truth, QUESTIONS) for lone in ([], pools))
    return [before, *(after - before for after in (first, mean(drawn), *best))]


@click.command()
@click.argument("files", nargs=-1, required=True)
def main(files: tuple[str, ...]) -> None:
    """Print the gain in record F1 for each file, and the mean."""
    rows = {Path(given).name: gains(given) for given in files}
    rows["Mean"] = [mean(column) for column in zip(*rows.values(), strict=True)]
    print_table(
        ["File", "Before", "First 30", "Random 30", "Best 30", "Best 30, with lone namesakes"],
        (
            [name, f"{before:.3f}", *(f"{gain:+.3f}" for gain in rest)]
            for name, (before, *rest) in rows.items()
        ),
    )


if __name__ == "__main__":
    main()
