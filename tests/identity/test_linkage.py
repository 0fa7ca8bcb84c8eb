"""Asking, correcting and matching from Python, and the same from the command."""

import doctest
import json
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from click.testing import CliRunner

from grouplink_core import GrouplinkError, link, linkage
from grouplink_core.identity import add_near_names
from grouplink_core.schemas import EARLIER_GROUPS
from grouplink_core.sql.database import scalar
from grouplink_pipeline.cli import main
from tests.identity.support import clustered
from tests.identity.test_months import PAYEES, ids_by, numbered, payments, shops
from tests.pipeline.helpers import grouplink

LONE = pd.DataFrame([{"name": "<b>Ata</b>  Florist #2", "address": "9 Quay St", "city": "Town 1"}])
SHOPS = numbered(shops(), LONE)
NEW = pd.DataFrame(
    [
        (1, "KORU CAFE - Airport", "1 Runway Rd", "Town 9", None),
        (2, "The Bookshop", "2 Hill St", "Town 9", "moabooks.co.nz"),
        (3, "Koru Dental", "3 Hill St", "Town 9", None),
        *((n, "Rimu Rugs", f"{n}0 Loom Ln", f"Town {n}", "rimurugs.co.nz") for n in (6, 7, 8)),
    ],
    columns=["id", "name", "address", "city", "website"],
)


@pytest.fixture(scope="module")
def linked():
    return linkage(SHOPS)


