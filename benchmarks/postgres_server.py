"""A real PostgreSQL on a free loopback port, for the tests and the benchmark."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

PASSWORD = "s3cr@t/pa:ss?w#rd"
"""With every sign that means something in an address."""


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Postgres:
    def __init__(self, port: int) -> None:
        self.port = port
        self.address = f"postgresql://analyst@127.0.0.1:{port}/postgres"
        self.with_password = self.address.replace("@", f":{quote(PASSWORD, safe='')}@")

    def connect(self, *, autocommit: bool = True) -> Any:
        from adbc_driver_postgresql import dbapi

        return dbapi.connect(self.with_password, autocommit=autocommit)

    def run(self, *statements: str) -> None:
        with self.connect() as connection, connection.cursor() as cursor:
            for statement in statements:
                cursor.execute(statement)

    def ask(self, query: str) -> Any:
        with self.connect() as connection, connection.cursor() as cursor:
            cursor.execute(query)
            return cursor.fetchall()

    def store(self, name: str, table: Any) -> None:
        with self.connect() as connection, connection.cursor() as cursor:
            cursor.adbc_ingest(name, table)


@contextmanager
def postgres_server() -> Iterator[Postgres]:
    found: list[Any] = [
        shutil.which("initdb"),
        *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")),
    ]
    if not any(found):
        raise RuntimeError("PostgreSQL's initdb is needed, on PATH or where Debian puts it.")
    programs = Path([each for each in found if each][-1]).resolve().parent
    user = "nobody" if os.getuid() == 0 else None  # it refuses to run as root
    with tempfile.TemporaryDirectory(prefix="grouplink-postgres-") as folder:
        if user:
            shutil.chown(folder, user)
        Path(folder, "password").write_text(PASSWORD)

        def run(program: str, *arguments: str) -> None:
            command = [str(programs / program), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        login = ["-U", "analyst", "-A", "scram-sha-256", "--pwfile", "password"]
        run("initdb", *login, "-E", "UTF8", "--locale", "C", "--no-sync")
        port = free_port()
        settings = f"-h 127.0.0.1 -p {port} -c unix_socket_directories="
        run("pg_ctl", "start", "--wait", "--timeout", "600", "-l", "log", "-o", settings)
        try:
            yield Postgres(port)
        finally:
            run("pg_ctl", "stop", "--mode", "immediate")
