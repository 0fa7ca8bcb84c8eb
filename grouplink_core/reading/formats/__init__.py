"""Opening a table in any format."""

from pathlib import Path

from grouplink_core.errors import GrouplinkError

INPUT_SUFFIXES = (".csv", ".parquet")


def source_files(path: Path) -> list[Path]:
    if not path.exists():
        raise GrouplinkError(f"{path} does not exist.")
    return [path]


def scan(path: Path) -> str:
    source_files(path)
    if path.suffix == ".parquet":
        return "read_parquet($1)"
    return (
        "read_csv($1, all_varchar = true, header = true, delim = ',', quote = '\"', escape = '\"')"
    )
