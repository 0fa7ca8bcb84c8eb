"""What thirty answers gain: a reviewer answers from the truth, and the run is repeated.

python -m benchmarks.review FILE[:COLUMN...]...

Each FILE has a column `id`, and its truth beside it as NAME.truth.csv. Columns named after a colon
are left unused, as in `osm_places.csv:url`.
"""

import random
import tempfile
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
from grouplink_core.errors import GrouplinkError
from grouplink_core.evaluation import score
from grouplink_core.identity import GROUPS_STAGE, check_link_fixes
from grouplink_core.reading import Fix, read_records, read_truth, store_link_fixes
from grouplink_core.review import publish_review_tables
from grouplink_core.review.queue import Answer, Question, Side, build_queue
from grouplink_core.review.snapshot import open_snapshot
from grouplink_core.sql.database import connect
from grouplink_core.writing import write_output

QUESTIONS = 30
DRAWS = 5
Labels = Counter[Hashable]


class Reviewer:
    """Sees the records of a question's sides, and knows which are truly together.

    It answers what was asked, and never looks at what the answer does to the score.
    """

    def __init__(self, db: DuckDBPyConnection) -> None:
        rows = db.execute('SELECT record_id, "group" FROM truth').fetchall()
        self.label: dict[str, Hashable] = {record: group or (record,) for record, group in rows}
        members = "SELECT group_id, list(record_id) FROM groups WHERE group_id NOT NULL GROUP BY 1"
        self.members: dict[str | None, list[str]] = dict(db.execute(members).fetchall())

    def labels(self, side: Side) -> Labels:
        records = self.members[side.group] if side.is_whole else side.records
        return Counter(self.label[record] for record in records if record in self.label)

    def answer(self, question: Question) -> Answer | None:
        """None where the truth knows nothing of a side: the question is spent all the same."""
        first, last = (self.labels(question.sides[place]) for place in (0, -1))
        if not first or not last:
            return None
        one_business = _chief(first) is not None and _chief(first) == _chief(last)
        wanted = []
        if one_business and len(question.sides) > 1:
            wanted = ["join"]
        elif question.kind in ("merge", "chain", "dissolve", "split"):
            wanted = ["dissolve all"] * (_is_nothing(first) and _is_nothing(last))
            wanted += ["dissolve last"] * _is_nothing(last) + ["dissolve first"] * _is_nothing(
                first
            )
            wanted += ["gather"] * (_chief(last) is not None and last.total() > 1) + ["split"]
        elif question.kind == "member":
            wanted = ["split"]
        offered = {answer.key: answer for answer in question.answers}
        return next(offered[key] for key in (*wanted, "right") if key in offered)


def _chief(labels: Labels) -> Hashable | None:
    """The business that more than half of the records are of."""
    [(label, count)] = labels.most_common(1)
    return label if 2 * count > labels.total() else None


def _is_nothing(labels: Labels) -> bool:
    """Whether most of the records have no true company among the others."""
    return labels.total() > 1 and 2 * sum(n for n in labels.values() if n == 1) > labels.total()


def rerun(db: DuckDBPyConnection, answers: Iterable[Answer | None], config: Config) -> float:
    """Record F1 with these answers. As on the page, one that contradicts another is refused."""
    kept: list[Fix] = []
    for answer in filter(None, answers):
        new = [Fix("", f.action, f.record_id, f.other_id, f.column, f.value) for f in answer.fixes]
        store_link_fixes(db, kept + new)
        try:
            check_link_fixes(db)
        except GrouplinkError:
            continue
        kept += new
    store_link_fixes(db, kept)
    GROUPS_STAGE.run(db, config)
    return score(db).record.f1


def in_hindsight(groups: Sequence[Labels], pools: Sequence[Labels], truth: Labels) -> float:
    """Record F1 after the best moves, each the one that gains most after those before it.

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
    for _ in range(QUESTIONS):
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


def ask(db: DuckDBPyConnection, config: Config) -> tuple[list[Question], list[list[str]]]:
    """The queue of the report, and the lone records of each name."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        write_output(db, folder / "groups.parquet")
        db.table("suspect_values").write_parquet(str(folder / "suspect_values.parquet"))
        publish_review_tables(db, folder, config)
        with open_snapshot(folder) as snapshot:
            queue = build_queue(snapshot)
            lone = snapshot.db.execute(
                "SELECT list(record_id) FROM lone GROUP BY name ORDER BY name"
            )
            return queue, [records for (records,) in lone.fetchall() if len(records) > 1]


def gains(given: str) -> list[float]:
    """Record F1 as it is, and the gains of the queue, of random questions, and in hindsight."""
    path, *unused = given.split(":")
    config = Config(columns=dict.fromkeys(unused, "none"))
    with connect() as db:
        read_truth(db, Path(path).with_suffix(".truth.csv"))
        read_records(db, Path(path), config)
        run_stages(db, config)
        before, reviewer = score(db).record.f1, Reviewer(db)
        queue, namesakes = ask(db, config)
        draws = [random.Random(n).sample(queue, min(QUESTIONS, len(queue))) for n in range(DRAWS)]
        first, *drawn = (
            rerun(db, map(reviewer.answer, questions), config)
            for questions in (queue[:QUESTIONS], *draws)
        )
    groups, pools = (
        [reviewer.labels(Side("", 0, tuple(records))) for records in lists]
        for lists in (
            [reviewer.members[key] for key in sorted(map(str, reviewer.members))],
            namesakes,
        )
    )
    truth = Counter(reviewer.label.values())
    best = (in_hindsight(groups, [], truth), in_hindsight(groups, pools, truth))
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
