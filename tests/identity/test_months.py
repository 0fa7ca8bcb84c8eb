"""Ids and fixes from one month's export to the next, through the command."""

import pandas as pd
import pytest

from tests.pipeline.helpers import grouplink

CHAINS = ["Koru Cafe", "Moa Books", "Tui Tools", "Weka Wines"]
PAYEES = ["Brightwater Plumbing Ltd", "Okonkwo Surveys Ltd", "Zephyr Couriers Ltd", "Lindqvist AB"]


def shops(chains=CHAINS, each=5):
    return pd.DataFrame(
        {
            "name": name,
            "address": f"{10 * branch + len(name)} {name[:3]}ford Rd",
            "city": f"Town {branch}",
            "website": f"{name.replace(' ', '').lower()}.co.nz",
        }
        for name in chains
        for branch in range(each)
    )


def numbered(*parts):
    rows = pd.concat(parts, ignore_index=True)
    return rows.assign(id=rows.index + 1)


def payments(month, payees):
    rows = [(f"2026-{month}-{day:02}", payee, 10.5 * day) for day, payee in enumerate(payees, 1)]
    return pd.DataFrame(rows, columns=["Date", "Supplier", "Amount"])


@pytest.fixture
def run(tmp_path):
    def run(month, rows, *flags):
        export, out = tmp_path / f"2026-{month}.csv", tmp_path / "out.csv"
        rows.to_csv(export, index=False)
        run.said = grouplink(
            "run", export, "-o", out, "--project", tmp_path / "p", "--accept", *flags
        )
        return pd.read_csv(out, dtype=str)

    return run


def add_fixes(tmp_path, *lines):
    header = "action,record_id,other_id,column,value,group\n"
    (tmp_path / "p/fixes.csv").write_text(header + "\n".join(lines))


def ids_by(result, column):
    return dict(result[[column, "group_id"]].dropna().drop_duplicates().values)


def test_next_months_payments_keep_their_ids_and_their_fixes(run, tmp_path):
    may = run("05", payments("05", [*PAYEES, *PAYEES[:2], "Harbour Florist"]))
    add_fixes(
        tmp_path, f"together,{may.record_id[2]},{may.record_id[3]},,,", f"drop,{may.record_id[0]}"
    )
    respelt = ["BRIGHTWATER PLUMBING LIMITED", *PAYEES[1:], "Quarry Stone Ltd", "Harbour Florist"]
    before, june = ids_by(may, "Supplier"), ids_by(run("06", payments("06", respelt)), "Supplier")
    assert june["BRIGHTWATER PLUMBING LIMITED"] == before[PAYEES[0]]
    assert [june[name] for name in (PAYEES[1], "Harbour Florist")] == [
        before[name] for name in (PAYEES[1], "Harbour Florist")
    ]
    assert june["Quarry Stone Ltd"] not in before.values()
    assert june[PAYEES[2]] == june[PAYEES[3]] in (before[PAYEES[2]], before[PAYEES[3]])
    changes = pd.read_parquet(tmp_path / "p/published/latest/group_changes.parquet")
    assert sorted(changes.change) == ["merged", "new"]


def test_shops_with_an_export_date_and_no_id_keep_their_ids_and_their_fixes(run, tmp_path):
    may = run("05", shops().assign(exported="2026-05-01"))
    add_fixes(tmp_path, f"alone,{may.record_id[0]}")
    june = run("06", shops().assign(exported="2026-06-01"))
    assert set(may.record_id).isdisjoint(june.record_id)
    assert ids_by(june, "name") == ids_by(may, "name")
    assert june.index[june.group_id.isna()].tolist() == [0]


def test_row_numbers_pass_no_id_and_no_fix_to_a_stranger(run, tmp_path):
    may = run("05", numbered(shops()))
    add_fixes(tmp_path, "alone,7", "alone,12", "set,1,,name,Koru Cafe Express,")
    # Tui Tools closes, and new chains take the row numbers of all the old ones.
    new = shops(["Pukeko Pets", "Rimu Rugs", "Kea Keys", "Hoiho Hats"])
    rows = numbered(new, shops(["Koru Cafe", "Moa Books", "Weka Wines"]))
    for month in ("06", "07"):
        later = run(month, rows)
        before, after = ids_by(may, "name"), ids_by(later, "name")
        assert {name: after[name] for name in after if after[name] in before.values()} == {
            name: before[name] for name in before if name != "Tui Tools"
        }
        assert later[later.group_id.isna()].address.tolist() == [may.address[6]]
        assert "no record has the id '12 (of an earlier export)'" in run.said
    spellings = pd.read_parquet(tmp_path / "p/published/latest/chains.parquet").set_index(
        "group_name"
    )
    assert "Koru Cafe Express" in spellings.spellings["Koru Cafe"]


def test_a_fix_holds_on_a_corrected_record_and_never_passes_to_its_duplicate(run, tmp_path):
    rows = numbered(shops(), shops()[:1])
    run("05", rows)
    add_fixes(tmp_path, "drop,21", "alone,8")
    rows.loc[7, "address"] = "1 New Mall"
    june = run("06", rows[:20])
    assert june[june.group_id.isna()].record_id.tolist() == ["8"]


def test_a_chain_with_only_new_shops_keeps_its_id_by_its_name_and_domain(run):
    may = run("05", shops())
    june = run("06", shops(each=10)[lambda rows: rows.city > "Town 4"])
    assert ids_by(june, "name") == ids_by(may, "name")
