"""What must be the same on every machine of a cluster for the groups to be the same."""

import hashlib
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

# Stages join on hashes that earlier ones or other shards stored, and DuckDB may change its hash
# function. The others hold the data that cleaning uses.
LIBRARIES = ("duckdb", "babel", "cleanco", "idna", "phonenumbers", "tldextract")


@cache
def versions() -> dict[str, str]:
    """Older and newer releases call this by name, so it must keep its place and its form."""
    found = {name: _version(name) for name in ("grouplink", *LIBRARIES)}
    return found | {"grouplink code": _code_digest()}


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "missing"


def _code_digest() -> str:
    """Two installs from a repository can differ and yet have one version number.

    Word lists, the model and the tables of knowledge count as code.
    """
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*"), key=Path.as_posix):
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith("."):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:8]
