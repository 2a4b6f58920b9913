"""Why each known outside test passes plain and fails counted."""

import re

CAUSES = {
    "it traces lines, and sees the step that is counted on the `def` line": r"TestTracing\.",
    "it reads the frames of a `yield from`, where a counting iterator stands between": (
        r"GeneratorStackTraceTest\.test_(send|throw)_with_yield_from|test_generator_gi_yieldfrom"
    ),
    "it raises a signal as a `yield from` resumes, and the counting iterator between takes it": (
        r"SignalAndYieldFromTest\.test_raise_and_yield_from"
    ),
    "it asks native code for the very tuple of its arguments": r"test_vectorcall_override",
    "it recurses to within a few frames of the limit, and the counter's helpers take those": (
        r"test_inline_(array|table)_recursion_limit"
    ),
    "it counts the look-ups of a name in the builtins": r"test_reduce_mutating_builtins_iter",
    "it matches the words of a TypeError, which come from another builtin": r"test_proxy_bad_next",
}


def cause_of(test: str) -> str:
    return next((cause for cause, tests in CAUSES.items() if re.search(tests, test)), "")
