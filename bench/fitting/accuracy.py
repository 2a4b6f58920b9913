"""Reports the fitter's accuracy and speed, beside other fitters if `make rivals` has been run."""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from bench.fitting.corpus import Case, made_up, measured
from bench.fitting.scoring import Score, is_right, score
from bench.output import print_table, share

# The fitter's constants were chosen on seed 1.
REPORTED_SEED = 2
RIVALS_PYTHON = Path(__file__).parents[2] / ".venv-rivals/bin/python"
Answers = list[tuple[str | None, float]]  # the class, and the seconds taken


def _summary(label: str, scores: Sequence[Score]) -> list[str]:
    true = [verdict for each in scores for verdict in each.on_true_claims]
    false = [verdict for each in scores for verdict in each.on_false_claims]
    return [
        label,
        share(sum(each.is_right for each in scores), len(scores)),
        share(false.count("tight") + false.count("holds"), len(false)),
        share(true.count("violated"), len(true)),
        share((true + false).count("inconclusive"), len(true + false)),
    ]


def _rivals(cases: Sequence[Case]) -> dict[str, Answers]:
    if not RIVALS_PYTHON.exists():
        print("Other fitters are left out; `make rivals` installs them.\n")
        return {}
    tables = [({n: x.tolist() for n, x in c.sizes.items()}, c.cost.tolist()) for c in cases]
    command = [str(RIVALS_PYTHON), "-P", str(Path(__file__).with_name("rivals.py"))]
    with tempfile.TemporaryDirectory() as folder:  # bigO leaves a file where it runs
        output = subprocess.check_output(command, input=json.dumps(tables), text=True, cwd=folder)
    return dict(json.loads(output.splitlines()[-1]))


def run() -> None:
    cases = [*made_up(REPORTED_SEED, each=30), *measured(REPORTED_SEED, each=3)]
    scores = [*map(score, cases)]
    rows = []
    for label, is_exact in (("exact", True), ("noisy", False)):
        own = [(c, s) for c, s in zip(cases, scores, strict=True) if c.is_exact == is_exact]
        rows.append(_summary(f"**all {label}**", [s for _, s in own]))
        for kind in dict.fromkeys(case.kind for case, _ in own):
            rows.append(_summary(f"{label}: {kind}", [s for c, s in own if c.kind == kind]))
    header = "right class", "false claims passed", "true claims violated", "inconclusive"
    print_table(("tables", *header), rows)

    rows = []
    ours: Answers = [(each.fitted, each.seconds) for each in scores]
    fitters = {"graphcost": ours} | _rivals(cases)
    for name, answers in fitters.items():
        marks = [(c, is_right(c, fitted)) for c, (fitted, _) in zip(cases, answers, strict=True)]
        parts = [
            [mark for c, mark in marks if (len(c.sizes), c.is_exact) == (variables, is_exact)]
            for variables in (1, 2)
            for is_exact in (True, False)
        ]
        milliseconds = 1000 * median(seconds for fitted, seconds in answers if fitted)
        rows.append([name, *(share(sum(p), len(p)) for p in parts), f"{milliseconds:.1f} ms"])
    print_table(
        ("fitter", "n, exact", "n, noisy", "v and e, exact", "v and e, noisy", "median"), rows
    )
