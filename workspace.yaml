# `dagster dev` here opens the demo, which it keeps in grouplink-demo/.
load_from:
  - python_module:
      module_name: grouplink_pipeline.demo_definitions
      location_name: grouplink
