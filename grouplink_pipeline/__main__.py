"""`python -m grouplink_pipeline` is the `grouplink` command."""

from grouplink_pipeline.cli import main

if __name__ == "__main__":
    main(prog_name="grouplink")
