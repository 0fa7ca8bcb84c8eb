"""Made-up inputs in every format, each written when it is first asked for."""

import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter
from pyarrow import feather

from benchmarks.postgres_server import Postgres, postgres_server
from grouplink_core.sql.database import connect, run_script

SMALL, MEDIUM, LARGE = 100, 200_000, 1_000_000

_QUERIES = {
    "listings": 'SELECT * EXCLUDE ("group") FROM listings',
    "truth": 'SELECT id, "group" FROM listings',
    "register": "FROM register",
    "companies": "FROM companies",
    "affiliations": "SELECT 'r' || n AS id, affiliation FROM affiliations",
}
_FEATURES = """
    SELECT 'FeatureCollection' AS type, list({
        type: 'Feature',
        geometry: {type: 'Point', coordinates: [longitude, latitude]},
        properties: {id: id, name: name, phone: phone, category: category, address: address,
                     city: city, location: location}}) AS features
    FROM rows"""


class Inputs:
    def __init__(self, stack: ExitStack, folder: Path, scale: float) -> None:
        self._stack, self._folder, self._scale = stack, folder, scale
        self.given: dict[tuple[str, int], Path] = {}
        """Parquet files to use in place of made-up ones, by their kind and rows."""

    def file(self, kind: str, rows: int, ending: str = "parquet") -> Path:
        """One of the kinds of `_QUERIES`, in Parquet or one of the formats of `_WRITERS`."""
        if ending == "parquet" and (kind, rows) in self.given:
            return self.given[kind, rows]
        path = self._folder / f"{kind} {rows}.{ending}"
        if not path.exists():
            if ending == "parquet":
                _make(kind, max(SMALL, int(rows * self._scale)), path)
            else:
                _WRITERS[ending](pq.read_table(self.file(kind, rows)), path)
        return path

    @cached_property
    def postgres(self) -> Postgres:
        """A server whose table `shops` is a register of medium size."""
        server = self._stack.enter_context(postgres_server())
        server.store("shops", pq.read_table(self.file("register", MEDIUM)))
        server.run("VACUUM shops")
        return server


def _make(kind: str, rows: int, path: Path) -> None:
    with connect() as db:
        script = "affiliations.sql" if kind == "affiliations" else "listings.sql"
        run_script(db, "benchmarks", script, rows=rows)
        db.sql(_QUERIES[kind]).write_parquet(str(path))


def _copy(rows: pa.Table, path: Path, query: str = "FROM rows", options: str = "") -> None:
    """DuckDB tells the format by the ending."""
    with connect() as db:
        db.register("rows", rows)
        db.execute(f"COPY ({query}) TO $1 {options}", [str(path)])


def _files_of_five_rows(rows: pa.Table, folder: Path) -> None:
    folder.mkdir()
    frame = rows.to_pandas()
    for start in range(0, len(frame), 5):
        frame[start : start + 5].to_csv(folder / f"{start:07}.csv", index=False)


def _zip(rows: pa.Table, path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("rows.csv", rows.to_pandas().to_csv(index=False))


def _workbook(rows: pa.Table, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, rows.column_names)
        for place, row in enumerate(rows.to_pylist(), start=1):
            sheet.write_row(place, 0, row.values())


def _geopackage(rows: pa.Table, path: Path) -> None:
    import pyogrio

    with connect() as db:
        db.register("rows", rows)
        points = db.sql(
            """SELECT * EXCLUDE (latitude, longitude),
                ST_AsWKB(format('POINT ({} {})', longitude, latitude)::GEOMETRY) AS geom
            FROM rows"""
        ).to_arrow_table()
    pyogrio.write_arrow(points, path, geometry_name="geom", geometry_type="Point", crs="EPSG:4326")


_WRITERS: dict[str, Callable[[pa.Table, Path], None]] = {
    "csv": _copy,
    "csv.gz": _copy,
    "jsonl": _copy,
    "geojson": lambda rows, path: _copy(rows, path, _FEATURES, "(FORMAT json)"),
    "feather": feather.write_feather,
    "zip": _zip,
    "xlsx": _workbook,
    "gpkg": _geopackage,
    "folder": _files_of_five_rows,
}
