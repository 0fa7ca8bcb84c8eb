"""A small made-up index of brands, and linking a few rows against a list."""

import json
import tarfile

import pandas as pd

from grouplink_core import link


def item(name, wikidata, where, tags=(), **more):
    tags = {"brand": name, "name": name, **dict(tags)}
    tags |= {"brand:wikidata": wikidata} if wikidata else {}
    item_id = f"{name.lower().replace(' ', '')}-{where[0]}"
    return {
        "displayName": name,
        "id": item_id,
        "locationSet": {"include": where},
        "tags": tags,
    } | more


NSI = {
    "brands/shop/furniture": {
        "items": [
            item("MÖBLA", "Q1", ["gb", "se"], {"name:ja": "モブラ"}, matchNames=["moebelhus"])
        ]
    },
    "brands/amenity/fuel": {"items": [item("Conch", "Q2", ["001"])]},
    "brands/tourism/hotel": {
        "items": [
            item("Vestry", "Q3", ["001"]),
            item("Quadrangle", "Q4", ["001"]),
            item("Quadrangle Express", "Q5", ["001"]),
        ]
    },
    "brands/amenity/restaurant": {
        "properties": {"exclude": {"named": ["^(golden (dragon|wok))$", "^(?!x)bad$", "^(bad$"]}},
        "items": [item("Zorblat", None, ["us-tx.geojson"]), item("Bazaar", "Q6", ["001"])],
    },
    "brands/shop/supermarket": {"items": [item("Koop", "Q7", ["ch"]), item("Koop", "Q8", ["it"])]},
    "operators/amenity/post_office": {"items": [item("Postalia", "Q9", ["001"])]},
}
WIKIDATA = {
    "Q1": {"officialWebsites": ["https://www.mobla.com/gb/en"]},
    "Q3": {"officialWebsites": ["https://vestry.grandhost.com/"]},
    "Q4": {"officialWebsites": ["https://quadrangle.grandhost.com/"]},
}


def write_package(folder, nsi=NSI):
    """The package as npm lays it out. Gives its folder, its tarball and its nsi.json."""
    package = folder / "package"
    documents = {
        "json/nsi": nsi,
        "json/genericWords": ["^(barn|bazaa?r)$"],
        "wikidata/wikidata": WIKIDATA,
    }
    for name, content in documents.items():
        path = package / "dist" / f"{name}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"_meta": {}, path.stem: content}))
    with tarfile.open(folder / "index.tgz", "w:gz") as archive:
        archive.add(package, "package")
    return package, folder / "index.tgz", package / "dist/json/nsi.json"


def linked(rows, columns, brands, **config):
    frame = pd.DataFrame(rows, columns=columns.split())
    config["columns"] = {column: column for column in columns.split()}
    found = link(frame, {"preset": "chains", **config}, details=True, brands=brands)
    return found.astype(object).where(found.notna(), None)
