"""How a stranger's file is read, before anything is measured."""

import textwrap

import pytest

from graphcost.claims.stated import stated_bounds
from graphcost.errors import InputError, SubjectError

CLASSES = {
    "graph_addedge is g.add_edge(a, b)": """
        class Graph:
            def __init__(self, size):
                self.rows = [[] for _ in range(size)]
            def add_vertex(self):
                self.rows.append([])
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def lengths(self, n):
                return [k for k in range(1, n + 1)]
    """,
    "vertex[a] = Vertex(a)": """
        class Vertex:
            def __init__(self, name):
                self.name, self.colour = name, "white"
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_edge(self, a, b):
                self.rows.setdefault(a, []).append(b)
            def colours(self):
                return [b.colour for a in self.rows for b in self.rows[a]]
    """,
    "g = Graph([a for a in range(v)])": """
        class Graph:
            def __init__(self, nodes):
                self.nodes, self.edges = nodes, []
            def add_edge(self, a, b):
                self.edges.append((a, b))
            def degrees(self):
                return [sum(a in edge for edge in self.edges) for a in self.nodes]
    """,
    "g.conecta(a, b)": """
        class Grafo:
            def __init__(self):
                self.vecinos = {}
            def conecta(self, v, u):
                self.vecinos.setdefault(v, set()).add(u)
    """,
    "g = Graph(v), then for each vertex a: g.add_vertex(a)": """
        class Graph:
            def __init__(self, size):
                self.cells, self.names = [[0] * size for _ in range(size)], [None] * size
            def add_vertex(self, name):
                if None in self.names:
                    self.names[self.names.index(None)] = name
            def add_edge(self, a, b):
                self.cells[a][b] = 1
    """,
    "g.insert_edge(weight, a, b)": """
        class Graph:
            def __init__(self):
                self.rows = {}
            def insert_edge(self, value, one, other):
                self.rows.setdefault(one, []).append((other, value))
                self.rows.setdefault(other, [])
    """,
    "g.add_edge((a, b), weight)": """
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_edge(self, edge, weight):
                self.rows.setdefault(edge[0], {})[edge[1]] = weight
    """,
    "g = Graph(nodes=[]), then for each vertex": """
        class Graph:
            def __init__(self, nodes=[]):
                self.nodes, self.edges = nodes, []
            def add_node(self, a):
                self.nodes.append(a)
            def add_edge(self, a, b):
                self.edges.append((self.nodes.index(a), self.nodes.index(b)))
    """,
    "g = after(Graph(), 'build_graph', v)": """
        class Graph:
            def __init__(self):
                self.cells = []
            def build_graph(self, nodes):
                self.cells = [[0] * nodes for _ in range(nodes)]
            def add_edge(self, a, b):
                self.cells[a][b] = 1
    """,
    "for each vertex a: g.add_vertex(a + 1)": """
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_vertex(self, a):
                self.rows[a] = []
                return True
            def add_edge(self, a, b):
                if a and b in self.rows:
                    self.rows[a].append(b)
    """,
    "g.add_edge(Edge((a, b)))": """
        class Edge:
            def __init__(self, ends):
                self.tail, self.head = ends
        class Graph:
            def __init__(self):
                self.arcs = []
            def add_edge(self, edge):
                self.arcs.append((edge.tail, edge.head))
    """,
    "numbered from 1": """
        class Graph:
            def __init__(self, n):
                self.rows = {a: [] for a in range(1, n + 1)}
            def addEdge(self, a, b):
                self.rows[a].append(b), self.rows[b].append(a)
    """,
    "g.add_edge(Edge(a, b, weight))": """
        class Edge:
            def __init__(self, v, w, weight):
                self.v, self.w, self.weight = v, w, weight
            def other(self, a):
                return self.v + self.w - a
        class Graph:
            def __init__(self, V):
                self.rows = [[] for _ in range(V)]
            def add_edge(self, e):
                self.rows[e.v].append(e), self.rows[e.w].append(e)
            def adj(self, v):
                return self.rows[v]
    """,
    "vertex[a] = Vertex(a); g.add_vertex(vertex[a])": """
        class Vertex:
            def __init__(self, name):
                self.name, self.near = name, []
        class Graph:
            vertices = {}
            def add_vertex(self, vertex):
                if isinstance(vertex, Vertex):
                    self.vertices[vertex.name] = vertex
            def add_edge(self, a, b):
                if a in self.vertices and b in self.vertices:
                    self.vertices[a].near.append(b)
    """,
    "the neighbour in each listed x is x[1]": """
        class Graph:
            def __init__(self, n):
                self.rows = [[] for _ in range(n)]
            def add_edge(self, a, b, cost=0):
                self.rows[a].append((cost, b)), self.rows[b].append((cost, a))
            def neighbors(self, a):
                return self.rows[a]
    """,
    "g.add_edge((a, b))": """
        class Graph:
            def __init__(self, graph_dict=None):
                self.rows = graph_dict or {}
            def add_edge(self, edge):
                a, b = edge
                self.rows.setdefault(a, []).append(b)
    """,
    "directed: add_edge(a, b) was not seen to add b to a": """
        class Graph:
            def __init__(self, n):
                self.rows = [set() for _ in range(n)]
            def add_edge(self, a, b):
                self.rows[a].add(b)
            def has_edge(self, a, b):
                return b in self.rows[a]
    """,
}


