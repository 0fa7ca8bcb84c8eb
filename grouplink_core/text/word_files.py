"""Reading the word lists that stand beside the code."""

from collections.abc import Iterator
from importlib.resources import files


def listed_lines(package: str | None, path: str) -> list[str]:
    """The lines of a package's file that are neither empty nor remarks."""
    assert package is not None
    lines = files(package).joinpath(path).read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def titled_lines(package: str | None, path: str) -> Iterator[tuple[str, str]]:
    """The same, each after the `[title]` that it stands under."""
    title = ""
    for line in listed_lines(package, path):
        if line.startswith("["):
            title = line.strip("[]")
        else:
            yield title, line
