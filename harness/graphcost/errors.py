"""The ways in which a command fails that are not faults of graphcost."""

from collections.abc import Iterable, Sequence
from typing import Any

OUR_FAULT = "the fault may be in what was assumed"  # said of code that fails when called on a guess


class InputError(ValueError):
    """Bad usage or unreadable input. The message is one line that names the cause."""


class SubjectError(Exception):
    """The code under test is wrong, crashed or hung."""

    parts: Sequence[Any] = ()  # what its process had shared by then
    activity = ""  # and what it was running


class Overrun(SubjectError):
    """A fixed array was too short for the input, which may only mean that the input is large."""


class TimedOut(SubjectError):
    """It was stopped from outside."""

    def __init__(self, message: str, activity: str, parts: list[Any], was_asleep: bool) -> None:
        super().__init__(message)
        self.activity, self.parts, self.was_asleep = activity, parts, was_asleep


def is_a_clean_exit(raised: BaseException) -> bool:
    """As a script may make, once it has its answer."""
    return isinstance(raised, SystemExit) and not raised.code


def unknown_name(kind: str, name: object, choices: Iterable[str]) -> InputError:
    return InputError(f"unknown {kind} {name!r}; choose from: {', '.join(choices)}")
