"""What `dagster dev` loads in a checkout: the assets, bound to the demo's project."""

import dagster as dg

from grouplink_pipeline.definitions import definitions
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.demo import DEMO_FOLDER, create_demo


@dg.definitions
def defs() -> dg.Definitions:
    return definitions(Pipeline(create_demo(DEMO_FOLDER).root))
