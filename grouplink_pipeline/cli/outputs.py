"""What `grouplink run` hands over: checked before the work, and written after it."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import identify_sites, list_chains
from grouplink_core.reading import is_read_from, source_files
from grouplink_core.storage.atomic import replacing
from grouplink_core.storage.urls import Bucket, Server, Target
from grouplink_core.writing import (
    CHAINS,
    DETAILED_GROUPS,
    GROUPS,
    as_stored,
    check_folder,
    check_output,
    check_room,
    is_folder,
    publish_parts,
    table_name,
    write_output,
)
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

    def names(self) -> list[str]:
        tables = (table_name(self.out, self.table), self._chains_table(), None)
        return [
            f"{target}, table {table!r}" if table else str(target)
            for target, table in zip((self.out, self.chains, self.report), tables, strict=True)
            if target
        ]

    def check(self, inputs: Inputs, project: Project | None) -> None:
        files = [*source_files(inputs.source), *inputs.side_files]
        if folder := self._folder(inputs):
            check_folder(folder)
        else:
            check_output(self.out, files, GROUPS, self.table)
        if isinstance(folder, Path) and folder.resolve() in (f.resolve().parent for f in files):
            raise GrouplinkError(f"{folder} holds an input, which would be lost. Name another.")
        written = [_place(self.out, table_name(self.out, self.table))]
        if self.chains:
            check_output(self.chains, files, CHAINS)
            written.append(_place(self.chains, self._chains_table()))
            if written[0] == written[1] and not str(self.out).endswith("/"):
                raise GrouplinkError(
                    f"-o and --chains both name {self.names()[0]}. Give each its own file or table."
                )
        for name, (target, table) in zip(self.names(), written, strict=False):
            if is_read_from(inputs.source, inputs.config.input, target, table):
                raise GrouplinkError(f"{name} is an input and would be overwritten. Name another.")
        if self.report:
            check_report(self.report)
        reserved = (project.inbox, project.publications, project.state) if project else ()
        for each in (self.out, self.chains, self.report):
            if isinstance(each, Path) and any(map(each.resolve().is_relative_to, reserved)):
                raise GrouplinkError(
                    f"{each} lies in the project's inbox or among its results. Write it elsewhere."
                )

    def check_room(self, session: Session) -> None:
        if not self._folder(session.inputs):
            check_room(session.db, self.out)

    def write(self, session: Session) -> None:
        out = self.out
        if self.details:
            identify_sites(session.db)
        if (folder := self._folder(session.inputs)) and (store := session.store):
            query = (DETAILED_GROUPS if self.details else GROUPS).query(session.db, as_stored)
            parts = store.write_parts(query, ["records", "groups", "site_ids"])
            publish_parts(store.place.address, parts, folder)
        elif self.details:
            write_output(session.db, out, DETAILED_GROUPS, self.table)
        elif session.publishes and isinstance(out, Path) and out.suffix == ".parquet":
            _copy(session.result / "groups.parquet", out)
        else:
            write_output(session.db, out, GROUPS, self.table)
        if self.chains:
            if not session.publishes:
                list_chains(session.db)
            write_output(session.db, self.chains, CHAINS)
        if self.report:
            _copy(session.result / "report.html", self.report)

    def _folder(self, inputs: Inputs) -> Path | Bucket | None:
        """Where the workers' parts go, if `out` is a folder for them."""
        if inputs.config.run.storage and is_folder(self.out) and not isinstance(self.out, Server):
            return self.out
        return None

    def _chains_table(self) -> str | None:
        return table_name(self.chains, None, CHAINS) if self.chains else None


def _place(target: Target, table: str | None) -> tuple[Target, str | None]:
    return target.resolve() if isinstance(target, Path) else target, table


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as draft:
        shutil.copyfile(source, draft)
