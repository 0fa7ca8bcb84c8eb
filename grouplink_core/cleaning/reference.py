"""The word lists that cleaning uses."""

import tomllib
from functools import cache
from importlib.resources import files

from grouplink_core.text.word_files import listed_lines


@cache
def word_list(name: str) -> list[str]:
    return listed_lines(__package__, f"words/{name}.txt")


def word_lists(name: str) -> dict[str, list[str]]:
    return tomllib.loads(files(__package__).joinpath(f"words/{name}.toml").read_text("utf-8"))


def name_words() -> dict[str, list[str]]:
    """The lists of `names.toml`, with the legal forms that cleanco knows."""
    from cleanco.termdata import terms_by_country, terms_by_type

    lists = word_lists("names")
    for terms in (*terms_by_type.values(), *terms_by_country.values()):
        lists["closing_forms"] += terms
    return lists
