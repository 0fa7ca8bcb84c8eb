"""What counted for and against each brand and domain, in the words of its signals."""

from collections.abc import Sequence

from grouplink_core.evidence.model.weighing import Weighing


def reasons_sql(weighings: Sequence[Weighing]) -> str:
    """Fills `tie_reasons` for the candidates in `verdicts`, from their weighings."""
    weighed = " UNION ALL ".join(
        f"""SELECT kind, value, n, chance,
            coalesce(reasons_of(question, signals, 1), []) AS reasons_for,
            coalesce(reasons_of(question, signals, -1), []) AS reasons_against
        FROM shown JOIN (
            SELECT candidate, question, n, chance, signals
            FROM {weighing.name}_chances SEMI JOIN shown USING (candidate)) USING (candidate)"""
        for weighing in weighings
    )
    return f"""INSERT INTO tie_reasons
        WITH shown AS MATERIALIZED (
            SELECT kind, value, arg_max(candidate, (chance, candidate)) AS candidate
            FROM verdicts WHERE kind IN ('brand', 'local brand', 'domain', 'spelling')
            GROUP BY kind, value
        )
        FROM ({weighed})
        -- A candidate that is weighed on each carrier is explained by its likeliest.
        QUALIFY row_number() OVER (
            PARTITION BY kind, value ORDER BY chance DESC, reasons_for, reasons_against) = 1"""
