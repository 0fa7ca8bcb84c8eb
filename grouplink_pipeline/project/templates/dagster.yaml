telemetry:
  enabled: false

nux:
  enabled: false

# Runs started by the UI or the schedule wait in a queue, and each gets an equal share of the
# memory limit.
concurrency:
  runs:
    max_concurrent_runs: 2

# A run whose process dies before its first step gives up its place in the queue.
run_monitoring:
  enabled: true
