"""The first look at a user's file: does it load, what does it have, and are its answers right?"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphcost.errors import InputError
from graphcost.subjects.c_guessing.guessed import GuessedC
from graphcost.subjects.c_guessing.survey import survey_c
from graphcost.subjects.c_submission import CSubmission
from graphcost.subjects.correctness import require_right_answers
from graphcost.subjects.findings import Findings, Request
from graphcost.subjects.guessing.survey import survey_python
from graphcost.subjects.importing import Imported
from graphcost.subjects.python import PythonSubmission
from graphcost.subjects.submission import LECTURE_OPERATIONS, Submission
from graphcost.workers import worker
from graphcost.workloads.kinds import DIRECTED


@dataclass(frozen=True)
class Source:
    path: Path
    scratch: Path  # where C is built
    request: Request
    driving: Any = None  # once it has been inspected

    @classmethod
    def named(cls, argument: str, scratch: Path, request: Request) -> "Source":
        """From `FILE` or `FILE:NAME`."""
        file, _, picked = argument.rpartition(":")
        if not (file.lower().endswith(".py") and picked.isidentifier()):
            file, picked = argument, ""
        path = Path(file)
        if path.is_dir():
            raise InputError(f"{file} is a folder; name its files, as in {path / '*.py'}")
        try:
            path.open("rb").close()
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}") from None
        if path.suffix.lower() not in (".py", ".c"):
            raise InputError(f"{file} is neither Python (.py) nor C (.c)")
        return cls(path.absolute(), scratch, request._replace(picked=picked))

    @property
    def is_c(self) -> bool:
        return self.path.suffix.lower() == ".c"

    def imported(self) -> Imported:
        worker.doing(f"the import of {self.path.name}")
        return Imported(self.path, self.driving and self.driving.endless)

    def load(self, imported: Imported | None = None) -> Submission:
        if self.is_c:
            kind = GuessedC if self.driving.is_guess else CSubmission
            submission: Submission = kind(self.scratch, self.driving)
        else:
            submission = PythonSubmission(imported or self.imported(), self.driving)
        submission.may_be_directed = DIRECTED in self.request.kinds
        return submission


def inspect_source(source: Source) -> Findings:
    imported = None if source.is_c else source.imported()
    if imported:
        found = survey_python(imported, source.request)
    else:
        found = survey_c(source.path.resolve(), source.scratch, source.request)
    submission = replace(source, driving=found.driving).load(imported)
    if found.is_lecture:
        require_right_answers(submission)
        worker.doing("the search for leaks")
        found.leaks = submission.leaks()
    for op in sorted(LECTURE_OPERATIONS - found.own.keys()):
        if reason := submission.obstacle(op) if found.has_graph else "the file has no graph class":
            found.left_out.setdefault(op, reason)
    return found
