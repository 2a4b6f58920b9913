"""Keeps each finished task of a sweep, so that an interrupted sweep need not start again."""

import hashlib
import json
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import graphcost_impls
from graphcost.claims.model import Representation
from graphcost.readings import MapCell, Samples
from graphcost.store import tallies
from graphcost.store.files import write_together
from graphcost.workers.pool import Task


def _encode(result: Any) -> dict[str, Any]:
    if isinstance(result, tuple):
        return tallies.encode(result[0])
    return {"samples" if result and isinstance(result[0], Samples) else "cells": result}


def _decode(saved: dict[str, Any]) -> Any:
    if "readings" in saved:
        return tallies.decode(saved), []  # the verdicts follow from the readings
    if "samples" in saved:
        return [Samples(*row) for row in saved["samples"]]
    return [MapCell(*row) for row in saved["cells"]]


class Checkpoints:
    def __init__(self, results: Path, chosen: Sequence[Representation]) -> None:
        self.folder = results / ".unfinished"
        sources = [*Path(__file__).parents[1].rglob("*.py")]
        sources += Path(graphcost_impls.__file__).parent.rglob("*.py")
        for each in chosen:
            if (place := each.target.rpartition(":")[0]).endswith(".py"):
                sources += Path(place).parent.glob("*.py")
        self.targets = {each.name: each.target for each in chosen}
        self.code = hashlib.sha256(sys.version.encode())
        for path in sorted(set(sources)):
            self.code.update(path.read_bytes())

    def path(self, task: Task) -> Path:
        """A task is the same only if the code, and all of its settings, are."""
        digest = self.code.copy()
        digest.update(repr((self.targets[task.owner], task.settings)).encode())
        return self.folder / f"{digest.hexdigest()[:32]}.json"

    def run(
        self,
        run: Callable[[str, Sequence[Task], int | None], Iterator[tuple[Task, Any]]],
        heading: str,
        tasks: Sequence[Task],
        jobs: int | None,
    ) -> Iterator[tuple[Task, Any]]:
        remaining = []
        for task in tasks:
            try:
                yield task, _decode(json.loads(self.path(task).read_text()))
            except (OSError, ValueError, KeyError, TypeError):
                remaining.append(task)
        if len(remaining) < len(tasks):
            heading += f" ({len(tasks) - len(remaining)} kept from an unfinished sweep)"
        for task, result in run(heading, remaining, jobs):
            if task.settings and not isinstance(result, Exception):
                write_together({self.path(task): json.dumps(_encode(result)).encode()})
            yield task, result

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
