"""The tests that would make `make test` too long."""

import subprocess
import sys


def run() -> None:
    subprocess.run([sys.executable, "-m", "pytest", "-q", "-n", "auto", "-m", "long"], check=True)
