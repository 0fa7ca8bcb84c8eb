"""Reading and writing a real PostgreSQL on loopback."""

import signal
import subprocess
import sys
import threading
from urllib.parse import quote

import pandas as pd
import pyarrow as pa
import pytest

from benchmarks.postgres_server import PASSWORD, free_port, postgres_server
from grouplink_core.storage import urls
from grouplink_core.storage.postgres import ask
from grouplink_core.writing.ownership import MARK
from grouplink_pipeline.project import Project
from tests.pipeline.helpers import (
    contents,
    failure,
    grouplink,
    launch,
    outdated,
    published_ids,
    status,
    steps,
)
from tests.reading.support import GROUPS, HEADER, OBJECTS, ROWS, as_csv, groups_in, save
from tests.system.servers import serving, wait_for

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def running():
    with postgres_server() as server:
        yield server


@pytest.fixture
def server(running, monkeypatch):
    monkeypatch.delenv("PGPASSWORD", raising=False)
    monkeypatch.setattr(urls, "_with_secrets", {})
    running.run("DROP SCHEMA public CASCADE", "CREATE SCHEMA public")
    running.store("shops", pa.Table.from_pylist(OBJECTS))
    return running


def both_ways(server, *flags, table="shops", out="chains", exit_code=0):
    address = server.with_password
    tables = ["--table", table, "--output-table", out]
    return grouplink("run", address, "-o", address, *tables, *flags, exit_code=exit_code)


def groups_of(server, table="chains"):
    rows = server.ask(f"SELECT record_id, group_id FROM {table}")
    return groups_in(pd.DataFrame(rows, columns=["record_id", "group_id"]))


def shows_password(data):
    return any(form.encode() in data for form in (PASSWORD, quote(PASSWORD, safe=""), "s3cr"))


def test_a_table_is_linked_into_a_table_whose_views_and_indexes_last(server):
    said = both_ways(server)
    assert f"{server.address}, table 'chains'" in said
    assert groups_of(server) == GROUPS
    assert server.ask(f"SELECT {', '.join(HEADER)} FROM chains") == list(map(tuple, ROWS))
    server.run(
        "CREATE VIEW seen AS SELECT * FROM chains",
        "CREATE INDEX by_group ON chains (group_id)",
        "CREATE VIEW cafes AS SELECT * FROM shops WHERE category = 'cafe'",
    )
    both_ways(server, table="public.cafes")
    assert len(groups_of(server, "seen")) == 1
    assert server.ask("SELECT to_regclass('by_group')::text") == [("by_group",)]
    both_ways(server, "--details")
    assert server.ask("SELECT count(site_id) FROM chains") == [(10,)]
    assert groups_of(server, "seen") == GROUPS


def test_a_rerun_changes_only_our_rows_and_a_reader_keeps_the_old_ones(server):
    both_ways(server)
    server.run(
        "CREATE TABLE archive () INHERITS (chains)",
        "INSERT INTO archive (record_id) VALUES ('old'), ('021')",
        "DELETE FROM shops WHERE id = '020'",
        "ALTER TABLE shops ADD COLUMN stars int",
    )
    with server.connect() as reader, reader.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ")
        assert ask(cursor, "SELECT 1") == [(1,)]  # which fixes what it sees
        both_ways(server)
        assert ask(cursor, "SELECT count(*) FROM ONLY chains") == [(10,)]
    assert server.ask("SELECT count(*) FROM ONLY chains") == [(9,)]
    assert server.ask("SELECT record_id, name FROM archive") == [("old", None), ("021", None)]


def test_what_the_user_added_outlasts_a_change_of_the_inputs_columns(server):
    both_ways(server)
    server.run(
        "ALTER TABLE chains ADD COLUMN note text, ENABLE ROW LEVEL SECURITY",
        "CREATE POLICY cafes ON chains USING (category = 'cafe')",
        "CREATE INDEX by_note ON chains (note)",
        "UPDATE chains SET note = 'mine' WHERE record_id = '020'",
        "ALTER TABLE shops ADD COLUMN stars int DEFAULT 4, DROP COLUMN category",
    )
    both_ways(server)
    kept = "SELECT note, stars, category FROM chains WHERE record_id = '020'"
    assert server.ask(kept) == [("mine", 4, None)]
    assert server.ask(
        "SELECT relrowsecurity, polname::text, to_regclass('by_note')::text"
        " FROM pg_class c JOIN pg_policy ON polrelid = c.oid"
    ) == [(True, "cafes", "by_note")]

    for change, words in (
        ("ALTER COLUMN stars TYPE text", "'stars' of 'chains' is integer"),
        ("RENAME COLUMN stars TO note", "you have added a column 'note'"),
    ):
        server.run(f"ALTER TABLE shops {change}")
        said = both_ways(server, exit_code=1)
        assert (words in said, steps(said)) == (True, set())
    assert server.ask(kept) == [("mine", 4, None)]


