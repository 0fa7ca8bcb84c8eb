"""Where rows come from and go to: a path, a stream, a bucket or a database server.

A password is taken out of an address as soon as that is seen, and is kept only here, for the life
of the process. So nothing that prints, logs or stores an address can show one.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote

from grouplink_core.errors import GrouplinkError

STANDARD_INPUT = "-"
_URL = re.compile(r"([a-z][a-z0-9+.]+)://(.*)", re.IGNORECASE | re.DOTALL)
_SECRET_KEY = re.compile(r"password|passwd|pwd|secret|token|signature|^sig$", re.IGNORECASE)
_KEYWORDS = re.compile(r"(?is)(?=.*\b(?:host|dbname|server)\s*=).*\b(?:password|pwd)\s*=")
_SERVER_SCHEMES = ("postgresql", "postgres")
_BUCKET_SCHEMES = ("s3", "gs", "gcs")

_with_secrets: dict[str, str] = {}


@dataclass(frozen=True)
class _Remote:
    url: str
    """Without a password."""

    def __str__(self) -> str:
        return self.url

    def reveal(self) -> str:
        """The address with the password that it was given with, for the library that connects."""
        return _with_secrets.get(self.url, self.url)


class Server(_Remote):
    """A PostgreSQL database."""


class Bucket(_Remote):
    """A file, a folder or a pattern in object storage."""

    @property
    def name(self) -> str:
        """Its last part, which is empty if it ends in a slash."""
        return self.url.partition("?")[0].split("://")[1].partition("/")[2].rpartition("/")[2]


@dataclass(frozen=True)
class Stream:
    """Standard input, or a pipe with a path. It can be read once."""

    path: str

    def __str__(self) -> str:
        return "standard input" if self.path == STANDARD_INPUT else self.path


@dataclass(frozen=True)
class Several:
    """Files that are read as one table, in this order."""

    parts: tuple[Path | Bucket | Stream, ...]

    def __str__(self) -> str:
        return f"{self.parts[0]} and {len(self.parts) - 1:,} more"


Source = Path | Bucket | Server | Stream | Several
Target = Path | Bucket | Server


def is_path(text: str) -> bool:
    return text != STANDARD_INPUT and not _URL.search(text)


def as_source(given: str | Sequence[str]) -> Source:
    """What one or more arguments name."""
    parts = [_locate(text) for text in ([given] if isinstance(given, str) else given)]
    if len(parts) == 1:
        return parts[0]
    files = tuple(part for part in parts if not isinstance(part, Server))
    if len(files) < len(parts):
        raise GrouplinkError("A database must be the only input. Join its tables in a view.")
    return Several(files)


def parts_of(source: Source) -> tuple[Source, ...]:
    return source.parts if isinstance(source, Several) else (source,)


def remembered(given: Sequence[str]) -> str | tuple[str, ...]:
    """Arguments as a later run finds them too. A link stays a link, as it may be repointed."""
    whole = [str(Path(t).absolute()) if is_path(t) else without_secrets(t) for t in given]
    return whole[0] if len(whole) == 1 else tuple(whole)


def as_target(text: str) -> Target:
    found = _locate(text)
    return Path(text) if isinstance(found, Stream) else found


def _locate(text: str) -> Path | Bucket | Server | Stream:
    if text == STANDARD_INPUT:
        return Stream(text)
    if is_path(text):
        path = Path(text)
        return Stream(text) if path.is_fifo() or path.is_char_device() else path
    url = without_secrets(text)
    scheme = url.partition("://")[0].lower()
    if scheme in _SERVER_SCHEMES:
        return Server(url)
    if scheme in _BUCKET_SCHEMES:
        return Bucket(url)
    raise GrouplinkError(
        f"An address that starts with {scheme}:// is not opened: only postgresql://, s3:// and "
        "gs:// are. Download or export the table to a file."
    )


def without_secrets(text: str) -> str:
    """Any argument, with the passwords taken out of an address in it and kept for `reveal`."""
    found = re.search(rf"(?:(?<=^-o)|(?<![\w-])){_URL.pattern}", text, _URL.flags)
    if not found:
        if _KEYWORDS.match(text):
            raise GrouplinkError("Give a database as postgresql://USER@HOST/NAME, not by keywords.")
        return text
    scheme = found[1].lower().partition("+")[0]  # SQLAlchemy's postgresql+psycopg
    user, password, rest = _credentials(found[2])
    place, _, query = rest.partition("?")
    settings = [setting for setting in query.split("&") if setting]
    secrets = [setting for setting in settings if _SECRET_KEY.search(setting.partition("=")[0])]
    plain = [setting for setting in settings if setting not in secrets]

    def url(login: str, settings: list[str]) -> str:
        return f"{scheme}://{login}{place}{'?' * bool(settings)}{'&'.join(settings)}"

    # A bucket's key id is of no use without its secret.
    is_named = user and (password is None or scheme not in _BUCKET_SCHEMES)
    shown = url(f"{user}@" if is_named else "", plain)
    if password is not None or secrets:
        login = user if password is None else f"{user}:{quote(unquote(password), safe='')}"
        _with_secrets[shown] = url(f"{login}@" if login else "", [*plain, *secrets])
    elif scheme not in (*_SERVER_SCHEMES, *_BUCKET_SCHEMES):
        return text  # a record's id may be a URL
    return text[: found.start()] + shown


def _credentials(address: str) -> tuple[str, str | None, str]:
    """The user, the password and the rest. People paste passwords with `@`, `/` and `?` in them."""
    host = r"(?:\[[^\]]*\]|[^:/?@,]*)(?::\d*)?"
    # An @ after the host belongs to an object's key, or to a setting's value.
    after = r"(?:/[^?@]*)?(?:\?(?:[\w.-]+=[^&]*&?)*)?"
    if re.fullmatch(rf"{host}(?:,{host})*{after}|[^:/?@]*/.*", address):
        return "", None, address
    login = re.fullmatch(rf"([^/?]*)@({host}(?:,{host})*{after})", address, re.DOTALL)
    credentials, rest = login.groups() if login else address.rpartition("@")[::2]
    user, colon, password = credentials.partition(":")
    return user.replace("@", "%40"), password if colon else None, rest
