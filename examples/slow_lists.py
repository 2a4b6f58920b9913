"""Adjacency lists that give the right answers, with one careful line too many."""


class Graph:
    def __init__(self, n: int) -> None:
        self.adjacent: list[list[int]] = [[] for _ in range(n)]

    def add_edge(self, v: int, w: int) -> None:
        if w not in self.adjacent[v]:
            self.adjacent[v].append(w)
            self.adjacent[w].append(v)

    def has_edge(self, v: int, w: int) -> bool:
        return w in self.adjacent[v]

    def neighbors(self, v: int) -> list[int]:
        return self.adjacent[v]
