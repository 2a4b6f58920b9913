"""Graphs that hand the work to a library."""

import threading

import networkx as nx
import numpy as np
from containers import Lists


class Locked(Lists):
    def __init__(self, n):
        super().__init__(n)
        self.lock = threading.RLock()

    def add_edge(self, v, w):
        with self.lock:
            super().add_edge(v, w)


class Networkx:
    def __init__(self, n):
        self.graph = nx.empty_graph(n)

    def add_edge(self, v, w):
        self.graph.add_edge(v, w)

    def has_edge(self, v, w):
        return self.graph.has_edge(v, w)

    def neighbors(self, v):
        return self.graph.neighbors(v)


class NetworkxCountsEdges(Networkx):
    def has_edge(self, v, w):
        return self.graph.number_of_edges() > 0 and w in self.graph[v]


class Numpy:
    def __init__(self, n):
        self.matrix = np.zeros((n, n), dtype=bool)

    def add_edge(self, v, w):
        self.matrix[v, w] = self.matrix[w, v] = True

    def has_edge(self, v, w):
        return self.matrix[v][w]

    def neighbors(self, v):
        return np.flatnonzero(self.matrix[v])


class NumpySymmetrises(Numpy):
    def add_edge(self, v, w):
        self.matrix[v, w] = True
        self.matrix |= self.matrix.T
