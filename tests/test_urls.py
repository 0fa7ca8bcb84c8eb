"""A password is taken out of an address however it is written, and still reaches the server."""

import pytest

from grouplink_core import GrouplinkError
from grouplink_core.storage import urls
from grouplink_core.storage.urls import as_source, without_secrets
from tests.pipeline.helpers import grouplink


@pytest.fixture(autouse=True)
def forget(monkeypatch):
    monkeypatch.setattr(urls, "_with_secrets", {})


@pytest.mark.parametrize(
    ("given", "shown", "revealed"),
    [
        ("postgresql://u:pw@h:5/d", "postgresql://u@h:5/d", "postgresql://u:pw@h:5/d"),
        ("postgresql+psycopg://u:a%40b@h", "postgresql://u@h", "postgresql://u:a%40b@h"),
        ("postgres://u:a@/?#b@h/d", "postgres://u@h/d", "postgres://u:a%40%2F%3F%23b@h/d"),
        ("postgres://u:a@b/c@h/d", "postgres://u@h/d", "postgres://u:a%40b%2Fc@h/d"),
        ("postgres://u:12/3@h/d", "postgres://u@h/d", "postgres://u:12%2F3@h/d"),
        ("postgres://u@x:pw@h/d", "postgres://u%40x@h/d", "postgres://u%40x:pw@h/d"),
        ("postgres://h/d?password=pw&a=b", "postgres://h/d?a=b", "postgres://h/d?a=b&password=pw"),
        ("postgres://h:5/d?user=u@x", "postgres://h:5/d?user=u@x", "postgres://h:5/d?user=u@x"),
        ("postgres://u:p@[::1]:5,b/d", "postgres://u@[::1]:5,b/d", "postgres://u:p@[::1]:5,b/d"),
        ("s3://key:a/b+c@bucket/x.csv", "s3://bucket/x.csv", "s3://key:a%2Fb%2Bc@bucket/x.csv"),
        ("s3://bucket/a:b@c.csv", "s3://bucket/a:b@c.csv", "s3://bucket/a:b@c.csv"),
        ("gs://anonymous@bucket/x", "gs://anonymous@bucket/x", "gs://anonymous@bucket/x"),
    ],
)
def test_an_address_is_shown_without_its_password(given, shown, revealed):
    source = as_source(given)
    assert (str(source), source.reveal()) == (shown, revealed)
    assert as_source(shown).reveal() == revealed
    for flag in ("-o", "--output="):
        assert without_secrets(flag + given) == flag + shown


@pytest.mark.parametrize(
    ("arguments", "exit_code"),
    [
        (["run", "mysql://u:hunter2@127.0.0.1/d", "-o", "x.csv"], 1),
        (["run", "jdbc:postgresql://127.0.0.1/d?password=hunter2", "-o", "x.csv"], 1),
        (["run", "host=127.0.0.1 password=hunter2", "-o", "x.csv"], 1),
        (["status", "postgresql://u:hunter2@127.0.0.1/d"], 2),
    ],
)
def test_an_address_that_is_refused_is_not_repeated_whole(arguments, exit_code):
    said = grouplink(*arguments, exit_code=exit_code)
    assert "Error" in said
    assert "hunter2" not in said


def test_a_database_is_the_only_input():
    with pytest.raises(GrouplinkError, match="only input"):
        as_source(["a.csv", "postgresql://127.0.0.1/d"])


@pytest.mark.parametrize("text", ["HTTPS://example.org/a@b?x&&", "tcp://127.0.0.1:8786", "a=b.csv"])
def test_any_other_argument_is_left_as_it_is(text):
    assert without_secrets(text) == text
