"""What was learned, as a configuration that people can read."""

import yaml

from grouplink_core.tuning.learning import Learned


def config_text(learned: Learned) -> str:
    """YAML with the settings that differ from the defaults, under comments that say why."""
    comments = [
        "Written by `grouplink learn`. Use it with `grouplink run --config`.",
        learned.outcome,
    ]
    if learned.changes:
        comments.append(
            f"Record F1 on held-out groups: {learned.before.f1:.3f} before, "
            f"{learned.after.f1:.3f} after."
        )
    # `ascii` keeps a header on one line and free of characters that YAML refuses.
    comments += [
        f"Proposed and not in use: column {proposal.header!a} as {proposal.meaning}."
        for proposal in learned.proposals
        if proposal.meaning != learned.in_use[proposal.header]
    ]
    settings = learned.config.model_dump(exclude_defaults=True)
    body = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)
    return "".join(f"# {comment}\n" for comment in comments) + body
