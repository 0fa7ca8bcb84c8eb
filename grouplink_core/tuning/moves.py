"""The changes of one setting that learning tries: those that fitting the model cannot make."""

from collections.abc import Iterable
from typing import NamedTuple

from grouplink_core.config import Config, Meaning, Preset

# F1 is highest at a lower chance where few ties can be found, however well the model is fitted.
_CHOICES: dict[str, tuple[object, ...]] = {
    "likely": (0.25, 0.7),
    "equal_names": (False, True),
    "local_words": (0, 1, 2),
}


class Move(NamedTuple):
    section: str
    """Empty for a setting at the top of the configuration."""
    name: str
    value: object

    @property
    def key(self) -> str:
        return f"{self.section}.{self.name}" if self.section else self.name


def moves_from(config: Config, preset: Preset, columns: dict[str, Meaning]) -> list[Move]:
    """What to try, given the preset in force and the meanings proposed for columns."""
    return [
        *(
            Move("evidence", name, value)
            for name, values in _CHOICES.items()
            for value in values
            if value != getattr(config.evidence, name)
            and (name != "local_words" or preset == "chains")
        ),
        *(Move("columns", header, meaning) for header, meaning in columns.items()),
        *([] if config.preset else [Move("", "preset", _other(preset))]),
    ]


def moved(config: Config, moves: Iterable[Move]) -> Config:
    settings = config.model_dump()
    for move in moves:
        (settings[move.section] if move.section else settings)[move.name] = move.value
    return Config.model_validate(settings)


def _other(preset: Preset) -> Preset:
    return "organisations" if preset == "chains" else "chains"
