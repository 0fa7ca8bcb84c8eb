"""The results as Markdown tables, as plots, and in place in a page."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from benchmarks.experiments.catalogue import Result

_MEANS = {"pair_precision": "P", "pair_recall": "R", "pair_f1": "F1"}


def as_frame(results: Iterable[Result]) -> pd.DataFrame:
    return pd.DataFrame(
        {"experiment": experiment, "variant": variant, "rules": rules, "set": data}
        | {
            f"{level}_{name}": value
            for level, score in scores.model_dump().items()
            for name, value in score.items()
        }
        for experiment, variant, rules, data, scores in results
    )


def means(results: pd.DataFrame) -> pd.DataFrame:
    """The mean scores of each variant of one experiment, always over all sets.

    Where a set has no such attribute to leave out, the experiment's first variant stands in.
    """
    columns = {}
    for column in results.select_dtypes("number"):
        by_set = results.pivot_table(column, index="variant", columns="set", sort=False)
        columns[column] = by_set.fillna(by_set.iloc[0]).mean(axis="columns")
    return pd.DataFrame(columns).reindex(results["variant"].unique())


def table(results: pd.DataFrame) -> str:
    """One experiment: pair F1 on each set, then the means."""
    by_set = results.pivot_table("pair_f1", index="variant", columns="set", sort=False)
    cells = pd.concat([by_set, means(results)[list(_MEANS)].rename(columns=_MEANS)], axis="columns")
    rows = [["Variant", *cells.columns], ["---", *["---:"] * len(cells.columns)]]
    for variant, *scores in cells.itertuples():
        rows.append([variant, *("" if pd.isna(score) else f"{score:.3f}" for score in scores)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def plot(results: pd.DataFrame, title: str, path: Path) -> None:
    """One experiment: mean pair precision, recall and F1 of each variant."""
    mean = means(results)
    rows = range(len(mean))
    figure = Figure(figsize=(7, 1.5 + 0.3 * len(mean)), layout="constrained")
    panel = figure.subplots()
    panel.barh(rows, mean["pair_f1"], color="#b9cfe6", label="F1")
    panel.plot(mean["pair_precision"], rows, "o", color="#1f3b57", label="Precision")
    panel.plot(mean["pair_recall"], rows, "x", color="#c4501b", label="Recall")
    panel.set(title=f"{title}: mean pairwise scores", xlim=(0, 1.02), ylim=(len(mean) - 0.5, -0.5))
    panel.set_yticks(rows, list(mean.index))
    figure.legend(loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=100)


def refreshed(page: str, tables: Mapping[str, str]) -> str:
    """The page with each table between its `<!-- table: NAME -->` and the next `<!-- end -->`."""

    def fill(match: re.Match[str]) -> str:
        name = match[1]
        if name not in tables:
            return match[0]
        return f"<!-- table: {name} -->\n{tables[name]}\n<!-- end -->"

    return re.sub(r"<!-- table: (\S+) -->.*?<!-- end -->", fill, page, flags=re.DOTALL)
