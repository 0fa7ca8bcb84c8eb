"""Learn on half of the groups of each labelled file, and score the other half.

    python -m benchmarks.learning FILE [FILE ...] [--seed N]

The truth of `NAME.csv` is `NAME.truth.csv`. All work goes through the `grouplink` command.
"""

import argparse
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from benchmarks.markdown import print_table
from benchmarks.processes import grouplink_command, measure
from grouplink_core.database import connect
from grouplink_core.evaluation import score
from grouplink_core.reading import read_truth

HEADERS = (
    "Set", "Other half, before", "After", "Change", "All labels, before", "After", "Learned",
    "Time against a plain run",
)  # fmt: skip


def grouplink(*arguments: object) -> float:
    """Run a command, and return the seconds that it took."""
    measured = measure(grouplink_command(*arguments))
    assert measured is not None
    return measured.whole.seconds


def split(truth: Path, seed: int, *halves: Path) -> None:
    """Deal out whole groups at random. A record that is alone is a group of its own."""
    with closing(connect()) as db:
        read_truth(db, truth)
        for side, half in enumerate(halves):
            db.execute(
                """COPY (
                    SELECT record_id AS id, "group" FROM truth
                    WHERE md5_number_lower($1 || coalesce("group", record_id)) % 2 = $2
                ) TO $3""",
                [f"{seed}:", side, str(half)],
            )


def record_f1(result: Path, truth: Path) -> float:
    with closing(connect()) as db:
        read_truth(db, truth)
        db.read_parquet(str(result)).to_table("groups")
        return score(db).record.f1


def trial(source: Path, seed: int, folder: Path) -> list[str]:
    truth = source.with_suffix(".truth.csv")
    taught, other, config = folder / "taught.csv", folder / "other.csv", folder / "learned.yaml"
    plain, tuned = folder / "plain.parquet", folder / "tuned.parquet"
    split(truth, seed, taught, other)
    running = grouplink("run", source, "-o", plain)
    learning = grouplink("learn", source, "--truth", taught, "-o", config)
    grouplink("run", source, "-o", tuned, "--config", config)
    before, after = record_f1(plain, other), record_f1(tuned, other)
    settings = yaml.safe_load(config.read_text("utf-8"))
    return [
        source.stem,
        f"{before:.3f}",
        f"{after:.3f}",
        f"{after - before:+.3f}",
        f"{record_f1(plain, truth):.3f}",
        f"{record_f1(tuned, truth):.3f}",
        f"`{yaml.safe_dump(settings, default_flow_style=True, width=999).strip()}`"
        if settings
        else "defaults kept",
        f"{learning / running:.1f} ×",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+")
    parser.add_argument("--seed", type=int, default=0, help="chooses the halves")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        print_table(HEADERS, (trial(f, arguments.seed, Path(folder)) for f in arguments.files))


if __name__ == "__main__":
    main()
