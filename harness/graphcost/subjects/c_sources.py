"""Copies a user's C, with its own headers, into a form that any compiler takes.

Each copy is in UTF-8, names its headers in full, and tells the compiler where it came from.
"""

import json
import linecache
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from graphcost.subjects.c_guessing.edits import DECLARATIONS
from graphcost.subjects.c_objects import Function
from graphcost.subjects.c_text import code_of, loops_of, loops_over, loops_up_to
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.text import read_text

SYSTEM_HEADERS = Path("/usr/include")
CONSOLE_HEADERS = ("conio.h", "windows.h", "process.h", "dos.h", "alloc.h")  # lib/conio.h serves
LARGEST_FILE = 10_000_000
_INCLUDE = re.compile(r'^([ \t]*#[ \t]*include[ \t]*)(?:"([^"\n]+)"|<([^>\n]+)>)', re.M)
_NUMBER = re.compile(
    r"^([ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+\(?)(\d+)\b(?=\)?\s*(/[/*].*)?$)", re.M
)
_LENGTH = re.compile(r"(\b\w+\s*|)\[\s*(\d{1,9})\s*\]")
_DECLARED = re.compile(
    r"(?:\b(?:int|bool|float|double|long|short)\s[^;()=[]*|\*\s*\w+\s*"
    r"|\b(?!char\b|return\b|else\b)\w+[ \t]+\w+\s*)\[(\d{1,9})\]"
)
# An array of edges, whose length may be the one that the vertices have too.
_EDGE_ARRAY = re.compile(r"(?i)(\b(?:\w*edge|arc)(?:_t)?\s+\w+\s*)\[\s*(\w+)\s*\](?!\s*\[)")
_EDGES_BY_VERTICES = re.compile(r"(?im)^([ \t]*#[ \t]*define[ \t]+max\w*edges?[ \t]+)\(.*[*+].*\)")
_TABLE = re.compile(r"\[\s*(\w*)\s*\]\s*\[\s*(\w+)\s*\](?!\s*=\s*-?\w)")  # and no store
_LOOP_BOUND = re.compile(r"\bfor\s*\([^;]*;\s*(\w+)\s*(<=?)\s*(\w+)")
_HEADS = re.compile(r"(?<!char)(?<!char )\*\s*\w+\s*\[\s*(\w+)\s*\]\s*[;=,)]")  # of lists
_ALL_NULL = re.compile(r"\[\s*\](?=\s*=\s*\{(?:\s*NULL\s*,){3,}\s*(?:NULL\s*)?\})")
EDGE_COUNT = "graphcost_edge_count"
COUNT = "graphcost_count"  # the variable that holds the number of vertices
_HEADER_FOLDERS = ("include", "includes", "inc", "headers", "header", "hdr", "lib", "src")
# What a fixed size is raised to, so that there is room for a sweep.
ROOM_FOR_VERTICES, ROOM_FOR_EDGES = 260, 40_000
WIDEST_TABLE = 600  # a wider one is narrowed, since all of it is wiped for each call


def _room_for(name: str) -> int:
    is_of_edges = re.search("(?i)edge|arc|^(max_?)?[em]$", name)
    return ROOM_FOR_EDGES if is_of_edges else ROOM_FOR_VERTICES


def remember_source(path: Path) -> str:
    """Its lines are then found under any encoding."""
    text = read_text(path, LARGEST_FILE).replace("\r\n", "\n").replace("\r", "\n")
    linecache.cache[str(path)] = len(text), None, [f"{s}\n" for s in text.split("\n")], str(path)
    return text


def _own_header(include: re.Match[str]) -> str:
    """Angle brackets may name one too, unless the system has a header of that name."""
    name = include[3] or ""
    is_systems = name.startswith("std") or "/" in name or (SYSTEM_HEADERS / name).exists()
    return include[2] or ("" if is_systems else name)


def _entry(folder: Path, name: str) -> Path | None:
    """Whatever its case, as on Windows and macOS."""
    *parents, last = name.replace("\\", "/").split("/")
    folder = folder.joinpath(*parents)
    if (folder / last).is_file():
        return (folder / last).resolve()
    every = sorted(folder.iterdir()) if folder.is_dir() else ()
    return next(
        (p.resolve() for p in every if p.name.lower() == last.lower() and p.is_file()), None
    )


