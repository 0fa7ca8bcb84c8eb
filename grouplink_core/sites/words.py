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
    patterns = {name: "|".join(lists[name].split()) for name in ("endings", "units", "floors")}
    return {
        "address_words": words,
        "address_kinds": kinds,
        "address_forms": forms,
        "name_fillers": lists["name_fillers"].split(),
        "trades": lists["trades"].split(),
        **patterns,
    }
