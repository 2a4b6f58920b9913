"""The first look at a user's file: does it load, what does it have, and are its answers right?"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from graphcost.errors import InputError
from graphcost.subjects import c_build
from graphcost.subjects.c_submission import CSubmission
from graphcost.subjects.correctness import require_right_answers
from graphcost.subjects.python import PythonSubmission
from graphcost.subjects.submission import Submission
from graphcost.workers import worker
from graphcost.workloads.kinds import DIRECTED, Kinds


@dataclass(frozen=True)
class Source:
    path: Path
    class_name: str
    scratch: Path  # where C is built
    kinds: Kinds = ()  # all that its claims name

    @classmethod
    def named(cls, argument: str, scratch: Path, kinds: Kinds) -> "Source":
        """From `FILE` or `FILE:CLASS`."""
        file, _, class_name = argument.rpartition(":")
        if not (file.lower().endswith(".py") and class_name.isidentifier()):
            file, class_name = argument, ""
        path = Path(file)
        if path.is_dir():
            raise InputError(f"{file} is a folder; name its files, as in {path / '*.py'}")
        try:
            path.open("rb").close()
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}") from None
        if path.suffix.lower() not in (".py", ".c"):
            raise InputError(f"{file} is neither Python (.py) nor C (.c)")
        return cls(path.absolute(), class_name, scratch, kinds)

    @property
    def is_c(self) -> bool:
        return self.path.suffix.lower() == ".c"

    def warnings(self) -> list[str]:
        has_asserts = self.is_c and re.search(rb"\bassert\s*\(", self.path.read_bytes())
        return ["assert is off while measuring, as with -DNDEBUG"] if has_asserts else []

    def load(self) -> Submission:
        submission = (
            CSubmission(self.scratch)
            if self.is_c
            else PythonSubmission(self.path, self.class_name, self.kinds)
        )
        submission.may_be_directed = DIRECTED in self.kinds
        return submission


class Inspection(NamedTuple):
    obstacles: dict[str, str]  # the operations that cannot be run, each with the reason
    leaks: dict[str, str]


def inspect_source(source: Source, ops: Iterable[str]) -> Inspection:
    if source.is_c:
        worker.doing("compilation")
        source.scratch.mkdir()
        c_build.build(source.path.resolve(), source.scratch)
    submission = source.load()
    require_right_answers(submission)
    worker.doing("the search for leaks")
    obstacles = {op: reason for op in ops if (reason := submission.obstacle(op))}
    return Inspection(obstacles, submission.leaks())
