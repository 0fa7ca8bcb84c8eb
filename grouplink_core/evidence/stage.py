"""The stage that judges each value on each record, by running a method's rules in order."""

from collections.abc import Iterable

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config, Method
from grouplink_core.database import run_script
from grouplink_core.layout import Layout
from grouplink_core.stage import Figures, Stage

RULES: dict[Method, tuple[str, ...]] = {
    "paper": ("shared_values", "paper_names", "agreeing_names", "paper"),
    "grouplink": (
        "shared_values",
        # Which domains can be trusted, and on which records.
        "sites", "services", "strays", "misfits", "outposts", "premises", "phone_owners",
        # Which names live on a domain.
        "brand_candidates", "misspellings", "brand_homes",
        "twin_domains", "branch_sites", "national_sites", "unit_sites", "brands",
        # Which names are brands with no domain to show it.
        "namesakes", "frequent_names", "distinctive_names", "local_names",
        "siteless_brands", "assumed_names",
        "leading_names", "agreeing_names", "verdicts",
    ),
}  # fmt: skip


def apply_rules(db: DuckDBPyConnection, config: Config, rules: Iterable[str]) -> None:
    layout = Layout.load(db)
    [name] = layout.meaning("name")
    values = config.evidence.model_dump()
    values.update(name_column=name.name, chains=layout.preset == "chains")
    for rule in rules:
        run_script(db, __package__, f"rules/{rule}.sql", **values)


def judge(db: DuckDBPyConnection, config: Config) -> None:
    apply_rules(db, config, RULES[config.method])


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
