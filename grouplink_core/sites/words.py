"""The word lists of `words.yaml`, in the forms that the SQL takes."""

from functools import cache
from importlib.resources import files

import yaml


@cache
def vocabulary() -> dict[str, object]:
    lists = yaml.safe_load(files(__package__).joinpath("words.yaml").read_text("utf-8"))
    known = [
        (word, kind, line.split()[0])
        for kind in ("ways", "sides", "spellings")
        for line in lists[kind]
        for word in line.split()
    ]
    known += [(word, "fillers", word) for word in lists["address_fillers"].split()]
    words, kinds, forms = map(list, zip(*known, strict=True))
    ordinals = [word for word, _, form in known if form.endswith("º")]
    plain = [*words, *lists["units"].split(), *lists["floors"].split()]
    return {
        "address_words": words,
        "address_kinds": kinds,
        "address_forms": forms,
        "plain_address_words": plain,
        "nameless_street": rf"^(?:(?:{'|'.join(plain)}|\d\w*|\w)(?: |$))+$"
        rf"|^\d+\w? (?:\w+ )?(?:\d+(?:st|nd|rd|th| st| street| ave)|{'|'.join(ordinals)})\b",
        "sides": [word for word, kind, _ in known if kind == "sides" and len(word) > 2],
        **{name: lists[name].split() for name in ("name_fillers", "trades", "venues")},
        **{name: "|".join(lists[name].split()) for name in ("endings", "units", "floors")},
    }
