import json
import os
import resource
import signal
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest
from hypothesis import HealthCheck, settings

from graphcost.cli.main import main
from graphcost.subjects.findings import Request
from graphcost.subjects.inspection import Source, inspect_source
from graphcost.workers.worker import apart

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def verdicts(self):
        return {(row["op"], row["claimed"]): row["verdict"] for row in self.json["claims"]}

    def is_refusal(self, *words):
        """Exit status 2, with one line that holds these words."""
        lines = self.err.strip().splitlines()
        return self.status == 2 and len(lines) == 1 and all(word in lines[0] for word in words)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def run_in():
    def run(folder, *args, **environment):
        command = [sys.executable, "-m", "graphcost", *map(str, args)]
        done = subprocess.run(
            command, cwd=folder, env=os.environ | environment, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return Run(done.returncode, done.stdout, done.stderr)

    return run


@pytest.fixture
def cli(run_in, tmp_path):
    """Runs the command in an empty folder."""
    return lambda *args, **environment: run_in(tmp_path, *args, **environment)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(
            content if isinstance(content, bytes) else textwrap.dedent(content).encode()
        )
        return path

    return write


@pytest.fixture
def capped():
    """A reader that runs away fails its test, and does not take the machine with it."""

    def stop(*_):
        pytest.fail("it used two minutes of CPU time")

    limits, handler = resource.getrlimit(resource.RLIMIT_AS), signal.signal(signal.SIGPROF, stop)
    resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**30, limits[1]))
    signal.setitimer(signal.ITIMER_PROF, 120)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, handler)
    resource.setrlimit(resource.RLIMIT_AS, limits)


@pytest.fixture
def check(capsys):
    def check(*args):
        status = main(["check", *map(str, args), "--json", "--no-search"])
        return {"status": status, **json.loads(capsys.readouterr().out)}

    return check


@pytest.fixture
def check_c(capsys, write):
    def check(source, *args):
        status = main(["check", str(write("f.c", source)), *args, "--json", "--no-search"])
        return {"status": status, **json.loads(capsys.readouterr().out)}

    return check


@pytest.fixture
def searched(capsys, write):
    """The rows of a check with the search on."""

    def searched(source, *args):
        main(["check", str(write("theirs.py", source)), *args, "--json"])
        return json.loads(capsys.readouterr().out)["claims"]

    return searched


@pytest.fixture
def inspected(write, tmp_path):
    """In a copy of this process, since importing a file changes it."""

    def inspected(source, name="theirs.py", **request):
        found = Source(write(name, source), tmp_path / "built", Request(is_survey=True, **request))
        return apart(lambda: inspect_source(found), 60)

    return inspected
