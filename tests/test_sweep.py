"""The results folder: what a sweep writes, and what survives when it is cut short."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pyperf
import pytest
from PIL import Image

from graphcost.errors import InputError
from graphcost.measure.ladders import Ladder
from graphcost.runs import sweeping
from graphcost.store.files import write_together
from graphcost.store.results import load_results, locked
from graphcost.workloads.graphs import PROFILES

SMALL = ("sweep", "--impl", "adjacency-list", "--op", "graph_hasedge", "--op", "space")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {p.relative_to(folder): p.read_bytes() for p in files if ".unfinished" not in p.parts}


@pytest.fixture
def stored(root, tmp_path):
    return Path(shutil.copytree(root / "tests/format-1/results", tmp_path / "results"))


@pytest.mark.long
def test_counts_do_not_depend_on_jobs_or_the_hash_seed(cli, tmp_path):
    ops = ("--impl", "directed-list", "--op", "transpose_mark")
    for seed in "12":
        assert cli(*SMALL, *ops, "--jobs", seed, "--results", seed, PYTHONHASHSEED=seed).status == 0
    first, second = (pd.read_csv(tmp_path / seed / "counts.csv") for seed in "12")
    assert first[first.unit != "bytes"].equals(second[second.unit != "bytes"])
    assert (first.worst - second.worst).abs().max() < 1000


def test_a_narrowed_sweep_adds_files_that_other_tools_read_and_keeps_the_rest(cli, stored):
    before = pd.read_csv(stored / "counts.csv")
    assert cli(*SMALL).status == 0
    counts = pd.read_csv(stored / "counts.csv")
    assert counts[counts.impl == "row-matrix"][[*before]].values.tolist() == before.values.tolist()
    own = counts[(counts.op == "graph_hasedge") & (counts.impl == "adjacency-list")]
    assert set(own.metric) == {"steps", "space"}
    assert set(own["shape"]) == {"hubs", "clique", "ring", "random"}
    times = pd.read_csv(stored / "times.csv").groupby("impl")
    assert times.get_group("adjacency-list").eval("0 < low <= seconds <= high").all()
    assert times.get_group("row-matrix").low.isna().all()
    table = (stored / "table.md").read_text()
    assert "| graph_hasedge | min(v, e) | min(v, e) | tight |" in table
    assert "violated (erratum)" in table
    timings = stored / "timings/adjacency-list.json"
    for command in (["stats", timings], ["compare_to", timings, timings, "--table"]):
        subprocess.run([sys.executable, "-m", "pyperf", *command], check=True, capture_output=True)
    assert {each.get_nrun() for each in pyperf.BenchmarkSuite.load(str(timings))} == {3}
    assert cli("plot").status == 0


def test_results_of_format_1_open_whole_and_plot(cli, stored, tmp_path):
    results = load_results(stored)
    assert len(results.readings) == len((stored / "counts.csv").read_text().splitlines()) - 1
    rows = sweeping.stored_rows(results, "row-matrix")
    assert [(row.claim.bound, row.finding.verdict) for row in rows] == [
        ("v", "tight"),
        ("1", "violated"),
    ]
    assert rows[1].hot_lines[0].text == "while self.rows:"
    assert cli("plot").status == 0
    for name in ("overview", "row-matrix.graph_free", "row-matrix.graph_free.erratum"):
        assert Image.open(tmp_path / f"plots/{name}.png").width >= 800


@pytest.mark.parametrize(
    ("name", "damage", "cause"),
    [
        ("run.json", lambda text: text.replace('"format": 1', '"format": 9'), "format 9"),
        ("run.json", lambda text: text[:50], "run.json is damaged"),
        ("counts.csv", lambda text: text[:200], "counts.csv is damaged"),
    ],
)
def test_results_that_cannot_be_read_are_not_overwritten(cli, stored, name, damage, cause):
    (stored / name).write_text(damage((stored / name).read_text()))
    before = contents(stored)
    assert cli(*SMALL).is_refusal(cause)
    assert contents(stored) == before


@pytest.mark.parametrize(
    ("victim", "signum", "status"),
    [("sweep", signal.SIGINT, 130), ("sweep", signal.SIGKILL, -9), ("worker", signal.SIGKILL, 1)],
)
def test_a_sweep_cut_short_loses_nothing_and_resumes(cli, write, stored, victim, signum, status):
    write(
        "slow.py",
        """
        import os, time
        from graphcost_impls.adjacency_list import AdjacencyList as Slow
        if os.environ.get("STALL"):
            open("stalled", "w").close()
            time.sleep(600)
        """,
    )
    write(
        "slow.toml",
        """
        format = 1
        representations = [{ name = "slow", class = "slow.py:Slow", interface = "lecture" }]
        """,
    )
    args = [
        "sweep",
        "--claims=slow.toml",
        "--impl=adjacency-list",
        "--impl=slow",
        "--op=graph_size",
        "--op=graph_new",
    ]
    before = contents(stored)
    sweep = psutil.Popen(
        [sys.executable, "-m", "graphcost", *args, "--jobs=1"],
        cwd=stored.parent,
        env=os.environ | {"STALL": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (stored.parent / "stalled").exists():
        assert sweep.poll() is None
        time.sleep(0.05)
    (nursery,) = sweep.children()
    (worker,) = nursery.children()
    (sweep if victim == "sweep" else worker).send_signal(signum)
    assert sweep.wait(120) == status
    _, alive = psutil.wait_procs([nursery, worker], timeout=3 if victim == "sweep" else 0)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)
    assert contents(stored) == before
    resumed = cli(*args)
    assert resumed.status == 0
    assert "1 kept from an unfinished sweep" in resumed.err
    assert not (stored / ".unfinished").exists()


def test_a_full_disk_changes_no_file(stored, monkeypatch):
    before, write_bytes = contents(stored), Path.write_bytes

    def fill_up(path, data):
        write_bytes(path, data[:1])
        if "run.json" in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match=r"run\.json: No space left"):
        write_together({stored / "counts.csv": b"new", stored / "run.json": b"new"})
    assert contents(stored) == before


def test_two_sweeps_cannot_share_a_folder(cli, stored):
    with locked(stored):
        assert cli(*SMALL).is_refusal("another sweep")


def test_a_sweep_too_big_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(sweeping, "available_bytes", lambda: 2**30)
    sweeping.require_memory(PROFILES["quick"], jobs=2, representations=15)
    with pytest.raises(InputError, match="fewer --jobs"):
        sweeping.require_memory(PROFILES["full"], jobs=8, representations=15)


def test_a_sweep_fails_on_a_false_claim_only_when_asked_and_keeps_its_results(cli, write, tmp_path):
    write(
        "false.toml",
        """
        format = 1
        [[representations]]
        name = "mine"
        class = "graphcost_impls.adjacency_list:AdjacencyList"
        interface = "lecture"
        claims = [{ op = "graph_new", bound = "1" }]
        """,
    )
    sweep = "sweep", "--claims=false.toml", "--impl=mine", "--op=graph_new"
    gated = cli(*sweep, "--verify")
    assert (gated.status, "not O(1)" in gated.out) == (1, True)
    assert "violated" in (tmp_path / "results/table.md").read_text()
    assert cli(*sweep).status == 0


def test_a_ladder_of_many_close_sizes_is_still_widened():
    spent = {size: size**3 for size in (12, 16, 20, 24, 32)}
    ladder = Ladder(budget=1000, most=50_000, spent=spent, own=dict(spent))
    assert [size for size in ladder.between() if ladder.wants(size) and size > 32] == [36]