@pytest.mark.parametrize("sentence", CLASSES)
def test_a_class_is_read(inspected, sentence):
    assert any(sentence in each for each in inspected(CLASSES[sentence]).assumed)


def test_the_method_that_adds_an_edge_is_not_also_taken_to_add_a_vertex(inspected):
    found = inspected("""
    class Graph:
        def __init__(self):
            self.rows = {}
        def insert(self, a, b):
            self.rows.setdefault(a, []).append(b)
    """)
    assert "graph_new is g = Graph()" in found.assumed


def test_a_method_that_takes_no_ends_is_not_doubted_as_an_edge_test(inspected):
    source = CLASSES["numbered from 1"] + "        def edges(self): return self.rows"
    assert not inspected(source).doubted


def test_a_query_that_disagrees_is_not_blamed_where_the_reading_is_a_guess(inspected):
    source = CLASSES["numbered from 1"] + "        def has_edge(self, a, b): return a < b"
    found = inspected(source.replace("addEdge", "connect"))
    assert "did not match" in found.left_out["has_edge"]
    assert "graph_hasedge" in found.left_out


FUNCTIONS = {
    "f(<a list of sets of neighbours>, a, b)": """
        def f(graph, start, end):
            return [b for b in graph[start] if end in graph[b]]
        def main():
            rows = [set() for _ in range(int(input()))]
            f(rows, 0, 1)
    """,
    "f(v, [dict(node1=a, node2=b) for": """
        def f(n, graph):
            degrees = [0] * n
            for edge in graph:
                degrees[edge["node1"]] += 1
                degrees[edge["node2"]] += 1
    """,
    "[dict(to=b, weight=weight) for b, weight in row]": """
        def f(graph, start):
            return {arc["to"]: -arc["weight"] for arc in graph[start]}
    """,
    "f(Vertices(vertices, adyacentes=<a function that looks in a dict of lists of neighbours>": """
        def f(grafo):
            return sum(grafo.peso_arista(a, b) for a in grafo for b in grafo.adyacentes(a))
    """,
    "f(<a networkx graph>), undirected": """
        def f(G):
            return [b for a in G.nodes() for b in G.neighbors(a) if G.degree(b) > G.degree(a)]
    """,
    "f(<a networkx graph>), on weighted graphs": """
        import networkx as nx
        def f(G):
            return nx.minimum_spanning_tree(G, weight="length")
    """,
    "with Edge(weight, a, b) in .adjacencies>": """
        class Edge:
            def __init__(self, weight, start, target):
                self.weight, self.target = weight, target
        class Node:
            def __init__(self, name):
                self.adjacencies, self.best = [], 0
        def f(start):
            for edge in start.adjacencies:
                edge.target.best += edge.weight
    """,
    "with neighbours in .children>[a].f(": """
        class Node:
            def __init__(self, name):
                self.children = []
            def f(self, seen):
                seen.add(self)
                for child in self.children:
                    if child not in seen:
                        child.f(seen)
    """,
    "Solution().f(<a dict of Node(a), with neighbours in .neighbors>[a])": """
        class Solution:
            def f(self, node):
                return [Node(each.val) for each in node.neighbors]
    """,
    "vertex = v; f(": """
        with open("nowhere.txt") as lines:
            vertex = int(lines.readline())
        def f(graph):
            counts = [0] * vertex
            for a in graph:
                for b in graph[a]:
                    counts[b] += 1
    """,
    "a matrix, with 0 for no edge>, vertices)": """
        def f(matrix, tour):
            return sum(matrix[tour[at - 1]][tour[at]] for at in range(len(tour)))
    """,
    "<a dict of {(a, b): weight}>": """
        def f(graph, vertices):
            total = 0
            for a in vertices:
                for b in vertices:
                    if (a, b) in graph:
                        total += graph[a, b]
            return total
    """,
    "<a dict of a matrix's rows": """
        def f(graph):
            names = list(graph)
            return [(a, names[k]) for a in graph.keys() for k, w in enumerate(graph[a]) if w > 0]
    """,
    "<a dict of full dicts": """
        def f(graph):
            for k in graph:
                for a in graph:
                    for b in graph:
                        graph[a][b] = min(graph[a][b], graph[a][k] + graph[k][b])
    """,
    "f(<a NumPy matrix of (is an edge, weight)>)": """
        def f(WMat):
            rows, columns, _ = WMat.shape
            return sum(WMat[0, b, 1] for b in range(columns) if WMat[0, b, 0] == 1)
    """,
    "[*map(list, <a list of edges (a, b, weight)>)]": """
        def f(n, edges):
            for at, edge in enumerate(edges):
                edge.append(at)
            return sorted(weight * at for a, b, weight, at in edges if a != b)
    """,
    "<a list of edges (a, b)>, v, e)": """
        def f(adj, v, e):
            rows = [[] for _ in range(v)]
            for at in range(e):
                rows[adj[at][0]].append(adj[at][1])
    """,
    "best = math.inf": """
        import math
        best = math.inf
        def f(graph):
            global best
            for a in graph:
                best = min([best, *graph[a]])
    """,
    "f(<a dict of lists of neighbours>), on directed graphs, vertices are named by letters": """
        graph = {"a": ["b"], "b": []}
        def f(graph):
            lonely = []
            for a in graph:
                if not graph[a]:
                    lonely += a
            return lonely
    """,
    "<a dict of lists of (vertex, neighbour, weight)>": """
        graph = {0: [(0, 1, 5)], 1: [(1, 0, 5)]}
        def f(graph):
            return [graph[edge[1]] for a in graph for edge in graph[a]]
    """,
    "M = v": """
        graph, M, N = [], 4, 4
        def f():
            return sum(1 for a in range(M) for b in range(N) if graph[a][b])
    """,
    "0 for no edge>, 3, ": """
        def f(graph, k, colors, node):
            for colour in range(1, k + 1):
                colors[node] = colour
                if all(colors[b] != colour for b in range(len(graph)) if graph[node][b] == 1):
                    return True
    """,
    "label = 1": """
        label = n = 0
        part = [0] * n
        def f(graph, here):
            part[here] = label
            for b in graph[here]:
                if not part[b]:
                    f(graph, b)
        def parts(graph):
            global label
            for a in graph:
                label += 1
                f(graph, a)
    """,
    "a, [False] * v, [0] * v, [0] * v, [-1] * v)": """
        def f(graph, a, visited, d, low, parent):
            visited[a] = True
            for b in graph[a]:
                if not visited[b]:
                    parent[b], d[b] = a, d[a] + 1
                    f(graph, b, visited, d, low, parent)
                low[a] = min(low[a], d[b] + parent[b])
        def main():
            n, graph = read()
            seen = [False] * n
            depth = [0] * n
            parent = [-1] * n
            f(graph, 0, seen, depth, depth, parent)
    """,
    "f(<a list of lists of neighbours>)": """
        def f(graph: list[list[int]]):
            return [[b for b in graph[a] if b != a] for a in range(len(graph))]
        f([[1, 3], [0, 2], [1, 3], [0, 2]])
    """,
    "f(<a dict of lists of neighbours>, a), un": """
        if __name__ == "__main__":
            from itertools import chain
            def f(graph, start):
                return [len(graph[b]) for b in chain(graph[start])]
            f(input(), 0)
    """,
    "a = <a": """
        a = []
        def f(here):
            return [b for b in a[here]]
    """,
    "f(<a matrix, with 0 for no edge>, a), undirected": """
        def f(graph, start):
            queue, seen = [start], {start}
            while queue:
                for b, cell in enumerate(graph[queue.pop()]):
                    if cell == 1 and b not in seen:
                        seen.add(b)
                        queue.append(b)
    """,
    "indegree = <the in-degrees>": """
        n = int(input())
        graph = [[] for _ in range(n)]
        indegree = [0] * n
        def f():
            "Sorts a directed graph."
            ready = [a for a in range(n) if not indegree[a]]
            while ready:
                for b in graph[ready.pop()]:
                    indegree[b] -= 1
                    if not indegree[b]:
                        ready.append(b)
    """,
    "p = v": """
        p = 4
        def f(graph):
            return sum(graph[a][b] for a in range(p) for b in range(p))
    """,
    "dict(edges=<a list of edges (weight, a, b)>, vertices=vertices)": """
        def f(graph):
            total = dict.fromkeys(graph["vertices"], 0)
            for weight, a, b in sorted(graph["edges"]):
                total[a] += weight
                total[b] += weight
    """,
    "SimpleNamespace(V=v, neighbours=<a function that looks in a dict of lists of neighbours>)": """
        def _spread(g, a, seen):
            seen[a] = True
            for b in g.neighbours(a):
                if not seen[b]:
                    _spread(g, b, seen)
        def f(g, start):
            _spread(g, start, [False] * g.V)
    """,
    "(v, e, <a list of edges (a, b)>)": """
        def f(N, M, edges):
            found = [0] * N
            for at in range(M):
                found[edges[at][0]] += 1
            return found
    """,
    "(a, vertices, <a dict of lists": """
        def f(start, unvisited, graph):
            return [b for b in graph[start] if b in unvisited]
    """,
    "a, b, 25)": """
        def f(graph, start, end, fuel):
            return [b for a in graph for b in graph[a] if b != end and fuel]
        f({0: [1], 1: []}, 0, 1, 25)
    """,
    "with 2147483647 for no edge>, a), on weighted graphs, undirected": """
        inf = 2**31 - 1
        def f(G, a):
            return [b for b in range(len(G)) if G[a][b] != inf]
    """,
    "f(a, <a dict of lists of neighbours>, [])": """
        def f(node, graph, visited):
            if node in visited:
                return
            visited.append(node)
            for child in graph[node]:
                f(child, graph, visited)
    """,
    "f(<a dict of lists of neighbours>, a, b)": """
        def f(grafo, inicio, fin):
            return [b for b in grafo[inicio] if fin in grafo[b]]
    """,
    "f(<a dict of lists of neighbours>, 3)": """
        def f(graph, min_degree):
            return [a for a in graph if len(graph[a]) >= min_degree]
        k = 3
        f({1: [2], 2: [1]}, k)
    """,
    "f(<a dict of lists of neighbours>, a), on directed": """
        def f(graph, v):
            for row in graph.values():
                if v in row:
                    row.remove(v)
        f({"a": ["b"], "b": []}, "b")
    """,
    "clock = 0; entered = {a: 0 for a in vertices}": """
        def f():
            global clock
            for a in adj:
                for b in adj[a]:
                    clock += 1
                    entered[b] += clock
        if __name__ == "__main__":
            adj, nodes = read()
            clock = 0
            entered = {a: 0 for a in nodes}
    """,
    "graph = <a dict of {neighbour: weight}>; parents = {}; visited = []": """
        parents, visited, graph = {}, [], {}
        graph["a"] = {"b": 1}
        graph["b"] = {}
        def f(start):
            for b in graph[start]:
                parents[b] = graph[start][b] + 1
                visited.append(b)
    """,
    "of Node(a), with neighbours by label in .adj>": """
        class Node:
            def __init__(self, adj=None):
                self.adj, self.seen = adj or [], False
        def f(G, start):
            for at in G[start].adj:
                G[at].seen = True
    """,
    "edges = <a list of edges (a, b)>; Graph(": """
        class Graph:
            def __init__(self, edges):
                self.edges = edges
            def _degree(self, a):
                return sum(a in edge for edge in edges)
            def f(self):
                return [self._degree(a) for a, b in self.edges]
    """,
    "f(<a NumPy matrix": """
        def f(AMat):
            return [b for b in range(AMat.shape[0]) if AMat[0, b] == 1]
    """,
    "SimpleNamespace(edges=<a list of edges (a, b, weight)>, n=v)": """
        def f(graph):
            return [graph.n * weight for a, b, weight in graph.edges if a != b]
    """,
    "f(<a list of Node(a), with neighbours in .neighbors>, vertices)": """
        class Node:
            def __init__(self, label):
                self.neighbors, self.colour = set(), None
        def f(graph, colours):
            for node in graph:
                taken = {each.colour for each in node.neighbors}
                node.colour = next(each for each in colours if each not in taken)
    """,
    "with neighbours in .children>[a])": """
        class Node:
            def __init__(self):
                self.children = []
        def f(node):
            found = [node]
            for here in found:
                found += [each for each in here.children if each not in found]
    """,
    "f(Graph(<a matrix": """
        class Graph:
            def __init__(self, matrix):
                self.cells = matrix
        def f(graph: Graph):
            return [sum(cell == 1 for cell in row) for row in graph.cells]
    """,
    "done = [0] * (v + 1)": """
        n = int(input())
        graph, seen = [[] for _ in range(n + 1)], set()
        done = [0] * (n + 1)
        def f(a):
            done[a] += 1
            for b in graph[a]:
                if not done[b]:
                    f(b)
    """,
    "weight)>, a, v)": """
        def f(flights, src, stops):
            best = {src: 0}
            for _ in range(stops + 1):
                best |= {b: best[a] + price for a, b, price in flights if a in best}
            return best
    """,
    "a matrix, with 999 for no edge": """
        def f(matrix):
            return [min(999, *row[:a], *row[a + 1 :], 999) for a, row in enumerate(matrix)]
    """,
    "a matrix, with infinity": """
        def f(matrix):
            return [[b for b, x in enumerate(row) if x < float("inf")] for row in matrix]
    """,
    "f(v, <a matrix, with 0 for no edge>, <a matrix, with 0 for no edge>, <a": """
        def f(n, W, D, P):
            for a in range(1, n + 1):
                for b in range(1, n + 1):
                    D[a][b], P[a][b] = W[a][b] + P[b][a], a
    """,
    "[[Arc(b, weight) for b, weight in row]": """
        class Arc:
            def __init__(self, to, cost):
                self.to, self.cost = to, cost
        def f(graph):
            return {arc.to: -arc.cost for a in range(len(graph)) for arc in graph[a]}
    """,
    "[SimpleNamespace(dest=b, src=a) for a, b, weight in": """
        def f(edges):
            return {edge.src: edge.dest for edge in edges}
    """,
    "f(<a list of edges (a, b, weight)>": """
        def rows_of(edge_list):
            return {edge[0]: (edge[1], edge[2]) for edge in edge_list}
        def f(a):
            return [(b, -weight) for b, weight in rows_of(a).values()]
    """,
    "a matrix, with 0": """
        def f(g):
            return [[b for b, cell in enumerate(g[a]) if cell] for a in range(len(g))]
    """,
    "a dict of lists of neighbours>), undirected": """
        def f(adj):
            return [list(adj[a]) for a in range(len(adj)) if len(adj[a]) == 1]
    """,
    "Solution().f(<a list of edges (a, b, weight)>, v, a + 1)": """
        class Solution:
            def f(self, times, n, k):
                best = {a: 0 for a in range(1, n + 1)}
                best[k] = 1
                for a, b, delay in times:
                    best[b] += delay
    """,
    "a list of lists of neighbours": """
        def f(g):
            marks = [0] * len(g)
            for row in g:
                for b in row:
                    marks[b] += 1
    """,
    "a dict of lists of (weight, neighbour)": """
        def f(graph):
            best = dict.fromkeys(graph, 0)
            for a in graph:
                for cost, b in graph[a]:
                    best[b] += cost
    """,
    "a dict of sets": '''
        def f(graph, start):
            """
            >>> f({1: {2}, 2: {1}}, 1)
            """
            return [a for a in graph if start in graph[a]]
    ''',
    "a list of {neighbour: weight}": """
        def f(rows):
            return sum(weight for row in rows for weight in row.values())
    """,
    "a list of edges (a, b, weight)>), on weighted": """
        class Solution:
            def f(self, n, flights):
                paid = [0] * n
                for a, b, price in flights:
                    paid[a] += price
    """,
    "a networkx graph": "def f(G): return sorted(G.degree(a) for a in G.nodes)",
    "with_attribute(Graph(v), graph=<a matrix": """
        class Graph:
            def __init__(self, vertices):
                self.V, self.graph = vertices, []
            def f(self, src):
                return sum(self.graph[src][b] for b in range(self.V))
    """,
    "adj = <a dict of lists of neighbours>; visited = set(); f(a)": """
        def f(node):
            for other in adj[node]:
                if other not in visited:
                    visited.add(other)
                    f(other)
        if __name__ == "__main__":
            adj, visited = {}, set()
    """,
    "on acyclic graphs, undirected": """
        def f(graph, node, parent):
            return 1 + sum(f(graph, b, node) for b in graph[node] if b != parent)
    """,
    "f(vertices, <a list of edges (a, b)>)": """
        def f(projects, needs):
            later = {name: [] for name in projects}
            for need in needs:
                later[need[0]].append(need[1])
    """,
    "f(a, <a dict of {neighbour: weight}>)": """
        def f(init, distances):
            return [far for _, far in distances[init].items()]
    """,
    "maps = <a dict of lists of neighbours>; f(a)": """
        maps = {0: [1], 1: [0]}
        def f(node):
            return [other for other in maps[node]]
    """,
    "a, [-1] * v)": """
        def f(graph, node, found):
            found[node] = 1
            for other in graph[node]:
                if found[other] == -1:
                    f(graph, other, found)
    """,
    "g.f(a, b, []), on directed graphs": """
        class Graph:
            def __init__(self, n): self.rows = [[] for _ in range(n)]
            def link(self, a, b): self.rows[a].append(b)
            def f(self, m, n, path): path.extend(b for b in self.rows[m] if b != n)
    """,
    "on directed graphs": """
        def f(graph):
            for a in graph:
                for b in graph[a]:
                    if a in graph[b]:
                        return "two ways"
    """,
}


