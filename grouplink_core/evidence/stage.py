"""The stage that judges each value on each record."""

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config, Method
from grouplink_core.database import run_script
from grouplink_core.layout import Layout
from grouplink_core.stage import Figures, Stage

RULES: dict[Method, tuple[str, ...]] = {
    "paper": ("shared_values", "paper_names", "agreeing_names", "paper"),
    "grouplink": ("shared_values", "sites", "strays", "services", "brands", "plain_brands", "leading_names", "agreeing_names", "verdicts"),
}
TRIAL = dict(stray_home=.3, stray_odds=10, branded=.8, named_share=.2, service_share=.2, trade_share=.4, brand_of_domain=.2, many=10, overlap=.6, everywhere=.65, brand_share=.7, rivals=.05, local_share=.6, branch_sites=True, national=True, org_prefix=True, place_prior=1, family=3, premises=0, trade_matters=.8)


def judge(db: DuckDBPyConnection, config: Config) -> None:
    [name] = Layout.load(db).meaning("name")
    settings = config.evidence.model_dump() | TRIAL | {'chains': Layout.load(db).preset == 'chains'}
    for step in RULES[config.method]:
        run_script(db, __package__, f"{step}.sql", name_column=name.name, k=config.k, **settings)


def _figures(db: DuckDBPyConnection) -> Figures:
    counts = db.execute(
        "SELECT verdict || ' ' || kind AS what, count(*) FROM evidence GROUP BY what ORDER BY what"
    )
    return dict(counts.fetchall())


EVIDENCE_STAGE = Stage(
    name="evidence",
    description="Which names are brands, which values one business owns, and which look wrong.",
    reads=(schemas.LAYOUT, schemas.CLEANED_RECORDS, schemas.CLEANED_VALUES),
    writes=(schemas.EVIDENCE, schemas.NAME_KEYS),
    fill=judge,
    figures=_figures,
    settings=("method", "evidence"),
)
