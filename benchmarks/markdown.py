"""Printing results in the form that the docs show them in."""

from collections.abc import Iterable, Sequence


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print each row as soon as it is there. All columns but the first hold figures."""
    for cells in (headers, ["---"] + ["---:"] * (len(headers) - 1)):
        print(f"| {' | '.join(cells)} |")
    for cells in rows:
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