@pytest.mark.parametrize("words", FUNCTIONS)
def test_a_function_is_given_the_form_that_it_reads(inspected, words):
    (sentence,) = inspected(FUNCTIONS[words]).own["f"].assumed
    assert words in sentence


NO_GRAPH_FUNCTIONS = {
    "nothing shows that it takes a graph": """
        def f(groups):
            longest = 0
            for group in groups:
                longest = max(longest, len(group))
            return longest
    """,
    "(search on|was given for vertices)": """
        def f(graph):
            def flood(y, x):
                if 0 <= y < len(graph) and 0 <= x < len(graph[y]) and graph[y][x] == "#":
                    graph[y][x] = "."
                    flood(y + 1, x), flood(y - 1, x), flood(y, x + 1), flood(y, x - 1)
            for y in range(len(graph)):
                for x in range(len(graph[y])):
                    flood(y, x)
    """,
    "it does not run on a matrix": """
        n = int(input())
        graph = [[0] * n for _ in range(n)]
        def f(start):
            return [len(graph[b]) + weight for b, weight in graph[start]]
    """,
    "not subscriptable at theirs.py line 7": """
        def f(graph, start):
            found = []
            for b in graph[start]:
                if graph[start][b] > 0:
                    last = b
                    found.append[last]
    """,
}


