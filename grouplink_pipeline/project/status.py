"""What is outdated and why: the one judgement that `status`, the schedule and the UI all show."""

from dataclasses import dataclass, field, replace

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.project import latest, publishing
from grouplink_pipeline.project.exports import export_trouble, still_arriving
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.folder import Project
from grouplink_pipeline.project.freshness import METHOD, Freshness
from grouplink_pipeline.project.graph import ASSETS, WITHOUT_TABLES
from grouplink_pipeline.project.inbox import exports, misplaced
from grouplink_pipeline.project.observed import EXPORT, FIXES, OBSERVED
from grouplink_pipeline.project.order import in_order
from grouplink_pipeline.project.removal import is_removed
from grouplink_pipeline.project.snapshot import REMOVED, Snapshot, retired_names

WAS_REMOVED = "its snapshot was removed. Replace the file, or link it with `grouplink run`"


@dataclass(frozen=True)
class Status:
    snapshot: str
    outdated: list[str]
    """The assets to run, in data order."""
    reason: str
    by_itself: bool
    """Whether the schedule runs them now."""
    state: str
    """Changes with anything that could make a failed run succeed."""
    versions: dict[str, str] = field(default_factory=dict)
    held: list[str] = field(default_factory=list)
    warned: list[str] = field(default_factory=lambda: list(ASSETS))
    """The assets whose check `up_to_date` fails, and gives the reason."""
    config: Config | None = None

    @classmethod
    def of_mistake(cls, snapshot: str, error: GrouplinkError, *, by_itself: bool) -> "Status":
        """A run fails on the same mistake, before it changes anything, and shows it in the UI."""
        return cls(snapshot, list(ASSETS), str(error), by_itself, digest(str(error)))

    def sentence(self) -> str | None:
        """All that needs saying of the snapshot, if anything."""
        held = ["Its result is held.", *self.held] if self.held else []
        said = [self.reason, *held] if self.warned else held
        return " ".join([f"{self.snapshot!r}:", *said]) if said else None


class Survey:
    """A project as it is now."""

    def __init__(self, project: Project, *, at_a_glance: bool = False) -> None:
        """What looks every few seconds does so `at_a_glance`, and spares the user's databases."""
        self.project = project
        self._at_a_glance = at_a_glance
        try:
            with plain_errors():
                self._retired = set(retired_names(project))
        except GrouplinkError:  # which each snapshot reports
            self._retired = set(project.published_names()[:-1])

    def snapshots(self, known: frozenset[str] = frozenset()) -> tuple[list[str], dict[str, str]]:
        """The snapshots, oldest first, and the inbox's other exports with why they are none."""
        inbox = exports(self.project)
        names = {*known, *self.project.snapshot_names()}
        if self.project.pipeline():
            return list(in_order(names)), {}
        removed = {name for name in names | inbox.keys() if self._is_removed(name)}
        new = {name: inbox[name][0] for name in inbox.keys() - names - removed}
        refused = misplaced(names - removed, new)
        refused |= dict.fromkeys(removed & inbox.keys(), WAS_REMOVED)
        passed_over = {inbox[name][0].name: why for name, why in sorted(refused.items())}
        return list(in_order((names | new.keys()) - removed - refused.keys())), passed_over

    def status(self, name: str) -> Status:
        retired = name in self._retired
        try:
            with plain_errors():
                snapshot = Snapshot(self.project, name)
                inputs = replace(snapshot.inputs(), at_a_glance=self._at_a_glance)
                freshness = Freshness(snapshot, inputs)
                outdated, changed = freshness.outdated(), freshness.changed()
                hindrance = "records" in outdated and still_arriving(snapshot, inputs.source)
        except GrouplinkError as error:
            mistake = Status.of_mistake(name, error, by_itself=not retired)
            return replace(mistake, warned=["groups"]) if retired else mistake

        reason = freshness.failure() or _reason(snapshot, outdated, changed)
        is_left = retired and "groups" in outdated and EXPORT not in changed
        if is_left and changed and set(changed) <= set(FIXES):
            reason = "It is older than `keep`, and only lacks newer fixes."
        elif is_left:
            reason += " It is older than `keep`, so it does not rerun by itself."
        elif hindrance and (EXPORT in changed or not publishing.current(snapshot)):
            reason = f"Its export is still arriving: {hindrance}."
        # An old snapshot warns once, or it would hide where the others' reruns start.
        warned = ["groups"] if is_left else outdated
        if not outdated and not inputs.is_past and (trouble := export_trouble(snapshot)):
            reason = f"Its export could not be checked, so its result stays as it is. {trouble}"
            warned = ["records"] if name == self.project.latest_name() else []
        by_itself = bool(outdated) and not is_left and not hindrance
        held = latest.held(snapshot)
        state = digest(freshness.wanted, held)
        return Status(
            name,
            outdated,
            reason,
            by_itself,
            state,
            freshness.versions,
            held,
            warned,
            inputs.config,
        )

    def _is_removed(self, name: str) -> bool:
        has_mark = (self.project.snapshot_folder(name) / f"{REMOVED}.json").exists()
        return has_mark and is_removed(Snapshot(self.project, name))


def _reason(snapshot: Snapshot, outdated: list[str], changed: list[str]) -> str:
    if not outdated:
        return "It is up to date."
    if not publishing.current(snapshot):
        return "It has no result yet."
    if changed:
        words = ["the method" if key == METHOD else OBSERVED[key].words for key in changed]
        return f"Changed since it was linked: {', '.join(words)}."
    compared_with = publishing.manifest(publishing.current(snapshot)).get("compared_with")
    if set(outdated) <= WITHOUT_TABLES and compared_with != publishing.predecessor(snapshot)[1]:
        return "The previous snapshot's result has changed."
    return "Its last run did not get to the end."
