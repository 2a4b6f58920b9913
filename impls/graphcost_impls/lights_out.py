"""Lights Out as an implicit graph: nothing is stored, and edges are worked out when asked for.

A vertex is a board, one bit per light. An edge is one press, which flips a light and the up to
four beside it. A board of n lights gives v = 2ⁿ vertices of degree n = log v. A board is
solvable if it reaches vertex 0, all off.
"""

from graphcost_impls.interface import Graph, Neighbors


class LightsOut(Graph):
    __slots__ = ("columns", "lights")

    def __init__(self, rows: int, columns: int | None = None) -> None:
        self.columns = rows if columns is None else columns
        if rows < 2 or self.columns < 2:  # on a thinner board, two presses can be the same edge
            raise ValueError(f"a board is at least 2 × 2, not {rows} × {self.columns}")
        self.lights = rows * self.columns

    def press(self, light: int) -> int:
        """The lights that pressing `light` flips."""
        bit, column = 1 << light, light % self.columns
        flipped = bit | bit >> self.columns
        if light + self.columns < self.lights:
            flipped |= bit << self.columns
        if column > 0:
            flipped |= bit >> 1
        if column < self.columns - 1:
            flipped |= bit << 1
        return flipped

    def free(self) -> None:
        pass

    def size(self) -> int:
        return 1 << self.lights

    def edge_count(self) -> int:
        return self.size() * self.lights // 2

    def has_edge(self, a: int, b: int) -> bool:
        return any(a ^ b == self.press(light) for light in range(self.lights))

    def add_edge(self, a: int, b: int) -> None:
        raise TypeError("the rules of Lights Out fix its edges")

    def get_neighbors(self, a: int) -> Neighbors:
        return Presses(self, a)


class Presses(Neighbors):
    __slots__ = ("board", "game", "light")

    def __init__(self, game: LightsOut, board: int) -> None:
        self.game, self.board, self.light = game, board, 0

    def has_more(self) -> bool:
        return self.light < self.game.lights

    def next(self) -> int:
        self.light += 1
        return self.board ^ self.game.press(self.light - 1)

    def free(self) -> None:
        pass
