"""What was learned, as a configuration that people can read."""

import json
import re
from collections.abc import Iterator

import yaml

from grouplink_core.config import Curve
from grouplink_core.evidence import BASE, question_signals
from grouplink_core.tuning.learning import Learned

_LEGEND = (
    "Log-odds that are added to the model's, for each question that it asks. A signal adds",
    "`adds` at the values `at`, and `missing` where it has no value. Any line may be deleted.",
)


def config_text(learned: Learned) -> str:
    """YAML with the settings that differ from the defaults, under comments that say why."""
    comments = [
        "Written by `grouplink learn`. Use it with `grouplink run --config`.",
        learned.outcome,
    ]
    if learned.changes or learned.corrections:
        comments.append(
            f"Record F1 on held-out groups: {learned.before.f1:.3f} before, "
            f"{learned.after.f1:.3f} after."
        )
    # `ascii` keeps a header on one line and free of characters that YAML refuses.
    comments += [
        f"Proposed and not in use: column {proposal.header!a} as {proposal.meaning}."
        for proposal in learned.proposals
        if not learned.takes(proposal)
    ]
    settings = learned.config.model_dump(exclude_defaults=True)
    if settings.get("evidence", {}).pop("learned", None):
        # The curves are written last, by hand, so that each has one line and a comment.
        settings["evidence"] = settings.pop("evidence") | {"learned": None}
    body = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)
    if curves := learned.config.evidence.learned:
        body = body.removesuffix(" null\n") + "\n"
        body += "".join(f"    {line}\n" for line in _curve_lines(curves))
    return "".join(f"# {comment}\n" for comment in comments) + body


def _curve_lines(model: dict[str, dict[str, Curve]]) -> Iterator[str]:
    yield from (f"# {line}" for line in _LEGEND)
    for question, curves in model.items():
        yield f"{_key(question)}:{'' if curves else ' {}'}"
        for name, curve in curves.items():
            yield f"  # {_meaning(question, name, curve)}"
            points = f"at: {list(curve.at)}, adds: {list(curve.adds)}, " if curve.at else ""
            yield f"  {_key(name)}: {{{points}missing: {curve.missing}}}"


def _key(text: str) -> str:
    """The curves of a starting configuration are kept, and may have any name."""
    return text if re.fullmatch(r"[a-z_]+( [a-z_]+)*", text) else json.dumps(text)


def _meaning(question: str, name: str, curve: Curve) -> str:
    if name == BASE:
        return f"{'Likelier' if curve.missing > 0 else 'Less likely'} throughout."
    if not (signal := question_signals().get(question, {}).get(name)):
        return "Does nothing: the model has no such signal."
    rise = curve.adds[-1] - curve.adds[0] if curve.adds else 0
    if abs(rise) <= (max(curve.adds, default=0) - min(curve.adds, default=0)) / 2:
        return f"Reshaped: {signal.high}"
    return f"{'Likelier' if rise > 0 else 'Less likely'} than before: {signal.high}"
