"""The experiments. Each yields its variants; one with a threshold comes once for each value."""

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.experiments.lab import Lab, open_lab
from benchmarks.experiments.one_stage import (
    Grouping,
    agglomerate,
    center,
    merge_center,
    partition,
)
from benchmarks.experiments.second_stage import liu_ii, yoshida_ii, yoshida_scores
from benchmarks.experiments.variants import (
    SCREEN_ONLY,
    SIM,
    TWO_DOM,
    SeparatedDominant,
    WithoutPopularity,
)
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import Config, Method
from grouplink_core.evaluation import Scores
from grouplink_core.layout import Layout

Variants = Iterator[tuple[str, Grouping]]

# A name alone scores .5, one primary value adds .4, and each multi-value column .05.
_SIMILARITIES = (0.5, 0.7, 0.8, 0.9, 0.95, 1.0)
_MERGES = (0.5, 0.7, 0.9)
_COSINES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7)
_VOTING_RATIOS = (1, 2, 5, 10)


def methods(lab: Lab) -> Variants:
    yield "Group", _weighted(lab)
    yield "Core", lab.cores()
    if lab.config.method != "paper":
        return
    yield "SameName", lab.same_name()
    yield "ConnectedGraph", lab.cores(k=0)
    for name, method in (("Partition", partition), ("Center", center), ("Merge", merge_center)):
        for threshold in _SIMILARITIES:
            yield name, method(lab.edges, threshold)
    for threshold in _MERGES:
        seeds = agglomerate(lab.edges, threshold, lab.similarity)
        yield "YoshidaI", seeds
        yield from _yoshida(lab, "Yoshida", seeds)
    for threshold in _MERGES:
        similarity = Similarity(lab.settings(merge_threshold=threshold))
        yield "Cluster, without cores", lab.clustered_without_cores(similarity)


def second_stages(lab: Lab) -> Variants:
    for exhaustive, adjusted in product((False, True), (True, False)):
        name = f"{'Exhaustive' if exhaustive else 'Greedy'} start{', adjusted' * adjusted}"
        similarity = Similarity(lab.settings())
        yield name, lab.clustered(similarity, exhaustive=exhaustive, adjusted=adjusted)
    cores = lab.cores()
    yield from _yoshida(lab, "YoshidaII", cores)
    for ratio in _VOTING_RATIOS:
        yield "LiuII", liu_ii(cores, lab.features, lab.links, ratio)


def first_stages(lab: Lab) -> Variants:
    def both(name: str, cores: Grouping) -> Variants:
        yield f"{name}: cores", cores
        yield f"{name}: groups", lab.clusters()

    yield from both("OneDom", lab.cores())
    yield from both("OnlyScreen", lab.cores(cores=SCREEN_ONLY))
    yield from both("TwoDom", lab.cores(graph=TWO_DOM))
    yield from both("Sim", lab.cores(graph=SIM))


def robustness(lab: Lab) -> Variants:
    for k in range(11):
        lab.cores(k)
        yield f"k = {k}", lab.clusters(k)


def weights(lab: Lab) -> Variants:
    """Other weights shift all similarities, so each variant gets its best thresholds."""
    ours = lab.settings()
    for shift in (0, -0.15, 0.1):
        thresholds = {
            name: round(getattr(ours, name) + shift, 3)
            for name in ("join_threshold", "merge_threshold")
        }
        settings = lab.settings(**thresholds)
        yield "Default", lab.clustered(Similarity(settings))
        yield "No popularity weights", lab.clustered(WithoutPopularity(settings))
        yield "SeparatedDominant", lab.clustered(SeparatedDominant(settings, lab.kinds))
        single = _weights(ours.common_weight, ours.dominant_weight, ours.multi_weight, distinct=1)
        yield "SingleWeight", _weighted(lab, **thresholds, **single)
        yield "2Equal", _weighted(lab, **thresholds, **_weights(0.5, 0.5, 0.1, distinct=1))
        yield "3Equal", _weighted(lab, **thresholds, **_weights(1 / 3, 1 / 3, 1 / 3, distinct=1))
        yield "Learned", lab.clustered(Similarity(settings))
        for common, distinct in product((0.4, 0.6), (1, 1.4)):
            tried = _weights(common, 1 - common, ours.multi_weight, distinct)
            yield "Learned", _weighted(lab, **thresholds, **tried)


def attributes(lab: Lab) -> Variants:
    yield "All attributes", _weighted(lab)
    layout = Layout.load(lab.db)
    for meaning in sorted({c.meaning for c in layout.columns if c.role in ("dominant", "multi")}):
        columns = {c.name: "none" if c.meaning == meaning else c.meaning for c in layout.columns}
        config = lab.config.model_copy(update={"preset": layout.preset, "columns": columns})
        with open_lab(lab.source, lab.truth, config) as without:
            without.cores()
            yield f"Without {meaning}", without.clusters()


def parameters(lab: Lab) -> Variants:
    for name, setting, values in (
        ("θ_th", "strong_threshold", (0.5, 0.6, 0.7)),
        ("p", "primary_reward", (0.7, 0.8, 0.9, 1.0)),
        ("merge", "merge_threshold", (0.6, 0.7, 0.8)),
        ("θ_ini", "join_threshold", (0.5, 0.6, 0.65, 0.7, 0.8)),
    ):
        for value in values:
            yield f"{name} = {value}", _weighted(lab, **{setting: value})


def _weighted(lab: Lab, **changes: float) -> Grouping:
    return lab.clustered(Similarity(lab.settings(**changes)))


def _weights(common: float, dominant: float, multi: float, distinct: float) -> dict[str, float]:
    """The six weights, where a distinct value weighs `distinct` times as much as another."""
    plain = {"common_weight": common, "dominant_weight": dominant, "multi_weight": multi}
    return plain | {f"distinct_{name}": weight * distinct for name, weight in plain.items()}


def _yoshida(lab: Lab, name: str, seeds: Grouping) -> Variants:
    scores = yoshida_scores(seeds, lab.features, lab.links)
    for threshold in _COSINES:
        yield name, yoshida_ii(seeds, scores, threshold)


EXPERIMENTS: dict[str, Callable[[Lab], Variants]] = {
    "methods": methods,
    "first-stages": first_stages,
    "robustness": robustness,
    "second-stages": second_stages,
    "weights": weights,
    "attributes": attributes,
    "parameters": parameters,
}


class Result(NamedTuple):
    experiment: str
    variant: str
    rules: Method
    data: str
    scores: Scores


def measure(
    source: Path, truth: Path, config: Config, names: list[str], say: Callable[[str], None]
) -> Iterator[Result]:
    """Run experiments on one file. A variant gets its best pair F1."""
    with open_lab(source, truth, config) as lab:
        for name in names:
            say(f"{source.stem}: {name}")
            tried: dict[str, list[Scores]] = {}
            for variant, grouping in EXPERIMENTS[name](lab):
                tried.setdefault(variant, []).append(lab.score(grouping))
            for variant, scores in tried.items():
                best = max(scores, key=lambda found: found.pair.f1)
                yield Result(name, variant, config.method, source.stem, best)
