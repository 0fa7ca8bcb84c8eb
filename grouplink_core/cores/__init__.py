"""The paper's first stage: from the cliques that shared values make, to k-robust cores."""

from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from grouplink_core.cores.screening import screen, v_unions
from grouplink_core.cores.splitting import split
from grouplink_core.cores.stages import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE

__all__ = [
    "CORES_STAGE",
    "SIMPLIFIED_INDEX_STAGE",
    "V_CLIQUES_STAGE",
    "Graph",
    "find_cores",
    "screen",
    "split",
    "v_unions",
]
