"""Parses the command line. Commands are imported only when run, so that `--help` is instant."""

import argparse
import importlib
import io
import json
import math
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from graphcost.errors import InputError, SubjectError
from graphcost.workers.nursery import shared_nursery

STATUSES = (
    "exit status: 0 all claims verified; 1 a claim is violated, or the code is wrong, crashes or "
    "hangs; 2 bad usage or unreadable input; 3 nothing violated, but something inconclusive"
)
GRAPH_FORMATS = (
    "an edge list, adjacency lists, METIS, Matrix Market, DIMACS, Sedgewick's format, Pajek, GML, "
    "GraphML, GEXF or graph6, perhaps gzipped; "
    "up to 200 MB and 5 million vertices or edges; - for stdin"
)
MIX = (
    "how often you build, query, walk and run reachable, as in query=1e6,walk=0 "
    "(default: once each, and a query for each edge)"
)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


class _Version(argparse.Action):
    def __call__(self, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version  # which would slow every other command

        print(f"graphcost {version('graphcost')}")
        sys.exit()


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _figure(text: str) -> Path:
    if Path(text).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise argparse.ArgumentTypeError(f"{text!r} must end in .png, .svg or .pdf")
    return Path(text)


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")


REPEATED = {"action": "append", "default": []}
SHARED: dict[str, dict[str, object]] = {
    "--impl": {**REPEATED, "help": "only this representation; may repeat"},
    "--op": {**REPEATED, "help": "only this operation; may repeat"},
    "--claims": {
        **REPEATED,
        "type": Path,
        "metavar": "TOML",
        "help": "add this file's representations",
    },
    "--profile": {
        "choices": ("quick", "full"),
        "default": "quick",
        "help": "how large the graphs get",
    },
    "--lines": {"action": "store_true", "help": "show each source line with its cost"},
    "--search": {
        "action": argparse.BooleanOptionalAction,
        "help": "look for the worst graph; default: in check, and with --profile full",
    },
    "--jobs": {"type": _count, "metavar": "N", "help": "processes to use (default: all cores)"},
    "--json": {"action": "store_true", "help": "print one JSON object and nothing else"},
    "--results": {
        "type": Path,
        "default": Path("results"),
        "metavar": "DIR",
        "help": "default: ./results",
    },
}


def build_parser() -> Parser:
    description = "Measures what graph code costs, and says whether a claimed bound is true."
    parser = Parser(prog="graphcost", description=description, epilog=STATUSES)
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, shared: str) -> Parser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        for flag in shared.split():
            sub.add_argument(flag, **SHARED[flag])  # type: ignore[arg-type]
        return sub

    chosen = "--impl --op --claims"
    command(
        "sweep",
        "measure steps, space and time into ./results",
        f"{chosen} --profile --jobs --results",
    ).add_argument("--verify", action="store_true", help="also fail, as verify does, on its counts")
    plot = command(
        "plot", "draw figures and index.html into ./plots", "--impl --op --jobs --results"
    )
    plot.add_argument(
        "--plots", type=Path, default=Path("plots"), metavar="DIR", help="default: ./plots"
    )
    verify = command(
        "verify",
        "measure afresh and judge each built-in claim",
        f"{chosen} --profile --lines --search --jobs --json",
    )
    verify.add_argument("--markdown", type=Path, metavar="FILE", help="also write the table here")
    command("list", "show the representations, operations and claims", f"{chosen} --json")

    check = command(
        "check",
        "judge your own Python or C; it runs the files, and is no sandbox",
        "--op --profile --lines --search --jobs --json",
    )
    add = check.add_argument
    add("files", nargs="+", metavar="FILE[:NAME]", help="a .py or .c file")
    add(
        "--as",
        dest="table",
        metavar="IMPL_OR_TOML",
        help="a built-in name, a claims file, or docstrings",
    )
    add("--claim", action="append", default=[], metavar="OP[:CASE]=BOUND", help="may repeat")
    add(
        "--graphs",
        action="append",
        metavar="KINDS",
        help="of directed, acyclic, connected, isolate-free, weighted",
    )
    add("--form", metavar="NAME", help="in which functions take a graph, such as dict-of-sets")
    add(
        "-I",
        dest="include",
        action="append",
        default=[],
        type=Path,
        metavar="DIR",
        help="a folder of C headers; may repeat",
    )
    add("--shape", action="append", metavar="NAME", help="only this shape or recipe; may repeat")
    add("--timeout", type=_seconds, metavar="SECONDS", help="for each file (default: 60)")
    add("--time", action=argparse.BooleanOptionalAction, help="default: for C, and for figures")
    add("--plot", type=Path, metavar="DIR", help="draw a figure for each claim")
    add("--report", type=Path, metavar="FILE", help="write a self-contained HTML page")
    add("--csv", type=Path, metavar="FILE", help="write a gradebook, with a row for each file")

    fit = command("fit", "name the growth of measurements taken elsewhere", "--json")
    fit.add_argument(
        "table", type=Path, metavar="TABLE", help="CSV, or a benchmark tool's output; - for stdin"
    )
    fit.add_argument(
        "--claim",
        action="append",
        default=[],
        metavar="BOUND",
        help="such as 'n log n'; may repeat",
    )
    fit.add_argument(
        "--plot", type=_figure, metavar="FILE", help="draw the fit (.png, .svg or .pdf)"
    )
    fit.add_argument("--cost", metavar="COLUMN", help="default: the last column")
    fit.add_argument(
        "--size",
        action="append",
        default=[],
        metavar="COLUMN",
        help="default: the numbers before the cost",
    )
    fit.add_argument(
        "--group", action="append", default=[], metavar="COLUMN", help="fit each value apart"
    )
    fit.add_argument(
        "--ignore", action="append", default=[], metavar="COLUMN", help="it tells no rows apart"
    )
    fit.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help=". or , where the file leaves it open"
    )

    compare = command("compare", "recommend a representation for your graph", "--jobs --json")
    add = compare.add_argument
    add("graph", type=Path, metavar="GRAPH_FILE", help=GRAPH_FORMATS)
    add("--mix", action="append", default=[], metavar="PART=COUNT", help=MIX)
    add("--plot", type=_figure, metavar="FILE", help="draw the comparison (.png, .svg or .pdf)")
    add("--format", choices=("edges", "adjacency", "metis"), help="for bare rows of vertices")
    add("--header", action=argparse.BooleanOptionalAction, help="whether an edge list has one")
    add("--columns", nargs=2, metavar=("A", "B"), help="the two that hold the edges")
    add("--names", action="store_true", help="every vertex is a name, even one made of digits")
    return parser


# Loaded on another core, while this process loads the command.
WORKERS_LOAD = {"check": ("graphcost.runs.examining", "graphcost.subjects.inspection")}


def _interrupt(*_: object) -> NoReturn:
    raise KeyboardInterrupt


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # for a terminal that cannot show Θ
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are tiny; threads only wait
    previous = signal.signal(signal.SIGTERM, _interrupt)
    try:
        args = build_parser().parse_args(argv)
        if args.command in WORKERS_LOAD:
            shared_nursery(*WORKERS_LOAD[args.command])
        return int(importlib.import_module(f"graphcost.cli.{args.command}").run(args))
    except (InputError, SubjectError) as error:
        print(f"graphcost: {error}", file=sys.stderr)
        if "--json" in argv:
            print(json.dumps({"errors": [{"impl": None, "message": str(error)}]}))
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("graphcost: interrupted; earlier results are unchanged", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as when piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        signal.signal(signal.SIGTERM, previous)
