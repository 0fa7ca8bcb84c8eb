"""Telling the tables that we wrote in a database from everyone else's."""

from grouplink_core.errors import GrouplinkError

MARK = "Written by Grouplink, which replaces it."
"""The comment on our tables. Those that earlier releases wrote bear it, so it must not change."""


def split_name(name: str) -> tuple[str, str]:
    """The schema, which may be empty, and the table."""
    schema, dot, table = name.partition(".")
    if not (schema and (table or not dot)):
        raise GrouplinkError(f"{name!r} cannot name a table. Give TABLE or SCHEMA.TABLE.")
    return (schema, table) if dot else ("", name)


def not_ours(database: object, name: str) -> GrouplinkError:
    return GrouplinkError(
        f"{database} has a table or view {name!r} that Grouplink did not write, and it is left as "
        "it is. Give another name with --output-table, or drop it yourself."
    )
