"""The summary that ends a run."""

from pathlib import Path

from grouplink_core.columns import describe_layout, doubts
from grouplink_core.engine import unused_brands
from grouplink_core.evaluation import Evaluation
from grouplink_core.evidence import idle_settings
from grouplink_core.identity import unmatched_fixes
from grouplink_core.layout import Layout
from grouplink_core.review.nouns import counted
from grouplink_pipeline.cli.terminal import folded, one_line, print_table, say
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.results import (
    EVALUATION,
    LARGEST_GROUPS,
    RERUN_CHANGES,
    list_changes,
)
from grouplink_pipeline.project.session import Session, SnapshotSession

_SHOWN_GROUPS = 5
"""So many leave a plain run's summary within 24 lines."""
_SHOWN_FIXES = 10
_BRANDED = "SELECT count(brand_id), count(DISTINCT brand_id) FROM groups"
_SITES = """
    SELECT (SELECT count(*) FROM groups) - (SELECT count(*) FROM copies),
        count(DISTINCT coalesce(lead, rec))
    FROM groups LEFT JOIN copies USING (rec) WHERE group_id NOT NULL
"""
_COUNTS = """
    SELECT count(*), count(group_id), count(DISTINCT group_id),
        (SELECT count(*) FROM suspect_values)
    FROM groups
"""


def print_summary(
    session: Session,
    written: list[str],
    project: Path | None,
    *,
    held: list[str],
    is_rerun: bool,
    scores: bool,
) -> None:
    db = session.db
    preset = Layout.load(db).preset
    read = describe_layout(Layout.load(db))
    _section("How it was read", [part for line in read for part in folded(line, "; ", indent=2)])

    [(records, grouped, groups, suspect)] = db.execute(_COUNTS).fetchall()
    if preset == "companies":
        companies = counted(groups, "company", "companies")
        say(f"\n{companies} in {counted(records, 'row')}", bold=True)
        if grouped < records:
            say(f"  With a withheld or missing name: {counted(records - grouped, 'row')}.")
    else:
        title = f"{grouped:,} of {counted(records, 'record')} in {counted(groups, 'group')}"
        say(f"\n{title}", bold=True)
    if preset == "chains":
        [(sites, chained)] = db.execute(_SITES).fetchall()
        say(
            f"  {counted(records, 'row')} at {counted(sites, 'site')}: {chained:,} in"
            f" {counted(groups, 'chain')}, and {counted(sites - chained, 'independent')}."
        )
    unused = unused_brands(preset, session.config) if session.inputs.brands else []
    if session.inputs.brands and not unused:
        [(branded, brands)] = db.execute(_BRANDED).fetchall()
        say(f"  {counted(branded, 'record')} of {counted(brands, 'known brand')}.")
    if groups:
        largest = db.execute(LARGEST_GROUPS).fetchall()[:_SHOWN_GROUPS]
        has_copies = preset == "chains" and any(sites < size for sites, size, *_ in largest)
        first = 0 if has_copies else 1
        noun = "companies" if preset == "companies" else "groups"
        headers = ["sites", "rows" if preset == "companies" else "records", f"largest {noun}", "id"]
        print_table(headers[first:], [row[first:] for row in largest])
    if suspect:
        say(f"  Set aside as probably wrong: {counted(suspect, 'value')}.")
    _section("Warning: the known brands were not used", unused)
    _section("Warning: the name may be in another column", doubts(db))
    idle = idle_settings(session.config.evidence, preset)
    _section("Settings that do nothing", idle)

    if scores and (session.result / EVALUATION).exists():
        _print_scores(Evaluation.model_validate_json((session.result / EVALUATION).read_bytes()))
    unmatched = unmatched_fixes(db) if session.inputs.fixes else []
    more = [f"and {len(unmatched) - _SHOWN_FIXES:,} more"] if unmatched[_SHOWN_FIXES:] else []
    _section("Fixes that match nothing here", unmatched[:_SHOWN_FIXES] + more)
    notes = publishing.manifest(session.result)
    if is_rerun and "rerun" in notes:
        _print_rerun(notes["rerun"], session.result)
    if held:
        _section("Held: nothing was written to -o", [*held, "--accept delivers it as it is."])
    elif sharp := notes.get("sharp_changes"):
        _section("Warning: a sharp change since the previous snapshot", sharp)

    if isinstance(session, SnapshotSession) and project:
        newest = session.snapshot.project.latest_name()
        beside = "" if newest == session.name else f". The latest snapshot stays {newest!r}."
        written = [*written, f"{project / 'published' / session.name}/, with report.html{beside}"]
    _section("Written", written)
    if not project:
        say("  Nothing else was kept. Add --project DIR for stable ids, `explain` and the UI.")


def _print_rerun(counts: dict[str, int], result: Path) -> None:
    said = ", ".join(f"{what} {count:,}" for what, count in counts.items() if count)
    _section("What this rerun changed", [said or "No record changed its group."])
    headers, rows = list_changes(result / RERUN_CHANGES, _SHOWN_GROUPS)
    if rows:
        print_table(headers[:4], [row[:4] for row in rows])


def _print_scores(evaluation: Evaluation) -> None:
    if accuracy := evaluation.accuracy:
        say(f"\nAgainst the truth, on {counted(accuracy.labelled, 'record')}", bold=True)
        scores = (("pairs", accuracy.pair), ("records", accuracy.record))
        rows = [(name, s.precision, s.recall, s.f1) for name, s in scores]
        print_table(["", "precision", "recall", "F1"], rows)
        if accuracy.unmatched:
            example = accuracy.unmatched_examples[0]
            say(f"  No record has {accuracy.unmatched:,} of its ids, such as {example!r}.")


def _section(title: str, lines: list[str]) -> None:
    if lines:
        say(f"\n{title}", bold=True)
    for line in lines:
        say(f"  {one_line(line)}")
