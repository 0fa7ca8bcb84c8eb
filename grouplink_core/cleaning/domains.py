"""URLs and e-mail addresses. tldextract tells where the registered domain of a host starts."""

from functools import cache, lru_cache
from typing import TYPE_CHECKING

import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import VARCHAR

from grouplink_core.cleaning.reference import word_list
from grouplink_core.sql.database import copy_in, run_script
from grouplink_core.sql.functions import sql_function
from grouplink_core.text.word_files import titled_lines

if TYPE_CHECKING:
    from tldextract import TLDExtract


def clean_domains(db: DuckDBPyConnection) -> None:
    copy_in(db, "platforms", _platforms())
    with (
        sql_function(db, "in_ascii", _in_ascii, [VARCHAR], VARCHAR),
        sql_function(db, "public_suffix", _public_suffixes, [VARCHAR], VARCHAR),
    ):
        run_script(db, __package__, "hosts.sql")
    run_script(
        db, __package__, "domains.sql",
        placeholder_values=word_list("placeholder_values"), placeholders=word_list("placeholders"),
        plain_parts=" ".join(word_list("plain_url_parts")).split(),
    )  # fmt: skip


@cache
def _platforms() -> pa.Table:
    lines = titled_lines(__package__, "words/platforms.txt")
    entries = {entry: pages for pages, line in lines for entry in line.split()}
    return pa.table({"entry": list(entries), "pages": list(entries.values())})


@cache
def _extractor() -> "TLDExtract":
    from tldextract import TLDExtract

    return TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)


@cache
def _named_by_a_rule() -> set[str]:
    rules = [rule.lstrip("!").split(".") for rule in _extractor().tlds]
    return {".".join(rule[start:]) for rule in rules for start in range(len(rule))}


def _public_suffixes(hosts: pa.ChunkedArray) -> pa.Array:
    """The suffix of each host, or "" for an unknown one.

    A first label counts only where a rule names it, so other hosts share their ending's answer.
    """
    named = _named_by_a_rule()
    suffixes = [
        _suffix(host if host in named or "xn--" in host else "any." + host.partition(".")[2])
        for host in hosts.to_pylist()
    ]
    return pa.array(suffixes, pa.string())


@lru_cache(maxsize=10_000)
def _suffix(host: str) -> str:
    return _extractor()(host).suffix


def _in_ascii(hosts: pa.ChunkedArray) -> pa.Array:
    return pa.array(map(_encoded, hosts.to_pylist()), pa.string())


def _encoded(host: str) -> str:
    import idna

    try:
        return idna.encode(host, uts46=True).decode()
    except idna.IDNAError:
        return host  # not a name anyone could register, but equal ones still match
