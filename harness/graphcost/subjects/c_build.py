"""Builds a user's C twice: once to count its steps, and once optimised, to time it."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from graphcost.errors import InputError, SubjectError

OURS = Path(__file__).parent / "c"
COUNTED, OPTIMISED, FUNCTIONS = "counted.so", "optimised.so", "functions.txt"
COMMON = (
    *("-std=gnu11", "-w", "-fPIC", "-fvisibility=hidden", "-ffunction-sections", "-DNDEBUG"),
    *("-Dmain=graphcost_unused_main", "-U_FORTIFY_SOURCE", "-fno-stack-protector"),
)
COUNTING = (
    *("-O0", "-gdwarf-4", "-fno-builtin", "-fno-omit-frame-pointer"),
    "-fsanitize-coverage=trace-pc",
)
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
NOT_HELPERS = ("graph", "xalloc", "contracts")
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


class _Builder:
    def __init__(self, source: Path, folder: Path) -> None:
        self.source, self.folder = source, folder
        # After the system's folders, so that a user's search.h cannot replace the standard one.
        searched = _each("-idirafter", (source.parent, OURS, OURS / "lib"))
        self.compiler = [*find_compiler(), *COMMON, *searched]

    def failure(self, output: str) -> SubjectError:
        lines = [
            line for line in output.splitlines() if re.search("error|undefined|multiple", line)
        ]
        text = "\n    ".join((lines or output.splitlines())[:SHOWN_ERRORS])
        for folder in (self.source.parent, OURS, self.folder):
            text = text.replace(f"{folder}{os.sep}", "")
        return SubjectError(f"it does not compile:\n    {text}")

    def run(self, *options: str | Path) -> None:
        if (done := run_tool(*self.compiler, *options)).returncode:
            raise self.failure(done.stderr)

    def probe(self, source: Path) -> tuple[list[str | Path], set[str], list[Path]]:
        """The prelude with which it compiles, its functions, and the C files of its headers."""
        built, needs, outputs = self.folder / "probe.o", self.folder / "probe.d", []
        for headers in PRELUDES:
            prelude = _each("-include", headers)
            options = (*prelude, "-MD", "-MF", needs, "-x", "c", "-c", source, "-o", built)
            if (done := run_tool(*self.compiler, *options)).returncode == 0:
                words = re.findall(r"(?:\\ |\S)+\.h\b", needs.read_text(errors="replace"))
                helpers = (Path(re.sub(r"\\([ #])", r"\1", w)).with_suffix(".c") for w in words)
                own = [c.resolve() for c in helpers if c.stem not in NOT_HELPERS and c.is_file()]
                return prelude, symbols(built, "Tt"), own
            outputs.append(done.stderr)
        raise self.failure(outputs[1])

    def units(self) -> list[Sequence[str | Path]]:
        """The compiler's arguments for the file with its entry points, and for each helper."""
        prelude, defined, pending = self.probe(self.source)
        if missing := [name for name in ("graph_new", "graph_addedge") if name not in defined]:
            raise InputError(f"{self.source.name} does not define {' or '.join(missing)}")
        (self.folder / FUNCTIONS).write_text("\n".join(defined))
        flags = [f"-DHAS_{name}" for name in sorted(defined) if re.fullmatch(r"graph_\w+", name)]
        units: list[Sequence[str | Path]] = [
            [*prelude, *flags, "-include", self.source, OURS / "entries.c"]
        ]
        seen = {self.source}
        for helper in pending:
            if helper not in seen:
                seen.add(helper)
                prelude, own, further = self.probe(helper)
                # Not a helper if the file includes it whole, or defines the same functions.
                if (
                    own - {"graphcost_unused_main"}
                    and not own <= defined
                    and "graph_new" not in own
                ):
                    units.append([*prelude, helper])
                    pending += further
        return units

    def library(
        self,
        name: str,
        units: Iterable[Sequence[str | Path]],
        flags: Sequence[str],
        *extra: str | Path,
    ) -> None:
        objects = []
        for at, unit in enumerate(units):
            objects.append(self.folder / f"{at}.o")
            self.run(*flags, "-c", *unit, "-o", objects[-1])
        self.run("-O2", "-fno-builtin", *objects, *extra, *LINKING, "-o", self.folder / name)


def build(source: Path, folder: Path) -> None:
    builder = _Builder(source, folder)
    units = builder.units()
    wraps = [f"-Wl,--wrap={name}" for name in wrapped_functions()]
    builder.library(COUNTED, units, COUNTING, OURS / "meter.c", *wraps)
    builder.library(OPTIMISED, units, ["-O2"], OURS / "xalloc.c")
