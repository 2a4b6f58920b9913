"""`assert_bound`: the gate for any function, from a test, a script or a notebook."""

import inspect
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from graphcost.analyse.curves import Curve
from graphcost.analyse.table import Row, noise_of
from graphcost.analyse.trend import Trend, trend
from graphcost.analyse.verdicts import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED, Finding, judge
from graphcost.claims.bounds import GRAPH_VARIABLES, Bound, parse_bound
from graphcost.claims.expression import Order
from graphcost.claims.model import Claim
from graphcost.counting import tally
from graphcost.errors import InputError, unknown_name
from graphcost.measure.probing import Ladders, Probe
from graphcost.report import wording
from graphcost.workers.worker import deep_recursion
from graphcost.workloads.graphs import Series
from graphcost.workloads.inputs import Graphs, Inputs, Sized

UNITS = {"steps": "steps", "space": "bytes", "time": "seconds"}
REMEMBERS = "it remembers earlier calls, which hides its cost; clear its cache in the builder"
CONFIRMING_ROUNDS = 5  # before times are called a violation
# Past the first size the caches bend a linear cost, so only a smaller bound is followed further.
LARGEST_N, LARGEST_N_IF_SUBLINEAR = 2**16, 2**19


def assert_bound(
    func: Callable[[Any], Any],
    bound: str,
    *,
    on_size: Callable[[int], Any] | None = None,
    on_graph: Callable[[int, list[tuple[int, int]]], Any] | None = None,
    metric: str = "steps",
    sizes: Sequence[int] | None = None,
    shapes: Sequence[str] | None = None,
    densities: Sequence[str] | None = None,
    budget: float = 10,
    plot: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """Raise AssertionError unless func(on_size(n)) or func(on_graph(v, edges)) keeps to `bound`.

    The builder is neither counted nor timed, and makes a fresh input for every call.

    metric: "steps", which falls back on time for native code; "time"; or "space", at its peak.
    sizes: the values of n or v. By default they double until a share of the budget is spent.
    shapes: some of "hubs", "clique", "ring" and "random".
    densities: some of "0", "sqrt(v)", "v/2", "4v", "v^1.5", "v^2/8" and "complete".
    budget: the most seconds to spend. A usual run takes a fifth of it.
    plot: a .png, .svg or .pdf file to draw, whatever the verdict.

    Returns a row for each input, with the fit and the verdict in columns and in `attrs`.
    """
    __tracebackhide__ = True
    _require_usable(func, metric, budget, on_size, on_graph, bool(shapes or densities))
    parsed = parse_bound(bound, GRAPH_VARIABLES if on_graph else {"n": "n"})
    inputs: Inputs
    if on_graph:
        inputs = Graphs(on_graph, sizes, shapes, densities)
    elif on_size:
        is_sublinear = parsed.expression.order({"n": 1}) < Order(power=1)
        inputs = Sized(on_size, sizes, LARGEST_N_IF_SUBLINEAR if is_sublinear else LARGEST_N)
    probe = Probe(func, inputs, budget)
    name = getattr(getattr(func, "func", func), "__name__", "<")  # a partial goes by its function
    name = "the function" if name.startswith("<") else name
    try:
        with deep_recursion():
            row, curves = _judged(probe, Claim("", name, bound, metric), parsed)
    except Exception as error:
        error.add_note(f"graphcost was measuring {name} with {probe.latest}")
        raise
    finally:
        tally.close()
    if plot and curves:
        from graphcost.report.assertions import save_figure  # matplotlib is slow to load

        save_figure(Path(plot), row, curves, parsed, UNITS[row.metric])
    if row.finding.verdict not in (TIGHT, HOLDS):
        first, *rest = wording.explanation(row)
        raise AssertionError("\n    ".join([f"{wording.verdict_label(row)}: {first}", *rest]))
    return _frame(row, curves, parsed)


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
    if metric not in UNITS:
        raise unknown_name("metric", metric, UNITS)
    if not (isinstance(budget, int | float) and 0 < budget < math.inf):
        raise InputError(f"budget must be a number of seconds above 0, not {budget!r}")
    if has_shapes and on_graph is None:
        raise InputError("shapes and densities go with on_graph, not on_size")


def _curves(ladders: Ladders) -> list[Curve]:
    return [
        Curve(
            *series,
            {n: np.array([at.sizes[n] for at, _ in rungs], dtype=float) for n in rungs[0][0].sizes},
            np.array([cost for _, cost in rungs], dtype=float),
        )
        for series, rungs in ladders.items()
        if rungs
    ]


def _doubtful(ladders: Ladders, bound: Bound, rounds: int) -> list[Series]:
    wanted = (Trend.UNSURE, Trend.GROWS) if rounds < CONFIRMING_ROUNDS else (Trend.UNSURE,)
    noise, curves = noise_of("seconds"), _curves(ladders)
    trends = [trend(curve, bound.expression, noise) for curve in curves]
    if rounds >= CONFIRMING_ROUNDS and Trend.GROWS in trends:
        return []
    return [
        Series(c.shape, c.density) for c, seen in zip(curves, trends, strict=True) if seen in wanted
    ]


def _counted(probe: Probe, metric: str, bound: Bound) -> Ladders:
    """A density that leaves the verdict open is climbed again, further."""
    ladders = probe.count(metric)
    if metric == "steps" and not probe.unseen and (first := next(iter(ladders.values()), None)):
        probe.look_for_memory(*first[-1])
    extended: set[str] = set()
    while not (probe.unseen or probe.ran_out or probe.remembers or probe.inputs.sizes):
        finding = judge(_curves(ladders), bound, noise_of(UNITS[metric]))
        seen = finding.evidence
        if finding.verdict != INCONCLUSIVE or seen is None or seen.density in extended:
            break
        extended.add(seen.density)
        doubtful = [series for series in ladders if series.density == seen.density]
        seconds = 2 * probe.budget / len(ladders) ** 0.5
        for series in doubtful:
            ladders[series] = max(ladders[series], probe.ladder(series, metric, seconds), key=len)
    return ladders


def _judged(probe: Probe, claim: Claim, bound: Bound) -> tuple[Row, list[Curve]]:
    metric, ladders, notes = claim.metric, Ladders(), []
    if metric != "time":
        probe.rehearse()
        ladders = {} if probe.unseen or probe.ran_out else _counted(probe, metric, bound)
    unseen = wording.unseen_names(probe.unseen)
    if unseen and metric == "space":
        return Row(
            claim, Finding(None, INCONCLUSIVE, reason=wording.hidden_space(unseen)), metric
        ), []
    if unseen or metric == "time":
        metric, ladders = "time", probe.time(lambda seen, rounds: _doubtful(seen, bound, rounds))
        notes += [wording.timed_instead(unseen)] * bool(unseen)
    curves = _curves(ladders)
    finding = judge(curves, bound, noise_of(UNITS[metric]))
    # The call that was cut off may be the one that breaks the bound.
    if probe.ran_out and finding.verdict != VIOLATED:
        finding = replace(finding, verdict=INCONCLUSIVE, reason="", evidence=None)
        notes.append(f"the budget of {probe.budget:g} s ran out with {probe.latest}; raise it")
    if probe.remembers:
        finding = Finding(None, INCONCLUSIVE, reason=REMEMBERS)
    row = Row(
        claim, replace(finding, reason="; ".join(filter(None, (finding.reason, *notes)))), metric
    )
    if finding.verdict == VIOLATED and metric == "steps" and (seen := finding.evidence):
        # Tracing is slow, so it gets the largest input that is not too dear.
        rungs = ladders[Series(seen.shape, seen.density)]
        cheap = [at for at, cost in rungs if cost < 40_000] or [rungs[0][0]]
        row.hot_lines = probe.hot_lines(cheap[-1])
    return row, curves


def _frame(row: Row, curves: Sequence[Curve], bound: Bound) -> pd.DataFrame:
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
    return frame
