"""Putting the report together as one file that needs nothing else."""

import base64
import hashlib
from importlib.resources import files
from pathlib import Path
from typing import Any

from grouplink_core.atomic import replacing
from grouplink_core.errors import GrouplinkError
from grouplink_core.review.report.contents import Contents, Room, find_doubts, select_contents
from grouplink_core.review.report.overview import overview
from grouplink_core.review.snapshot import open_snapshot
from grouplink_core.stage import Figures

MOST_BYTES = 7_000_000
"""Mail grows an attachment by a third, and many servers refuse more than 10 MB."""
STYLES = ("base.css", "overview.css", "review.css", "picture.css")
SCRIPTS = ("data.js", "elements.js", "decisions.js", "queue.js", "picture.js", "views.js", "app.js")


def write_report(folder: Path, out: Path, *, snapshot: str, room: Room | None = None) -> Figures:
    """Write the report of a published folder, whole or not at all, and return its headlines."""
    room = room or Room()
    with open_snapshot(folder) as published:
        doubts = find_doubts(published)
        facts = {"snapshot": snapshot, "doubts": doubts, "run": published.manifest}
        figures = overview(published)
        while True:
            contents = select_contents(published, room)
            page = _render(facts | figures, contents)
            if len(page) <= MOST_BYTES or room == room.halved():
                break
            room = room.halved()
    _replace(out, page)
    return {
        "records": figures["records"],
        "groups": figures["groups"],
        "records in groups": figures["grouped"],
        "suspect values to review": doubts["suspect"],
        "weak members to review": doubts["weak"],
        "near merges to review": doubts["near"],
        "groups shown": contents.counts["groups"],
        "records shown": contents.counts["records"],
        "bytes": len(page),
    }


def _render(facts: dict[str, Any], contents: Contents) -> bytes:
    import jinja2  # `explain` has no use for it

    script = '"use strict";\n' + "\n".join(map(_web_file, SCRIPTS))
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = "{:,}".format
    page = environment.from_string(_web_file("page.html")).render(
        **facts,
        shown=contents.counts,
        linked=contents.group_ids,
        style="\n".join(map(_web_file, STYLES)),
        script=script,
        script_hash=_digest(script),
        # With no "<" in it, no name can end the element that holds the data.
        data=contents.json.replace("<", "\\u003c"),
        data_hash=_digest(contents.json),
    )
    return page.encode("utf-8", "replace")


def _web_file(name: str) -> str:
    return files(__package__).joinpath("web", name).read_text("utf-8")


def _digest(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode("utf-8", "replace")).digest()).decode()


def _replace(out: Path, page: bytes) -> None:
    try:
        with replacing(out) as draft:
            draft.write_bytes(page)
    except OSError as error:
        raise GrouplinkError(
            f"Cannot write the report to {out}: {error.strerror}. "
            "Name a file in a folder that exists and can be written to, on a disk with room."
        ) from error
