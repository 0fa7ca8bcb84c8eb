"""The results as Markdown tables, as plots, and in place in a page."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from benchmarks.experiments.catalogue import Result

_RULES = {"paper": "the paper's rules", "grouplink": "our rules"}
_MEANS = ("P", "R", "F1", "Record F1", "Ours: F1", "Ours: record F1")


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


def means(results: pd.DataFrame, rules: str) -> pd.DataFrame:
    """The mean scores of each variant of one experiment, always over all sets.

    Where a set has no such attribute to leave out, the experiment's first variant stands in.
    """
    found = results[results["rules"] == rules]
    columns = {}
    for column in found.select_dtypes("number"):
        by_set = found.pivot_table(column, index="variant", columns="set", sort=False)
        columns[column] = by_set.fillna(by_set.iloc[0]).mean(axis="columns")
    return pd.DataFrame(columns).reindex(results["variant"].unique())


def table(results: pd.DataFrame) -> str:
    """One experiment: pair F1 on each set under the paper's rules, then means under both."""
    paper = results[results["rules"] == "paper"]
    cells = pd.concat(
        [
            paper.pivot_table("pair_f1", index="variant", columns="set", sort=False),
            means(results, "paper")[["pair_precision", "pair_recall", "pair_f1", "record_f1"]],
            means(results, "grouplink")[["pair_f1", "record_f1"]],
        ],
        axis="columns",
    )
    header = ["Variant", *cells.columns[: -len(_MEANS)], *_MEANS]
    rows = [header, ["---", *["---:"] * len(cells.columns)]]
    for variant, *scores in cells.itertuples():
        rows.append([variant, *("" if pd.isna(score) else f"{score:.3f}" for score in scores)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def plot(results: pd.DataFrame, title: str, path: Path) -> None:
    """One experiment: mean pair precision, recall and F1 of each variant, under both rules."""
    variants = list(results["variant"].unique())
    figure = Figure(figsize=(10, 1.5 + 0.3 * len(variants)), layout="constrained")
    figure.suptitle(f"{title}: mean pairwise scores")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for panel, (rules, label) in zip(panels, _RULES.items(), strict=True):
        mean = means(results, rules)
        rows = range(len(variants))
        panel.barh(rows, mean["pair_f1"], color="#b9cfe6", label="F1")
        panel.plot(mean["pair_precision"], rows, "o", color="#1f3b57", label="Precision")
        panel.plot(mean["pair_recall"], rows, "x", color="#c4501b", label="Recall")
        panel.set(title=f"Under {label}", xlim=(0, 1.02), ylim=(len(variants) - 0.5, -0.5))
        panel.set_yticks(rows, variants)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=100)


def refreshed(page: str, tables: Mapping[str, str]) -> str:
    """The page with each table between its `<!-- table: NAME -->` and the next `<!-- end -->`."""

    def fill(match: re.Match[str]) -> str:
        name = match[1]
        if name not in tables:
            return match[0]
        return f"<!-- table: {name} -->\n{tables[name]}\n<!-- end -->"

    return re.sub(r"<!-- table: (\S+) -->.*?<!-- end -->", fill, page, flags=re.DOTALL)
