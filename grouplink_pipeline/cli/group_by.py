"""The end of the demo: its result beside what a plain GROUP BY gives."""

from pathlib import Path

from grouplink_core.evaluation import score
from grouplink_core.reading import read_truth
from grouplink_core.sql.database import connect, literal_path, run_script, scalar
from grouplink_pipeline.cli.terminal import one_line, print_table, say

_LISTINGS = """
    CREATE TABLE listings AS
    SELECT record_id, groups.group_id, group_size, site_id,
        "DBA Name" AS name, "Phone Number" AS phone
    FROM read_parquet($1) groups JOIN read_parquet($2) USING (record_id)
"""
_EXAMPLE = "SELECT min((-group_size, -length(name), record_id))[3] FROM listings"


def print_comparison(result: Path, truth: Path) -> str:
    """Print the scores and the worst errors, and return a record that is worth explaining."""
    rows, errors = [], []
    with connect() as db:
        read_truth(db, truth)
        db.execute(
            _LISTINGS, [literal_path(result / f"{t}.parquet") for t in ("groups", "details")]
        )
        for key in ("name", "first word", "phone", None):
            method = f"GROUP BY {key}" if key else "Grouplink"
            worst = run_script(db, __package__, "group_by.sql", key=key).fetchall()
            records = score(db, "candidate").record
            rows.append((method, records.precision, records.recall, records.f1))
            for businesses, value, pieces, chain in worst if key else ():
                joins = f"joins {businesses} businesses on {value!r}"
                errors.append(f"{method} {joins}." if businesses > pieces else
                              f"{method} cuts {chain} into {pieces} pieces.")  # fmt: skip
        example = str(scalar(db, _EXAMPLE))
    say("\nAgainst the demo's truth", bold=True)
    print_table(["", "precision", "recall", "record F1"], rows)
    for line in errors:
        say(f"  {one_line(line)}")
    return example
