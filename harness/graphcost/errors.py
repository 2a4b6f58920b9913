"""The two ways a command fails that are not faults of graphcost."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad usage or unreadable input. The message is one line that names the cause."""


class SubjectError(Exception):
    """The code under test is wrong, crashed or hung."""


def unknown_name(kind: str, name: object, choices: Iterable[str]) -> InputError:
    return InputError(f"unknown {kind} {name!r}; choose from: {', '.join(choices)}")
