"""Evidence: which ties link which records, by our model or by the paper's rules.

Each folder is a subject, and `steps.py` lists their files in the order in which they run.
"""

from grouplink_core.evidence.model.curves import (
    BASE,
    Curves,
    Model,
    added,
    model_file,
    model_text,
    shipped_model,
)
from grouplink_core.evidence.model.weighing import Signal, Weighing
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
    "model_file",
    "model_text",
    "question_signals",
    "shipped_model",
    "signals_for_fitting",
    "stage_with",
]
