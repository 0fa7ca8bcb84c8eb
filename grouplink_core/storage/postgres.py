"""Connecting to PostgreSQL, and asking it small questions."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.interrupts import on_interrupt
from grouplink_core.storage.urls import Server

_PATIENCE = 10
"""Seconds to wait for a server. By default a silent one would be waited for without end."""
_COLUMNS = """
    SELECT attname::text, format_type(atttypid, atttypmod) FROM pg_attribute
    WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum"""


@contextmanager
def transaction(server: Server, doing: str) -> Iterator[Any]:
    """A cursor, whose work is committed only if the block ends well. `doing` is read or written."""
    try:
        from adbc_driver_postgresql import dbapi
    except ImportError:
        raise GrouplinkError(
            f"{server} needs a driver that is not installed: pip install 'grouplink[postgres]'"
        ) from None
    url = _with_defaults(server.reveal())
    try:
        connection = dbapi.connect(url)
    except dbapi.Error as error:
        raise GrouplinkError(
            f"{server} cannot be reached: {_cause(error).replace(url, str(server))}\n"
            "Check the address and that the server runs. A password is taken from the address, "
            "from PGPASSWORD or from ~/.pgpass."
        ) from None
    try:
        with connection, connection.cursor() as cursor, on_interrupt(cursor.adbc_cancel):
            cursor.execute("SET DateStyle = ISO")
            yield cursor
            connection.commit()
    except (dbapi.Error, OSError, ValueError) as error:  # the last two are a stream's, by Arrow
        if not isinstance(error, dbapi.Error) and "[libpq]" not in str(error):
            raise
        if "canceling statement due to user request" in str(
            error
        ):  # the driver takes Ctrl-C itself
            raise KeyboardInterrupt from None
        raise GrouplinkError(
            f"{server} could not be {doing}: {_cause(error)}\nNothing in it was changed."
        ) from None


def ask(cursor: Any, query: str, *values: str) -> list[tuple[Any, ...]]:
    cursor.execute(query, values or None)
    return list(cursor.fetchall())


def columns_of(cursor: Any, table: str) -> list[tuple[Any, ...]]:
    """Each column's name and type. `table` is quoted."""
    return ask(cursor, _COLUMNS, table)


def _with_defaults(url: str) -> str:
    settings = ["client_encoding=UTF8", "fallback_application_name=grouplink"]
    if "connect_timeout=" not in url and "PGCONNECT_TIMEOUT" not in os.environ:
        settings.append(f"connect_timeout={_PATIENCE}")
    return f"{url}{'&' if '?' in url else '?'}{'&'.join(settings)}"


def _cause(error: Exception) -> str:
    """The server's own words, without the driver's around them."""
    text = re.split(r"\n\s*Query was:|\. SQLSTATE:|\nHINT:", str(error))[0]
    text = re.sub(r"(?s)^.*?(?:ERROR: |\[libpq\] (?:Failed to connect: )?(?!.*ERROR: ))", "", text)
    # A value that libpq cannot decode is quoted, and may be a password.
    return " ".join(re.sub(r"(?s)(percent-encoded \w+|spaces found in).*", r"\1", text).split())
