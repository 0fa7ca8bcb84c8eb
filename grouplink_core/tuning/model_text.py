"""What was learned, as a configuration that people can read."""

import math
import re

import yaml

from grouplink_core.config import Curve
from grouplink_core.evidence import BASE, question_signals
from grouplink_core.tuning.learning import Learned


def config_text(learned: Learned) -> str:
    """YAML with the settings that differ from the defaults, under comments that say why."""
    comments = [
        "Written by `grouplink learn`. Use it with `grouplink run --config`.",
        learned.outcome,
    ]
    if learned.changes:
        comments.append(f"Record F1: {learned.before.f1:.3f} before, {learned.after.f1:.3f} after.")
    if learned.config.evidence.learned:
        comments.append("Each line under `learned` adds log-odds to the model, and may be deleted.")
    # `ascii` keeps a header on one line and free of characters that YAML refuses.
    comments += [
        f"Proposed and not in use: column {proposal.header!a} as {proposal.meaning}."
        for proposal in learned.proposals
        if not learned.takes(proposal)
    ]
    settings = learned.config.model_dump(exclude_defaults=True, mode="json")
    # Each curve is first a placeholder, and then one line with a comment.
    lines: list[str] = []
    for question, curves in settings.get("evidence", {}).get("learned", {}).items():
        for name, curve in curves.items():
            flow = yaml.safe_dump(curve, default_flow_style=True, sort_keys=False, width=math.inf)
            meaning = _meaning(question, name, learned.config.evidence.learned[question][name])
            curves[name] = f"__curve{len(lines)}__"
            lines.append(f"{flow.strip()}  # {meaning}")
    body = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)
    body = re.sub(r"__curve(\d+)__$", lambda found: lines[int(found[1])], body, flags=re.MULTILINE)
    return "".join(f"# {comment}\n" for comment in comments) + body


def _meaning(question: str, name: str, curve: Curve) -> str:
    if name == BASE:
        return f"{'Likelier' if curve.missing > 0 else 'Less likely'} throughout."
    if not (signal := question_signals().get(question, {}).get(name)):
        return "Does nothing: the model has no such signal."
    rise = curve.adds[-1] - curve.adds[0] if curve.adds else 0
    if abs(rise) <= (max(curve.adds, default=0) - min(curve.adds, default=0)) / 2:
        return f"Reshaped: {signal.high}"
    return f"{'Likelier' if rise > 0 else 'Less likely'} than before: {signal.high}"
