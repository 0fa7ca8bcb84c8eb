"""Each `-- By` line of each script keeps its promise, on input that would show a broken one."""

import random
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import get_args

import pandas as pd
import pytest

import grouplink_core
from grouplink_core import engine, schemas
from grouplink_core.config import Config, Preset
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import column_types, connect, scalar
from grouplink_core.sql.scripts import Source
from grouplink_core.sql.statements import needs, statements
from grouplink_pipeline.demo import make_demo

CORE = Path(grouplink_core.__file__).parent
CASES = Path(__file__).parents[1] / "cases"
SLICES = 3


@cache
def listings():
    """All the cases as one file. Some names have typos or labels, and some rows are repeated."""
    files = sorted(set(CASES.glob("*.csv")) - {*CASES.glob("*.truth.csv"), CASES / "targets.csv"})
    samples = [pd.read_csv(file, dtype=str).head(250) for file in files]
    frame = pd.concat([*(sample for sample in samples if "name" in sample), make_demo()[0]])
    frame["location"] = frame["location"].fillna(frame["state"])
    frame = frame[["name", "address", "city", "location", "phone", "url", "category"]]
    names = frame["name"].tolist()
    names[::23] = [name[:4] + name[5:] for name in names[::23]]
    names[::41] = [f"Pharmacy - Larkspur{'ao'[n % 2]}" for n, _ in enumerate(names[::41])]
    names[::97] = [f"Corner {['Cafe', 'Shop', 'Bar'][n % 3]}" for n, _ in enumerate(names[::97])]
    frame["name"] = names
    draw = random.Random(1)
    towns = frame["city"].fillna(frame["location"]).fillna("")
    centres = {town: draw.uniform(25, 48) for town in sorted(set(towns))}
    frame["latitude"] = [centres[town] + draw.uniform(0, 0.1) for town in towns]
    frame["longitude"] = [-2.5 * centres[town] + draw.uniform(0, 0.1) for town in towns]
    frame.iloc[::5, -2:] = None
    again = frame.iloc[::9]
    abroad = [("Ostrel", code, f"ostrel.{code.lower()}") for code in ("DE", "FR")] * 4
    frame = pd.concat([frame, pd.DataFrame(abroad, columns=["name", "country", "url"])])
    return pd.concat([frame, again, again.iloc[::2].assign(name=lambda f: f["name"] + " Shop")])


@cache
def people():
    draw = random.Random(1)
    towns = [f"{one}{two}" for one in ("Ash", "Elm", "Oak", "Fir") for two in ("ford", "by", "ton")]
    forms = ["University of {}", "{} Institute of Technology", "{} General Hospital", "{} Labs Inc"]
    rows = []
    for number in range(600):
        town, form = draw.choice(towns), draw.randrange(len(forms))
        name = forms[form].format(town)
        name = draw.choice([name, name, name, "".join(word[0] for word in name.split()).upper()])
        unit = draw.choice(["Department of Physics", "School of Law", "Centre for Maps"])
        domain = draw.choice([f"{town.lower()}{form}.edu"] * 3 + ["gmail.com"])
        phone = f"(212) 555-01{towns.index(town):02d}"
        rows.append((f"{unit}, {name}, {town}", f"user{number}@{domain}", phone))
    return pd.DataFrame(rows, columns=["affiliation", "email", "phone"])


class Checker:
    """A runner that tries each statement that has a key in slices too, as a cluster would."""

    def __init__(self, edit=lambda source: source):
        self.edit, self.faults, self.tried, self.gave_rows = edit, [], set(), set()
        self.definitions = []

    def __call__(self, db, script):
        every = statements(map(self.edit, script.sources))
        self.definitions += [each for each in every if each.makes == "MACRO"]
        key, partial = None, set()
        with script.functions(db):
            for statement in every:
                if statement.makes != "MACRO" and statement.key != key:
                    key, partial = statement.key, set()
                if statement.key:
                    self.check(db, statement, script.values, partial)
                statement.run(db, script.values)

    def check(self, db, statement, values, partial):
        """`partial` holds the round's tables of which a worker would have the wrong rows."""
        key, names = statement.key, needs([statement], self.definitions)
        present = names & {name for (name,) in db.execute("SHOW TABLES").fetchall()}
        if not statement.makes:
            present.remove(statement.name)
        cut = [name for name in present if key in column_types(db, name)]
        if not cut or present & partial:
            self.faults.append(f"{statement.place}: reads no `{key}`, or {present & partial}")
            return

        def store(name, query):
            statement.run(db, values, f"CREATE OR REPLACE TEMP TABLE {name} AS {query}")

        for number in range(SLICES):
            rows = f"WHERE hash({key}) % {SLICES} = {number}"
            hidden = ", ".join(f"{name} AS NOT MATERIALIZED (FROM {name} {rows})" for name in cut)
            store(f"slice_{number}", f"WITH {hidden} FROM ({statement.query})")
            if key not in column_types(db, f"slice_{number}") or scalar(
                db, f"SELECT count(*) > count(*) FILTER ({rows}) FROM slice_{number}"
            ):
                partial.add(statement.name)
        store("all_at_once", statement.query)
        sliced = " UNION ALL ".join(f"FROM slice_{number}" for number in range(SLICES))
        sides = (
            f"(FROM all_at_once) EXCEPT ALL ({sliced})",
            f"({sliced}) EXCEPT ALL FROM all_at_once",
        )
        if count := sum(scalar(db, f"SELECT count(*) FROM ({side})") for side in sides):
            self.faults.append(f"{statement.place}: {count} rows differ when cut by `{key}`")
        self.tried.add(statement.place)
        if scalar(db, "SELECT count(*) FROM all_at_once"):
            self.gave_rows.add(statement.place)


def check(checker, config, last="evidence"):
    frame = people() if config.preset == "organisations" else listings()
    db = connect()
    read_frame(db, frame.reset_index(drop=True), config)
    for table in (schemas.VALUE_FIXES, *schemas.BRAND_TABLES):
        table.create(db)
    for stage in engine.LINKING_STAGES:
        if stage.fill_by:
            fill_by = stage.fill_by
            stage = replace(stage, fill=lambda db, config, by=fill_by: by(db, config, checker))
        stage.run(db, config)
        if stage.name == last:
            return checker
    raise AssertionError(f"no stage is called {last}")


def test_every_key_is_right_and_is_tried_on_rows():
    checker = Checker()
    for preset in get_args(Preset):
        check(checker, Config(preset=preset))
    check(checker, Config(method="paper"))
    assert checker.faults == []
    assert checker.tried - checker.gave_rows == set(), "add rows for these to the input"
    files = [path for path in CORE.rglob("*.sql") if "\n-- By " in f"\n{path.read_text('utf-8')}"]
    keyed = {path.relative_to(CORE.parent).as_posix() for path in files}
    assert keyed <= {place.partition(",")[0] for place in checker.tried}


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        ("value", "rec", "rows differ"),
        ("spot", "rec", "rows differ"),
        ("mark", "rec", "rows differ"),
        ("mark", "typo", "reads no `typo`"),
        ("rec", "address", "rows differ"),
    ],
)
def test_a_wrong_key_is_found(right, wrong, fault):
    def mutated(source):
        return Source(source.name, source.text.replace(f"-- By {right}.", f"-- By {wrong}."))

    assert fault in " ".join(check(Checker(mutated), Config(), last="sites").faults)
