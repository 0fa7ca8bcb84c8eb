import pytest

from grouplink_pipeline.project import Project
from tests.pipeline.helpers import grouplink, outdated, rows, write_fixes

SHOPS = "id,name\na,ZORBLAT York\nb,Zorblat Bath\nc,Zorblat Hull\nd,Quux Leeds\ne,Quux\nf,Moa\n"


@pytest.mark.system
def test_a_list_is_remembered_and_a_change_outdates_what_uses_it(tmp_path):
    (shops := tmp_path / "march.csv").write_text(SHOPS)
    (brands := tmp_path / "brands.csv").write_text("id,name\nz,Zorblat\nq,Quux\n")
    fixes = write_fixes(tmp_path / "fixes.csv", "alone,c,,,,", "name,d,,,Quux & Co,")
    run = ("run", shops, "--brands", brands, "--fixes", fixes, "--details")
    said = grouplink(*run, "-o", tmp_path / "out.csv", "--project", tmp_path / "project")

    assert "4 records of 2 known brands" in said
    assert rows(tmp_path / "out.csv", "group_name, brand_id") == [
        ("Zorblat", "z"), ("Zorblat", "z"), ("Zorblat Hull", None),
        ("Quux & Co", "q"), ("Quux & Co", "q"), ("Moa", None),
    ]  # fmt: skip
    project = Project.open(tmp_path / "project")
    assert outdated(project, "march") == []
    brands.write_text("id,name\nz,Zorblat\n")
    assert outdated(project, "march")[:3] == ["brands", "evidence", "blocks"]
    assert "overwritten" in grouplink(*run, "-o", brands, exit_code=1)
