"""Which of the settings under `evidence` are given and do nothing."""

from grouplink_core.config import EvidenceSettings, Preset
from grouplink_core.evidence.model.curves import BASE
from grouplink_core.evidence.model.weighing import Signal
from grouplink_core.evidence.steps import BY_PRESET


def question_signals() -> dict[str, dict[str, Signal]]:
    """The signals of each question of the model."""
    return {
        question: step.signals_of(question)
        for steps in BY_PRESET.values()
        for step in steps.weighings
        for question in step.questions
    }


def idle_settings(settings: EvidenceSettings, preset: Preset) -> list[str]:
    """A sentence for each, so that nobody tunes a key in vain."""
    lines = []
    if settings.local_words and preset == "organisations":
        lines.append("`evidence.local_words` does nothing for organisations.")
    known = question_signals() if settings.learned else {}
    unknown = [
        f"{question}: {signal}"
        for question, curves in settings.learned.items()
        for signal in curves
        if question not in known or signal not in (BASE, *known[question])
    ]
    if unknown:
        lines.append(
            f"`evidence.learned` has curves that this model lacks, such as {unknown[0][:60]!r}. "
            "Run `grouplink learn` again."
        )
    return lines
