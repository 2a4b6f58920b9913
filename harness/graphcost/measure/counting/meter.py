"""The one counter that all rewritten code adds to."""

import functools
import os
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

# A builtin handles about this many cells in the time that one interpreted step takes.
BULK_PER_STEP = 24
STANDARD_LIBRARY = os.path.dirname(os.__file__) + os.sep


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


class OutOfTime(BaseException):
    """Not an Exception, so that the code under test does not swallow it."""


class _StoppedMeter(Meter):
    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> None:
        object.__setattr__(self, "__class__", Meter)  # once, so that clean-up can run
        raise OutOfTime


@contextmanager
def stopping_after(seconds: float) -> Iterator[None]:
    """Make counted code raise OutOfTime at its first step after this long."""
    timer = threading.Timer(seconds, object.__setattr__, (METER, "__class__", _StoppedMeter))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        object.__setattr__(METER, "__class__", Meter)


def restore_profiler(profiler: Any) -> None:
    """For cProfile, `sys.getprofile` gives an object that `sys.setprofile` cannot use."""
    if profiler is None or callable(profiler):
        sys.setprofile(profiler)
    else:
        profiler.enable()


def is_library(filename: str) -> bool:
    return filename.startswith((STANDARD_LIBRARY, "<frozen")) or "site-packages" in filename


@contextmanager
def steps_by_line(
    passes_over: Callable[[str], bool] = is_library,
) -> Iterator[Counter[tuple[str, int]]]:
    """Attribute each step to the counted source line that took it. Slow: for one call only.

    Steps in a file that is passed over go to the line that called into it, if there is one.
    """
    lines: Counter[tuple[str, int]] = Counter()
    is_passed_over = functools.cache(passes_over)

    class AttributingMeter(Meter):
        __slots__ = ()

        def __setattr__(self, name: str, value: object) -> None:
            frame: FrameType | None = sys._getframe(1)
            place = None
            while frame is not None:
                if id(frame.f_code) in COUNTED_CODE:
                    is_wanted = not is_passed_over(frame.f_code.co_filename)
                    if is_wanted or place is None:
                        place = frame.f_code.co_filename, frame.f_lineno
                    if is_wanted:
                        break
                frame = frame.f_back
            if place and isinstance(value, int):
                # `get`, since Counter's own Python may be counting too.
                lines[place] = lines.get(place, 0) + value - getattr(self, name)
            object.__setattr__(self, name, value)

    METER.__class__ = AttributingMeter
    try:
        yield lines
    finally:
        METER.__class__ = Meter
