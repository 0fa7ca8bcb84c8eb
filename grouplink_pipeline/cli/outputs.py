"""What `grouplink run` hands over: checked before the work, and written after it."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import identify_sites, list_chains
from grouplink_core.reading.sources.changes import is_read_from
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.storage.atomic import replacing
from grouplink_core.storage.urls import Bucket, Server, Target
from grouplink_core.writing.overlap import is_input, key_of, written_key
from grouplink_core.writing.parts import check_folder, is_folder, publish_parts
from grouplink_core.writing.table import CHAINS, DETAILED_GROUPS, GROUPS, Contents
from grouplink_core.writing.targets import check_input, check_output, is_database, write_output
from grouplink_pipeline.cli.targets import check_report
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.session import Session


@dataclass(frozen=True)
class Outputs:
    out: Target
    table: str | None = None
    """Where `out` is a database."""
    details: bool = False
    chains: Target | None = None
    report: Path | None = None

    def has_database(self) -> bool:
        return any(is_database(target) for target, _ in self._tables())

    def check(self, inputs: Inputs, project: Project | None) -> None:
        if self.table is not None and not is_database(self.out):
            raise GrouplinkError(
                f"--output-table needs a database, and {self.out} is none. Give -o a "
                "postgresql:// address or a .duckdb file."
            )
        files = [*source_files(inputs.source), *inputs.side_files]
        taken: set[object] = set()
        for place, (target, contents) in enumerate(self._tables()):
            name, table = _name(target, contents), is_database(target) and contents.title
            if place == 0 and (folder := self._folder(inputs)):
                keys = [(*key_of(folder), part) for part in check_folder(folder)]
            else:
                check_output(target, files, contents)
                keys = [] if isinstance(target, Server) else [written_key(target, contents.title)]
            overlaps = any(is_input(key, inputs.source, is_table=bool(table)) for key in keys)
            if overlaps or (
                table and is_read_from(inputs.source, inputs.config.input, target, table)
            ):
                raise GrouplinkError(
                    f"{name} is an input, or would be read with it the next time. "
                    "Write it elsewhere."
                )
            if taken & (places := {(key, table) for key in keys or [(name,)]}):
                raise GrouplinkError(
                    f"-o and --chains both name {name}. Give each its own file or table."
                )
            taken |= places
        if self.report:
            check_report(self.report)
        reserved = (project.inbox, project.publications, project.state) if project else ()
        for each in (self.out, self.chains, self.report):
            if isinstance(each, Path) and any(map(each.resolve().is_relative_to, reserved)):
                raise GrouplinkError(
                    f"{each} lies in the project's inbox or among its results. Write it elsewhere."
                )

    def check_input(self, session: Session) -> None:
        if not self._folder(session.inputs):
            check_input(session.db, self.out, self._groups, details=self.details)

    def write(self, session: Session, *, is_held: bool) -> list[str]:
        """Returns the names of what was written. Of a held result, that is only the report."""
        if self.report:
            with replacing(self.report) as draft:
                shutil.copyfile(session.result / "report.html", draft)
        reports = [str(self.report)] if self.report else []
        if is_held:
            return reports
        if self.details:
            identify_sites(session.db)
        if (folder := self._folder(session.inputs)) and (store := session.store):
            query = self._groups.query(session.db)
            parts = store.write_parts(query, ["records", "groups", "site_ids", "layout"])
            publish_parts(store.place.address, parts, folder)
        else:
            write_output(session.db, self.out, self._groups)
        if self.chains:
            if not (session.keeps_tables or self.report):  # or they are listed already
                list_chains(session.db)
            write_output(session.db, self.chains, CHAINS)
        return [_name(*table) for table in self._tables()] + reports

    @property
    def _groups(self) -> Contents:
        contents = DETAILED_GROUPS if self.details else GROUPS
        return contents if self.table is None else replace(contents, title=self.table)

    def _tables(self) -> list[tuple[Target, Contents]]:
        return [(self.out, self._groups), *([(self.chains, CHAINS)] if self.chains else [])]

    def _folder(self, inputs: Inputs) -> Path | Bucket | None:
        """Where the workers' parts go, if `out` is a folder for them."""
        if inputs.config.run.storage and is_folder(self.out) and not isinstance(self.out, Server):
            return self.out
        return None


def _name(target: Target, contents: Contents) -> str:
    return f"{target}, table {contents.title!r}" if is_database(target) else str(target)
