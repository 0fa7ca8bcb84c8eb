"""What labels say of each candidate and carrier, beside its signals: what a fit learns from."""

from dataclasses import dataclass

import pandas as pd
from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.evidence import Weighing, signals_for_fitting
from grouplink_core.sql.database import run_script

MOST_CARRIERS = 40
"""A candidate's carriers that are learned from. They stand for the rest, which are much alike."""


@dataclass(frozen=True)
class Examples:
    """A weighing's signals, with `question`, `candidate`, `truth`, `weight` and `group`."""

    weighing: Weighing
    rows: pd.DataFrame


def examples(db: DuckDBPyConnection, config: Config) -> list[Examples]:
    """Label the candidates of the cleaned records in `db` by its table `truth`."""
    with signals_for_fitting(db, config) as weighings:
        return answered(db, weighings)


def answered(
    db: DuckDBPyConnection, weighings: list[Weighing], *, whole_groups: bool = False
) -> list[Examples]:
    """Label the signals that are held. With `whole_groups`, a group has no unlabelled record."""
    found = []
    run_script(db, __package__, "labels.sql", whole_groups=whole_groups)
    for weighing in weighings:
        db.execute(f"CREATE OR REPLACE TEMP VIEW carried AS {weighing.carriers}")
        chances = db.table(f"{weighing.name}_chances")
        by_carrier = "rec" in chances.columns
        child = "child" if "child" in chances.columns else "rec::UBIGINT"
        asked = f"SELECT candidate, rec, {child} AS child FROM {weighing.name}_chances"
        db.execute(
            f"CREATE OR REPLACE TEMP VIEW asked AS {asked if by_carrier else 'FROM carried'}"
        )
        run_script(db, __package__, "answers.sql", most=MOST_CARRIERS)
        answers, keys = ("carrier_answers", ", rec") if by_carrier else ("candidate_answers", "")
        keyed = ["candidate", "parent"] if weighing.after else ["candidate"]
        columns = ["question", *keyed, "unnest(signals)"]
        rows = db.sql(
            f"""SELECT {", ".join(columns)}, truth, weight, "group"
            FROM {weighing.name}_chances JOIN {answers} USING (candidate{keys})
            WHERE question NOT NULL ORDER BY ALL"""
        )
        frame = rows.df()
        # pandas would turn unsigned keys into floats when it joins them.
        signed = {key: frame[key].to_numpy("uint64").view("int64") for key in keyed}
        found.append(Examples(weighing, frame.assign(**signed)))
    return found