def test_the_walk_in_the_docs(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs/notebook.md").read_text("utf-8").replace("```", "\n")
    monkeypatch.chdir(tmp_path)
    walk = doctest.DocTestParser().get_doctest(page, {}, "notebook.md", None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, tried = runner.run(walk)
    assert (failed, tried > 10) == (0, True)


def test_a_linkage_holds_what_link_gives(linked):
    groups, chains = link(SHOPS, chains=True)
    pd.testing.assert_frame_equal(linked.groups, groups)
    pd.testing.assert_frame_equal(linked.chains, chains)


def test_a_groupby_on_the_name_drops_no_row(linked):
    sizes = linked.groups.groupby("group_name").size()
    assert (sizes.sum(), sizes["<b>Ata</b> Florist"]) == (len(SHOPS), 1)
    assert linked.groups.group_id.isna().tolist() == [False] * 20 + [True]


def test_it_explains_and_shows_users_text_as_text(linked, tmp_path):
    assert linked.explain(1, 2).facts.together
    assert not linked.explain(1, 21).facts.together
    html = linked.explain(21)._repr_html_()
    assert html.startswith("<table>")
    assert "&lt;b&gt;Ata" in html
    assert "Koru Cafe" in str(linked.explain("koru"))
    assert "20 of 21 rows are in 4 chains" in repr(linked)
    assert "Weka Wines" in linked._repr_html_()
    linked.report(tmp_path / "review.html")
    assert "Weka Wines" in (tmp_path / "review.html").read_text("utf-8")


def test_fixes_come_as_a_frame_or_a_path_and_one_that_lapses_is_logged(tmp_path, caplog):
    fixes = pd.DataFrame({"action": "alone", "record_id": [1, 99]})
    fixes.to_csv(tmp_path / "fixes.csv", index=False)
    for given in (fixes, str(tmp_path / "fixes.csv")):
        assert link(SHOPS, fixes=given).group_size[:2].tolist() == [1, 4]
    assert "no record has the id '99'" in caplog.text


def test_match_labels_rows_that_are_alone_and_links_the_others_among_themselves(linked):
    found, earlier = linked.match(NEW), ids_by(linked.groups, "group_name")
    assert found.group_name.tolist() == [
        "Koru Cafe",
        "Moa Books",
        "Koru Dental",
        *["Rimu Rugs"] * 3,
    ]
    assert found.group_id[:2].tolist() == [earlier["Koru Cafe"], earlier["Moa Books"]]
    assert pd.isna(found.group_id[2])
    # Its least record id is that of an earlier chain, and ids are made from that.
    assert found.group_id[3] not in earlier.values()
    as_arrow = linked.match(pa.Table.from_pandas(NEW))
    assert as_arrow["group_name"].to_pylist() == found.group_name.tolist()


def test_spaces_do_not_count_in_a_match(linked):
    found = linked.match(NEW[:2].assign(name=["KoruCafe Quay", "Tui Too ls Quay"], website=None))
    assert found.group_name.tolist() == ["Koru Cafe", "Tui Tools"]


def test_fixes_act_on_matched_rows(linked):
    fixes = pd.DataFrame(
        [
            {"action": "alone", "record_id": "1"},
            {"action": "merge", "value": "koru dental", "group": "Tui Tools"},
            {"action": "together", "record_id": "2", "other_id": "6"},
        ]
    )
    found = link(NEW, fixes=fixes, against=linked.chains)
    earlier = ids_by(linked.groups, "group_name")
    assert pd.isna(found.group_id[0])
    assert found.group_id[1:].tolist() == [
        earlier[name] for name in ("Moa Books", "Tui Tools", *["Moa Books"] * 3)
    ]


def test_a_matched_row_keeps_its_id_under_a_fix_that_leaves_it_in_place(linked):
    apart = pd.DataFrame([{"action": "apart", "record_id": "1", "other_id": "3"}])
    found = link(NEW, fixes=apart, against=linked.chains)
    assert found.group_id[0] == linked.groups.group_id[0]


def test_what_a_fix_leaves_of_an_earlier_groups_namesake_has_no_id(linked):
    namesake = linked.chains[:1].assign(group_name="Rimu Rugs")
    fixes = pd.DataFrame({"action": "alone", "record_id": [6, 7]})
    assert link(NEW[3:], fixes=fixes, against=namesake).group_id.isna().all()


def test_a_merge_holds_for_the_rows_that_are_matched_later():
    fixes = pd.DataFrame([{"action": "merge", "value": "ZX *", "group": "Zephyr"}])
    may = linkage(payments("05", [*PAYEES, "ZX Freight"]), fixes=fixes)
    june = may.match(payments("06", ["ZX Parcels", "OKONKWO SURVEYS LIMITED"]))
    assert june.group_id.tolist() == may.groups.group_id[[4, 1]].tolist()


def test_a_new_spelling_of_an_earlier_company_is_matched():
    may = linkage(payments("05", PAYEES))
    june = may.match(payments("06", ["Brightwater Plumbng", "Quarry Plumbing Ltd"]))
    assert june.group_id[0] == may.groups.group_id[0]
    assert june.group_id[1] not in set(may.chains.group_id)


@pytest.mark.parametrize(("ties", "chance", "added"), [(1, 0.65, 0), (1, 0.75, 1), (2, 0.55, 1)])
def test_a_near_spelling_needs_one_sure_tie_or_two_likely_ones(ties, chance, added):
    db = clustered([], "x", names={"x": "Acme Leeds"}, preset="companies")
    EARLIER_GROUPS.create(db)
    db.execute("INSERT INTO earlier_groups VALUES (0, 'g1', 'Acme', ['name:acme', 'name:acme uk'])")
    weighed = f"""INSERT INTO main.evidence (rec, kind, clique, chance)
        SELECT unnest([0, rec]), 'spelling', rec, {chance} FROM (FROM guests LIMIT {ties})"""
    add_near_names(db, lambda: db.execute(weighed))
    assert scalar(db, "SELECT match_keys FROM earlier_groups").count("name:acme leeds") == added


def test_a_company_id_outranks_the_name():
    settings = {"columns": {"VAT": "company_id"}}
    may = linkage(payments("05", PAYEES).assign(VAT=["GB11", "GB22", "GB33", "GB44"]), settings)
    june = may.match(payments("06", [PAYEES[0]]).assign(VAT="GB33"))
    assert june.group_id[0] == may.groups.group_id[2]


def test_a_person_is_matched_by_the_organisation_in_another_line():
    lines = [f"Department of {field}, University of Otago" for field in ("Physics", "Law", "Music")]
    others = ["School of Art, Massey University", "Institute of Physics, Lund University"]
    earlier = linkage(pd.DataFrame({"affiliation": [*lines, *others]}))
    new = ["Centre for Sleep, University of Otago, Dunedin", "Department of Law, Yale University"]
    found = earlier.match(pd.DataFrame({"affiliation": new}))
    assert found.group_id.fillna("").tolist() == [earlier.groups.group_id[0], ""]
    assert found.group_name.tolist() == ["University of Otago", "Yale University"]


@pytest.mark.parametrize("ending", ["csv", "parquet", "xlsx"])
def test_against_reads_the_chains_table_in_each_format(linked, tmp_path, ending):
    SHOPS.to_csv(tmp_path / "may.csv", index=False)
    NEW.to_csv(tmp_path / "june.csv", index=False)
    chains, out = tmp_path / f"chains.{ending}", tmp_path / "out.csv"
    grouplink("run", tmp_path / "may.csv", "-o", out, "--chains", chains)
    grouplink(
        "run",
        tmp_path / "june.csv",
        "-o",
        out,
        "--against",
        chains,
        "--report",
        tmp_path / "r.html",
    )
    assert (
        pd.read_csv(out).group_id.fillna("").tolist()
        == linked.match(NEW).group_id.fillna("").tolist()
    )


def test_against_is_refused_in_a_project_and_is_never_overwritten(linked, tmp_path):
    NEW.to_csv(june := tmp_path / "june.csv", index=False)
    linked.chains.to_parquet(chains := tmp_path / "chains.parquet")
    flags = ("run", june, "-o", tmp_path / "out.csv", "--against", chains)
    assert "keeps its ids" in grouplink(*flags, "--project", tmp_path / "p", exit_code=2)
    assert "is an input" in grouplink(*flags, "--chains", chains, exit_code=1)


def test_a_table_with_no_keys_goes_by_its_spellings_and_domains(linked):
    rows = NEW.assign(name=["koru cafe", *NEW.name[1:]])
    found = link(rows, against=linked.chains.drop(columns="match_keys"))
    assert found.group_id[:2].tolist() == linked.groups.group_id[[0, 5]].tolist()


def test_against_refuses_another_table(linked):
    with pytest.raises(GrouplinkError, match="one row for each group"):
        link(NEW, against=linked.groups)
    with pytest.raises(GrouplinkError, match="not a list"):
        link(NEW, against=linked.chains.assign(match_keys="Koru"))


def test_explain_takes_an_input_and_no_project(tmp_path):
    SHOPS.to_csv(tmp_path / "shops.csv", index=False)
    arguments = ["explain", "Moa Books", "--input", str(tmp_path / "shops.csv"), "--json"]
    [found] = json.loads(CliRunner().invoke(main, arguments).stdout)["groups"]
    assert (found["group"]["name"], found["group"]["size"]) == ("Moa Books", 5)
    assert [path.name for path in tmp_path.iterdir()] == ["shops.csv"]
