"""The recipes that a search tries: known hard ones, each part in turn, then chance ones."""

import random
from collections.abc import Iterator

from graphcost.workloads.kinds import Kinds
from graphcost.workloads.recipes import MOST_ADDITIONS, Recipe, choices_for
from graphcost.workloads.structures import ADDITIONS, STRUCTURES

FIRST = (
    # For code that stops early: a far vertex has no way to it, or only the dearest edges, or what
    # defeats every choice comes last.
    *("layers:cut-off", "complete:cut-off", "lollipop:rising", "lollipop:reversed"),
    "eulerian",  # for code that turns away any graph with odd degrees
    "diamonds:thinned",  # or all but v - 1 edges
    # Each edge lifts its vertex to the top of a heap, whichever way a row is read.
    *("complete:undercutting", "complete:backward:undercutting"),
    # A hub is queued by every vertex, and its row read each time by code that does not check.
    *("path:sink", "path:sink:backward", "path:sink:undercutting"),
    "shortcuts:halving",  # a distance falls 2^(v/2) times, where the latest vertex is relaxed first
    "network:narrow",  # each edge carries a path of its own, so a flow is augmented e times
    "complete:ruler",  # parts merge only in twos, so Borůvka's algorithm takes log v rounds
    # Union-find walks a long way each time, whichever root it puts under the other.
    *("chase:rising", "chase:reversed:rising", "chase:reversed"),
)


class Proposer:
    def __init__(self, kinds: Kinds, takes_opposite_arcs: bool) -> None:
        self.choose, self.choices = random.Random(0), choices_for(kinds)
        if not takes_opposite_arcs:
            self.choices["direction"] = [d for d in self.choices["direction"] if d != "both-ways"]

    def survey(self) -> Iterator[Recipe]:
        """Every structure as it is, a path with every part, then any of them with any parts."""
        weights = self.choices["weights"]
        for each in map(Recipe.named, (*FIRST, *STRUCTURES)):
            if each.weights in weights:
                yield each._replace(weights=each.weights or weights[:2][-1])
        for part, choices in self.choices.items():
            yield from (Recipe("path")._replace(**{part: each}) for each in choices)  # type: ignore[arg-type]
        while True:
            for name in (*STRUCTURES, "path", "path", "star", "complete"):
                recipe = Recipe(name)
                for part, choices in self.choices.items():
                    if self.choose.random() < 0.7:
                        recipe = recipe._replace(**{part: self.choose.choice(choices)})  # type: ignore[arg-type]
                yield self._with_addition(recipe) if self.choose.random() < 0.35 else recipe

    def changed(self, recipe: Recipe) -> Recipe:
        """In one part."""
        parts = {"structure": [*STRUCTURES], **{p: c for p, c in self.choices.items() if c[1:]}}
        part = self.choose.choice([*parts, "additions"])
        if part == "additions":
            return self._with_addition(recipe)
        return recipe._replace(**{part: self.choose.choice(parts[part])})  # type: ignore[arg-type]

    def _with_addition(self, recipe: Recipe) -> Recipe:
        kept = recipe.additions[: self.choose.randrange(MOST_ADDITIONS)]
        added = self.choose.choice([name for name in ADDITIONS if name not in kept])
        return recipe._replace(additions=(*kept, added))
