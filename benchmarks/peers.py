"""What `benchmarks.speed` runs beside Grouplink, each in a process of its own.

python -m benchmarks.peers floor|splink INPUT OUTPUT

The last line printed is the time in seconds, without Python's start-up.
"""

import sys
import time

import duckdb

# The least that any linker does to a row.
_TIDIED = r"""
    SELECT id, regexp_replace(lower(strip_accents(name)), '[^\pL\pN]+', ' ', 'g') AS name,
           regexp_replace(phone, '[^0-9]', '', 'g') AS phone,
           regexp_extract(lower(url::VARCHAR), '^(?:[a-z]+://)?(?:www\.)?([^/]+)', 1)
               AS domain{more}
    FROM {reader}($1)
"""


def _reader(source: str) -> str:
    return "read_csv" if source.endswith(".csv") else "read_parquet"


def _tidied(source: str, more: str = "") -> str:
    return _TIDIED.format(reader=_reader(source), more=more)


def floor(source: str, output: str) -> None:
    """Read, tidy three columns, group once and write."""
    tidied = _tidied(source)
    duckdb.connect().execute(
        f"COPY (SELECT *, min(id) OVER (PARTITION BY name) AS group_id FROM ({tidied})) TO $2",
        [source, output],
    )


def splink(source: str, output: str) -> None:
    """Train by EM with no labels, predict, and take connected components."""
    import splink.comparison_library as compare
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on

    db = duckdb.connect()
    given = db.sql(f"FROM {_reader(source)}($1) LIMIT 0", params=[source]).columns
    place = "location" if "location" in given else "city"
    rows = db.sql(_tidied(source, f", category, {place} AS location"), params=[source])
    # Splink gets the help that its users would give it: a platform's domain is no value.
    table = rows.select(
        "* REPLACE (nullif(phone, '') AS phone,"
        " nullif(nullif(domain, ''), 'facebook.com') AS domain)"
    ).to_arrow_table()
    # A register has no websites.
    values = [name for name in ("domain", "phone") if table[name].null_count < len(table)]
    rules = [block_on(name) for name in ("name", *values)]
    settings = SettingsCreator(
        link_type="dedupe_only",
        unique_id_column_name="id",
        blocking_rules_to_generate_predictions=rules,
        comparisons=[
            compare.JaroWinklerAtThresholds("name", [0.95, 0.85]),
            *(compare.ExactMatch(column) for column in (*values, "category", "location")),
        ],
    )
    linker = Linker(DuckDBAPI().register(table), settings)
    linker.training.estimate_probability_two_random_records_match(
        [block_on("name", values[0])], recall=0.5
    )
    linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=0)
    for rule in [*values, "name"][:2]:
        linker.training.estimate_parameters_using_expectation_maximisation(block_on(rule))
    pairs = linker.inference.predict(threshold_match_probability=0.5)
    groups = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, 0.9)
    groups.to_parquet(output)


if __name__ == "__main__":
    peer = {"floor": floor, "splink": splink}[sys.argv[1]]
    start = time.monotonic()
    peer(*sys.argv[2:])
    print(f"{time.monotonic() - start:.3f}")