@pytest.mark.parametrize("reason", NO_GRAPH_FUNCTIONS)
def test_a_function_that_only_runs_by_accident_is_given_no_class(inspected, reason):
    with pytest.raises(InputError, match=f"f: .*{reason}"):
        inspected(NO_GRAPH_FUNCTIONS[reason])


def test_the_methods_that_share_a_graph_are_given_one_form(inspected):
    source = """
        class Routes:
            def __init__(self, graph):
                self.graph = graph
            def show(self):
                for a in self.graph:
                    print(self.graph[a])
            def dearest(self):
                return max([0, *(w for a in self.graph for b, w in self.graph[a].items())])
    """
    own = inspected(source).own
    assert all("{neighbour: weight}" in own[name].assumed[0] for name in ("show", "dearest"))


def test_a_demo_writes_over_no_file(inspected, write):
    results = write("results.txt", "kept")
    source = f"""
        out = open({str(results)!r}, "w")
        def f(graph):
            for a in graph:
                out.write(str([graph[b] for b in graph[a]]))
        out.close()
    """
    assert "f" in inspected(source).own
    assert results.read_text() == "kept"


def test_a_main_that_is_handed_a_graph_is_measured_and_a_stub_is_not(inspected):
    found = inspected("""
    def main(graph):
        return [b for a in graph for b in graph[a]]
    def dfs(graph):
        "To do."
        pass
    """)
    assert ([*found.own], found.left_out["dfs"]) == (["main"], "it does nothing")


