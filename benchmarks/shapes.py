"""How the time of `link()` grows on inputs that are shaped to make a linker quadratic.

python -m benchmarks.shapes
"""

import time
from collections.abc import Callable, Iterator

import click
import pandas as pd

from benchmarks.markdown import print_table
from grouplink_core import Config, link
from grouplink_core.config import Method

Row = tuple[str, str | None, str | None]
_CORE_SIZE = 10


def _phone(n: int) -> str:
    return f"+1 {2_025_000_000 + 7 * n}"


def _word(n: int) -> str:
    """A different made-up word for each number, and no two neighbours alike."""
    n = n * 2_654_435_761 % 26**7
    return "".join(chr(97 + n // 26**place % 26) for place in range(7))


def _tied_cores(n: int) -> Row:
    core, place = divmod(n, _CORE_SIZE)
    domains = [core, core + 1] if place == 0 else [core]
    return "Harvest Mutual", _phone(core), ";".join(f"{_word(d)}.com" for d in domains)


SHAPES: dict[str, Callable[[int], Row]] = {
    "One chain on one domain": lambda n: (f"Larkspur Tea {_word(n)}", _phone(n), "larkspur.com"),
    "One name, all phones different": lambda n: ("Corner Shop", _phone(n), None),
    "Different names on one phone": lambda n: (f"{_word(n)} {_word(n + 1)}", _phone(0), None),
    "One path of overlapping v-cliques": lambda n: (
        "Harvest Mutual",
        f"{_phone(n // 3)};{_phone(n // 3 + 1)}",
        None,
    ),
    "Many cores of one name, tied by wrong values": _tied_cores,
}

PLACES: dict[str, dict[str, str]] = {
    "Shops of a few names at one address": {"address": "1 Market Street", "city": "Salem"},
    "The same on one coordinate": {"latitude": "51.50722", "longitude": "-0.12755"},
}
SHAPES |= dict.fromkeys(PLACES, lambda n: (f"{_word(n % 50)} {_word(n // 2)}", None, None))


def _seconds(name: str, rows: int, method: Method) -> float:
    frame = pd.DataFrame(map(SHAPES[name], range(rows)), columns=["name", "phone", "url"])
    frame = frame.assign(**PLACES.get(name, {}))
    start = time.perf_counter()
    link(frame, Config(method=method))
    return time.perf_counter() - start


@click.command()
@click.option("--rows", default=20_000, help="The smaller size. The larger is ten times it.")
@click.option("--method", type=click.Choice(["grouplink", "paper"]), default="grouplink")
def main(rows: int, method: Method) -> None:
    """Link each shape at two sizes."""

    def results() -> Iterator[list[str]]:
        for name in SHAPES:
            _seconds(name, 100, method)  # imports are paid here
            small, large = (_seconds(name, size, method) for size in (rows, 10 * rows))
            yield [name, f"{small:.1f}", f"{large:.1f}", f"{large / small:.1f}"]

    print_table(["Shape", f"{rows:,} rows, s", f"{10 * rows:,} rows, s", "Ratio"], results())


if __name__ == "__main__":
    main()
