"""Reading a configuration, and saying what is wrong with one."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from itertools import count
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.text import as_text

_NULLS = ("", "~", "null", "Null", "NULL")
_SHOWN_MISTAKES = 5

_Lines = dict[tuple[object, ...], int]


def read_config(path: Path, without: Collection[str] = ()) -> Config:
    """Read a YAML file, in any encoding that listings may have, `without` these dotted keys."""
    with as_text(path).open() as file:
        text = file.read(limits.CONFIG_LENGTH + 1)
    if len(text) > limits.CONFIG_LENGTH:
        raise GrouplinkError(
            f"{path} is past the limit of {limits.CONFIG_LENGTH:,} characters for a configuration. "
            "Check that it is the right file."
        )
    document = _Document(path, without)
    try:
        # Text copied from a web page is indented with no-break spaces.
        root = yaml.compose(text.replace("\xa0", " "), yaml.BaseLoader)
    except RecursionError:
        raise document.too_deep() from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or str(error).partition("\n")[0]
        raise GrouplinkError(
            f"{path}{f', line {mark.line + 1}' if mark else ''} is not valid YAML: {problem}.\n"
            "Write `key: value`, indent with spaces, and put quotes around text with signs in it."
        ) from None
    config = _validated(document.value(root, ()) if root else None, str(path), document.lines)
    if not config.brands:
        return config
    beside = (path.absolute().parent / Path(each).expanduser() for each in config.brands)
    return config.model_copy(update={"brands": tuple(map(str, beside))})


def parse_config(mapping: object, origin: str) -> Config:
    """Check settings that come from elsewhere than a file. `origin` names it in messages."""
    return _validated(mapping, origin, {})


class _Document:
    """YAML with every value as text, so that a column called `no` or `2024` keeps its name."""

    def __init__(self, path: Path, without: Collection[str]) -> None:
        self.path = path
        self.without = without
        self.lines: _Lines = {}
        self.counter = count(1)

    def too_deep(self) -> GrouplinkError:
        return GrouplinkError(
            f"{self.path} is nested past the limit of {limits.NESTING} levels. Settings need two."
        )

    def value(self, node: yaml.Node, keys: tuple[object, ...]) -> Any:
        if len(keys) > limits.NESTING:
            raise self.too_deep()
        if next(self.counter) > limits.CONFIG_VALUES:
            raise GrouplinkError(
                f"{self.path} is past the limit of {limits.CONFIG_VALUES:,} values. "
                "Remove its aliases, or check that it is the right file."
            )
        if isinstance(node, yaml.ScalarNode):
            return None if node.style is None and node.value in _NULLS else node.value
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*keys, place)) for place, item in enumerate(node.value)]
        found = {}
        for label, item in node.value:
            key = label.value if isinstance(label, yaml.ScalarNode) else "?"
            if keys not in (("columns",), ("evidence", "learned")):  # headers, and questions
                key = key.strip().lower().replace("-", "_").replace(" ", "_")
            if ".".join(map(str, (*keys, key))) in self.without:
                continue
            line = label.start_mark.line + 1
            if key in found:
                raise GrouplinkError(
                    f"{self.path}, line {line}: `{key}` is set already, on line "
                    f"{self.lines[*keys, key]}. Keep one of the two."
                )
            self.lines[*keys, key] = line
            found[key] = self.value(item, (*keys, key))
        return found


def _validated(mapping: object, origin: str, lines: _Lines) -> Config:
    if mapping is not None and not isinstance(mapping, Mapping):
        raise GrouplinkError(f"{origin} does not hold settings. Write them as `key: value`.")
    # A section whose lines are all commented out is empty, not wrong.
    given = {
        k: v for k, v in (mapping or {}).items() if v is not None or k not in Config.model_fields
    }
    for key in given.keys() & {"preset", "method"}:
        given[key] = _keyword(given[key])
    if isinstance(given.get("columns"), Mapping):
        given["columns"] = {str(k): _keyword(v) for k, v in given["columns"].items()}
    try:
        return Config.model_validate(given)
    except ValidationError as error:
        messages = []
        for mistake in error.errors()[:_SHOWN_MISTAKES]:
            line = lines.get(mistake["loc"])
            messages.append(f"{origin}{f', line {line}' if line else ''}: {_explained(mistake)}")
        raise GrouplinkError("\n".join(messages)) from None


def _keyword(value: object) -> object:
    if not isinstance(value, str):
        return value
    return value.strip().lower().replace("organizations", "organisations")


def _explained(mistake: ErrorDetails) -> str:
    *sections, key = map(str, mistake["loc"] or ("settings",))
    name = ".".join([*sections, key])
    if mistake["type"] == "extra_forbidden":
        settings = _settings()
        close = [known for known in settings if known.rpartition(".")[2] == key.rpartition(".")[2]]
        close = close or get_close_matches(name, settings, n=1)
        if close:
            section, _, leaf = close[0].rpartition(".")
            where = f", indented under `{section}:`" if section else ""
            return f"`{name}` is not a setting. Did you mean `{leaf}`{where}?"
        beside = [s for s in settings if s.rpartition(".")[0] == ".".join(sections)]
        return f"`{name}` is not a setting. There are: {', '.join(beside)}."
    if mistake["type"] in ("model_type", "dict_type"):
        return f"`{name}` needs indented lines of `key: value` below it."
    reason = mistake["msg"].removeprefix("Value error, ").replace("Input should", "It should")
    order = " The header goes first, as in `Shop Name: name`." if sections == ["columns"] else ""
    return f"`{name}` cannot be {str(mistake['input'])[:60]!r}. {reason.rstrip('.')}.{order}"


def _settings() -> list[str]:
    names = list(Config.model_fields)
    for section, value in Config():
        if isinstance(value, BaseModel):
            names += [f"{section}.{name}" for name in type(value).model_fields]
    return names