def test_an_edge_that_follows_a_vertex_is_its_far_end(inspected):
    source = """
    class Graph:
        def __init__(self, n): self.rows = [[] for a in range(n)]
        def add_edge(self, vertex, edge): self.rows[vertex].append(edge)
        def remove_edge(self, vertex, edge): self.rows[vertex].remove(edge)
    def is_short(person): return len(person) == 3
    """
    found = inspected(source)
    assert ([*found.own], found.left_out["is_short"]) == (["remove_edge"], "it takes no graph")


def test_a_list_or_a_vertex_is_not_taken_for_the_graph(inspected):
    source = """
        class Items:
            def __init__(self): self.items = []
            def insert(self, item): self.items.append(item)
        class Node:
            def __init__(self): self.near = []
            def add_edge(self, other): self.near.append(other)
        def f(graph): return [len(graph[a]) for a in graph]
    """
    found = inspected(source)
    assert (found.has_graph, [*found.own]) == (False, ["f"])


def test_a_helper_that_works_only_on_what_is_made_up_for_it_is_left_out(inspected):
    source = (
        CLASSES["numbered from 1"]
        + "        def root(self, up, a): return a if up[a] in (a, -1, 0) else up[up[a]]"
    )
    assert inspected(source).left_out["root"] == "it does not read the edges"


