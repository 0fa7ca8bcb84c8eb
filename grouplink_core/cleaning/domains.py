"""URLs and e-mail addresses. SQL splits the plain hosts, and tldextract the rest."""

from functools import cache
from typing import TYPE_CHECKING

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.cleaning.reference import word_list
from grouplink_core.sql.database import copy_in, run_script

if TYPE_CHECKING:
    from tldextract import TLDExtract

_HOSTS = pa.schema(
    dict.fromkeys(("host", "domain", "before"), pa.string()) | {"is_suffix": pa.bool_()}
)


def clean_domains(db: DuckDBPyConnection) -> None:
    copy_in(db, "public_suffixes", _public_suffixes())
    copy_in(db, "platforms", _platforms())
    found = run_script(db, __package__, "hosts.sql").fetchall()
    rows = [dict(zip(_HOSTS.names, (host, *_split(host)), strict=True)) for (host,) in found]
    copy_in(db, "split_hosts", pa.Table.from_pylist(rows, _HOSTS))
    run_script(
        db, __package__, "domains.sql",
        placeholder_values=word_list("placeholder_values"), placeholders=word_list("placeholders"),
        plain_parts=" ".join(word_list("plain_url_parts")).split(),
    )  # fmt: skip


@cache
def _platforms() -> pa.Table:
    entries: dict[str, str] = {}
    pages = ""
    for line in word_list("platforms"):
        if line.startswith("["):
            pages = line.strip("[]")
        else:
            entries.update(dict.fromkeys(line.split(), pages))
    return pa.table({"entry": list(entries), "pages": list(entries.values())})


@cache
def _extractor() -> "TLDExtract":
    from tldextract import TLDExtract

    return TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)


@cache
def _public_suffixes() -> pa.Table:
    return pa.table({"suffix": sorted(_extractor().tlds)})


def _split(host: str) -> tuple[str, str, bool]:
    """A host's registered domain, in ASCII, what stands before it, and whether it has none."""
    if not host.isascii():
        import idna

        try:
            host = idna.encode(host, uts46=True).decode()
        except idna.IDNAError:
            host = host.casefold()  # not a name anyone could register, but equal ones still match
    parts = _extractor()(host)
    if parts.ipv4 or not parts.domain:
        return host, "", not parts.ipv4
    if not parts.suffix:  # a suffix that the list lacks counts as one label
        labels = host.split(".")
        return ".".join(labels[-2:]), ".".join(labels[:-2]), False
    return f"{parts.domain}.{parts.suffix}", parts.subdomain, False
