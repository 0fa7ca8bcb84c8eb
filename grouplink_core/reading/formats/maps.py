"""GeoPackages and shapefiles, through GDAL."""

import re
import struct
import tempfile
import warnings
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, renaming
from grouplink_core.reading import limits
from grouplink_core.reading.formats.arrow import load_arrow
from grouplink_core.reading.formats.kinds import companion
from grouplink_core.reading.formats.stores import choose_table
from grouplink_core.reading.formats.table import Loaded, Request, refusing
from grouplink_core.reading.text import Text, verified

_DBF_HEAD = struct.Struct("<4xIHH")
"""The number of rows, where they start, and the length of each."""


def load_map(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    """The attributes become columns, and the shape the column `geometry`."""
    try:
        import pyogrio
        from pyogrio import errors
    except ImportError:
        raise GrouplinkError(
            f"{path} is a map file, whose reader is not installed: pip install 'grouplink[maps]'"
        ) from None
    is_shapefile = path.suffix.lower() == ".shp"
    table = _whole_table(path) if is_shapefile else None
    kind = "a shapefile" if is_shapefile else "a GeoPackage"
    faults = (errors.DataSourceError, errors.DataLayerError, OSError, ValueError)
    with refusing(path, kind, *faults), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL's remarks on a file's ending and version
        layers = [("", name, True, shape is None) for name, shape in pyogrio.list_layers(path)]
        layer = choose_table(path, layers, request.settings.table)[1]
        encoding, notes = _encoding(path, table, request) if table else (None, [])
        opened = pyogrio.open_arrow(path, layer=layer, encoding=encoding, use_pyarrow=True)
        with opened as (about, reader):
            loaded = load_arrow(db, str(path), request.table, reader)
        for stored, header in loaded.headers.items():
            if header == (about["geometry_name"] or "wkb_geometry"):
                shape = f"try(ST_GeomFromWKB({stored}))"
                db.execute(
                    f"ALTER TABLE {request.table} ALTER {stored} TYPE GEOMETRY USING {shape}"
                )
                if "geometry" not in map(str.lower, loaded.headers.values()):
                    loaded.headers[stored] = "geometry"
    loaded.notes += notes
    return loaded


def _whole_table(path: Path) -> Path:
    """A shapefile's `.dbf`. Of files that are cut short, GDAL would give what is there."""
    table = companion(path, ".dbf")
    if table is None or not companion(path, ".shx"):
        raise GrouplinkError(f"{path} holds only shapes. Put its .dbf and .shx files beside it.")
    with path.open("rb") as shapes, table.open("rb") as rows:
        count, start, length = _DBF_HEAD.unpack(rows.read(_DBF_HEAD.size).ljust(_DBF_HEAD.size))
        sizes = {path: 2 * int.from_bytes(shapes.read(28)[24:]), table: start + count * length}
    for file, size in sizes.items():
        if file.stat().st_size < size:
            raise GrouplinkError(f"{file} is damaged or cut short. Copy it again.")
    return table


def _encoding(path: Path, table: Path, request: Request) -> tuple[str | None, list[str]]:
    """A shapefile's encoding is in its `.cpg`. Without one, GDAL would assume Latin-1."""
    if request.settings.encoding or companion(path, ".cpg"):
        return request.settings.encoding, []
    with tempfile.TemporaryDirectory(prefix="grouplink-") as folder, table.open("rb") as file:
        head = file.read(32)
        if head[29:30] not in (b"\0", b"\x57"):  # it names a code page, and not just "this PC's"
            return None, []
        _, start, length = _DBF_HEAD.unpack_from(head)
        file.seek(start)
        rows = Path(folder, table.name)
        with rows.open("wb") as lines:
            while row := file.read(length):
                lines.write(re.sub(rb"[ \0]{2,}", b",", row) + b"\n")
        with renaming({str(rows): str(table)}):
            text = verified(Text(rows, "utf-8", False), limits.LINE_LENGTH)
    return text.encoding, [text.note] if text.note else []
