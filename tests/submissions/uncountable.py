"""Work that hides in native code, where only a clock can see it."""

import pickle

from containers import Sets


class Pickles(Sets):
    def has_edge(self, v, w):
        return w in pickle.loads(pickle.dumps(self.adj))[v]
