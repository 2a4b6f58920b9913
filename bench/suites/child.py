"""Runs one suite in this process, and writes each test's outcome as JSON.

Arguments: plain or counted; the file to write; a module of CPython's tests, or a part of networkx.
"""

import functools
import importlib
import json
import os
import sys
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from graphcost.counting.tally import count_calls


class Run:
    def __init__(self, is_counted: bool) -> None:
        self.is_counted = is_counted
        self.outcomes: dict[str, str] = {}  # "passed", "skipped", or the error
        self.steps = 0

    def call(self, function: Callable[[], object]) -> None:
        if self.is_counted:
            self.steps += count_calls([(function, ())]).steps[0]
        else:
            function()

    def unit_tests(self, module: str) -> None:
        from test import support  # type: ignore[import-not-found]

        support.use_resources, support.verbose = [], 0  # no network, and nothing large
        suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(module))
        outcomes = self.outcomes

        class Result(unittest.TestResult):
            def startTest(self, test: unittest.TestCase) -> None:
                outcomes.setdefault(test.id(), "passed")

        result = Result()
        self.call(functools.partial(suite.run, result))
        outcomes |= {test.id(): "skipped" for test, _ in result.skipped}
        for test, error in (*result.errors, *result.failures):
            outcomes[getattr(test, "test_case", test).id()] = error

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: Any) -> bool:
        arguments = {name: pyfuncitem.funcargs[name] for name in pyfuncitem._fixtureinfo.argnames}
        self.call(functools.partial(pyfuncitem.obj, **arguments))
        return True

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.when == "call" or not report.passed:
            outcome = report.longreprtext if report.failed else report.outcome
            self.outcomes[report.nodeid.rpartition("networkx/")[2]] = outcome


def main(mode: str, output: str, suite: str) -> None:
    run = Run(mode == "counted")
    if suite.startswith("test."):
        run.unit_tests(suite)
    else:
        options = ["-q", "-p", "no:cacheprovider", "-c", os.devnull, "--tb=short", "--pyargs"]
        pytest.main([*options, suite], plugins=[run])
    Path(output).write_text(json.dumps({"outcomes": run.outcomes, "steps": run.steps}))


if __name__ == "__main__":
    main(*sys.argv[1:])
