"""The changes of one setting that learning tries."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from grouplink_core.config import Config, Meaning, Preset

# Values well to each side of the defaults: a small step moves too few records to be told from
# chance. The settings of the last stages come first, so that the earlier tables are reused.
_CHOICES: dict[str, dict[str, tuple[object, ...]]] = {
    "clustering": {
        "common_weight": (0.3, 0.9),
        "distinct_common_weight": (0.5, 1.0),
        "dominant_weight": (0.3, 0.9),
        "distinct_dominant_weight": (0.5, 1.0),
        "multi_weight": (0.0, 0.2),
        "distinct_multi_weight": (0.0, 0.3),
        "strong_threshold": (0.45,),
        "join_threshold": (0.45, 0.85),
        "merge_threshold": (0.5, 0.9),
    },
    "": {"k": (0, 1, 4)},
    "evidence": {
        "equal_names": (False, True),
        "local_words": (0, 1, 2),
        "name_agreement": (0.85,),
        "most": (0.55, 0.85),
        "some": (0.12, 0.45),
        "rare": (0.04, 0.25),
        "several": (2, 5),
        "many": (5, 25),
    },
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
    settings = config.model_dump()
    return [
        *(
            Move(section, name, value)
            for section, choices in _CHOICES.items()
            for name, values in choices.items()
            for value in values
            if value != _section(settings, section)[name]
        ),
        *(Move("columns", header, meaning) for header, meaning in columns.items()),
        *([] if config.preset else [Move("", "preset", _other(preset))]),
    ]


def moved(config: Config, moves: Iterable[Move]) -> Config:
    settings = config.model_dump()
    for move in moves:
        _section(settings, move.section)[move.name] = move.value
    return Config.model_validate(settings)


def _section(settings: dict[str, Any], name: str) -> Any:
    return settings[name] if name else settings


def _other(preset: Preset) -> Preset:
    return "organisations" if preset == "chains" else "chains"
