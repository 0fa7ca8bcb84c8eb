"""Learn on some of the groups of each labelled file, and score the others.

    python -m benchmarks.learning FILE [FILE ...] [--share 0.5] [--seed N]

The truth of `NAME.csv` is `NAME.truth.csv`. All work goes through the `grouplink` command.
"""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import yaml

from benchmarks.markdown import print_table
from benchmarks.processes import grouplink_command, measure
from grouplink_core.evaluation import Score, score
from grouplink_core.reading import read_truth
from grouplink_core.sql.database import connect

HEADERS = ("Set", "F1 before", "After", "Precision before", "After", "Learned", "Time")


def grouplink(*arguments: object) -> float:
    """Run a command, and return the seconds that it took."""
    measured = measure(grouplink_command(*arguments))
    assert measured is not None
    return measured.whole.seconds


def split(truth: Path, share: float, seed: int, taught: Path, other: Path) -> None:
    """Deal out whole groups at random. A record that is alone is a group of its own."""
    with closing(connect()) as db:
        read_truth(db, truth)
        for part in (taught, other):
            db.execute(
                """COPY (
                    SELECT record_id AS id, "group" FROM truth
                    WHERE (md5_number_lower($1 || coalesce("group", record_id)) % 1000 < $2) = $3
                ) TO $4""",
                [f"{seed}:", 1000 * share, part == taught, str(part)],
            )


def record_score(result: Path, truth: Path) -> Score:
    with closing(connect()) as db:
        read_truth(db, truth)
        db.read_parquet(str(result)).to_table("groups")
        return score(db).record


def changed_keys(config: Path) -> str:
    settings = yaml.safe_load(config.read_text("utf-8"))
    settings |= settings.pop("evidence", {})
    return ", ".join(f"`{key}`" for key in settings) or "nothing"


def trial(source: Path, share: float, seed: int, folder: Path) -> list[str]:
    taught, other, config = folder / "taught.csv", folder / "other.csv", folder / "learned.yaml"
    plain, tuned = folder / "plain.parquet", folder / "tuned.parquet"
    split(source.with_suffix(".truth.csv"), share, seed, taught, other)
    running = grouplink("run", source, "-o", plain)
    learning = grouplink("learn", source, "--truth", taught, "-o", config)
    grouplink("run", source, "-o", tuned, "--config", config)
    before, after = record_score(plain, other), record_score(tuned, other)
    scores = (before.f1, after.f1, before.precision, after.precision)
    time = f"{learning / running:.0f} ×"
    return [source.stem, *(f"{value:.3f}" for value in scores), changed_keys(config), time]


@click.command()
@click.argument("files", type=Path, nargs=-1, required=True)
@click.option("--share", default=0.5, help="The share of the groups that are taught.")
@click.option("--seed", default=0, help="Chooses those groups.")
def main(files: tuple[Path, ...], share: float, seed: int) -> None:
    """Learn on some of the groups of each labelled file, and score the others."""
    with TemporaryDirectory() as folder:
        print_table(HEADERS, (trial(file, share, seed, Path(folder)) for file in files))


if __name__ == "__main__":
    main()
