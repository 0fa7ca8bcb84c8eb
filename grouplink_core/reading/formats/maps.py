"""GeoPackages and shapefiles, through GDAL."""

import json
import re
import struct
import warnings
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.arrow import read_arrow
from grouplink_core.reading.formats.kinds import companions
from grouplink_core.reading.formats.stores import choose_table
from grouplink_core.reading.formats.table import Batches, Loaded, Request, refusing
from grouplink_core.reading.text import guessed
from grouplink_core.sql.database import literal

_DBF_HEAD = struct.Struct("<4xIHH17xB2x")
"""The number of rows, where they start, the length of each, and the code page."""
_SAMPLE_BYTES = 1 << 24


def read_map(db: DuckDBPyConnection, path: Path, request: Request, file: Loaded) -> Batches:
    """The attributes become columns, and the shape the column `geometry`."""
    try:
        import pyogrio
        from pyogrio import errors
    except ImportError:
        raise GrouplinkError(
            f"{path} is a map file, whose reader is not installed: pip install 'grouplink[maps]'"
        ) from None
    is_shapefile = path.suffix.lower() == ".shp"
    encoding = _check_shapefile(path, request.settings.encoding, file) if is_shapefile else None
    faults = (errors.DataSourceError, errors.DataLayerError, OSError, ValueError)
    kind = "a shapefile" if is_shapefile else "a GeoPackage"
    with refusing(path, kind, *faults), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL's remarks on a file's ending and version
        layers = [("", name, True, shape is None) for name, shape in pyogrio.list_layers(path)]
        layer = choose_table(path, layers, request.settings.table)[1]
        with pyogrio.open_arrow(
            path, layer=layer, encoding=encoding, use_pyarrow=True, return_fids=not is_shapefile
        ) as (about, reader):
            file.key = None if is_shapefile else about["fid_column"]
            names, cells = reader.schema.names, "*"
            if (shape := about["geometry_name"] or "wkb_geometry") in names:
                place = names.index(shape)
                names[place] = shape if "geometry" in map(str.lower, names) else "geometry"
                form = (reader.schema[place].metadata or {}).get(b"ARROW:extension:metadata", "{}")
                crs = json.loads(form).get("crs", "")
                crs = literal(crs if isinstance(crs, str) else json.dumps(crs))
                cells = f"* REPLACE (ST_SetCRS(try(ST_GeomFromWKB(c{place})), {crs}) AS c{place})"
            schema = reader.schema.empty_table().rename_columns(names).schema
            for batch in read_arrow(schema, reader, file):
                yield db.from_arrow(batch).select(cells)


def _check_shapefile(path: Path, encoding: str | None, file: Loaded) -> str | None:
    """Of files that are cut short, GDAL would give what is there. Gives the encoding to use."""
    beside = companions(path)
    if not {".dbf", ".shx"} <= beside.keys():
        raise GrouplinkError(f"{path} holds only shapes. Put its .dbf and .shx files beside it.")
    with path.open("rb") as shapes, (table := beside[".dbf"]).open("rb") as rows:
        head = rows.read(_DBF_HEAD.size).ljust(_DBF_HEAD.size)
        count, start, length, page = _DBF_HEAD.unpack(head)
        sizes = {path: 2 * int.from_bytes(shapes.read(28)[24:]), table: start + count * length}
        rows.seek(start)
        cells = re.split(rb"[ \0]{2,}", rows.read(_SAMPLE_BYTES))
    for each, size in sizes.items():
        if each.stat().st_size < size:
            raise GrouplinkError(f"{each} is damaged or cut short. Copy it again.")
    if encoding or ".cpg" in beside or page not in (0, 0x57):  # 0x57 says only "this PC's"
        return encoding
    text = guessed(table, [cell for cell in cells if not cell.isascii()])
    file.notes += text.notes
    return text.encoding
