"""What a run reads: export, settings, fixes, known brands and truth, and where each comes from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.knowledge.lists import brand_files
from grouplink_core.reading import Fix, parse_config, read_config, read_fixes
from grouplink_core.storage.urls import Source, as_source, is_path
from grouplink_pipeline.project.folder import Project
from grouplink_pipeline.project.inbox import find_export


class Options(BaseModel):
    """What `grouplink run` was given. A snapshot stores those of its last `run`."""

    model_config = ConfigDict(frozen=True)

    source: str | tuple[str, ...] | None = None
    """One or more paths, or addresses without their passwords."""
    config: str | None = None
    fixes: tuple[str, ...] = ()
    brands: tuple[str, ...] = ()
    truth: str | None = None
    against: str | None = None
    overrides: dict[str, Any] = {}
    """Settings given as flags, by dotted key such as `run.workers`."""

    def with_paths(self, change: Callable[[str], str]) -> Self:
        def moved(text: str) -> str:
            return change(text) if is_path(text) else text

        given = self.source
        source = tuple(map(moved, given)) if isinstance(given, tuple) else given and moved(given)
        single = {"config": self.config, "truth": self.truth}
        changed = {key: path and change(path) for key, path in single.items()}
        several = {"fixes": self.fixes, "brands": self.brands}
        lists = {key: tuple(map(change, paths)) for key, paths in several.items()}
        return self.model_copy(update={**changed, **lists, "source": source})


@dataclass(frozen=True)
class Inputs:
    source: Source
    config: Config
    fixes: list[Fix]
    truth: Path | None
    side_files: tuple[Path, ...]
    """The files of the configuration, the fixes, the known brands and the truth."""
    brands: tuple[Path, ...] = ()
    """The lists of known brands: those of the flag, and then those of the setting."""
    against: Path | None = None
    """An earlier chains table. Only a run with no project has one."""
    has_own_fixes: bool = False
    """Some of the fixes were given for this snapshot alone."""
    is_past: bool = False
    """The source is a server's table, which has moved on: only the newest snapshot follows it."""
    at_a_glance: bool = False
    """Whether to take a database or a bucket for what it was when somebody last asked it."""

    @classmethod
    def gather(cls, options: Options, project: Project | None = None, snapshot: str = "") -> Self:
        """Read the small files. What the options leave open is the project's."""

        def own(name: str) -> Path | None:
            return project.own_file(name) if project else None

        source = as_source(options.source) if options.source else None
        if source is None and project:
            source = find_export(project, snapshot)
        assert source is not None
        config_file = Path(options.config) if options.config else own("config.yaml")
        truth = Path(options.truth) if options.truth else own("truth.csv")
        against = Path(options.against) if options.against else None
        named = filter(None, (own("fixes.csv"), *map(Path, options.fixes)))
        fixes_files = list({path.resolve(): path for path in named}.values())
        for path in filter(None, (config_file, truth, against, *fixes_files)):
            if not path.exists():
                raise GrouplinkError(
                    f"{path} does not exist. Put it back, or use `grouplink run` without it."
                )
        config = settings(config_file, options.overrides, is_stored=bool(project))
        given = map(Path, (*options.brands, *config.brands))
        brands = tuple({path.resolve(): path for path in given}.values())
        lists = [file for path in brands for file in brand_files(path)]
        return cls(
            source=source,
            config=config,
            fixes=read_fixes(fixes_files),
            truth=truth,
            side_files=tuple(filter(None, (config_file, truth, against, *fixes_files, *lists))),
            brands=brands,
            against=against,
            has_own_fixes=bool(options.fixes),
        )


def project_config(project: Project, options: Options | None = None) -> Config:
    """The project's own settings, which alone decide `schedule`, `keep` and the hold."""
    options = options or Options(**project.pipeline().get("options", {}))
    file = Path(options.config) if options.config else project.own_file("config.yaml")
    return settings(file, options.overrides, is_stored=True)


@cache
def _deleted_settings() -> frozenset[str]:
    released = files(__package__).joinpath("released_settings.txt").read_text("utf-8")
    keys = (line.split(".") for line in released.splitlines()[1:])
    present = Config().model_dump()
    return frozenset(f"{part}.{key}" for part, key in keys if key not in present.get(part, ()))


def settings(file: Path | None, overrides: dict[str, Any], *, is_stored: bool = False) -> Config:
    """What a project has stored may hold settings that have been deleted since."""
    deleted = _deleted_settings() if is_stored else frozenset()
    config = read_config(file, deleted) if file else Config()
    if overrides := {key: value for key, value in overrides.items() if key not in deleted}:
        mapping = config.model_dump()
        for key, value in overrides.items():
            if key == "columns":  # a flag's name or id takes the place of the configuration's
                single = set(value.values()) & {"name", "id", "latitude", "longitude", "point"}
                kept = {
                    h: m for h, m in config.columns.items() if h not in value and m not in single
                }
                mapping[key] = kept | value
                continue
            section, _, name = key.rpartition(".")
            (mapping[section] if section else mapping)[name] = value
        config = parse_config(mapping, "the command line")
    return config
