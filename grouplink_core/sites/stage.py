"""The stage that finds the rows that list one site again."""

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.sites.joining import join_matches
from grouplink_core.sites.words import vocabulary
from grouplink_core.sql.database import scalar
from grouplink_core.sql.scripts import Runner, Script, run_here, source
from grouplink_core.stage import Figures, Stage

_SAYS_WHERE = """SELECT EXISTS (
    FROM cleaned_places WHERE coalesce(address, postcode, site) NOT NULL OR latitude NOT NULL)"""


def find_copies(db: DuckDBPyConnection, config: Config, run: Runner = run_here) -> None:
    layout = Layout.load(db)
    if layout.preset == "companies":
        ids = [column.name for column in layout.meaning("company_id")]
        run(db, Script([source(__package__, "spellings.sql")], {"company_ids": ids}))
        return
    if not config.sites.merge or layout.preset != "chains" or not scalar(db, _SAYS_WHERE):
        return
    values = vocabulary() | config.sites.model_dump()
    values["has_regions"] = bool(layout.meaning("location", "region"))

    def run_steps(*steps: str, keeps: tuple[str, ...] = ()) -> None:
        run(db, Script([source(__package__, f"{step}.sql") for step in steps], values, keeps))

    run_steps("meetings", keeps=("meetings",))
    if not scalar(db, "SELECT count(*) FROM meetings"):
        return
    steps = "listings", "addresses", "names", "described", "pairs", "matches"
    run_steps(*steps, keeps=("described", "matches"))
    join_matches(db)
    run_steps("copies")


def _figures(db: DuckDBPyConnection) -> Figures:
    [(records, copies, repeated)] = db.execute(
        "SELECT (SELECT count(*) FROM cleaned_records), count(*), count(DISTINCT lead) FROM copies"
    ).fetchall()
    return {"sites": records - copies, "sites with several rows": repeated, "copies": copies}


SITES_STAGE = Stage(
    name="sites",
    description="Which rows list one place or one spelling again, so that each counts once.",
    reads=(
        schemas.RECORDS,
        schemas.LAYOUT,
        schemas.CLEANED_RECORDS,
        schemas.CLEANED_PLACES,
        schemas.CLEANED_VALUES,
    ),
    writes=(schemas.COPIES,),
    fill=find_copies,
    fill_by=find_copies,
    figures=_figures,
    settings=("sites",),
)
