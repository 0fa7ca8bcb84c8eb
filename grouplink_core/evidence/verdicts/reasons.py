"""What counted for and against each brand and domain, in the words of its signals."""

from collections.abc import Sequence
from itertools import pairwise

from duckdb import DuckDBPyConnection

from grouplink_core.evidence.chances.model import BASE, Model
from grouplink_core.evidence.chances.weighing import Weighing

MOST_REASONS = 3
LEAST_WORTH = 30
"""In hundredths of log-odds. Less than this moves a chance by under a tenth."""


def store_reasons(
    db: DuckDBPyConnection, weighings: Sequence[Weighing], models: Sequence[Model]
) -> None:
    """Fill `tie_reasons` for the candidates in `verdicts`, from their weighings."""
    sentences: list[str] = []
    queries = []
    for weighing in weighings:
        for question in weighing.questions:
            codes = []
            for name, term in weighing.terms(question, models).items():
                if name != BASE:
                    signal = weighing.signals[name]
                    sentences += [signal.when_low, signal.when_high]
                    # One number holds what the signal adds and its sentence, so that both sort.
                    side = f"({name} > {_middle(question, name, models)})::INT"
                    codes.append(f"(100 * ({term}))::INT * 1000 + {len(sentences) - 1} + {side}")
            queries.append(
                f"SELECT candidate, n, chance, [{', '.join(codes)}]::INT[] AS codes"
                f" FROM {weighing.name}_chances SEMI JOIN shown USING (candidate)"
                f" WHERE question = '{question}'"
            )
    sentence = "lambda code: string_split($1, '|')[(code % 1000 + 1000) % 1000]"
    db.execute(
        f"""INSERT INTO tie_reasons
        WITH shown AS MATERIALIZED (
            SELECT kind, value, arg_max(candidate, (chance, candidate)) AS candidate
            FROM verdicts WHERE kind IN ('brand', 'local brand', 'domain') GROUP BY kind, value
        ), weighed AS ({" UNION ALL ".join(queries)})
        SELECT kind, value, n, chance,
            list_transform(list_reverse_sort(list_filter(
                codes, lambda code: code >= {LEAST_WORTH * 1000}))[:{MOST_REASONS}], {sentence}),
            list_transform(list_sort(list_filter(
                codes, lambda code: code <= {-LEAST_WORTH * 1000}))[:{MOST_REASONS}], {sentence})
        FROM shown JOIN weighed USING (candidate)
        -- A candidate that is weighed on each carrier is explained by its likeliest.
        QUALIFY row_number() OVER (PARTITION BY kind, value ORDER BY chance DESC, codes) = 1""",
        ["|".join(sentences)],
    )


def _middle(question: str, signal: str, models: Sequence[Model]) -> float:
    """The value from which a signal is called high: where it begins to add what a high one does."""
    curve = next(model[question][signal] for model in models if signal in model.get(question, {}))
    for (x0, y0), (x1, y1) in pairwise(zip(curve.at, curve.adds, strict=True)):
        if y0 * y1 <= 0 and y0 != y1:
            return x0 + (x1 - x0) * y0 / (y0 - y1)
    return sum(curve.at) / max(len(curve.at), 1)
