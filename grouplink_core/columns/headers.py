"""Comparing headers, and recognising the usual ones."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files

import yaml

_LONGEST_HEADER = 200
"""Cells are tried as headers too, and a longer one is not worth folding."""


def header_key(header: str) -> str:
    """What is left of a header without case, accents, spacing and punctuation."""
    return "".join(_words(header)) or header.strip()


@lru_cache(maxsize=8192)
def recognise(header: str) -> dict[str, int]:
    """The lists of `headers.yaml` that hold a header, each with the number of its tier."""
    if len(header) > _LONGEST_HEADER:
        return {}
    vocabulary = _vocabulary()
    words = _words(header)
    # Numbers go first, as in "phone2", and then qualifiers from either end.
    plain = [word for word in words if not word.isdigit()]
    cuts = [(start, end) for start in range(3) for end in range(3)]
    for start, end in sorted(cuts, key=sum):
        stop = max(len(plain) - end, 0)
        if not all(
            "qualifier" in vocabulary.get(word, ()) for word in plain[:start] + plain[stop:]
        ):
            continue
        found = vocabulary.get("".join(plain[start:stop]), {})
        if found := {kind: tier for kind, tier in found.items() if kind != "qualifier"}:
            if start == end == 0 or words[0] in ("properties", "tags", "attributes"):
                return found
            return _qualified(found, words)
    return {}


def _qualified(found: dict[str, int], words: list[str]) -> dict[str, int]:
    """A qualifier leaves a phone a phone, but changes whose name or id it is."""
    if "name" in found and "contact" in words:
        return {"person": 0}
    if "name" in found and set(words) <= {"name", "names", "primary", "official", "main"}:
        return {"name": 1}
    return {
        kind: tier
        for kind, tier in found.items()
        if kind in ("phone", "fax", "url", "email", "address", "category", "location", "country")
        and not (tier and kind == "url")
        and not (kind == "category" and {"alternate", "secondary", "other"} & set(words))
        and words[0] + words[-1] not in ("shopnumber", "shopno", "shopcode")
    }


def distinct(headers: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """Number the headers that repeat, in any case, as DuckDB and Parquet readers need."""
    headers = list(headers)
    used = {name.lower() for name in taken}
    reserved = used | {header.lower() for header in headers}
    names = []
    for header in headers:
        name, number = header, 1
        while name.lower() in (reserved if number > 1 else used):
            number += 1
            name = f"{header}_{number}"
        used.add(name.lower())
        reserved.add(name.lower())
        names.append(name)
    return names


def _words(header: str) -> list[str]:
    """Stored record ids are hashes of these words, so they cannot follow `fold_text`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    letters = unicodedata.normalize("NFKD", parted.casefold())
    return re.findall(r"\d+|[^\W\d_]+", "".join(c for c in letters if not unicodedata.combining(c)))


@cache
def _vocabulary() -> dict[str, dict[str, int]]:
    lists = yaml.safe_load(files(__package__).joinpath("headers.yaml").read_text("utf-8"))
    vocabulary: dict[str, dict[str, int]] = {}
    for kind, tiers in lists.items():
        for tier, headers in enumerate(tiers):
            for header in headers.split(","):
                vocabulary.setdefault(header_key(header), {}).setdefault(kind, tier)
    return vocabulary
