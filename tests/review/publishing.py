"""Linking listings and publishing them, as the pipeline does but without Dagster."""

import json
import re
import zlib
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.evaluation import evaluate
from grouplink_core.identity import write_changes
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.reading import (
    read_fixes,
    read_frame,
    read_records,
    read_truth,
    store_link_fixes,
    store_value_fixes,
)
from grouplink_core.review import publish_review_tables
from grouplink_core.sql.database import connect
from grouplink_core.writing import write_output

HEADER = "action,record_id,other_id,column,value,note"
CASES = Path(__file__).parent.parent / "cases"
PAPER = CASES / "paper_example.csv"
HOSTILE = "Quillon </script><img src=x onerror=alert(1)><!-- **b** [bold] {{ 7*7 }} \x1b[2J\nError"
HOSTILE_ID = '<b>"a", #1/%2'


def publish(
    source, folder, *fix_lines, fixes_file=None, truth=None, previous=None, brands=None, **settings
):
    config = Config(**settings)
    folder.mkdir(parents=True)
    if fix_lines:
        fixes_file = folder / "fixes.csv"
        fixes_file.write_text("\n".join([HEADER, *fix_lines, ""]), "utf-8")
    fixes = read_fixes([fixes_file] if fixes_file else [])
    with connect() as db:
        (read_frame if isinstance(source, pd.DataFrame) else read_records)(db, source, config)
        store_value_fixes(db, fixes)
        store_link_fixes(db, fixes)
        if brands is not None:
            load_brands(db, [brands])
        run_stages(db, config)
        write_output(db, folder / "groups.parquet")
        db.table("suspect_values").write_parquet(str(folder / "suspect_values.parquet"))
        publish_review_tables(db, folder, config)
        before = previous and previous / "groups.parquet"
        write_changes(db, folder / "groups.parquet", before, folder / "group_changes.parquet")
        if truth:
            read_truth(db, truth)
        (folder / "evaluation.json").write_text(evaluate(db).model_dump_json(), "utf-8")
    return folder


def weigh(folder, *names):
    """Publish these as the only evidence, so that a test rests on no close call of the model.

    Each is a name, what its records' names begin with, its chance, and whether it was kept.
    """
    output, path = pd.read_parquet(folder / "groups.parquet"), folder / "_review/evidence.parquet"
    output["name"] = output.get("name", output.get("merchant")).fillna("")
    rows = [
        (
            row.record_id, row.group_id, "name", "brand", value, "owned" if is_kept else "unlikely",
            clique if is_kept else None, chance, [*row.name.split(" "), ""][1],
        )
        for clique, (value, start, chance, is_kept) in enumerate(names)
        for row in output[output.name.str.startswith(start)].itertuples()
    ]  # fmt: skip
    ties = pd.DataFrame(rows, columns=pq.read_schema(path).names).astype({"clique": "UInt64"})
    ties.to_parquet(path)
    surest = ties[ties.clique.notna()].groupby("record_id").chance.max()
    details = pd.read_parquet(folder / "_review/details.parquet")
    details["confidence"] = details.record_id.map(surest)
    details.to_parquet(folder / "_review/details.parquet")
    return folder


def groups_in(folder):
    """Each record's group id, or None if it is alone."""
    output = pd.read_parquet(folder / "groups.parquet")
    pairs = zip(output.record_id, output.group_id, strict=True)
    return {record: group if isinstance(group, str) else None for record, group in pairs}


def listings(*rows):
    """A frame from rows of name, phone, url and location, with the ids s1, s2, ..."""
    frame = pd.DataFrame(rows, columns=["name", "phone", "url", "location"])
    frame.insert(0, "id", [f"s{number}" for number in range(1, len(rows) + 1)])
    return frame


def chain(name, url, count, *, region="TX", category="books", prefix=None, first=1):
    """Stores of one name, each at a place of its own. Their ids are `prefix`1, ..."""
    prefix = prefix or name[0].lower()
    numbers = range(first, first + count)
    north, east = (zlib.crc32(f"{axis}{region}".encode()) % 60 for axis in "ne")
    shift = zlib.crc32(prefix.encode()) % 100 / 1000
    return pd.DataFrame({
        "id": [f"{prefix}{n}" for n in numbers],
        "name": name,
        "url": url,
        "category": category,
        "address": [f"{n}{len(name)} {prefix.upper()}{region.lower()} Road" for n in numbers],
        "region": region,
        "latitude": [round(north + shift + n / 20, 3) for n in numbers],
        "longitude": [round(east + shift + n % 3 / 10, 3) for n in numbers],
    })  # fmt: skip


def papas():
    """Two chains and a stranger whose names begin alike, and who all give one website."""
    names = {"Papa Juno's": 4, "Papa Marlow's": 3, "Papa Luigi": 1}
    return pd.concat(
        chain(name, "papa.com", count, category="pizza", region="OH", prefix=f"p{name[5].lower()}")
        for name, count in names.items()
    )


def payments():
    """A card file, in which some merchants are spelt in several ways."""
    names = {
        "HARBEL BOOKS": 5, "Harbel Books Ltd": 2, "HARBEL BOOKS ONLINE": 2, "HARBEL BOKS": 1,
        "QUILLON PETS": 4, "QUILLON PETS SUPPLIES": 2, "QUILLON PET": 1, "QUILLON LODGE": 3,
        "ZANWICK TOOLS #12": 1, "ZANWICK TOOLS #40": 2, "ZANWICK TOOL HIRE": 1, "INKWRIGHT": 1,
        "MILL; INKWRIGHT": 1, "=CAFÉ OSSO": 2, "株式会社山川商事": 3, "山川商事": 1, "": 2,
    }  # fmt: skip
    frame = pd.DataFrame({"merchant": [name for name, n in names.items() for _ in range(n)]})
    frame.insert(0, "id", [f"t{number}" for number in range(len(frame))])
    return frame.assign(amount=12.5)


def page_data(page):
    """What a report gives its script."""
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])


def hostile_listings():
    """Two chains and a bridge between them, with HOSTILE text in every cell that can be shown."""
    rows = [
        (HOSTILE, f"(205) 555-019{n}", "quillon.com;javascript:alert(1)", "AL") for n in range(5)
    ]
    rows += [("Harbel Books", f"(214) 555-017{n}", "harbelbooks.com", "TX") for n in range(5)]
    frame = listings(*rows)
    frame.loc[0, ["id", "url"]] = HOSTILE_ID, "quillon.com;harbelbooks.com"
    return frame
