"""The error that users are meant to read."""

from types import TracebackType


class EpimartError(Exception):
    """A problem that the user can cure. The message names the place, the cause and the cure."""

    # dbt prints a failed Python model's traceback, which would bury the message.
    @property
    def __traceback__(self) -> None:
        return None

    @__traceback__.setter
    def __traceback__(self, value: TracebackType | None) -> None:
        pass
