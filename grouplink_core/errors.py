"""The one error that users are meant to read."""


class GrouplinkError(Exception):
    """A mistake that the user can mend. The message names the place, the cause and the remedy."""
