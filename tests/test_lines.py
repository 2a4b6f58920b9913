"""Judging by line, and the cost of each line."""

import ctypes
import random
import re
import signal
import subprocess
import sys
import time

import pytest

import hard_functions
from failures import failure
from graphcost import assert_bound
from graphcost.store.results import load_results


def test_the_lines_of_graph_print_cost_what_the_lecture_says(cli):
    chosen = "verify", "--impl=adjacency-list", "--op=graph_print", "--lines"
    (row,) = cli(*chosen, "--json").json["claims"]
    lines = {line["text"]: line for line in row["lines"]}
    outer, inner = lines["for a in range(graph.size()):"], lines["while neighbors.has_more():"]
    assert (outer["runs"], outer["fitted"], outer["formula"]) == ("v", "v", "v + 1")
    assert (inner["runs"], inner["fitted"], inner["formula"]) == ("2*e", "max(v, e)", "v + 4*e")
    assert outer["file"].endswith("clients.py")
    sizes = {"v": 100, "e": 7}
    assert sum(eval(line["formula"], sizes) for line in row["lines"]) == eval(row["formula"], sizes)


def test_check_shows_the_users_own_method(cli, root):
    run = cli(
        "check",
        root / "examples/slow_lists.py",
        "--claim=graph_addedge=v",
        "--lines",
        "--no-search",
    )
    assert re.search(r"9 +if w not in self.adjacent\[v\]: +1 .* min\(v, e\)", run.out)


def test_a_dear_graph_new_hides_nothing_in_c(cli, write, root):
    source = (root / "examples/slow_lists.c").read_text()
    dear = "for (volatile unsigned i = 0; i < 300 * size; i++) {}"
    source, count = re.subn(
        r"(graph_new\(unsigned[\w ]*? (\w+)\) *\{)",
        rf"\1 unsigned size_ = \2; {dear.replace('size', 'size_')}",
        source,
    )
    assert count == 1
    claims = "--claim=even_connected=v + e sqrt(v)", "--claim=even_connected=v + e min(v, e)"
    run = cli("check", write("dear.c", source), *claims, "--json", "--no-time", "--no-search")
    assert [*run.verdicts.values()] == ["violated", "tight"]
    assert run.json["claims"][0]["hot_lines"][0]["file"].endswith("dear.c")


def position(items, wanted):
    for at, item in enumerate(items):
        if item == wanted:
            return at
    return None


def dear(item):
    for _ in range(3000):
        pass


def test_the_blame_goes_to_the_loop_that_outgrows_and_then_its_callee():
    def ranks(items):
        for item in items:
            dear(item)
            position(items, item)

    blamed = re.findall(r"line \d+: (.*)", failure(ranks, "n", on_size=lambda n: [*range(n)]))
    assert blamed == ["position(items, item)", "for at, item in enumerate(items):"]


def test_a_lower_bound_convicts():
    def searches(items):
        for item in items:
            dear(item)
            re.match("a", "a")
            position(items, item)

    text = failure(searches, "n", on_size=lambda n: [*range(n)])
    assert text.startswith("violated: searches grows at least as n², so it is not O(n)")


def test_a_lower_bound_does_not_acquit():
    text = failure(lambda text: re.search("a*b", text), "n", on_size=lambda n: "a" * n)
    assert text.startswith(("violated (by time)", "inconclusive (by time)"))


def test_a_quadratic_that_only_a_recipe_shows_is_named():
    ((function, bound, _, options),) = hard_functions.CASES[-1:]
    assert "peels_leaves_by_passes grows at least as v²" in failure(function, bound, **options)


@pytest.mark.parametrize("seed", range(6))
def test_a_wobbling_count_gets_the_same_verdict_from_every_seed(seed):
    def shuffled(n):
        return random.Random(f"{seed} {n}").sample(range(n), n)

    frame = assert_bound(hard_functions.selects_the_median, "n", on_size=shuffled)
    assert (frame.attrs["fitted"], frame.attrs["verdict"]) == ("n", "tight")


def test_waiting_changes_neither_the_sizes_nor_the_verdict():
    def waits(n):
        time.sleep(0.1)
        return range(n)

    options = {"func": sum, "bound": "n", "budget": 1}
    assert assert_bound(on_size=waits, **options).equals(assert_bound(on_size=range, **options))


SUSPENDED = """
import os, subprocess
from graphcost import assert_bound

def build(n):
    if n == 512:
        subprocess.run(f"kill -STOP {os.getpid()}; sleep 2.5; kill -CONT {os.getpid()}", shell=True)
    return range(n)

assert_bound(sum, "n", on_size=build, budget=2)
"""


def test_a_process_that_is_suspended_for_longer_than_the_budget_goes_on(write):
    assert subprocess.run([sys.executable, write("suspended.py", SUSPENDED)]).returncode == 0


def test_a_native_call_that_heeds_no_signal_is_stopped():
    libc = ctypes.CDLL(None)

    def hangs(n):
        if n > 100:
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM})
        while libc.abs(n) > 100:
            pass

    assert re.match(
        "inconclusive.*budget of 1 s.* n = 128", failure(hangs, "1", on_size=int, budget=1)
    )


def test_an_error_beside_native_code_comes_through():
    with pytest.raises(ZeroDivisionError) as raised:
        assert_bound(lambda n: (re.match("a", "a"), 1 / (n - 64)), "1", on_size=int)
    assert raised.value.__notes__[0] == "graphcost was measuring the function with n = 64"


def test_a_timeout_reports_what_was_judged_by_then(cli, write, root):
    source = (root / "examples/slow_lists.py").read_text()
    stall = """
class Stalls(Graph):
    def __init__(self, n):
        super().__init__(n)
        n > 2000 and __import__("time").sleep(600)
"""
    claims = "--claim=graph_new=1", "--claim=graph_hasedge=v"
    run = cli("check", f"{write('g.py', source + stall)}:Stalls", *claims, "--timeout=4", "--json")
    assert [*run.verdicts.values()] == ["violated", "inconclusive"]
    assert "timed out after 4 s" in run.json["errors"][0]["message"]


def test_the_tally_is_stored_with_the_results(cli, tmp_path):
    assert cli("sweep", "--impl=adjacency-list", "--op=f1").status == 0
    counted = load_results(tmp_path / "results").records["adjacency-list"].counted
    for reading in (each for each in counted.readings if each.metric == "steps"):
        assert sum(total for total, _ in reading.tally.own.values()) == reading.worst
    texts = {text.strip() for (file, _), text in counted.texts.items() if file == "clients.py"}
    assert {"total += 1", "graph.add_edge(a, 0)"} <= texts
