import importlib
import os
import sys

BENCHMARKS = {
    "fit": "bench.fitting.accuracy",
    "commands": "bench.commands",
    "timing": "bench.timing",
    "counting": "bench.counting",
    "costs": "bench.cost_model",
    "suites": "bench.suites.compare",
    "textbook": "bench.verdicts",
    "search": "bench.search",
    "steadiness": "bench.steadiness",
    "reading": "bench.reading",
    "scaling": "bench.scaling",
    "libraries": "bench.libraries",
    "tests": "bench.long_tests",
}

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does
if unknown := [name for name in sys.argv[1:] if name not in BENCHMARKS]:
    sys.exit(f"unknown benchmark {unknown[0]!r}; choose from: {', '.join(BENCHMARKS)}")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"## {name}\n", flush=True)
    importlib.import_module(BENCHMARKS[name]).run()
