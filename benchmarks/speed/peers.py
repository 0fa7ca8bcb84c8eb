"""Other tools on the same input. This runs as a script, in a Python that has them installed.

python peers.py splink|string_grouper INPUT OUTPUT
"""

import sys

import duckdb

_TIDIED = r"""
    SELECT id, regexp_replace(lower(strip_accents(name)), '[^\pL\pN]+', ' ', 'g') AS name,
           regexp_replace(phone, '[^0-9]', '', 'g') AS phone, category, location,
           regexp_extract(lower({url}::VARCHAR), '^(?:[a-z]+://)?(?:www\.)?([^/]+)', 1) AS domain
    FROM given
"""


def string_grouper(source: str, output: str) -> None:
    """Group by the cosine of character trigrams, with the default settings."""
    import pandas as pd
    from string_grouper import group_similar_strings

    frame = pd.read_parquet(source)
    frame["group"] = group_similar_strings(frame["name"], ignore_index=True)
    frame.to_parquet(output)


def splink(source: str, output: str) -> None:
    """Train by EM with no labels, predict, and take connected components."""
    import splink.comparison_library as compare
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on

    db = duckdb.connect()
    (given := db.read_parquet(source)).create_view("given")
    tidied = _TIDIED.format(url="url" if "url" in given.columns else "NULL")
    # Splink gets the help that its users would give it: a platform's domain is no value.
    table = db.sql(
        "SELECT * REPLACE (nullif(phone, '') AS phone,"
        f" nullif(nullif(domain, ''), 'facebook.com') AS domain) FROM ({tidied})"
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
    {"splink": splink, "string_grouper": string_grouper}[sys.argv[1]](*sys.argv[2:])
