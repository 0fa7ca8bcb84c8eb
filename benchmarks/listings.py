"""Write any number of made-up listings, for measuring speed and memory.

python -m benchmarks.listings 1000000 listings.parquet --truth truth.csv
"""

from pathlib import Path

import click

from grouplink_core.sql.database import connect, run_script


def write_listings(rows: int, path: Path, truth: Path | None = None) -> None:
    """Write Parquet, or CSV if the path ends so. Equal `rows` give equal files."""
    with connect() as db:
        run_script(db, __package__, "listings.sql", rows=rows)
        listings = db.sql('SELECT * EXCLUDE ("group") FROM listings')
        (listings.write_csv if path.suffix == ".csv" else listings.write_parquet)(str(path))
        if truth:
            db.sql('SELECT id, "group" FROM listings').write_csv(str(truth))


def given_listings(file_or_rows: str, folder: Path) -> Path:
    """The file that a benchmark was given, or that many made-up listings in `folder`."""
    if not file_or_rows.isdecimal():
        return Path(file_or_rows)
    write_listings(int(file_or_rows), path := folder / "listings.parquet")
    return path


@click.command()
@click.argument("rows", type=click.IntRange(min=1))
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--truth", type=click.Path(path_type=Path), help="Also write the true groups here.")
def main(rows: int, path: Path, truth: Path | None) -> None:
    """Write ROWS made-up listings to PATH."""
    write_listings(rows, path, truth)


if __name__ == "__main__":
    main()
