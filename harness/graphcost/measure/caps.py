"""Decides where a call is stopped, from what the sweep has cost so far."""

import math
from collections import Counter

from graphcost.measure.ladders import HEADROOM, Ladder
from graphcost.subjects.subject import Subject
from graphcost.workloads.inputs import Inputs
from graphcost.workloads.operations import OWN, Operation

MOST_WASTED = 2  # times the most effort; after that, calls are cut off early
GUESSES_WASTE = 3  # how many times over it counts, where the calls are guesses
LONGEST_GUESS = 2  # seconds, for a timed call; less once one has failed


class Caps:
    def __init__(self, inputs: Inputs, subject: Subject) -> None:
        self.inputs, self.subject, self.most = inputs, subject, inputs.profile.most_effort
        self.least: dict[str, float] = {}  # by operation, the least effort on any graph
        self.wasted = Counter[str]()  # by operation, on calls that were cut off

    def at_first(self, op: Operation) -> float:
        """Other code may have any fixed cost, but a guess has been seen to end on tiny graphs."""
        return self.most if op.on in OWN else math.inf

    def effort(self, op: Operation, ladder: Ladder, size: int) -> float:
        """What one call may take. The first size of a series goes by the cheapest graph so far."""
        if self.inputs.sizes:
            return math.inf
        most, wasted = self.most, self.wasted[op.name]
        least = self.least.get(op.name, self.at_first(op) / HEADROOM)
        cap = ladder.cap(size, first := HEADROOM * least + most / 2)
        if self.subject.is_guessed(op):  # a file may hold many functions that explode alike
            wasted, cap = GUESSES_WASTE * self.wasted.total(), cap if ladder.spent else first
        return min(cap, max(MOST_WASTED * most - wasted, most / HEADROOM)) if wasted else cap

    def seconds(self, op: Operation, ladder: Ladder, has_failed: bool) -> float:
        """No cap on steps stops a timed call, and one that explodes would hold up all the rest."""
        if self.inputs.sizes or not self.subject.is_guessed(op):
            return math.inf
        return max(LONGEST_GUESS / (HEADROOM if has_failed else 1), ladder.most)

    def note_ended(self, op: Operation, ladder: Ladder, size: int) -> None:
        """A first size that is far dearer than any other graph has exploded, and is the last."""
        spent = ladder.spent[size]
        self.least[op.name] = least = min(spent, self.least.get(op.name, spent))
        if len(ladder.spent) == 1 and spent > HEADROOM * least + ladder.most / 4:
            ladder.ceiling = size
