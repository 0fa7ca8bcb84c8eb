"""The end of the demo: its result beside what a plain GROUP BY gives."""

from pathlib import Path

from grouplink_core.database import connect, run_script
from grouplink_core.evaluation import score
from grouplink_core.reading import read_truth
from grouplink_pipeline.cli.terminal import one_line, print_table, say


def print_comparison(result: Path, truth: Path) -> str:
    """Print the scores and the worst errors, and return a record that is worth explaining."""
    import pyarrow.parquet as pq

    rows, errors = [], []
    with connect() as db:
        read_truth(db, truth)
        db.register("listings", pq.read_table(result / "groups.parquet"))
        for key in ("name", "domain", "phone", None):
            method = f"GROUP BY {key}" if key else "Grouplink"
            worst = run_script(db, __package__, "group_by.sql", key=key).fetchall()
            pairs = score(db, "candidate").pair
            rows.append((method, pairs.precision, pairs.recall, pairs.f1))
            errors += [
                f"{method} joins {businesses} businesses on {value!r}, "
                f"and cuts the chain at {chain} into {pieces} pieces."
                for businesses, value, pieces, chain in (worst if key else ())
            ]
    say("\nWhat a plain GROUP BY gets wrong, counted in pairs", bold=True)
    print_table(["", "precision", "recall", "F1"], rows)
    say()
    for line in errors:
        say(f"  {one_line(line)}")
    suspects = pq.read_table(result / "suspect_values.parquet")["record_id"].to_pylist()
    return str(min(suspects, default="ID"))