def test_what_needs_the_state_that_a_search_leaves_is_left_out(inspected):
    source = """
        class Search:
            def __init__(self, graph, target):
                self.graph, self.target, self.parent = graph, target, dict.fromkeys(graph)
            def path(self):
                found, here = [], self.target
                while here is not None:
                    found.append(self.graph[here])
                    here = self.parent[here]
                return found
            def reset(self):
                self.parent = {a: None for a in self.graph}
        def depths(parent):
            return [parent[a][0] for a in range(len(parent))]
    """
    left_out = inspected(source).left_out
    assert left_out["path"].endswith("round twice")
    assert left_out["reset"] == "it does not read the edges"
    assert left_out["depths"] == "it takes no graph"


def test_a_method_that_reads_a_second_graph_is_not_run_on_it_empty(inspected):
    source = """
        class Graph:
            def __init__(self):
                self.rows, self.weighted_graph = {}, {}
            def add_edge(self, a, b):
                self.rows.setdefault(a, []).append(b)
            def add_weighted_edge(self, a, b, weight):
                self.weighted_graph[a, b] = weight
            def total(self):
                return sum(self.weighted_graph.values())
    """
    assert "another method fills" in inspected(source).left_out["total"]


@pytest.mark.parametrize("quote", ['"""\n{}"""\n'.format, lambda text: textwrap.indent(text, "# ")])
def test_a_class_that_a_judge_would_have_defined_is_taken_from_its_quotation(inspected, quote):
    node = "class Node:\n  def __init__(self, val=0):\n    self.val, self.neighbors = val, []\n"
    source = "def f(node):\n  return [Node(each.val) for each in node.neighbors]\n"
    found = inspected(quote(node) + source)
    assert "Node is as the file quotes it" in found.assumed
    assert [*found.own] == ["f"]


