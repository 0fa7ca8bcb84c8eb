"""Reading the word lists that stand beside the code."""

from importlib.resources import files


def listed_lines(package: str | None, path: str) -> list[str]:
    """The lines of a package's file that are neither empty nor remarks."""
    assert package is not None
    lines = files(package).joinpath(path).read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]
