"""`assert_bound`: the gate for any function, from a test, a script or a notebook."""

import contextlib
import functools
import inspect
import math
import os
import pickle
import traceback
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from graphcost.analyse.curves import Curve
from graphcost.analyse.findings import HOLDS, TIGHT
from graphcost.analyse.table import Row, curves_for
from graphcost.claims.bounds import Bound, parse_bound
from graphcost.claims.expression import Order
from graphcost.claims.model import Claim
from graphcost.counting import tally
from graphcost.errors import InputError, SubjectError, TimedOut, unknown_name
from graphcost.measure.gauges import Job
from graphcost.measure.sweep import Limits, UnseenCall
from graphcost.report import wording
from graphcost.report.records import basis_record
from graphcost.runs.examining import Examination, Examined, Plan, examined_so_far
from graphcost.subjects.function import Function, interface_of
from graphcost.workers import worker
from graphcost.workers.pool import Pool, Task
from graphcost.workloads.graphs import PROFILES, Profile
from graphcost.workloads.inputs import NUMBERS, Inputs
from graphcost.workloads.kinds import parse_kinds

METRICS = ("steps", "space", "time")
USUAL_BUDGET, OVERRUN = 10, 3
# Effort for each second of the budget, so that a usual run takes about a fifth of it:
EFFORT = 30_000  # for one size of every series together
MOST_EFFORT = 120_000  # for one size, while there are too few for a verdict
TOTAL_EFFORT = 100_000  # past which only the essential series are counted
SEARCH_EFFORT = 120_000
# Past the first size the caches bend a linear cost, so only a smaller bound is followed further.
LARGEST_N, LARGEST_N_IF_SUBLINEAR = 2**16, 2**19


class _ClaimOfN(Claim):
    @cached_property
    def parsed(self) -> Bound:
        return parse_bound(self.bound, {"n": "n"})


def assert_bound(
    func: Callable[[Any], Any],
    bound: str,
    *,
    on_size: Callable[[int], Any] | None = None,
    on_graph: Callable[[int, list[Any]], Any] | None = None,
    metric: str = "steps",
    sizes: Sequence[int] | None = None,
    shapes: Sequence[str] | None = None,
    densities: Sequence[str] | None = None,
    budget: float | None = None,
    plot: str | os.PathLike[str] | None = None,
    graphs: Sequence[str] | None = None,
    search: bool = True,
) -> pd.DataFrame:
    """Raise AssertionError unless func(on_size(n)) or func(on_graph(v, edges)) keeps to `bound`.

    The builder is neither counted nor timed, and makes a fresh input for every call.

    metric: "steps", which falls back on time for native code; "time"; or "space", at its peak.
    sizes: the values of n or v. By default they double until a share of the budget is spent.
    shapes: some of "hubs", "clique", "ring" and "random", or the name of a witness.
    densities: some of "0", "sqrt(v)", "v/2", "4v", "v^1.5", "v^2/8" and "complete".
    budget: the most seconds to spend. A usual run takes a fifth of it. By default it is 10, and
        code whose steps are slow may take three times as long, so that its verdict is steady.
    plot: a .png, .svg or .pdf file to draw, whatever the verdict.
    graphs: some of "directed", "acyclic", "connected", "isolate-free" and "weighted".
    search: whether to look for the worst graph. Naming shapes or densities also turns it off.

    Returns a row for each input, with the fit and the verdict in columns and in `attrs`.
    """
    __tracebackhide__ = True
    budget, overrun = (USUAL_BUDGET, OVERRUN) if budget is None else (budget, 1)
    _require_usable(func, metric, budget, on_size, on_graph, bool(shapes or densities or graphs))
    name = getattr(getattr(func, "func", func), "__name__", "<")  # a partial goes by its function
    name = "the function" if name.startswith("<") else name
    claim = (Claim if on_graph else _ClaimOfN)("", name, bound, metric, graphs=parse_kinds(graphs))
    inputs = Inputs("simple" if on_graph else NUMBERS, PROFILES["quick"], kinds=claim.graphs)
    inputs = inputs.chosen(sizes, shapes, densities)
    inputs = replace(inputs, profile=_profile(inputs, claim.parsed, budget))
    subject = Function(func, on_graph or on_size or int, on_graph is not None)
    job = Job("", lambda: subject, interface_of(name, inputs.family), inputs)
    counted, (row,) = _examined(job, Plan((claim,), searches=search, seconds=budget), overrun)
    readings = [reading for reading in counted.readings if reading.metric == row.metric]
    if plot and row.finding.ranges:
        from graphcost.report.assertions import save_figure  # matplotlib is slow to load

        save_figure(Path(plot), row, readings)
    if row.finding.verdict not in (TIGHT, HOLDS):
        first, *rest = wording.explanation(row)
        raise AssertionError("\n    ".join([f"{wording.verdict_label(row)}: {first}", *rest]))
    for text in wording.warnings(row):
        warnings.warn(f"graphcost: {text}", stacklevel=2)
    return _frame(row, curves_for(claim, readings))


