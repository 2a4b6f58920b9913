"""Prints each outside test that passes plain and does not pass counted, with its cause."""

import importlib.util
import json
import os
import pkgutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import networkx.algorithms

import graphcost
from bench.output import print_table
from bench.suites.causes import cause_of

# The language, the containers and the pure-Python library. None of these uses the network.
CPYTHON = """
abc argparse array augassign base64 binop bisect bool builtin bytes calendar class collections
compare configparser contains contextlib copy csv dataclasses decorators defaultdict deque descr
dict dictcomps dictviews difflib enum enumerate exceptions fnmatch fractions fstring funcattrs
functools generators genexps graphlib grammar hashlib heapq index int ipaddress isinstance iter
iterlen itertools json keywordonlyarg list listcomps long math memoryio named_expressions operator
ordered_dict patma pickle pprint property queue raise random range re reprlib richcmp scope set
setcomps shlex slice sort statistics string struct super textwrap tuple types typing unicode unpack
unpack_ex userdict userlist userstring weakref weakset with yield_from
"""
# Not looked at while the counter was being mended; reported apart.
HELD_OUT = """
ast asyncgen baseexception binascii call codecs colorsys complex context coroutines copyreg decimal
dynamic float format genericalias getopt gettext glob hash html htmlparser linecache memoryview
numeric_tower optparse pathlib plistlib positional_only_arg pow sched secrets strptime structseq
subclassinit tokenize tomllib unary urlparse uuid
"""
SECONDS = 3600


class Comparison(NamedTuple):
    passing: int  # when plain
    differences: dict[str, str]  # each test's error when counted
    steps: int


def _outcomes(mode: str, suite: str) -> tuple[dict[str, str], int]:
    with tempfile.TemporaryDirectory() as folder:
        output, root = Path(folder, "outcomes.json"), str(Path(__file__).parents[2])
        # The counter of this process, which may not be the one that is installed.
        path = os.pathsep.join([root, str(Path(graphcost.__file__).parents[1])])
        environment = {"PYTHONPATH": path, "PYTHONHASHSEED": "0", "MPLBACKEND": "Agg"}
        subprocess.run(
            [sys.executable, "-B", "-m", "bench.suites.child", mode, output, suite],
            cwd=folder,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=SECONDS,
        )
        found = json.loads(output.read_text()) if output.exists() else {}
    return found.get("outcomes", {}), found.get("steps", 0)


def compare(suite: str) -> Comparison:
    passing = [
        test for test, outcome in _outcomes("plain", suite)[0].items() if outcome == "passed"
    ]
    counted, steps = _outcomes("counted", suite)
    errors = {test: counted.get(test, "it did not finish") for test in passing}
    return Comparison(len(passing), {t: e for t, e in errors.items() if e != "passed"}, steps)


def cpython_suites(names: str) -> list[str]:
    """Those that this Python has. Debian keeps them in libpython3.X-testsuite."""
    modules = (f"test.test_{name}" for name in names.split())
    return [
        each
        for each in modules
        if importlib.util.find_spec("test") and importlib.util.find_spec(each)
    ]


def networkx_suites() -> list[str]:
    def parts(package: object) -> list[str]:
        found = pkgutil.iter_modules(package.__path__, f"{package.__name__}.")  # type: ignore[attr-defined]
        return [each.name for each in found if each.ispkg and each.name != "networkx.algorithms"]

    return [*parts(networkx.algorithms), *parts(networkx)]


def _row(title: str, suites: Sequence[str]) -> tuple[str, ...]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(compare, suites))
    differences = {test: error for each in results for test, error in each.differences.items()}
    for test, error in differences.items():
        print(f"- {test}: {cause_of(test) or 'UNEXPLAINED: ' + error.strip().splitlines()[-1]}")
    passing = sum(each.passing for each in results)
    share = 1 - len(differences) / passing if passing else 0
    steps = sum(each.steps for each in results)
    return (
        title,
        f"{len(suites)}",
        f"{passing:,}",
        f"{len(differences)}",
        f"{share:.2%}",
        f"{steps:,}",
    )


def run() -> None:
    rows = [
        _row("CPython", cpython_suites(CPYTHON)),
        _row("CPython, held out", cpython_suites(HELD_OUT)),
        _row("networkx", networkx_suites()),
    ]
    print()
    print_table(("suite", "parts", "pass plain", "differ", "pass counted", "steps counted"), rows)