class Sources:
    def __init__(self, main: Path, folder: Path, includes: Sequence[str]) -> None:
        self.main, self.folder, self.includes = main, folder, [*map(Path, includes)]
        self.texts: dict[Path, str] = {}
        self.found: dict[tuple[Path, str], Path] = {}
        self.missing: list[str] = []
        self.raised: dict[str, int] = {}
        self.lengths: list[int] = []  # that are raised too, though written as numbers
        self.sides: list[str] = []  # the lengths of the graph's arrays, where loops run up to them
        self.edited: dict[Path, str] = {}  # what is built in place of a file's text
        self.vast: list[str] = []  # the widths of the tables that are narrowed
        self.counts: list[str] = []  # the macros that stand for the number of vertices
        self.edge_counts: list[str] = []  # and of edges
        self.columns: Sequence[str] = ()  # the arrays that each hold one part of every edge
        self.read(main)

    def _folders(self, beside: Path) -> Iterator[Path]:
        home = self.main.parent
        yield from (beside, *self.includes, home)
        yield from (above / name for above in (home, *home.parents[:2]) for name in _HEADER_FOLDERS)
        yield home.parent

    def read(self, path: Path) -> None:
        if path not in self.texts:
            self.texts[path] = remember_source(path)
            for name in filter(None, map(_own_header, _INCLUDE.finditer(self.texts[path]))):
                candidates = (_entry(folder, name) for folder in self._folders(path.parent))
                if header := next(filter(None, candidates), None):
                    self.found[path, name] = header
                    self.read(header)
                else:
                    self.missing.append(name)

    def mention(self, name: str) -> bool:
        return any(name in text for text in self.texts.values())

    def companions(self) -> list[Path]:
        """The C files that are named like its headers."""

        def folders(header: Path) -> list[Path]:
            sources = header.parent.parent / "src"
            inner = sorted(sources.glob("*/")) if header.parent.name in _HEADER_FOLDERS else None
            return [header.parent, self.main.parent, *([] if inner is None else [sources, *inner])]

        headers = (path for path in self.texts if path.suffix.lower() == ".h")
        pairs = ((folder, f"{h.stem}.c") for h in headers for folder in folders(h))
        return [
            c for c in dict.fromkeys(_entry(*pair) for pair in pairs) if c and c not in self.texts
        ]

    def file_of(self, function: Function) -> Path:
        return next((path for path in self.texts if path.name == function.file), self.main)

    @property
    def text(self) -> str:
        return "\n".join(self.texts.values())

    @property
    def code(self) -> str:
        return "\n".join(map(code_of, self.texts.values()))

    def sizes(self) -> dict[str, int]:
        """The macros that give the length of an array, or are named as a number of vertices."""
        numbers = {match[2]: int(match[3]) for match in _NUMBER.finditer(self.code)}
        return {
            name: size
            for name, size in numbers.items()
            if size > 3
            if re.search(rf"\[[^]\n]*\b{name}\b", self.code) or Role.COUNT in roles_of(name)
        }

    def make_room(self, called: str) -> None:
        """`called` is the code that may run. A length that it also counts with must stay."""
        sizes, widths = self.sizes(), {a for a, b in _TABLE.findall(self.code) if a == b}
        rooms = {n: ROOM_FOR_VERTICES if n in widths else _room_for(n) for n in sizes}
        self.raised = {n: rooms[n] for n, size in sizes.items() if size < rooms[n]}
        self.vast = [
            width
            for width in dict.fromkeys(width for _, width in _TABLE.findall(self.code))
            for number in re.findall(rf"\b{width}[ \t=(]+(\d+)\b", self.code)[:1] or [width]
            if number.isdigit() and int(number) > WIDEST_TABLE
            if not loops_up_to(called, width) and f"[{width}][{width}]" in self.code
        ]
        self.sides = [*self._sides(called, widths)]
        called = self._counting_vertices(called)
        squares = filter(str.isdigit, widths)
        declared = map(int, (*_DECLARED.findall(self.code), *squares))
        least = min((n for n in declared if n > 4), default=math.inf)
        least = min([least, *(int(side) for side in self.sides if side.isdigit())])
        lengths = {int(n) for _, n in _LENGTH.findall(self.code)}  # no index is so high
        lengths = {n for n in lengths if least <= n < ROOM_FOR_VERTICES}
        if not any(re.search(rf"([<>*%]|[<>=!]=)\s*{n}\b|\b{n}\s*\*", called) for n in lengths):
            self.lengths = sorted(lengths)

    def _sides(self, called: str, widths: set[str]) -> Iterator[str]:
        """Room for a graph is at least v, so a loop over all of it is one over the vertices."""
        lengths = widths | {*_HEADS.findall(self.code)}
        indexes: dict[str, list[bool]] = {}  # by bound, whether each loop's counter is an index
        for loop in loops_of(called):
            if head := _LOOP_BOUND.match(called, loop.head.start):
                body = called[loop.body.start : loop.body.stop]
                indexes.setdefault(head[3], []).append(
                    bool(re.search(rf"\[\s*{head[1]}\s*\]", body))
                )
        for length in sorted(lengths & indexes.keys()):
            if length.isdigit():  # the same number may count something else
                is_side = int(length) > 3 and (len(indexes) == 1 or all(indexes[length]))
            else:
                is_side = length in self.sizes() and _room_for(length) == ROOM_FOR_VERTICES
            yield from [length] * is_side

    def _counting_vertices(self, code: str) -> str:
        def bound(head: re.Match[str]) -> str:
            if head[3] not in self.sides or head[3] in self.counts:
                return head[0]
            return head[0].removesuffix(head[3]) + COUNT + " + graphcost_first" * (head[2] == "<")

        return _LOOP_BOUND.sub(bound, code)

    def follow_the_count(self, called: str) -> None:
        """Where nothing else holds the number of vertices, a macro that bounds loops must."""
        sizes = (name for name in self.sizes() if _room_for(name) == ROOM_FOR_VERTICES)
        self.counts = [name for name in sizes if loops_up_to(called, name)]

    def follow_the_edges(self, called: str, array: str) -> None:
        """Likewise, for a macro that bounds the loops over an array of edges."""
        macros = (match[2] for match in _NUMBER.finditer(self.code))
        sizes = (name for name in macros if _room_for(name) == ROOM_FOR_EDGES)
        self.edge_counts = [name for name in sizes if loops_over(called, array, name)]

    def _with_room(self, text: str) -> str:
        def length(match: re.Match[str]) -> str:
            is_raised = int(match[2]) in self.lengths
            is_table = text.startswith(
                "[", match.end()
            )  # whose rows are vertices, whatever its name
            room = ROOM_FOR_VERTICES if is_table else _room_for(match[1])
            return f"{match[1]}[{room}]" if is_raised else match[0]

        def of_edges(match: re.Match[str]) -> str:
            is_short = match[2] in self.raised or match[2] in map(str, self.lengths)
            return f"{match[1]}[{ROOM_FOR_EDGES}]" if is_short else match[0]

        def of_table(match: re.Match[str]) -> str:
            row = f"[{ROOM_FOR_VERTICES}]"
            return (row if match[1] else "[]") + row if match[2] in self.vast else match[0]

        text = _TABLE.sub(of_table, self._counting_vertices(text))
        text = _NUMBER.sub(lambda m: f"{m[1]}{self.raised.get(m[2], m[3])}", text)
        text = _EDGE_ARRAY.sub(of_edges, _EDGES_BY_VERTICES.sub(rf"\g<1>{ROOM_FOR_EDGES}", text))
        text = _ALL_NULL.sub(f"[{ROOM_FOR_VERTICES}]", _LENGTH.sub(length, text))
        for name in self.columns:
            declared = rf"(\b(?:int|long|float|double)\b[^;()=]*?\b{name}\s*)\[[^]]+\]"
            text = re.sub(declared, rf"\1[{ROOM_FOR_EDGES}]", text)
        variables = dict.fromkeys(self.counts, COUNT) | dict.fromkeys(self.edge_counts, EDGE_COUNT)
        for name, variable in variables.items():  # but in an array's length, and in other macros
            kept = rf"^[ \t]*#.*|\[[\s\d*]*{name}\b(?!\s*-)[^]\n]*\]"
            text = re.sub(rf"(?m)({kept})|\b{name}\b", lambda m, v=variable: m[1] or v, text)  # type: ignore[misc]
        return text

    def copy_of(self, path: Path) -> Path:
        """It writes the copies of all that has been read."""
        names = {each: self.folder / f"source-{at}.c" for at, each in enumerate(self.texts)}
        for each, text in self.texts.items():

            def in_full(match: re.Match[str], includer: Path = each) -> str:
                header = self.found.get((includer, _own_header(match)))
                if not header and _own_header(match).lower() in CONSOLE_HEADERS:
                    return f"{match[1]}<conio.h>"
                return f'{match[1]}"{names[header]}"' if header else match[0]

            origin = json.dumps(str(each), ensure_ascii=False)
            text = self.edited.get(each, text)
            text = text.replace("\N{NO-BREAK SPACE}", " ")  # as code from a web page has
            text = _INCLUDE.sub(in_full, self._with_room(text))
            is_data = re.match(r"\s*[-{\d]", code_of(text))  # which is included inside an array
            ours = f"extern int {COUNT}, {EDGE_COUNT}, graphcost_first; {DECLARATIONS}"
            text = f"{ours * (not is_data)}\n#line 1 {origin}\n{text}\n"
            names[each].write_text(text, "utf-8", "replace")
        return names[path]
