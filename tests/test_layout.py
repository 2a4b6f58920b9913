"""The direction of imports, as docs/adding.md states it."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHARED = {"errors", "paths", "text"}
BELOW_SUBJECTS = {"workloads", "claims", "counting", "readings", "workers"}
FILES_IN_AND_OUT = {"workloads", "claims", "readings", "workers", "analyse", "store", "readers"}
MAY_IMPORT = {
    **{name: set() for name in (*sorted(SHARED), "workloads", "counting", "workers")},
    "claims": {"workloads"},
    "readings": {"workloads"},
    "subjects": BELOW_SUBJECTS,
    "measure": BELOW_SUBJECTS | {"subjects"},
    "analyse": {"workloads", "claims", "readings"},
    **dict.fromkeys(("store", "report", "readers"), FILES_IN_AND_OUT),
}


def modules(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*.py"))
    return {".".join(path.with_suffix("").parts): folder / path for path in paths}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{each.name}" for each in node.names))
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names)


HARNESS = modules(ROOT / "harness")
IMPORTS = {name: {*imports(path)} & HARNESS.keys() for name, path in HARNESS.items()}


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_lies_below_it(part):
    own = [name for name in IMPORTS if name.split(".")[1] == part]
    used = {other.split(".")[1] for name in own for other in IMPORTS[name]}
    assert own
    assert used - SHARED - {part} <= MAY_IMPORT[part]


def test_no_imports_go_in_a_circle():
    assert len([*graphlib.TopologicalSorter(IMPORTS).static_order()]) == len(IMPORTS)


def test_the_implementations_never_import_the_harness():
    names = {name for path in modules(ROOT / "impls").values() for name in imports(path)}
    assert "graphcost" not in {name.partition(".")[0] for name in names}


def test_no_pattern_has_a_possessive_group(root):
    """Python before 3.11.5 matches those wrongly. An atomic group does the same work."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,]+\})\+")
    files = (root / "harness").rglob("*.py")
    assert [file.name for file in files if possessive.search(file.read_text())] == []
