"""What users may rely on. Add to these lists freely; never change or remove an entry."""

import inspect
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pyarrow.parquet as pq
import pytest
import yaml
from pydantic import BaseModel

import grouplink_core
import grouplink_pipeline
from grouplink_core.config import Meaning
from grouplink_core.reading.fixes import _ACTIONS
from grouplink_pipeline.cli import main
from grouplink_pipeline.definitions import build_definitions
from grouplink_pipeline.project import Project
from tests.pipeline.helpers import EXAMPLE, grouplink, printed_json

ROOT = Path(__file__).parents[1]


COMMANDS = {
    "run": "--output-table --accept --bad-rows "
    "source -o --output --project --snapshot --config --preset --method --truth --fixes --brands"
    " --report --workers --scheduler --storage --memory-limit --sheet --table --encoding"
    " --delimiter --verbose --details --chains --column --against",
    "columns": "--bad-rows "
    "source --json --column --config --preset --sheet --table --encoding --delimiter",
    "demo": "--project",
    "init": "folder",
    "ui": "--project --host --port --verbose",
    "status": "--project --json",
    "accept": "snapshot --project",
    "remove": "snapshot --project --yes",
    "learn": "source --truth --config -o --output",
    "compare": "source --truth --config --json",
    "explain": "record_id other_id --project --snapshot --json --input --config --fixes",
    "report": "-o --output --project --snapshot",
}
SETTINGS = {
    "": "preset method columns k brands knowledge schedule keep hold_sharp_changes",
    "input.": "sheet table encoding delimiter bad_rows",
    "run.": "workers scheduler storage memory_limit",
    "sites.": "merge metres several crowd",
    "evidence.": "name_agreement most some rare several many long_name equal_names"
    " local_words likely nearly possible sure learned",
    "clustering.": "common_weight distinct_common_weight dominant_weight distinct_dominant_weight"
    " multi_weight distinct_multi_weight primary_reward strong_threshold join_threshold"
    " merge_threshold border_threshold alpha beta candidates_per_link adjusting_rounds"
    " expected_ties spelling_threshold",
}
DAGSTER = {
    "assets": "records value_fixes link_fixes brands cleaned_values sites evidence blocks"
    " v_cliques simplified_index cores satellites clusters groups evaluation group_changes report",
    "checks": "every_record_once cores_disjoint fixes_honoured groups_consistent no_sharp_change"
    " accepted up_to_date",
    "automation": "link_snapshot inbox refresh update_snapshot update_all accept_snapshot outdated"
    " remove_snapshot",
    "partitions": "snapshots",
}
PUBLISHED = {
    "groups": "record_id group_id group_name group_size role similarity",
    "details": "record_id confidence site_id group_sites brand_id parent_id source",
    "chains": "group_id group_name sites records confidence main_domain main_category towns"
    " regions main_region spellings match_keys",
    "suspect_values": "record_id column value group_id",
    "group_changes": "change old_group_id group_id group_name old_size group_size shared_records",
    "rerun_changes": "change old_group_id group_id group_name old_size group_size shared_records",
}


MEANINGS = (
    "id name phone fax url email address category location country dominant common multi none"
    " site legal_name company_id branch city region postcode latitude longitude point"
)
ACTIONS = "set drop ignore merge together apart alone gather split dissolve name confirm"
STATUS_KEYS = "snapshot outdated reason latest held"


def undocumented(names, page="reference.md"):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return [name for name in names if f"`{name}`" not in text]


def defaults(model, prefix=""):
    found = {}
    for key, value in model:
        is_section = isinstance(value, BaseModel)
        found |= defaults(value, f"{key}.") if is_section else {prefix + key: value}
    return found


def test_python_names():
    assert sorted(grouplink_core.__all__) == [
        "Config",
        "GrouplinkError",
        "Linkage",
        "link",
        "linkage",
    ]
    parameters = inspect.signature(grouplink_core.link).parameters
    assert list(parameters) == [
        "frame",
        "config",
        "details",
        "chains",
        "brands",
        "fixes",
        "against",
    ]
    assert parameters["config"].default is None


def test_the_factory_and_the_component():
    assert not undocumented(grouplink_pipeline.__all__)
    arguments = ["source", "key_prefix", "project", "partitions_def", "config", "io_manager_key"]
    for name in ("GrouplinkComponent", "build_grouplink_defs"):
        assert list(inspect.signature(getattr(grouplink_pipeline, name)).parameters) == arguments


def test_commands_and_flags():
    found = {name: {o for p in c.params for o in p.opts} for name, c in main.commands.items()}
    assert found == {name: set(flags.split()) for name, flags in COMMANDS.items()}
    assert not undocumented(o for opts in found.values() for o in opts if o.startswith("-"))


def test_settings_and_their_documented_defaults():
    actual = defaults(grouplink_core.Config())
    assert set(actual) == {part + key for part, keys in SETTINGS.items() for key in keys.split()}
    page = (ROOT / "docs/configuration.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| `([\w.]+)` \| (?:`(.*?)` )?\| ", page, re.MULTILINE))
    shown = {k: v if k == "schedule" else yaml.safe_load(v) for k, v in rows.items()}
    assert shown == actual | {"columns": None, "brands": None, "evidence.learned": None}


def test_meanings_of_columns_and_actions_of_fixes():
    assert set(get_args(Meaning)) == set(MEANINGS.split())
    assert not undocumented(MEANINGS.split(), "configuration.md")
    assert set(_ACTIONS) == set(ACTIONS.split())
    assert not undocumented(ACTIONS.split(), "ids-and-fixes.md")


def test_columns_as_json():
    assert printed_json("columns", EXAMPLE)["name"] == ["name"]


def test_dagster_names(tmp_path):
    defs = build_definitions(Project.create(tmp_path))
    graph = defs.resolve_asset_graph()
    found = {
        "assets": {key.to_user_string() for key in graph.materializable_asset_keys},
        "checks": {key.name for key in graph.asset_check_keys},
        "automation": {each.name for each in (*defs.jobs, *defs.sensors, *defs.schedules)},
        "partitions": {asset.partitions_def.name for asset in defs.assets},
    }
    assert found == {kind: set(names.split()) for kind, names in DAGSTER.items()}
    assert not undocumented(set().union(*found.values()))


def test_published_columns_and_the_keys_of_status(tmp_path):
    grouplink("run", EXAMPLE, "-o", tmp_path / "out.csv", "--project", tmp_path / "project")
    latest = tmp_path / "project/published/latest"
    assert (latest / "report.html").is_file()
    for name, columns in PUBLISHED.items():
        ours = columns.split()
        assert pq.read_schema(latest / f"{name}.parquet").names[: len(ours)] == ours
        assert not undocumented(ours)
    [status] = printed_json("status", "--project", tmp_path / "project")
    assert set(status) == set(STATUS_KEYS.split())
    assert not undocumented(status)


def test_link_imports_no_dagster():
    code = "import sys; from grouplink_core import link; sys.exit('dagster' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_in_the_docs_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings}