def test_a_table_of_an_earlier_release_is_taken_over(server):
    both_ways(server)
    server.run(f"COMMENT ON TABLE chains IS '{MARK}'", "ALTER TABLE chains ADD note int DEFAULT 1")
    server.run("UPDATE chains SET group_id = NULL")
    both_ways(server)
    assert groups_of(server) == GROUPS
    assert server.ask("SELECT sum(note) FROM chains") == [(10,)]


def test_a_short_or_an_empty_export_does_not_replace_the_table(server, tmp_path):
    where = ["--project", tmp_path, "--snapshot"]
    both_ways(server, *where, "2026-03")
    server.run("DELETE FROM shops WHERE id <> '020'")
    assert "fell from 10 to 1" in both_ways(server, *where, "2026-04", exit_code=3)
    server.run("DELETE FROM shops")
    assert "no rows" in both_ways(server, exit_code=3)
    assert groups_of(server) == GROUPS
    both_ways(server, *where, "2026-04", "--accept")
    assert server.ask("SELECT count(*) FROM chains") == [(0,)]


def test_types_and_odd_names_come_back(server):
    cells = {
        "price": "12.50::numeric(8,2)",
        "until": "'infinity'::timestamp",
        "since": "'0044-03-15 BC'::date",
        "seen": "'2026-03-01 10:00+02'::timestamptz",
        "key": "'00000000-0000-0000-0000-000000000001'::uuid",
        "open": "true",
        "stars": "4::smallint",
        "share": "'NaN'::float8",
        "logo": "'\\x00ff'::bytea",
        'a "b"; $1 %s': "NULL::int",
    }
    as_text = {"tags": """'{"a": 1}'::jsonb""", "host": "'127.0.0.1'::inet", "huge": "1e50"}
    named = {'"' + name.replace('"', '""') + '"': cell for name, cell in cells.items()}
    columns = ", ".join(f"{cell} AS {name}" for name, cell in (named | as_text).items())
    server.run(
        f"""CREATE TABLE "Odd; one" AS SELECT id, name, ARRAY[phone]::varchar[] AS phones, url,
        {columns} FROM shops"""
    )
    both_ways(server, table="Odd; one", out='public.My "chains"')
    ours = '"My ""chains"""'
    assert groups_of(server, ours) == GROUPS
    for name in named:
        query = f"SELECT DISTINCT {name}::text, pg_typeof({name})::text FROM "
        assert server.ask(query + ours) == server.ask(query + '"Odd; one"')
    for name in as_text:
        query = f"SELECT DISTINCT {name}::text FROM "
        assert server.ask(query + ours) == server.ask(query + '"Odd; one"')


def test_headers_and_text_that_postgres_has_no_room_for_are_fitted(server, tmp_path):
    long = "é" * 40
    path = save(
        tmp_path, as_csv([["name", f"{long}1", f"{long}2", "xmin"], ["A", "b\0", "c", "d"]])
    )
    grouplink("run", path, "-o", server.with_password)
    columns = f'"{long[:31]}", "{long[:30]}_2", xmin_2'
    assert server.ask(f"SELECT {columns} FROM groups") == [("b\ufffd", "c", "d")]


@pytest.mark.parametrize(
    ("table", "out", "words"),
    [
        ("shops", "theirs", "'theirs' that Grouplink did not write"),
        ("shops", "a_view", "'a_view' that Grouplink did not write"),
        ("shop", "chains", "no table 'shop'. Name one of 'a_view', 'shops', 'theirs'"),
        ("shops", "none.chains", 'schema "none" does not exist'),
    ],
)
def test_a_mistake_is_refused_before_any_work(server, table, out, words):
    server.run("CREATE TABLE theirs AS SELECT 1 AS n", "CREATE VIEW a_view AS SELECT 1")
    said = both_ways(server, table=table, out=out, exit_code=1)
    assert words in said
    assert "records" not in said
    assert server.ask("SELECT n, to_regclass('chains')::text FROM theirs") == [(1, None)]


def test_our_own_table_is_not_replaced_while_it_is_the_input(server):
    both_ways(server)
    assert "is an input" in both_ways(server, table="chains", exit_code=1)


def test_a_fault_in_the_middle_of_the_rows_is_no_short_table(server):
    server.run(
        "CREATE VIEW broken AS SELECT n || repeat('x', 999) AS name,"
        " 1 / (n - 30000) AS x FROM generate_series(1, 40000) n"
    )
    assert "division by zero" in both_ways(server, table="broken", exit_code=1)


@pytest.mark.parametrize("sent", [0, 30_000], ids=["before the rows", "among them"])
def test_ctrl_c_ends_the_wait_for_a_server(server, sent):
    server.run(
        "CREATE VIEW slow AS SELECT n || repeat('x', 999) AS name,"
        f" pg_sleep(CASE WHEN n > {sent} THEN 9999 ELSE 0 END)::text"
        " FROM generate_series(1, 30001) n"
    )

    def press():
        sleeping = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
        wait_for(lambda: server.ask(sleeping), "the query")
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=press, daemon=True).start()
        assert "Interrupted" in both_ways(server, table="slow", exit_code=130)
    finally:
        signal.signal(signal.SIGINT, before)