def test_code_that_would_wait_on_an_empty_queue_is_given_edges(inspected):
    source = """
        import queue
        def f(edges):
            waiting = queue.Queue()
            for a, b in edges:
                waiting.put(a == b)
            return waiting.get()
    """
    assert inspected(source).driving.calls["f"].needs_edges


def test_what_a_judge_would_have_imported_is_supplied(inspected):
    source = """
        class Solution:
            def f(self, graph: List[List[int]], root: Optional[TreeNode] = None):
                return [deque(heapq.nsmallest(1, row)) for row in graph]
    """
    found = inspected(source)
    assert [*found.own] == ["f"]
    assert "it does not import List, Optional, deque, heapq, so" in found.assumed[0]


def test_an_option_names_the_form(inspected):
    found = inspected(FUNCTIONS["a dict of sets"], form="dict-of-dicts")
    assert "{neighbour: weight}" in found.own["f"].assumed[0]


def test_what_is_left_out_is_named_and_nothing_that_writes_is_run(inspected, tmp_path):
    source = f"""
        def save(graph): open({str(tmp_path / "saved")!r}, "w")
        def groups(graph, k): return [a % k for a in graph]
        def size(graph): return len(graph)
    """
    found = inspected(source)
    assert [*found.own] == ["size"]
    assert found.left_out["groups"] == "nothing says what to pass as k; give it a default"
    assert "write" in found.left_out["save"]
    assert not (tmp_path / "saved").exists()


def test_a_table_that_the_top_level_fills_is_kept(inspected):
    source = """
        SQUARES = {}
        for k in range(99):
            SQUARES[k] = k * k
        def f(graph):
            return [SQUARES[len(graph[a])] for a in graph]
    """
    assert [*inspected(source).own] == ["f"]


