"""Evidence: which values link which records, by our rules or by the paper's."""

from grouplink_core.evidence.stage import EVIDENCE_STAGE

__all__ = ["EVIDENCE_STAGE"]
