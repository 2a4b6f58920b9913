"""The counters that rewritten code adds to: one for each source line."""

import math
import time
from _thread import get_ident

from graphcost.counting.unpatched import __builtins__

# A builtin handles about this many cells in the time that one interpreted step takes.
BULK_PER_STEP = 24
# A line takes this many steps between looks at the limits. Python does not allocate such integers.
GRANT = 255
RULE_EFFORT = 4  # finding and applying the rule for an operator takes as long as this many steps
CLEAN_UP_EFFORT = 20_000  # allowed after a stop, so that `finally` blocks can run


class Stopped(BaseException):
    """Raised inside a call that passes a limit. Not an Exception, so that it is not swallowed."""


class Line:
    """Rewritten code does what `step` does, inline."""

    __slots__ = (
        *("bulk", "file", "granted", "is_touched", "left", "number"),
        *("runs", "turns_of", "within"),
    )

    def __init__(self, file: str, number: int) -> None:
        self.file, self.number = file, number
        self.is_touched = False
        self.granted = self.left = 0  # its calls and iterations are the difference
        self.bulk = 0  # cells handled inside builtins, and blocks of compiled code
        # Kept for the lines of the measured function alone:
        self.within = 0  # steps with callees
        self.runs = 0
        # A turn of its loops is a step, a step within and a run. One counter does for all three.
        self.turns_of: Line | None = None

    def step(self) -> None:
        self.left -= 1
        if self.left < 0:
            self.grant()
        METER.at.within += 1

    def grant(self) -> bool:
        self.granted += GRANT
        self.left += GRANT
        if self.is_touched:
            METER.room -= GRANT
            if METER.room < 0 or time.process_time() > METER.deadline:
                METER.stop()
        else:
            self.is_touched = True
            METER.touched.append(self)
        return True

    def add(self, cells: int) -> None:
        if cells:
            if not self.is_touched:
                self.is_touched = True
                METER.touched.append(self)
            self.bulk += cells
            METER.at.within += cells
            if cells >= BULK_PER_STEP:
                METER.room -= cells // BULK_PER_STEP
                if METER.room < 0:
                    METER.stop()

    def add_steps(self, steps: int) -> None:
        """Work inside a builtin that takes as long as interpreted steps do."""
        self.add(steps)
        self.bulk -= steps
        self.granted += steps
        METER.room -= steps


# Takes the steps that no source line does, as when the measured function is itself a builtin.
NOWHERE = Line("", 0)


class Meter:
    __slots__ = (
        *("at", "deadline", "is_stopped", "overhead", "room"),
        *("stops_at_unseen", "thread", "touched", "unseen"),
    )

    def __init__(self) -> None:
        self.at = NOWHERE  # the line of the measured function that is running
        self.touched: list[Line] = []
        self.unseen: set[str] = set()  # what ran without being counted
        self.room = math.inf  # the effort that the call may still take
        self.overhead = 0  # effort that is the counter's own, and so no step of the code
        self.deadline = math.inf  # in CPU time
        self.thread = 0  # the one that is measuring
        self.stops_at_unseen = False
        self.is_stopped = False

    def slow_down(self, effort: int = RULE_EFFORT) -> None:
        self.overhead += effort
        self.room -= effort

    def steps(self) -> int:
        """Those that the call has taken so far."""
        return sum(line.granted - line.left + line.bulk for line in self.touched)

    def stop(self) -> None:
        if get_ident() == self.thread:
            self.is_stopped, self.room, self.deadline = True, CLEAN_UP_EFFORT, math.inf
            self.stops_at_unseen = False
            raise Stopped


METER = Meter()
_lines: dict[tuple[str, int], Line] = {}


def line_at(file: str, number: int) -> Line:
    return _lines.get((file, number)) or _lines.setdefault((file, number), Line(file, number))