def _require_usable(
    func: object, metric: str, budget: float, on_size: object, on_graph: object, has_shapes: bool
) -> None:
    if (on_size is None) == (on_graph is None):
        raise InputError("give one of on_size=build(n) and on_graph=build(v, edges)")
    for name, value in (("func", func), ("the builder", on_size or on_graph)):
        if not callable(value):
            raise InputError(f"{name} must be callable, and is {value!r}")
    if inspect.iscoroutinefunction(func) or inspect.isasyncgenfunction(func):
        raise InputError("func is async, so calling it does no work; wrap it in asyncio.run")
    if metric not in METRICS:
        raise unknown_name("metric", metric, METRICS)
    if not (isinstance(budget, int | float) and 0 < budget < math.inf):
        raise InputError(f"budget must be a number of seconds above 0, not {budget!r}")
    if has_shapes and on_graph is None:
        raise InputError("shapes, densities and graphs go with on_graph, not on_size")


def _profile(inputs: Inputs, bound: Bound, budget: float) -> Profile:
    profile, series = inputs.profile, len(inputs.series())
    if inputs.family == NUMBERS:
        is_sublinear = bound.expression.order({"n": 1}) < Order(power=1)
        largest = LARGEST_N_IF_SUBLINEAR if is_sublinear else LARGEST_N
        profile = replace(profile, most_vertices=largest)
    return replace(
        profile,
        effort=EFFORT * budget / series,
        most_effort=MOST_EFFORT * budget * (4 if series == 1 else 1),
        total_effort=TOTAL_EFFORT * budget,
        search_effort=SEARCH_EFFORT * budget,
    )


def _examined(job: Job, plan: Plan, overrun: float) -> Examined:
    """Python runs in this process. Native code runs in a copy, which can be stopped."""
    with contextlib.suppress(UnseenCall):
        return _here(job, plan, Limits(overrun * plan.seconds, stops_at_unseen=True))
    task = Task("", functools.partial(_in_a_copy, job, plan))
    ((_, outcome),) = Pool(1, plan.seconds, is_forked=True).run([task])
    if isinstance(outcome, TimedOut) and outcome.was_asleep:  # on threads, which a copy lacks
        return _here(job, plan, Limits(plan.seconds))
    if isinstance(outcome, TimedOut):
        return examined_so_far(plan.claims, outcome.parts, _ran_out(plan.seconds, outcome.activity))
    if isinstance(outcome, BaseException):
        raise outcome
    return Examined(*outcome)


def _ran_out(seconds: float, activity: str) -> str:
    return f"the budget of {seconds:g} s ran out{f' on {activity}' * bool(activity)}; raise it"


def _here(job: Job, plan: Plan, limits: Limits) -> Examined:
    examination = Examination(job, plan, limits)
    try:
        with worker.deep_recursion(), worker.alarm(limits.seconds):
            return examination.run()
    except worker.OutOfTime:
        cause = _ran_out(limits.seconds, worker.activity)
        return examined_so_far(plan.claims, [examination.counted], cause)
    except Exception as error:
        error.add_note(f"graphcost was measuring {worker.activity}")
        raise
    finally:
        tally.close()


def _in_a_copy(job: Job, plan: Plan) -> Examined | BaseException:
    try:
        return _here(job, plan, Limits())
    except BaseException as error:
        error.add_note("".join(traceback.format_tb(error.__traceback__, -3)).rstrip())
        try:
            pickle.loads(pickle.dumps(error))
        except Exception:
            return SubjectError("".join(traceback.format_exception_only(error)))
        return error


def _frame(row: Row, curves: Sequence[Curve]) -> pd.DataFrame:
    bound = row.claim.parsed
    parts = [
        {
            **({"shape": curve.shape, "density": curve.density} if curve.shape else {}),
            **{name: values.astype(int) for name, values in curve.sizes.items()},
            "cost": curve.cost,
            "ratio": curve.cost / curve.values_of(bound.expression),
        }
        for curve in curves
    ]
    finding = row.finding
    facts = {"metric": row.metric, "fitted": finding.fitted, "verdict": finding.verdict}
    frame = pd.concat(map(pd.DataFrame, parts), ignore_index=True).assign(**facts)
    frame.attrs.update(facts, claimed=bound.text, formula=finding.formula, reason=finding.reason)
    frame.attrs.update(basis_record(row.basis))
    return frame
