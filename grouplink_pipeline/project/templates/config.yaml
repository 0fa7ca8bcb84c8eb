# Every setting has a default, and columns are detected. Uncomment only what you want to change.

# preset: chains            # or: companies, organisations
# columns:
#   Trading As: name
#   Internal Ref: none

# schedule: "*/15 * * * *"  # when missing and outdated snapshots are run, in UTC
# keep: 3                   # how many of the newest snapshots keep their tables and rerun

# A result with half or twice the records or groups is held until you accept it. To turn that off:
# hold_sharp_changes: false

# run:
#   memory_limit: 4GB       # shared by the runs that are going on at once
