"""A directed graph as v × v flags, and one bit that says which way round to read them.

Moving the flags transposes it in v² steps. Flipping the bit does so in one, and costs every
other operation one test.
"""


class DirectedMatrix:
    __slots__ = ("flags", "is_flipped", "size")

    def __init__(self, size: int) -> None:
        self.size = size
        self.flags = bytearray(size * size)
        self.is_flipped = False

    def index(self, a: int, b: int) -> int:
        return b * self.size + a if self.is_flipped else a * self.size + b

    def add_edge(self, a: int, b: int) -> None:
        self.flags[self.index(a, b)] = 1

    def has_edge(self, a: int, b: int) -> bool:
        return self.flags[self.index(a, b)] == 1

    def successors(self, a: int) -> list[int]:
        return [b for b in range(self.size) if self.has_edge(a, b)]

    def transpose(self) -> None:
        flags, size = self.flags, self.size
        for a in range(size):
            for b in range(a):
                below, above = a * size + b, b * size + a
                flag = flags[below]
                flags[below] = flags[above]
                flags[above] = flag

    def transpose_flag(self) -> None:
        self.is_flipped = not self.is_flipped
