"""Reading a configuration."""

from pathlib import Path

import yaml
from pydantic import ValidationError

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError


def read_config(path: Path) -> Config:
    return parse_config(yaml.safe_load(path.read_bytes()) or {}, str(path))


def parse_config(mapping: object, origin: str) -> Config:
    try:
        return Config.model_validate(mapping)
    except ValidationError as error:
        raise GrouplinkError(f"{origin}: {error}") from None
