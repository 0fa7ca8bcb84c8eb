import subprocess
import sys

import pytest

from grouplink_pipeline.demo import make_demo, make_register


@pytest.fixture(scope="module")
def labelled():
    listings, truth = make_demo()
    listings["domain"] = listings.url.str.extract(r"([a-z0-9]+\.(?:com|net))")
    return listings.merge(truth, on="id", validate="one_to_one")


def test_shape():
    listings, truth = make_demo()
    assert list(listings) == ["id", "name", "phone", "url", "category", "location"]
    assert list(truth) == ["id", "group"]
    assert 3000 < len(listings) < 5000
    assert listings.id.is_unique
    assert listings.id.equals(truth.id)


def test_only_the_seed_decides_the_listings():
    script = "from grouplink_pipeline.demo import make_demo; print(make_demo(export=1)[0].to_csv())"
    elsewhere = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert elsewhere.strip() == make_demo(export=1)[0].to_csv().strip()
    assert not make_demo(seed=2)[0].equals(make_demo()[0])


def test_chains_come_in_all_sizes(labelled):
    sizes = labelled[labelled.group != ""].group.value_counts()
    assert sizes.min() == 2
    assert sizes.max() > 200


def test_grouping_by_name_both_splits_and_merges(labelled):
    assert labelled[labelled.group != ""].groupby("group").name.nunique().max() > 100
    assert labelled[labelled.group == ""].name.value_counts().max() > 10


def test_grouping_by_domain_joins_platforms_and_bridges_chains(labelled):
    assert labelled[labelled.group == ""].domain.value_counts().max() > 50
    assert (labelled[labelled.group != ""].groupby("domain").group.nunique() > 1).sum() >= 3


def test_a_later_export_is_the_same_world_a_little_changed():
    before, after = (make_demo(export=export)[0].set_index("id") for export in (1, 2))
    kept = before.index.intersection(after.index)
    assert 0.98 * len(before) < len(kept) < min(len(before), len(after))
    assert before.name[kept].equals(after.name[kept])
    assert 0 < (before.phone[kept] != after.phone[kept]).mean() < 0.02


def test_the_register_has_store_numbers_repeated_rows_and_namesakes_but_no_websites():
    rows, truth = make_register()
    assert rows["Record ID"].is_unique
    assert rows["Record ID"].tolist() == truth.id.tolist()
    assert not rows.map(lambda cell: ".com" in cell).any(axis=None)
    assert rows["DBA Name"][truth.group != ""].str.contains(r"#\d").sum() > 200
    alone = rows[truth.group == ""]
    names, doors = alone["DBA Name"].str.lower(), alone["Street Address"].str.split().str[0]
    assert alone.groupby([names, alone.City, doors]).size().max() == 5
    assert alone.groupby(names).City.nunique().max() > 10
