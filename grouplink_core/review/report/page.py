"""Putting the report together as one file that needs nothing else."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from grouplink_core.errors import GrouplinkError
from grouplink_core.review.queue import build_queue
from grouplink_core.review.report.contents import Contents, Room, room_for, select_contents
from grouplink_core.review.report.overview import overview
from grouplink_core.review.snapshot import open_snapshot
from grouplink_core.stage import Figures
from grouplink_core.storage.atomic import replacing

MOST_BYTES = 7_000_000
"""Mail grows an attachment by a third, and many servers refuse more than 10 MB."""
STYLES = ("base.css", "overview.css", "review.css", "map.css")
SCRIPTS = (
    "patterns.js", "data.js", "elements.js", "names.js", "steps.js", "decisions.js", "downloads.js",
    "selection.js", "map.js", "queue.js", "groups.js", "views.js", "overview.js",
    "app.js",
)  # fmt: skip


def write_report(
    folder: Path, out: Path, *, snapshot: str, held: Sequence[str] = (), room: Room | None = None
) -> Figures:
    """Write the report of a published folder, whole or not at all, and return its headlines.

    `held` is the sentences that say why the result is held, if it is.
    """
    with open_snapshot(folder) as published:
        queue = build_queue(published)
        published.ask("report/crossings.sql")
        facts = overview(published)
        totals = facts["totals"]
        facts |= {"snapshot": snapshot, "held": held, "run": published.manifest}
        room = room or room_for(totals["sites"])
        while True:
            contents = select_contents(published, queue, room)
            page = _render(facts, contents)
            if len(page) <= MOST_BYTES or room == room.shrunk(0):
                break
            room = room.shrunk(0.8 * MOST_BYTES / len(page))
    _replace(out, page)
    return {
        "records": totals["records"],
        "groups": totals["groups"],
        f"{published.nouns.counted}s in groups": totals["grouped"],
        "questions": contents.counts["queue"],
        "groups shown": contents.counts["table"],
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
