"""The outside knowledge that cleaning uses: word lists, calling codes and public suffixes."""

import re
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

import pyarrow as pa

from grouplink_core.folding import fold

if TYPE_CHECKING:
    from tldextract import TLDExtract


@cache
def word_list(name: str) -> list[str]:
    lines = files(__package__).joinpath("words", f"{name}.txt").read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


@cache
def legal_forms() -> str:
    """A pattern for the legal forms, and an inverted "the", at the end of a cleaned name."""
    from cleanco.termdata import terms_by_country, terms_by_type

    terms = [t for group in (terms_by_type, terms_by_country) for ts in group.values() for t in ts]
    folded = fold(pa.array(terms)).to_pylist()
    forms = {" ".join(w for w in re.findall(r"[^\W_]+", term) if w != "and") for term in folded}
    return f"(?: (?:{'|'.join(sorted(forms - {''} | {'the'}))}))+$"


@cache
def calling_codes() -> str:
    """A pattern for the country code at the start of an international number."""
    from phonenumbers import COUNTRY_CODE_TO_REGION_CODE

    return f"^(?:{'|'.join(map(str, sorted(COUNTRY_CODE_TO_REGION_CODE)))})"


def dialling_rules(countries: list[str]) -> pa.Table:
    """The calling code and trunk prefix of those countries that are written as ISO codes."""
    from phonenumbers import SUPPORTED_REGIONS, PhoneMetadata

    known = [c for c in countries if c.upper() in SUPPORTED_REGIONS]
    plans = [PhoneMetadata.metadata_for_region(c.upper()) for c in known]
    return pa.table(
        {
            "country": pa.array(known, pa.string()),
            "code": pa.array([str(p.country_code) for p in plans if p], pa.string()),
            "trunk": pa.array([p.national_prefix for p in plans if p], pa.string()),
        }
    )


@cache
def _extractor() -> "TLDExtract":
    from tldextract import TLDExtract

    return TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)


@cache
def public_suffixes() -> pa.Table:
    return pa.table({"suffix": sorted(_extractor().tlds)})


def split_host(host: str) -> tuple[str, str]:
    """A host's registered domain, in ASCII, and what stands before it."""
    if not host.isascii():
        import idna

        try:
            host = idna.encode(host, uts46=True).decode()
        except idna.IDNAError:
            host = host.casefold()  # not a name anyone could register, but equal ones still match
    parts = _extractor()(host)
    if parts.ipv4 or not parts.domain:
        return host, ""
    if not parts.suffix:  # a suffix that the list lacks counts as one label
        labels = host.split(".")
        return ".".join(labels[-2:]), ".".join(labels[:-2])
    return f"{parts.domain}.{parts.suffix}", parts.subdomain
