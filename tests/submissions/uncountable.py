"""Work that hides in native code, where only a clock can see it."""

import pickle
import sqlite3

from containers import Sets


class Pickles(Sets):
    def has_edge(self, v, w):
        return w in pickle.loads(pickle.dumps(self.adj))[v]


class Database(Sets):
    def __init__(self, n):
        super().__init__(n)
        self.connection = sqlite3.connect(":memory:")
