"""What programs written against a released main may use. Stored files are in format-1/."""

import inspect

import pytest

from graphcost import assert_bound
from graphcost.cli.main import build_parser

CHOSEN = "--impl=x --op=x --claims=x"
COMMANDS = (
    f"sweep {CHOSEN} --profile=full --jobs=1 --results=x",
    "plot --impl=x --op=x --jobs=1 --results=x --plots=x",
    f"verify {CHOSEN} --profile=quick --jobs=1 --json --markdown=x",
    f"list {CHOSEN} --json",
    "check x y --op=x --profile=full --jobs=1 --json --as=x --claim=x --timeout=1 --time --no-time",
    "check x --plot=x --report=x --csv=x",
    "fit x --json --claim=x --plot=x.png --cost=x --size=x --group=x --decimal=,",
    "compare x --jobs=1 --json --mix=x --plot=x.svg --header --no-header --columns a b --names",
)
CLAIM_KEYS = """impl op metric case claimed verdict fitted formula range reason evidence hot_lines
time source derived erratum"""


@pytest.mark.parametrize("command", COMMANDS)
def test_options(command):
    assert build_parser().parse_args(command.split()).command == command.split()[0]


def test_arguments_of_assert_bound():
    parameters = inspect.signature(assert_bound).parameters
    released = [
        "func",
        "bound",
        "on_size",
        "on_graph",
        "metric",
        "sizes",
        "shapes",
        "densities",
        "budget",
        "plot",
    ]
    assert [*parameters][: len(released)] == released
    assert all(each.default is not each.empty for each in [*parameters.values()][2:])


def test_json_keys(cli, root):
    file = root / "examples/slow_lists.py"
    document = cli("check", file, "--claim=graph_addedge=1", "--json", "--no-search").json
    (claim,), (file,) = document["claims"], document["files"]
    assert claim.keys() >= {*CLAIM_KEYS.split()}
    assert claim["evidence"].keys() >= {"shape", "density", "sizes", "costs", "ratios"}
    assert claim["hot_lines"][0].keys() >= {"file", "line", "text", "share"}
    assert file.keys() >= {"impl", "result", "not_checked", "warnings", "resembles"}
    assert document["errors"] == []