def test_no_error_shows_the_password(server, tmp_path, monkeypatch):
    typed, out = server.address.replace("@", f":{PASSWORD}@"), tmp_path / "out.csv"
    grouplink("run", typed, "-o", out)
    closed = typed.replace(str(server.port), str(free_port()))
    for arguments, words in [
        ([closed], "Connection refused"),
        ([typed.replace("#rd", "x")], "password authentication failed"),
        ([f"{typed}?colour=red"], "colour"),
        ([f"{server.address}?password=s3cr%zz"], "percent-encoded"),
        ([typed.replace("127.0.0.1", "[::1")], "cannot be reached"),
        ([typed, "--truth", typed], "does not exist"),
    ]:
        said = grouplink("run", *arguments, "-o", out, exit_code=1)
        assert words in said
        assert not shows_password(said.encode())
    monkeypatch.setitem(sys.modules, "adbc_driver_postgresql", None)
    assert "pip install 'grouplink[postgres]'" in grouplink("run", typed, "-o", out, exit_code=1)


def test_a_project_keeps_no_password_and_only_its_newest_snapshot_follows_the_table(
    server, tmp_path, monkeypatch
):
    where = ["--project", tmp_path]
    assert "--snapshot" in both_ways(server, *where, exit_code=1)
    said = both_ways(server, *where, "--snapshot", "2026-03", "--verbose")
    assert not any(map(shows_password, (said.encode(), *contents(tmp_path).values())))
    assert "Nothing has changed" in both_ways(server, *where, "--snapshot", "2026-03")

    urls._with_secrets.clear()  # as in a later process
    project = Project.create(tmp_path)
    server.run("DELETE FROM shops WHERE id = '020'")
    assert outdated(project, "2026-03") == []
    assert "cannot be reached" in status(project)["2026-03"]["reason"]
    assert "PGPASSWORD" in failure(launch(project, "2026-03"))
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    assert "records" in outdated(project, "2026-03")
    assert launch(project, "2026-03").success

    server.run("DELETE FROM shops WHERE id = '021'")
    both_ways(server, *where, "--snapshot", "2026-04")
    assert outdated(project, "2026-03") == []
    assert "has changed since the snapshot" in failure(launch(project, "2026-03"))
    assert len(pd.read_parquet(project.published("2026-03") / "groups.parquet")) == 9


def test_the_schedule_in_force_follows_a_table_through_two_changes(server, tmp_path, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    project = Project.create(tmp_path)
    (tmp_path / "config.yaml").write_text('schedule: "0 0 1 1 *"\n')
    both_ways(server, "--project", tmp_path, "--snapshot", "2026-03")
    ids = published_ids(project)
    with serving("grouplink_pipeline", "ui", cwd=tmp_path) as ui:
        assert ui.cron() == "0 0 1 1 *"
        (tmp_path / "config.yaml").write_text('schedule: "* * * * *"\n')
        wait_for(lambda: ui.cron() == "* * * * *", "the page to show the new schedule")
        for record in ("020", "021"):
            server.run(f"DELETE FROM shops WHERE id = '{record}'")
            del ids[record]
            wait_for(lambda: published_ids(project) == ids, "the schedule's run")
        wait_for(ui.is_idle, "the end of its run")
        assert [run["tags"].get("dagster/schedule_name") for run in ui.runs()[1:]] == [
            "refresh"
        ] * 2


@pytest.mark.parametrize("flags", [[], ["--details"]], ids=["the same columns", "more columns"])
def test_a_run_that_is_killed_while_it_replaces_the_table_leaves_the_old_one(server, flags):
    both_ways(server)
    before = server.ask("SELECT * FROM chains")
    # Rows have changed by the time that the trigger makes the run wait for our lock.
    server.run(
        "DELETE FROM shops WHERE id = '020'",
        "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS"
        " 'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END'",
        "CREATE TRIGGER stall AFTER INSERT ON chains EXECUTE FUNCTION stall()",
    )
    address = server.with_password
    command = ["run", address, "--table", "shops", "-o", address, "--output-table", "chains"]
    waiting = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
    with server.connect() as holder, holder.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_advisory_lock(7)")
        cursor.fetchall()
        with subprocess.Popen(
            [sys.executable, "-m", "grouplink_pipeline", *command, *flags]
        ) as run:
            wait_for(lambda: run.poll() is not None or server.ask(waiting), "the replacing")
            assert run.poll() is None
            run.kill()
    assert server.ask("SELECT * FROM chains") == before
    tables = "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"
    assert server.ask(tables) == [("chains",), ("shops",)]
