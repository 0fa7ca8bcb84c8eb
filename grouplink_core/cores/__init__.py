"""The paper's first stage: from the cliques that shared values make, to k-robust cores."""

from grouplink_core.cores.stages import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE

__all__ = ["CORES_STAGE", "SIMPLIFIED_INDEX_STAGE", "V_CLIQUES_STAGE"]
