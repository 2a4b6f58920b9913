"""Matrices in several disguises."""

import itertools


class Rows:
    def __init__(self, n):
        self.rows = [[False] * n for _ in range(n)]

    def add_edge(self, v, w):
        self.rows[v][w] = self.rows[w][v] = True

    def has_edge(self, v, w):
        return self.rows[v][w]

    def neighbors(self, v):
        return [w for w, flag in enumerate(self.rows[v]) if flag]


class LazyScan(Rows):
    def neighbors(self, v):
        return itertools.compress(itertools.count(), self.rows[v])


class Transposes(Rows):
    def neighbors(self, v):
        column = list(zip(*self.rows, strict=True))[v]
        return [w for w, flag in enumerate(column) if flag]


class Strings(Rows):
    def __init__(self, n):
        self.rows = ["." * n for _ in range(n)]

    def add_edge(self, v, w):
        for a, b in ((v, w), (w, v)):
            self.rows[a] = f"{self.rows[a][:b]}#{self.rows[a][b + 1 :]}"

    def has_edge(self, v, w):
        return self.rows[v][w] == "#"

    def neighbors(self, v):
        return [w for w, mark in enumerate(self.rows[v]) if mark == "#"]


class Flat:
    def __init__(self, n):
        self.n, self.flags = n, bytearray(n * n)

    def addedge(self, v, w):
        self.flags[v * self.n + w] = self.flags[w * self.n + v] = 1

    def hasedge(self, v, w):
        return self.flags[v * self.n + w]

    def get_neighbors(self, v):
        return [w for w in range(self.n) if self.hasedge(v, w)]


class SlicesTheRow(Flat):
    def hasedge(self, v, w):
        return self.flags[v * self.n : (v + 1) * self.n][w]

    def get_neighbors(self, v):
        return [w for w in range(self.n) if self.flags[v * self.n + w]]


class BitRows:
    def __init__(self, n):
        self.rows = [0] * n

    def add_edge(self, v, w):
        self.rows[v] |= 1 << w
        self.rows[w] |= 1 << v

    def has_edge(self, v, w):
        return self.rows[v] >> w & 1

    def neighbors(self, v):
        return [w for w, bit in enumerate(bin(self.rows[v])[:1:-1]) if bit == "1"]
