"""Why each known outside test passes plain and fails counted."""

import re

CAUSES = {
    "it traces lines, and sees the step that is counted on the `def` line": r"TestTracing\.",
}


def cause_of(test: str) -> str:
    return next((cause for cause, tests in CAUSES.items() if re.search(tests, test)), "")
