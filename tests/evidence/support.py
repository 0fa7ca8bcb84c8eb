import itertools
from collections import defaultdict
from dataclasses import dataclass

import pandas as pd

from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect

_SYLLABLES = ["ba", "ke", "di", "mo", "lu", "ra", "sen", "tor", "vil", "zan", "fo", "gu"]
WORDS = ["".join(parts).title() for parts in itertools.product(_SYLLABLES, repeat=3)][::7]
WORDS.sort(key=lambda word: word[::-1])


def shop(group, name, url=None, location="North", category="shop", phone=None):
    """A listing. Its `group` is the truth, and None if it is alone."""
    cells = {"name": name, "url": url, "location": location, "category": category, "phone": phone}
    return group, cells


def person(group, affiliation, email=None, phone=None):
    return group, {"affiliation": affiliation, "email": email, "phone": phone}


def independents(count, pattern="{} Goods", **cells):
    """Unrelated shops, each with a domain of its own."""
    words = WORDS[-count:]
    return [shop(None, pattern.format(w), f"{w.lower()}.com", **cells) for w in words]


@dataclass
class Outcome:
    right: bool
    found: list
    suspects: list


def outcome(rows, **settings):
    """Link the rows, and hold the groups against their truth."""
    frame = pd.DataFrame([{"id": str(n), **cells} for n, (_, cells) in enumerate(rows)])
    db, config = connect(), Config(**settings)
    read_frame(db, frame, config)
    run_stages(db, config)
    found = _partition(
        g for (g,) in db.execute("SELECT group_id FROM groups ORDER BY rec").fetchall()
    )
    suspects = db.execute('SELECT record_id::INT, "column", value FROM suspect_values ORDER BY ALL')
    return Outcome(found == _partition(group for group, _ in rows), found, suspects.fetchall())


def _partition(labels):
    members = defaultdict(list)
    for place, label in enumerate(labels):
        if label is not None:
            members[label].append(place)
    return sorted(members.values())


def assert_right(rows):
    result = outcome(rows)
    assert result.right, result.found
    return result
