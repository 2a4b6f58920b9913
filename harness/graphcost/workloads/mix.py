"""The work that `compare` does on a user's graph, and small likenesses of that graph."""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcost.errors import InputError, unknown_name

PARTS = ("build", "query", "walk", "reachable")
QUERIES = 2000
# Vertices plus edges. Their ratio is a power of two, so that doubling tables are equally full.
MINIATURES = (3_000, 12_000)


class SimpleGraph(NamedTuple):
    v: int
    edges: NDArray[np.int32]

    @classmethod
    def complete(cls, v: int) -> "SimpleGraph":
        return cls(v, np.transpose(np.triu_indices(v, 1)).astype(np.int32))

    @property
    def size(self) -> int:
        return self.v + len(self.edges)

    def hub(self) -> int:
        return int(np.bincount(self.edges.ravel(), minlength=1).argmax())

    def queries(self) -> list[tuple[int, int]]:
        """Edges from either end, in turn with random pairs."""
        draw, pairs = random.Random(0), []
        for _ in range(QUERIES // 2 if self.v > 1 else 0):
            if len(self.edges):
                a, b = self.edges[draw.randrange(len(self.edges))].tolist()
                pairs.append((a, b) if draw.random() < 0.5 else (b, a))
            a, b = draw.sample(range(self.v), 2)
            pairs.append((a, b))
        return pairs or [(0, 0)]

    def miniature(self, size: int) -> "SimpleGraph":
        """A sample of the edges, folded onto fewer vertices, so that hubs stay hubs.

        It keeps the mean degree. Where that would crowd it, it moves towards keeping the density.
        """
        smallest = MINIATURES[0] / self.size
        roomy = min(math.sqrt(8 * len(self.edges) * smallest) / self.v, math.sqrt(smallest))
        power = math.log(max(smallest, roomy)) / math.log(smallest)
        scale = size / self.size
        v, e = max(round(self.v * scale**power), 2), math.ceil(len(self.edges) * scale)
        generator = np.random.default_rng(0)
        sample = generator.choice(self.edges, min(8 * e, len(self.edges)), replace=False)
        folded = np.sort(generator.permutation(self.v)[sample] % v, axis=1)
        folded = folded[folded[:, 0] != folded[:, 1]]
        firsts = np.sort(np.unique(folded @ (v, 1), return_index=True)[1])
        return SimpleGraph(v, folded[firsts[:e]].astype(np.int32))


def parse_mix(texts: Sequence[str], e: int) -> dict[str, float]:
    """How often each part is done. By default, once each, and one query for each edge."""
    mix: dict[str, float] = dict.fromkeys(PARTS, 1) | {"query": max(e, 1)}
    for text in ",".join(texts).split(",") if texts else ():
        name, _, count = (part.strip().lower() for part in text.partition("="))
        if name not in mix:
            raise unknown_name("part of the mix", name, PARTS)
        try:
            mix[name] = float(count)
        except ValueError:
            mix[name] = math.nan
        if not 0 <= mix[name] <= 1e18:
            raise InputError(f"{text!r} needs a count from 0 to 1e18, as in --mix query=1e6,walk=0")
    if not any(mix.values()):
        raise InputError("the mix is empty; give at least one part a count above 0")
    return mix