SIZE = "def size(graph): return len(graph)\n"


@pytest.mark.parametrize(
    "source",
    [
        f"n = int(input())\n{SIZE}",
        f"{SIZE}while True:\n    try: input()\n    except Exception: pass",
        f"{SIZE}raise SystemExit(1)",
        f"while True: pass\n{SIZE}",
        f"from .sibling import ONE\nfrom broken.sibling import ONE\n{SIZE}",
    ],
)
def test_a_file_loads_as_it_is(inspected, write, source):
    write("broken/__init__.py", "import no_such_library")
    write("broken/sibling.py", "ONE = 1")
    assert [*inspected(source, "broken/theirs.py").own] == ["size"]


@pytest.mark.parametrize(
    ("source", "name", "words"),
    [
        (f"{SIZE}print 'done'", "a.py", "it is Python 2"),
        (f"import no_such_library\n{SIZE}", "a.py", "no_such_library, which is not installed"),
        ("def add(a, b): return a + b", "a.py", "def add_edge"),
        ("int twice(int a) { return 2 * a; }", "a.c", "defines twice.*graph_addedge"),
    ],
)
def test_a_refusal_says_why(inspected, source, name, words):
    with pytest.raises((InputError, SubjectError), match=words.replace(".*", "(?s:.*)")):
        inspected(source, name)


def test_c_that_reads_input_is_never_run(inspected):
    source = """
        typedef struct { int *next; int nvertices; } graph;
        void initialize_graph(graph *g, int n) { g->next = calloc(n + 1, sizeof(int)); }
        void insert_edge(graph *g, int x, int y, _Bool directed) { g->next[x] += y + 1; }
        void ask(graph *g) { scanf("%d", g->next); }
    """
    found = inspected(source, "a.c")
    assert "graph_addedge is insert_edge(g, a, b, 0)" in found.assumed
    assert "scanf" in found.left_out["ask"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Time complexity: O(V + E)", {"steps": "V + E"}),
        ("runs in O(n²) time and O(n) space", {"steps": "n²", "space": "n"}),
        ("Time: O(|E| log |V|), space: O(|V|)", {"steps": "|E| log |V|", "space": "|V|"}),
        ("Time Complexity:\n    O(V)\nSpace Complexity:\n    O(1)", {"steps": "V", "space": "1"}),
        ("Best case O(1). Worst case O(V * (V + E)).", {"steps": "V * (V + E)"}),
        ("O(n log n), where n is the number of edges", {"steps": "e log e"}),
        ("TC: O(V) + O(2E)", {"steps": "(V) + (2E)"}),
        ("O(V^2) on a matrix, or O(E log V) with a heap", {"steps": None}),
        ("Time: O(b^d)", {"steps": None}),
        ("O(n), where n is the length of the word", {"steps": None}),
        ("We use a deque because popleft() is O(1).", {}),
        ("Each push costs O(log V). Overall O(E log V).", {"steps": "E log V"}),
        ("O(n), where n is the number of edges plus vertices", {"steps": None}),
        ("| Time | Space |\n|---|---|\n| O(V + E) | O(V) |", {"steps": "V + E", "space": "V"}),
        ("Space    Time\nO(1)     O(E)", {"steps": "E", "space": "1"}),
        ("Calls FOO(x) and prints.", {}),
    ],
)
def test_a_stated_bound_is_read_or_doubted(text, expected):
    assert {s.metric: None if s.doubt else s.bound for s in stated_bounds(text)} == expected


def test_a_function_that_is_only_slow_is_not_kept_to_trees(inspected):
    source = """
        def all_paths(graph, start, end):
            def walk(path):
                for _ in range(40):
                    last = path[-1]
                return last == end or sum(walk([*path, b]) for b in graph[last] if b not in path)
            return walk([start]) + walk([end, start])
    """
    assert inspected(source).own["all_paths"].kinds == ()


def test_a_class_that_adds_no_edge_may_still_be_given_a_graph(inspected):
    source = """
        class Graph:
            def __init__(self, graph_dict):
                self.rows = graph_dict
            def add_edge(self, a, b):
                raise NotImplementedError
            def connected_pairs(self):
                return [(a, b) for a in self.rows for b in self.rows[a]]
    """
    assert [*inspected(source).own][-1] == "connected_pairs"
