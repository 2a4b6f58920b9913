"""Builds a user's C twice: once to count its steps, and once optimised, to time it."""

import json
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from graphcost.errors import InputError, SubjectError
from graphcost.subjects.c_objects import Compiled
from graphcost.subjects.c_sources import Sources

OURS = Path(__file__).parent / "c"
COUNTED, OPTIMISED = "counted.so", "optimised.so"
MAIN = "graphcost_unused_main"
COMMON = (
    *("-std=gnu11", "-w", "-fPIC", "-fvisibility=hidden", "-ffunction-sections", "-DNDEBUG"),
    *(f"-Dmain={MAIN}", "-U_FORTIFY_SOURCE", "-fno-stack-protector"),
    "-fno-jump-tables",  # or the switch of a menu would keep all of `main` in the library
)
COUNTING = (
    *("-O0", "-gdwarf-4", "-fno-builtin", "-fno-omit-frame-pointer"),
    "-fsanitize-coverage=trace-pc",
)
# Where a call is a guess, running off the end of a fixed array must not pass unnoticed.
BOUNDS_CHECKS = ("-fsanitize=bounds",)
FRESH_HEAP = ("-DFRESH_HEAP", "-Wl,--wrap=malloc")  # xalloc.c gives the reason
# Dropping what the interface never reaches lets a `main` call anything it likes.
LINKING = ("-shared", "-Wl,--gc-sections", "-Wl,--no-undefined", "-lm")
STANDARD = ("stddef.h", "stdint.h", "stdlib.h", "stdio.h", "string.h", "limits.h", "assert.h")
# Headers that a file may have forgotten. Each set is tried in turn, as one may clash with the file.
PRELUDES = (
    (*STANDARD, "stdbool.h", "xalloc.h"),
    (*STANDARD, "stdbool.h"),
    STANDARD,
    (),
    (*STANDARD, "xalloc.h", "graph.h"),
)
NOT_HELPERS = ("graph", "xalloc", "contracts")  # the first, only beside the lecture's interface
SHOWN_ERRORS = 3


def find_compiler() -> list[str]:
    named = shlex.split(os.environ.get("CC", ""))
    for command in [named] if named else (["cc"], ["gcc"], ["clang"]):
        if shutil.which(command[0]):
            break
    else:
        problem = f"CC names {named[0]!r}, which was not found" if named else "none was found"
        raise InputError(f"checking C needs a C compiler, and {problem}; install gcc or clang")
    if missing := [tool for tool in ("nm", "addr2line") if not shutil.which(tool)]:
        raise InputError(f"checking C needs {missing[0]} beside the compiler; install binutils")
    return command


def run_tool(*command: str | Path) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"LC_ALL": "C"}
    return subprocess.run(
        command, capture_output=True, text=True, errors="replace", env=environment
    )


def symbols(binary: Path, kinds: str, *options: str) -> set[str]:
    """The names that `nm` marks with one of these letters."""
    lines = (line.split() for line in run_tool("nm", *options, binary).stdout.splitlines())
    return {parts[-1].partition("@")[0] for parts in lines if len(parts) > 1 and parts[-2] in kinds}


def wrapped_functions() -> list[str]:
    source = (OURS / "meter.c").read_text()
    return re.findall(r"(?:__wrap_|\nCHARGED\([^,]+, )([a-z]+)(?=[(,])", source)


def _each(flag: str, values: Iterable[str | Path]) -> list[str | Path]:
    return [part for value in values for part in (flag, value)]


class Unit(NamedTuple):
    prelude: list[str | Path]
    path: Path
    compiled: Compiled


class Builder:
    def __init__(self, sources: Sources) -> None:
        self.sources, self.folder = sources, sources.folder
        # After the system's folders, so that a user's search.h cannot replace the standard one.
        searched = (*sources.includes, sources.main.parent, OURS, OURS / "lib")
        self.compiler = [*find_compiler(), *COMMON, *_each("-idirafter", searched)]

    def failure(self, output: str) -> SubjectError:
        lines = [
            line for line in output.splitlines() if re.search("error|undefined|multiple", line)
        ]
        text = "\n    ".join((lines or output.splitlines())[:SHOWN_ERRORS])
        for folder in (self.sources.main.parent, OURS, self.folder):
            text = text.replace(f"{folder}{os.sep}", "")
        hint = "\n    name its folder with -I" * ("No such file" in text or "not found" in text)
        return SubjectError(f"it does not compile:\n    {text}{hint}")

    def run(self, *options: str | Path) -> None:
        if (done := run_tool(*self.compiler, *options)).returncode:
            raise self.failure(done.stderr)

    def probe(self, path: Path) -> Unit:
        """Finds the prelude with which it compiles."""
        self.sources.read(path)
        built, copy, outputs = self.folder / "probe.o", self.sources.copy_of(path), []
        for headers in PRELUDES[: None if self.sources.mention("graph_new") else -1]:
            prelude = _each("-include", headers)
            options = (*prelude, "-gdwarf-4", "-fdata-sections", "-c", copy, "-o", built)
            if (done := run_tool(*self.compiler, *options)).returncode == 0:
                return Unit(prelude, path, Compiled(built))
            outputs.append(done.stderr)
        raise self.failure(outputs[1])

    def compiles(self, unit: Unit) -> bool:
        options = (*unit.prelude, "-fsyntax-only", self.sources.copy_of(unit.path))
        return not run_tool(*self.compiler, *options).returncode

    def helpers(self, main: Unit) -> list[Unit]:
        """The C files of its headers, unless they define the same functions."""
        defined, found = main.compiled.named("FUNC"), []
        ours = NOT_HELPERS if "graph_new" in defined else NOT_HELPERS[1:]
        while pending := [c for c in self.sources.companions() if c.stem not in ours]:
            own = (unit := self.probe(pending[0])).compiled.named("FUNC") - {MAIN}
            if not own <= defined and "graph_new" not in own:
                found.append(unit)
        return found

    def build(self, main: Unit, helpers: Sequence[Unit], entries: str, guess: str = "") -> None:
        """The entry points are compiled together with the file, so that they see its types.

        Each guess is built in a subfolder of that name.
        """
        (self.folder / guess).mkdir(exist_ok=True)
        (path := self.folder / "entries.c").write_text(
            f"#line 1 {json.dumps(str(OURS / 'entries.c'), ensure_ascii=False)}\n{entries}"
        )
        units = [[*main.prelude, "-include", self.sources.copy_of(main.path), path]]
        units += ([*each.prelude, self.sources.copy_of(each.path)] for each in helpers)
        wraps = [f"-Wl,--wrap={name}" for name in wrapped_functions()]
        checks, heap = (BOUNDS_CHECKS, FRESH_HEAP) if guess else ((), ())
        counted = Path(guess, COUNTED), units, [*COUNTING, *checks], OURS / "meter.c"
        with ThreadPoolExecutor(1) as beside:
            other = beside.submit(
                self._library, Path(guess, OPTIMISED), units, ["-O2"], OURS / "xalloc.c", *heap
            )
            self._library(*counted, *wraps, *heap)
            other.result()

    def _library(
        self,
        name: Path,
        units: Iterable[Sequence[str | Path]],
        flags: Sequence[str],
        *extra: str | Path,
    ) -> None:
        objects = []
        for at, unit in enumerate(units):
            objects.append(self.folder / f"{name.stem}-{at}.o")
            self.run(*flags, f"-Dmain={MAIN}_{at}", "-c", *unit, "-o", objects[-1])
        self.run("-O2", "-fno-builtin", *objects, *extra, *LINKING, "-o", self.folder / name)
