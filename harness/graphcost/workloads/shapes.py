"""Ways to place e edges on v vertices. Each gives pairs (a, b) with a < b, in insertion order."""

import itertools
import math
import random
from collections.abc import Callable

Edge = tuple[int, int]


def hubs(v: int, e: int) -> list[Edge]:
    """Fill vertex 0's row, then 1's, and so on: a star, until there are v - 1 edges.

    Rows are in order, the worst case for a search tree, but for 1's: sorting finds order easy.
    """
    edges = list(itertools.islice(itertools.combinations(range(v), 2), e))
    second_row = edges[v - 1 : 2 * v - 3]
    edges[v - 1 : 2 * v - 3] = random.Random(v).sample(second_row, len(second_row))
    return edges


def clique(v: int, e: int) -> list[Edge]:
    """As few vertices as can hold the edges; the rest are isolated."""
    return list(itertools.islice(((a, b) for b in range(v) for a in range(b)), e))


def ring(v: int, e: int) -> list[Edge]:
    """Join each vertex to the next, then to the one after: a path, until there are v edges."""
    steps = ((a, (a + gap) % v) for gap in range(1, v // 2 + 1) for a in range(v))
    return [(a, b) if a < b else (b, a) for a, b in itertools.islice(steps, e)]


def uniform(v: int, e: int) -> list[Edge]:
    edges = []
    for index in random.Random(v * 1_000_003 + e).sample(range(v * (v - 1) // 2), e):
        b = (1 + math.isqrt(8 * index + 1)) // 2
        edges.append((index - b * (b - 1) // 2, b))
    return edges


def parallel(v: int, e: int) -> list[Edge]:
    """Not a simple graph: copies of two edges and a self-loop, so that a degree can pass v."""
    return list(itertools.islice(itertools.cycle([(0, 1), (0, 2), (0, 1), (0, 0)]), e))


SIMPLE_SHAPES: dict[str, Callable[[int, int], list[Edge]]] = {
    "hubs": hubs,
    "clique": clique,
    "ring": ring,
    "random": uniform,
}
SHAPES = {**SIMPLE_SHAPES, "parallel": parallel}
