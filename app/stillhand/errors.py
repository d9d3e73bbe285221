"""The errors that a user can put right. Each message names the cause, then the remedy."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong: a plain sentence, and the field and value if there is one."""

    message: str
    field: str | None = None
    value: object = None


class StillhandError(Exception):
    """Shown to the user as it is, never as a traceback."""

    def __init__(
        self,
        message: str,
        *,
        field: str | None = None,
        value: object = None,
        problems: Sequence[Problem] = (),
    ) -> None:
        super().__init__(message)
        self.message = message
        self.problems = tuple(problems) or (Problem(message, field, value),)

    def __reduce__(self) -> tuple[object, ...]:
        # Errors cross from worker processes, and a subclass may take other arguments.
        return type(self).__new__, (type(self), *self.args), self.__dict__


class InvalidInputError(StillhandError):
    """A value, an entry or a file makes no sense."""


class NotFoundError(StillhandError):
    """The thing asked for does not exist."""


class ConflictError(StillhandError):
    """The request is sound, but the present state does not allow it."""


class StorageError(StillhandError):
    """The data folder cannot be read or written. Nothing was stored."""
