"""Time and peak memory of `grouplink run`, overall and by asset, beside the floor and Splink.

python -m benchmarks.speed 1000000
python -m benchmarks.speed listings.parquet -- --memory-limit 2GB
"""

import tempfile
from importlib.util import find_spec
from pathlib import Path

import click

from benchmarks.listings import given_listings
from benchmarks.markdown import print_table
from benchmarks.processes import Cost, grouplink_run, measure, peer_command, without_start_up


def _row(label: str, cost: Cost, floor: Cost) -> list[str]:
    memory = f"{cost.peak_bytes / 1e9:.2f}" if cost.peak_bytes else ""
    return [label, f"{cost.seconds:.1f}", f"{cost.seconds / floor.seconds:.1f}", memory]


@click.command()
@click.argument("given", metavar="FILE_OR_ROWS", default="1000000")
@click.argument("flags", nargs=-1)
@click.option("--splink-timeout", default=300, help="Seconds that Splink gets; 0 leaves it out.")
def main(given: str, flags: tuple[str, ...], splink_timeout: int) -> None:
    """Link that many made-up listings, or a file with the same columns.

    FLAGS, after `--`, go to `grouplink run`.
    """
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        source = given_listings(given, folder)
        least = measure(peer_command("floor", source, folder))
        ours = measure(grouplink_run(source, folder / "groups.parquet", *flags))
        assert least and ours
        floor = without_start_up(least)
        rows = [_row("floor", floor, floor), _row("grouplink run", ours.whole, floor)]
        if splink_timeout and not find_spec("splink"):
            print("Splink is left out. `pip install 'grouplink[splink]'` adds it.\n")
        elif splink_timeout and (
            theirs := measure(peer_command("splink", source, folder), timeout=splink_timeout)
        ):
            rows.append(_row("Splink", without_start_up(theirs), floor))
        elif splink_timeout:
            rows.append(["Splink", f"over {splink_timeout}", "", ""])

    units = ["Seconds", "× floor", "Peak memory, GB"]
    print_table(["Run", *units], rows)
    outside = Cost(ours.whole.seconds - sum(step.seconds for step in ours.steps.values()))
    steps = ours.steps | {"start-up": outside}
    print_table(["Step", *units], [_row(step, cost, floor) for step, cost in steps.items()])


if __name__ == "__main__":
    main()
