"""Reading the chains table of an earlier run, to match rows against."""

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Request

_USED = ("group_id", "group_name", "spellings", "main_domain", "match_keys")
_REMEDY = "Give the table that --chains writes, or `Linkage.chains`."


def read_earlier_groups(db: DuckDBPyConnection, source: object) -> None:
    """Replace `earlier_groups`. A table with no `match_keys` goes by its spellings and domains."""
    loaded = load_file(db, source, Request("earlier_rows", _USED.__contains__))
    stored = {header: column for column, header in (loaded.parts | loaded.headers).items()}
    if "record_id" in stored or not {"group_id", "group_name"} <= stored.keys():
        raise GrouplinkError(
            f"{loaded.origin} is not a table with one row for each group. {_REMEDY}"
        )
    ids, names, spellings, domain, keys = (stored.get(header, "NULL") for header in _USED)
    schemas.EARLIER_GROUPS.create(db)
    try:
        db.execute(
            f"""INSERT INTO earlier_groups
            SELECT min(rowid), {ids}, arg_min({names}, rowid), flatten(list(coalesce(
                {keys}::JSON::VARCHAR[],
                ['written:' || lower(trim(name))
                 for name in {spellings}::JSON::VARCHAR[] || [{names}::VARCHAR]]
                || ['domain:' || {domain}::VARCHAR])))
            FROM earlier_rows WHERE {ids} NOT NULL GROUP BY {ids};
            DROP TABLE earlier_rows"""
        )
    except duckdb.ConversionException as error:
        raise GrouplinkError(
            f"{loaded.origin} has a cell under `spellings` or `match_keys` that is not a list. "
            f"{_REMEDY}"
        ) from error
