"""The one counter that all rewritten code adds to."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

# A builtin handles about this many cells in the time that one interpreted step takes.
BULK_PER_STEP = 24


class Meter:
    __slots__ = ("bulk", "steps", "unseen")

    def __init__(self) -> None:
        self.steps = 0  # calls and loop iterations
        self.bulk = 0  # cells handled inside builtins, and blocks of compiled code
        self.unseen: set[str] = set()  # what ran without being counted

    def total(self) -> int:
        return self.steps + self.bulk

    def effort(self) -> int:
        """A stand-in for elapsed time that is the same on every run."""
        return self.steps + self.bulk // BULK_PER_STEP


METER = Meter()
# The ids of rewritten code objects. Adoption keeps those objects alive, so no id is reused.
COUNTED_CODE: set[int] = set()


def tick() -> None:
    METER.steps += 1


@contextmanager
def steps_by_line() -> Iterator[Counter[tuple[str, int]]]:
    """Attribute each step to the counted source line that took it. Slow: for one call only."""
    lines: Counter[tuple[str, int]] = Counter()

    class AttributingMeter(Meter):
        __slots__ = ()

        def __setattr__(self, name: str, value: object) -> None:
            frame: FrameType | None = sys._getframe(1)
            while frame is not None and id(frame.f_code) not in COUNTED_CODE:
                frame = frame.f_back
            if frame is not None and isinstance(value, int):
                lines[frame.f_code.co_filename, frame.f_lineno] += value - getattr(self, name)
            object.__setattr__(self, name, value)

    METER.__class__ = AttributingMeter
    try:
        yield lines
    finally:
        METER.__class__ = Meter
