"""The changes of one setting that learning tries: those that fitting the model cannot make."""

from typing import NamedTuple, get_args

from grouplink_core.config import Config, Preset
from grouplink_core.evaluation import Score

POOR = 0.5
"""The record F1 below which drastic moves are worth their runs."""


class Move(NamedTuple):
    section: str
    """Empty for a setting at the top of the configuration."""
    name: str
    value: object

    def __str__(self) -> str:
        return f"{self.section}.{self.name}: {self.value}".removeprefix(".")

    def applied(self, config: Config) -> Config:
        settings = config.model_dump()
        (settings[self.section] if self.section else settings)[self.name] = self.value
        return Config.model_validate(settings)


def moves_for(score: Score, config: Config, preset: Preset) -> list[Move]:
    """Each move costs a run, so only those are tried that could raise the weaker score."""
    choices: list[tuple[str, object]] = [
        ("likely", 0.7),
        ("local_words", 0),
        ("equal_names", False),
    ]
    if score.recall <= score.precision:
        choices = [("likely", 0.25), ("local_words", 2)]
        if score.f1 < POOR:
            choices += [("local_words", 1), ("equal_names", True)]
    moves = [
        Move("evidence", name, value)
        for name, value in choices
        if value != getattr(config.evidence, name) and (name != "local_words" or preset == "chains")
    ]
    if score.f1 < POOR and not config.preset:
        return [Move("", "preset", other) for other in get_args(Preset) if other != preset] + moves
    return moves
