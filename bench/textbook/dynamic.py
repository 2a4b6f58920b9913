"""Dynamic programming, exhaustive search and arithmetic."""

import random
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import permutations

from bench.textbook.cases import PRIME, ascending, claims, number, shuffled

Matrix = list[list[int]]


def square(n: int) -> Matrix:
    rng = random.Random(n)
    return [[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]


def dimensions(n: int) -> list[int]:
    return random.Random(n).choices(range(1, 30), k=n + 1)


@claims(true=("1.62^n", "2^n"), false="1.5^n", on_size=number)
def fibonacci(n: int) -> int:
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


@claims(true="n^2", false="n", on_size=number)
def exact_fibonacci(n: int) -> int:
    """The numbers grow to Θ(n) bits."""
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


@claims(true="2^n", false="n^3", on_size=number)
def hanoi(n: int) -> int:
    pegs = [list(range(n, 0, -1)), [], []]

    def move(count: int, source: int, target: int) -> int:
        if count == 0:
            return 0
        spare = 3 - source - target
        before = move(count - 1, source, spare)
        pegs[target].append(pegs[source].pop())
        return before + 1 + move(count - 1, spare, target)

    return move(n, 0, 2)


@claims(true="n * 2^n", false="2^n", on_size=ascending)
def subsets(items: list[int]) -> Iterator[list[int]]:
    for mask in range(1 << len(items)):
        yield [item for i, item in enumerate(items) if mask >> i & 1]


@claims(true="n * n!", false="n!", on_size=square)
def cheapest_assignment(cost: Matrix) -> int:
    return min(
        sum(cost[worker][job] for worker, job in enumerate(jobs))
        for jobs in permutations(range(len(cost)))
    )


@claims(true="n^3", false="n^2", on_size=dimensions)
def matrix_chain(sizes: list[int]) -> int:
    n = len(sizes) - 1
    best = [[0] * n for _ in range(n)]
    for span in range(1, n):
        for i in range(n - span):
            j = i + span
            best[i][j] = min(
                best[i][k] + best[k + 1][j] + sizes[i] * sizes[k + 1] * sizes[j + 1]
                for k in range(i, j)
            )
    return best[0][n - 1]


@claims(true="n^4", false="n^3", on_size=square)
def heaviest_rectangle(grid: Matrix) -> int:
    n = len(grid)
    sums = [[0] * (n + 1) for _ in range(n + 1)]
    for r in range(n):
        for c in range(n):
            sums[r + 1][c + 1] = grid[r][c] + sums[r][c + 1] + sums[r + 1][c] - sums[r][c]
    return max(
        sums[bottom][right] - sums[top][right] - sums[bottom][left] + sums[top][left]
        for top in range(n)
        for bottom in range(top + 1, n + 1)
        for left in range(n)
        for right in range(left + 1, n + 1)
    )


@claims(true="n log n", false="n", on_size=shuffled)
def longest_increasing(items: list[int]) -> int:
    """There are about 2√n piles, so a search costs half of log n."""
    tops: list[int] = []
    for item in items:
        pile = bisect_left(tops, item)
        if pile == len(tops):
            tops.append(item)
        else:
            tops[pile] = item
    return len(tops)


@claims(true="n^2", false="n", on_size=number)
def catalan(n: int) -> int:
    @cache
    def trees(size: int) -> int:
        if size == 0:
            return 1
        return sum(trees(left) * trees(size - 1 - left) % PRIME for left in range(size)) % PRIME

    for size in range(n):
        trees(size)
    return trees(n)


@claims(true="n^1.5", false="n", on_size=number)
def fewest_squares(n: int) -> int:
    fewest = [0] + [n] * n
    for total in range(1, n + 1):
        root = 1
        while root * root <= total:
            fewest[total] = min(fewest[total], fewest[total - root * root] + 1)
            root += 1
    return fewest[n]


@claims(true="n log n", false="n", on_size=number)
def divisor_counts(n: int) -> list[int]:
    counts = [0] * (n + 1)
    for divisor in range(1, n + 1):
        for multiple in range(divisor, n + 1, divisor):
            counts[multiple] += 1
    return counts


@claims(true=("log n", "sqrt(n)"), false="1", on_size=number)
def power_of_three(n: int) -> int:
    if n == 0:
        return 1
    half = power_of_three(n // 2)
    return half * half * (3 if n % 2 else 1) % PRIME


@claims(true="n^2", false="n", on_size=number)
def dice_totals(n: int) -> list[int]:
    """The ways to roll each total with a 100-sided die, and their running sums."""
    ways = [0] * 99 + [1]
    running = []
    for _ in range(n):
        ways.append(sum(ways[-face] for face in range(1, 101)) % PRIME)
        running.append(sum(ways) % PRIME)
    return running


@claims(true="n^3", false="n^2", on_size=square)
def smooth_then_square(grid: Matrix) -> Matrix:
    cells = [[sum((x + k) % 7 for k in range(50)) for x in row] for row in grid]
    columns = list(zip(*cells, strict=True))
    return [[sum(map(int.__mul__, row, column)) for column in columns] for row in cells]
