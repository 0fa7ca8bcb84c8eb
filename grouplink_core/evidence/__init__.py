"""Evidence: which ties link which records, by our model or by the paper's rules.

The folders are the steps, in order: `candidates`, `signals`, `chances` and `verdicts`.
"""

from grouplink_core.evidence.chances.model import (
    BASE,
    Curves,
    Model,
    added,
    model_text,
    shipped_model,
)
from grouplink_core.evidence.chances.signals import Signal
from grouplink_core.evidence.chances.weighing import Weighing
from grouplink_core.evidence.settings import idle_settings, question_signals
from grouplink_core.evidence.stage import EVIDENCE_STAGE, signals_for_fitting, stage_with

__all__ = [
    "BASE",
    "EVIDENCE_STAGE",
    "Curves",
    "Model",
    "Signal",
    "Weighing",
    "added",
    "idle_settings",
    "model_text",
    "question_signals",
    "shipped_model",
    "signals_for_fitting",
    "stage_with",
]
