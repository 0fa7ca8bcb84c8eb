"""The outside knowledge that cleaning uses: word lists and legal forms."""

import re
from functools import cache

import pyarrow as pa

from grouplink_core.text.folding import fold
from grouplink_core.text.word_files import listed_lines


@cache
def word_list(name: str) -> list[str]:
    return listed_lines(__package__, f"words/{name}.txt")


@cache
def legal_forms() -> str:
    """A pattern for the legal forms, and an inverted "the", at the end of a cleaned name."""
    from cleanco.termdata import terms_by_country, terms_by_type

    terms = [t for group in (terms_by_type, terms_by_country) for ts in group.values() for t in ts]
    folded = fold(pa.array(terms)).to_pylist()
    forms = {" ".join(w for w in re.findall(r"[^\W_]+", term) if w != "and") for term in folded}
    forms |= {*word_list("leading_forms"), *word_list("closing_forms")}
    return f"(?: (?:{'|'.join(sorted(forms - {''} | {'the'}))}))+$"
