"""The brands of OpenStreetMap's Name Suggestion Index. Its operators and routes are left out."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from pydantic_core import from_json

from grouplink_core.errors import GrouplinkError
from grouplink_core.graphs.collector import collector_paused
from grouplink_core.knowledge.lists.entries import Entry
from grouplink_core.knowledge.lists.package import REMEDY
from grouplink_core.knowledge.map_cells import cells_around

USUAL_SHOPS = 100
"""For each brand of an index that comes without its counts, as nsi.json alone does."""

_NAME_TAG = re.compile(r"(?:name|brand|(?:alt|official|int)_name)(?::[a-z]{2,3}(?:[-_]\w+)*)?")
_MINOR_TAG = re.compile(r"(?:short_name|brand:short)(?::.*)?")
_WEBSITE_TAGS = ("website", "brand:website", "contact:website")
_AREA = re.compile(r"([a-z]{2})(?:([-_])(?:([a-z0-9]{2,3})(?![a-z_]))?.*|\.geojson)?")
# The index's own codes for a country, or for most of one.
_COUNTRIES = {"uk": "gb", "fx": "fr", "conus": "us", "el": "gr", "ra": "ru", "eu": ""}


def read_index(path: Path, documents: dict[str, bytes]) -> list[Entry]:
    entries: list[Entry] = []
    with collector_paused():
        categories = _parsed(path, documents, "nsi", dict)
        wikidata = _parsed(path, documents, "wikidata", dict)
        generic = _parsed(path, documents, "genericWords", list)
        counts = _parsed(path, documents, "brands_keep", dict)
        place = "its generic words"
        try:
            for key, category in categories.items():
                if not key.startswith("brands/"):
                    continue
                place, ids = key, dict[str, str]()
                is_generic = generic_test(category, generic)
                for number, item in enumerate(category["items"], 1):
                    place = f"{key}, item {number}"
                    # A template repeats each bank as a cash machine, each garage as a sign.
                    if not item.get("fromTemplate"):
                        entry = _entry(key, item, wikidata, ids)
                        entries.append(_completed(entry, key, is_generic, counts))
        except (AttributeError, KeyError, TypeError) as error:
            fault = f"it lacks {error}" if isinstance(error, KeyError) else "a value is misshapen"
            raise GrouplinkError(f"{path} is damaged at {place}: {fault}. {REMEDY}") from None
        del categories, wikidata
    if not entries:
        raise GrouplinkError(f"{path} has no items under `brands/`. {REMEDY}")
    return entries


def generic_test(category: Any, everywhere: list[str]) -> Callable[[str], bool]:
    """Whether a name is one that the index calls generic, everywhere or in this category."""
    excluded = category.get("properties", {}).get("exclude", {}).values()
    patterns = []
    for pattern in chain(_texts(everywhere), *map(_texts, excluded)):
        with suppress(re.error):  # they were written for JavaScript
            patterns.append(re.compile(pattern, re.IGNORECASE))
    return lambda name: any(pattern.search(name) for pattern in patterns)


def _completed(
    entry: Entry, key: str, is_generic: Callable[[str], bool], counts: dict[str, int]
) -> Entry:
    names = [entry.name, *entry.aliases, *entry.minor_names]
    shops = max(counts.get(f"{key.removeprefix('brands/')}|{name}", 0) for name in names)
    shops = shops if counts else USUAL_SHOPS
    return entry._replace(generic_names=list(filter(is_generic, names)), shops=shops)


def _parsed(path: Path, documents: dict[str, bytes], name: str, shape: type) -> Any:
    if name not in documents:
        return shape()
    where = str(path) if len(documents) == 1 and path.suffix == ".json" else f"{path}: {name}.json"
    try:
        document = from_json(documents[name].removeprefix(codecs.BOM_UTF8), cache_strings="keys")
    except ValueError as error:
        raise GrouplinkError(f"{where} is damaged or cut short ({error}). {REMEDY}") from None
    name = name.removeprefix("brands_")
    if not isinstance(document, dict) or not isinstance(document.get(name), shape):
        raise GrouplinkError(
            f"{where} has no `{name}` as the Name Suggestion Index has. Name the package's "
            "tarball, its folder or its dist/json/nsi.json."
        )
    return document[name]


def _entry(key: str, item: Any, wikidata: dict[str, Any], ids: dict[str, str]) -> Entry:
    tags = item["tags"]
    name = tags.get("brand") or tags.get("name") or item["displayName"]
    # Items that Wikidata does not know are one brand if their name and their trade are the same.
    brand_id = tags.get("brand:wikidata") or ids.setdefault(name, item["id"])
    known = wikidata.get(brand_id, {})
    websites = [tags[tag] for tag in _WEBSITE_TAGS if tag in tags]
    websites += _texts(known.get("officialWebsites", []))
    names: dict[str | None, list[str]] = {"alias": [], "minor": [], None: []}
    for tag, value in tags.items():
        names[_use_of(tag)].append(value)
    areas = item.get("locationSet", {})
    included = [_area(each) for each in areas.get("include", ()) if isinstance(each, str)]
    excluded = [_area(each) for each in areas.get("exclude", ()) if isinstance(each, str)]
    circles = [each for each in areas.get("include", ()) if isinstance(each, list)]
    trades = " ".join([key, *_texts(item.get("matchTags", []))]).removeprefix("brands/")
    _texts([name, brand_id, *websites, *names["alias"], *names["minor"]])
    return Entry(
        brand_id,
        name,
        "index",
        aliases=sorted({*names["alias"], *_texts(item.get("matchNames", []))} - {name}),
        minor_names=names["minor"],
        websites=websites,
        # A continent or the world is no limit that a record's country could be held to.
        countries=included if all(included) else (),
        not_in=[area for area in excluded if len(area) == 2],
        cells=[cell for circle in circles for cell in cells_around(*circle)],
        trades=trades,
    )


@cache
def _use_of(tag: str) -> str | None:
    return "minor" if _MINOR_TAG.fullmatch(tag) else "alias" if _NAME_TAG.fullmatch(tag) else None


@cache
def _area(code: str) -> str:
    """A place of the index as a country and its part, or nothing if it is in no one country.

    >>> [_area(code) for code in ("de", "us-tx.geojson", "jp-kanto.geojson", "conus", "001")]
    ['DE', 'US-TX', 'JP-', 'US', '']
    """
    match = _AREA.fullmatch(_COUNTRIES.get(code.lower(), code.lower()))
    if not match:
        return ""
    return (f"{match[1]}-{match[3] or ''}" if match[2] else match[1]).upper()


def _texts(values: Any) -> list[str]:
    if not isinstance(values, list):
        raise TypeError
    "".join(values)  # raises for anything but text
    return values
