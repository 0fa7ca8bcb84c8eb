"""The word lists that cleaning uses."""

import tomllib
from functools import cache
from importlib.resources import files

from grouplink_core.text.word_files import listed_lines


@cache
def word_list(name: str) -> list[str]:
    return listed_lines(__package__, f"words/{name}.txt")


@cache
def name_words() -> dict[str, list[str]]:
    """The lists of `names.toml`, with the legal forms that cleanco knows."""
    from cleanco.termdata import terms_by_country, terms_by_type

    lists = tomllib.loads(files(__package__).joinpath("words/names.toml").read_text("utf-8"))
    for terms in (*terms_by_type.values(), *terms_by_country.values()):
        lists["closing_forms"] += terms
    return lists
