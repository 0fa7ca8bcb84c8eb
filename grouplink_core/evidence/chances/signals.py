"""The signals that a query gives, as its own comments declare them.

A column of a file in `signals/` is a signal if the line above it reads

    -- + What it means when it is high. | What it means when it is low.

`+` says that more of it can only raise the chance, `-` that it can only lower it, and `~` that the
fit decides. To add a signal, add such a column and fit the model again.
"""

import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

_DECLARATION = re.compile(
    r"^ *-- ([-+~]) (.+) \| (.+)\n(?s:.*?) AS (\w+)(?:,\n(?= *-- )|\n(?=FROM))", re.MULTILINE
)


@dataclass(frozen=True)
class Signal:
    name: str
    direction: int
    """1 if it can only raise the chance, -1 if it can only lower it, and 0 if either."""
    when_high: str
    when_low: str


@cache
def declared_signals(script: str) -> dict[str, Signal]:
    text = files("grouplink_core.evidence").joinpath(script).read_text("utf-8")
    return {
        name: Signal(name, {"+": 1, "-": -1, "~": 0}[sign], high, low)
        for sign, high, low, name in _DECLARATION.findall(text)
    }
