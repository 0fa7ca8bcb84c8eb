"""Reading and writing object storage, against a mock of S3 on loopback."""

import io
import os
from contextlib import contextmanager

import pandas as pd
import pyarrow as pa
import pytest

from benchmarks.postgres_server import free_port
from grouplink_pipeline.project import Project
from tests.pipeline.helpers import contents, grouplink, launch, outdated, status
from tests.reading.support import GROUPS, HEADER, OBJECTS, ROWS, as_csv, groups_in
from tests.reading.test_ways_in import as_parquet, as_zip

pytestmark = pytest.mark.system

PARQUET_KEYS = ("a/groups.parquet", "parts/part-00000.parquet", "parts/part-00001.parquet")


@contextmanager
def s3_mock(monkeypatch):
    """Gives a client. The keys are dummies, and nothing asks a metadata service for others."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    port = free_port()
    for name, value in {
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "NO_PROXY": "127.0.0.1",
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, value)
    import boto3
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", port, verbose=False)
    server.start()
    try:
        yield boto3.client("s3", endpoint_url=os.environ["AWS_ENDPOINT_URL"])
    finally:
        server.stop()


@pytest.fixture(scope="module")
def s3():
    with pytest.MonkeyPatch.context() as patch, s3_mock(patch) as client:
        client.create_bucket(Bucket="shops")
        for key, content in {
            "may 100% #1.csv": as_csv(),
            "may.zip": as_zip(**{"a.csv": as_csv()}),
            "bad.csv": "id,name\n1,A,B,C\n",
            "halves/a.csv": as_csv([HEADER, *ROWS[:5]]),
            "halves/b.csv": as_csv([HEADER, *ROWS[5:]]),
            "spark/_SUCCESS": "",
            **dict.fromkeys(PARQUET_KEYS, as_parquet(pa.Table.from_pylist(OBJECTS))),
            "spark/country=GB/part-0": as_parquet(pa.Table.from_pylist(OBJECTS[:5])),
            "spark/country=IE/part-0": as_parquet(pa.Table.from_pylist(OBJECTS[5:])),
        }.items():
            client.put_object(Bucket="shops", Key=key, Body=content)
        yield client


def fetched(s3, key):
    return io.BytesIO(s3.get_object(Bucket="shops", Key=key)["Body"].read())


@pytest.mark.parametrize("key", ["may 100% #1.csv", "may.zip", "halves", "halves/*.csv"])
def test_a_file_a_folder_or_a_pattern_is_read_and_a_file_written(s3, key):
    grouplink("run", f"s3://shops/{key}", "-o", "s3://shops/out/groups.csv")
    assert groups_in(pd.read_csv(fetched(s3, "out/groups.csv"), dtype=str)) == GROUPS


def test_a_folder_gets_parquet_and_partitions_become_a_column(s3):
    grouplink("run", "s3://shops/spark/", "-o", "s3://shops/june/", "--chains", "s3://shops/june/")
    result = pd.read_parquet(fetched(s3, "june/groups.parquet"))
    assert result.country.tolist() == ["GB"] * 5 + ["IE"] * 5
    assert len(pd.read_parquet(fetched(s3, "june/chains.parquet"))) == result.group_id.nunique()


@pytest.mark.parametrize(
    ("source", "out", "words"),
    [
        ("shops/none.csv", "shops/x.csv", "s3://shops/none.csv does not exist"),
        ("none/a.csv", "shops/x.csv", "s3://none/a.csv does not exist"),
        ("shops/bad.csv", "shops/x.csv", "s3://shops/bad.csv, line 2 has 4 cells"),
        ("shops/may.zip", "none/x.csv", "there is no bucket 'none'"),
        ("shops/may.zip", "shops/x.txt", "cannot be told"),
        ("shops/halves/", "shops/halves/x.csv", "is an input"),
        ("shops/halves/*.csv", "me:key@shops/halves/x.csv", "is an input"),
        ("shops/a/groups.parquet", "shops/a/", "is an input"),
        ("shops/a/g*.parquet", "shops/a/", "is an input"),
    ],
)
def test_a_mistake_names_the_address_and_writes_nothing(s3, source, out, words):
    before = s3.list_objects_v2(Bucket="shops")["Contents"]
    assert words in grouplink("run", f"s3://{source}", "-o", f"s3://{out}", exit_code=1)
    assert s3.list_objects_v2(Bucket="shops")["Contents"] == before


def test_parts_do_not_replace_a_folder_that_holds_the_input(s3, tmp_path):
    before = s3.list_objects_v2(Bucket="shops")["Contents"]
    command = ["run", "s3://shops/parts/part-00001.parquet", "-o", "s3://shops/parts/"]
    assert "is an input" in grouplink(*command, "--storage", tmp_path, exit_code=1)
    assert s3.list_objects_v2(Bucket="shops")["Contents"] == before


@pytest.mark.parametrize(
    "address",
    [
        "s3://shops/a.csv?scheme=http&endpoint_override=127.0.0.1:{}",
        "gs://anonymous@shops/a.csv?scheme=http&endpoint_override=127.0.0.1:{}&retry_limit_seconds=1",
    ],
)
def test_an_unreachable_server_is_a_plain_error(s3, tmp_path, address):
    address = address.format(free_port())
    said = grouplink("run", address, "-o", tmp_path / "out.csv", exit_code=1)
    assert f"{address} cannot be reached" in said


def test_a_project_follows_an_object_and_keeps_no_key(s3, tmp_path):
    s3.put_object(Bucket="shops", Key="2026-03.csv", Body=as_csv())
    address, out = "s3://keyid:very/secret@shops/2026-03.csv", tmp_path / "out.csv"
    said = grouplink("run", address, "-o", out, "--project", tmp_path / "project")
    assert not any(b"secret@" in kept for kept in (said.encode(), *contents(tmp_path).values()))
    project = Project.create(tmp_path / "project")
    assert outdated(project, "2026-03") == []
    s3.put_object(Bucket="shops", Key="2026-03.csv", Body=as_csv([HEADER, *ROWS[1:]]))
    assert "records" in outdated(project, "2026-03")
    assert launch(project, "2026-03").success
    assert len(pd.read_parquet(project.published("2026-03") / "groups.parquet")) == 9
    s3.delete_object(Bucket="shops", Key="2026-03.csv")
    assert "could not be checked" in status(project)["2026-03"]["reason"]
