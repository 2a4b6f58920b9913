"""Python on which a wrong guess runs without an error, and would give a wrong class."""

import textwrap

import pytest

from graphcost.cli.main import main
from graphcost.errors import InputError
from graphcost.subjects.guessing.watching import state_of

SEARCH = """
        def search(graph, start):
            seen = [start]
            for a in seen:
                seen += [b for b in graph[a] if b not in seen]
"""

# By what must be assumed of f.
CALLED = {
    "f(a, 1)": """
        graph, color = {0: [1], 1: [0]}, {}
        def f(a, color_num):
            color[a] = color_num
            return [f(b, color_num * -1) for b in graph[a] if b not in color]
    """,
    "f is g.f(a)": """
        class Graph:
            def __init__(self):
                self.rows = {}
            def connect(self, a, b):
                self.rows.setdefault(a, []).append(b)
            def f(self, node=None):
                if node is None:
                    return []
                return [*self.rows[node]]
    """,
    "f(<a dict of lists of neighbours>, False)": """
        def f(graph, useBFS: bool):
            return [graph[b] for a in graph for b in graph[a] if not useBFS]
    """,
    "node = v": """
        def f(a):
            return [b for b in range(node) if graph[a][b] == 1]
        node = int(input())
        graph = [[0] * node for _ in range(node)]
    """,
    "comp = [0] * v": """
        graph = {0: [1], 1: [0], 2: []}
        comp = [0, 0, 0]
        def f():
            for a in graph:
                for b in graph[a]:
                    comp[b] = a
    """,
    "f(<a list of lists of neighbours>), undirected, vertices are numbered from 1": """
        def f(adjList):
            return [(a, b) for a in range(len(adjList)) for b in adjList[a] if a + 1 < b]
    """,
    "Walk(SimpleNamespace(V=v, adj=": """
        class Walk:
            def __init__(self, G):
                self._G = G
                self.seen = [False] * G.V
            def f(self, a):
                self.seen[a] = True
                return [self.f(b) for b in self._G.adj(a) if not self.seen[b]]
    """,
    "f(listed(nodes), [Edge(weight, nodes[a], nodes[b]) for": """
        class Node:
            def __init__(self, name):
                self.name, self.far = name, 0
        class Edge:
            def __init__(self, weight, start, target):
                self.weight, self.start, self.target = weight, start, target
        def f(vertex_list, edge_list, source):
            source.far = 1
            for _ in vertex_list:
                for edge in edge_list:
                    edge.target.far = min(edge.target.far, edge.start.far + edge.weight)
    """,
    "[Edge(a, b, weight) for b, weight in row] for a, row in": """
        class Edge:
            def __init__(self, first, second, weight):
                self.first, self.second, self.weight = first, second, weight
        def f(node, graph, forest_edges):
            heap = [*graph[node]]
            while heap:
                forest_edges.append(graph[heap.pop().second])
    """,
    "f(<a dict of lists of neighbours>, <the weights, by (a, b)>)": """
        def f(G, w):
            return [w[pair] for a in G for pair in [(a, b) for b in G[a]]]
        f({0: [1], 1: [0]}, {(0, 1): 4, (1, 0): 4})
    """,
    "f(<a dict of lists of neighbours>), on directed graphs": """
        def f(digraph):
            return [digraph[b] for a in digraph for b in digraph[a]]
    """,
    "f(<a dict of lists of neighbours>, set(vertices))": """
        def f(graph, P):
            P = set(P)
            return [f(graph, P.intersection(b for b in graph[a] if b > a)) for a in P]
    """,
    "f(vertices, <a dict of lists of neighbours>)": """
        def f(order, graph):
            return [[graph[b] for b in graph[a]] for a in order]
        order = [0 for _ in range(4)]
        f(order, {0: [1], 1: [0]})
    """,
    "on acyclic, connected graphs": """
        def f(n, edges):
            "The degrees of a tree."
            degrees = [0] * n
            for a, b in edges:
                degrees[a], degrees[b] = degrees[a] + 1, degrees[b] + 1
    """,
    "on isolate-free graphs": """
        def f(adj: list[list[int]]):
            return [adj[b] for b in adj[1]][0]
    """,
    "f(<a dict of lists of neighbours>, <the in-degrees>)": """
        def f(graph, in_degree):
            for a in (ready := [a for a, count in in_degree.items() if not count]):
                for b in graph[a]:
                    in_degree[b] -= 1
                    if not in_degree[b]:
                        ready.append(b)
    """,
    "f(<a dict of lists of (weight, vertex, neighbour)>)": """
        def f(graph):
            return sum(w + len(graph[b]) + len(graph[a]) for k in graph for w, a, b in graph[k])
    """,
    "saintes=<a function that looks in a dict of lists of neighbours>": """
        def f(graph, start):
            for a in (seen := [start]):
                seen += [b for b in graph.saintes(a) if b not in seen]
    """,
    "f(<a dict of lists of neighbours>, vertices)": """
        def f(graph, lex):
            backward = reversed(lex)
            return [b for a in backward for b in graph[a]]
    """,
    "f(<a dict of lists of neighbours>, deque([a]))": """
        def f(graph, queue, seen=()):
            if queue:
                a = queue.popleft()
                queue.extend(b for b in graph[a] if a not in seen)
                f(graph, queue, {*seen, a})
    """,
    "f(<a list of lists of neighbours>, a, 1)": """
        def f(adj, here, counter, seen=()):
            path = [0] * 999
            path[counter] = here
            return [f(adj, b, counter + 1, (*seen, here)) for b in adj[here][:1] if b not in seen]
        f([[1], [0, 2], [1], []], 0, 1)
    """,
    "town = g; g.f(a)": """
        class Graph:
            def __init__(self, n):
                self.rows = [[] for _ in range(n)]
            def connect(self, a, b):
                self.rows[a].append(b)
            def f(self, a):
                return [len(row) for row in town.rows]
        town = Graph(9)
    """,
    "f(<a list of lists of neighbours>, <the weights, by (a, b)>)": """
        def f(adj: list[list[int]], cost):
            return sum(cost[a, b] for a in range(len(adj)) for b in adj[a])
    """,
    "cost=<the weights, in rows like those>": """
        class Network:
            def __init__(self):
                self.adj = self.cost = None
            def f(self):
                rows = range(len(self.adj))
                return [self.adj[self.adj[a][k]] and self.cost[a][k] + 2
                        for a in rows for k in range(len(self.adj[a]))]
    """,
    "back = <a list of lists of neighbours>": """
        def f():
            for a in range(n):
                for b in adj[a]:
                    for c in back[b]:
                        marks[c] = a
        def main():
            global n, adj, back, marks
            n = int(input())
            adj = [[] for _ in range(n)]
            back = [[] for _ in range(n)]
            marks = [0] * n
    """,
    "f(dict(aristas=<a list of edges (a, b)>, nodos=vertices))": """
        def f(grafo):
            degree = dict.fromkeys(grafo["nodos"], 0)
            for a, b in grafo["aristas"]:
                degree[b] += 1
        f({"nodos": ["A", "B"], "aristas": [("A", "B")]})
    """,
    "a matrix, with None for no edge": """
        def f(adj):
            return [a for a in range(len(adj)) for b in range(len(adj)) if adj[a][b] is not None]
    """,
    "a matrix, with -1 for no edge": """
        def f(matrix):
            return [a for a in range(len(matrix)) for b in range(a) if matrix[a][b] != -1]
    """,
    "f(<a dict of lists of neighbours>, [a])": """
        def f(graph, starts):
            seen, stack = set(), []
            for a in starts:
                seen.add(a)
                stack.append(a)
            while stack:
                for b in graph[stack.pop()]:
                    if b not in seen:
                        seen.add(b)
                        stack.append(b)
    """,
    "f is f(<a matrix": """
        def f(G):
            return [a for a in range(len(G)) for b in range(len(G)) if G[a][b] != 0]
        def main(G):
            f(G)
        G = [[(1, 6)], [(2, 2), (0, 1)], []]
    """,
    "its dearest call within g.has_cycle()": """
        class Graph:
            def __init__(self, n):
                self.edges, self.parent = [], [-1] * n
            def connect(self, a, b):
                self.edges.append((a, b))
            def root(self, a):
                return a if self.parent[a] == -1 else self.root(self.parent[a])
            def f(self, a, b):
                if (a := self.root(a)) != (b := self.root(b)):
                    self.parent[a] = b
            def has_cycle(self):
                for a, b in self.edges:
                    self.f(a, b)
    """,
    "each edge leading away from the root": """
        class Node:
            def __init__(self, name):
                self.name, self.children = name, []
        def f(root):
            return 1 + sum([f(child) for child in root.children])
    """,
    "f(<a list of edges (a, b)>, v)": """
        def f(connections, servers_in_all):
            n = servers_in_all
            degrees = [0] * n
            for a, b in connections:
                degrees[b] += 1
    """,
    "f(<a dict of lists of neighbours>, <a dict of lists of neighbours>)": """
        def f(graph, rev_graph):
            rows = [rev_graph[b] for a in graph for b in graph[a]]
            return [len(row) for row in rows]
    """,
    "before = [None] * v": """
        adj = [[1], [0]]
        before = [None] * len(adj)
        def f(a):
            for b in adj[a]:
                if before[b] is None:
                    before[b] = a
                    f(b)
    """,
    "f(<a list of edges (a, b)>, v, a": """
        def f(edges, n, k):
            far = [n] * n
            far[k - 1] = 0
            for a, b in edges:
                far[b - 1] = min(far[b - 1], far[a - 1] + 1)
    """,
    "f(<a matrix, with None": """
        NO = None
        G = [[NO, 2, NO], [2, NO, 1], [NO, 1, NO]]
        def f(g):
            return min([cost for row in g for cost in row if cost is not NO], default=0)
        f(G)
    """,
    "f(set(), set(vertices), set(), <a dict of sets": """
        def f(r, p, x, adj):
            for a in [*p]:
                f(r | {a}, p & adj[a], x & adj[a], adj)
                p.remove(a)
                x.add(a)
        adj = {0: {1}, 1: {0}}
        f(set(), set(adj.keys()), set(), adj)
    """,
    "f(<a dict of lists of neighbours>, [1])": """
        def f(graph, time):
            for a in graph:
                for b in graph[a]:
                    time[0] += len(graph[b])
        time = [1]
        f({0: [1], 1: []}, time)
    """,
    "incident_edges=<the edge objects at a vertex>": """
        def f(g):
            return [e.opposite(a) for a in g.vertices() for e in g.incident_edges(a)]
    """,
    "f(<a dict of lists of neighbours>, <the weights, in rows": """
        def f(adj, cost):
            return [w + 1 for a in adj for b, w in zip(adj[a], cost[a]) if adj[b]]
    """,
    "f is f(<a dict of lists of (neighbour, weight)>": """
        from sys import maxsize
        def f(adjMatrix):
            for a in adjMatrix:
                for b, weight in adjMatrix[a]:
                    if not adjMatrix[b] and weight + 1 < maxsize:
                        exit()
        f({0: [(1, 5)], 1: [(0, 5)]})
    """,
    "f(<a dict of lists of neighbours>, a, {})": """
        def f(graph, start, discovered):
            for a in (level := [start]):
                for b in graph[a]:
                    if b not in discovered:
                        discovered[b] = a
                        level.append(b)
    """,
    "f(vertices, <a list of edges (a, b, weight)>)": """
        def f(vertices, edges):
            far = {a: 0 for a in vertices}
            for a, b, weight in edges:
                far[b] = far[a] + weight
        f(["A", "B", "C"], [("A", "B", 1), ("B", "C", 3), ("A", "C", 10)])
    """,
    "f(<a list of lists of neighbours>, a), ": """
        def f(adj: list[list[int]], k):
            stack = [k]
            return [b for b in adj[stack.pop()] if adj[b]]
    """,
    "Walks(<a list of Vertex(a)": """
        class Vertex:
            def __init__(self, name):
                self.name, self.neighbors = name, []
        class Walks:
            def __init__(self, graph):
                self.graph = graph
            def count(self):
                return sum(len(b.neighbors) for a in self.graph for b in a.neighbors)
            def f(self):
                for a in self.graph:
                    print(a)
    """,
}


@pytest.mark.parametrize("assumed", CALLED)
def test_it_is_called_as_its_author_would(inspected, assumed):
    assert assumed in inspected(CALLED[assumed]).own["f"].assumed[0]


# By the reason that f is left out.
LEFT_OUT = {
    "unhashable type": """
        def f(graph):
            groups = {graph[0]}
            return [b in groups for a in range(len(graph)) for b in graph[a]]
    """,
    "has no attribute 'onward'": """
        class Broken:
            def __init__(self, file):
                self.text = open(file).read()
            def onward(self, a):
                return self.text.split()
        def f(graph, start):
            for a in (seen := [start]):
                seen += [b for b in graph.onward(a) if b not in seen]
    """,
    "nothing shows that it takes a graph": """
        def f(distances, visited):
            for vertex in distances:
                print(distances[vertex], vertex in visited)
    """,
    "it takes no graph": """
        def f(keys):
            least = keys[0]
            for at in range(len(keys)):
                if keys[at] < least:
                    least = keys[at]
    """,
    "it works on a part of an array": """
        def f(edges, low, high):
            return sorted(edges[low:high], key=lambda edge: edge[2])
    """,
    "whether chosen is a list or a set": """
        def f(graph, chosen, a):
            return sum(1 for b in graph[a] if b in chosen)
    """,
    "it does nothing": """
        def f(graph):
            return 0
    """,
    "no guess at how to call it worked; with f(<": """
        def f(graph):
            return [graph[a].colour for a in graph]
    """,
}


@pytest.mark.parametrize("reason", LEFT_OUT)
def test_what_no_guess_confirms_is_left_out(inspected, reason):
    assert reason in inspected(SEARCH + LEFT_OUT[reason]).left_out["f"]


def test_input_that_counts_from_one_says_nothing_of_the_function(inspected):
    source = f"""{SEARCH}
        def main():
            a, b = map(int, input().split())
            adj[a - 1].append(b - 1)
    """
    assert "from 1" not in inspected(source).own["search"].assumed[0]


@pytest.mark.parametrize("name", ["Vertex", "Tally"])
def test_a_table_of_counts_is_no_graph(inspected, name):
    source = f"""
        class {name}:
            def __init__(self):
                self.counts = {{}}
            def add_neighbour(self, key, count: int):
                self.counts[key] = self.counts.get(key, 0) + int(count)
    """
    with pytest.raises(InputError, match="no class that builds a graph"):
        inspected(source)


def test_a_class_with_a_cell_for_each_set_of_vertices_gets_few(inspected):
    source = """
        class Graph:
            def __init__(self, n):
                self.best, self.edges = [[0] * n for _ in range(1 << n)], []
            def connect(self, a, b):
                self.edges.append((a, b))
    """
    assert inspected(source).capacity.vertices == 12


def test_weights_are_not_taken_for_the_first_vertex(inspected):
    source = """
        def f(edges):
            n = max(a + 1 for a, _, _ in edges)
            far = [[0] * n for _ in range(n)]
            for a, b, weight in edges:
                far[a][b] = far[b][a] + weight
    """
    assert "f" not in inspected(SEARCH + source).own


def test_a_class_is_directed_if_the_demo_always_makes_it_so(inspected):
    source = """
        class Graph:
            def __init__(self, n, directed=False):
                self.rows, self.directed = [[] for _ in range(n)], directed
            def connect(self, a, b):
                self.rows[a].append(b)
                self.rows[b] += [a] * (not self.directed)
        g = Graph(4, directed=True)
    """
    assert inspected(source).kinds == ("directed",)


def test_nothing_is_drawn(inspected, tmp_path):
    source = f"""
        import graphviz
        import networkx as nx
        from matplotlib import pyplot as plt
        def display(graph):
            figure, axes = plt.subplots()
            nx.draw(graph, nx.spring_layout(graph), ax=axes)
            figure.savefig({str(tmp_path / "drawn.png")!r})
        def f(graph):
            display(graph)
            return [b for a in graph for b in graph[a]]
        f({{0: [1], 1: []}})
        raise SystemExit(0)
    """
    found = inspected(source)
    assert [*found.own] == ["f"]
    assert "calls that draw do nothing, and cost nothing" in found.assumed
    assert not found.warnings
    assert not (tmp_path / "drawn.png").exists()


def test_code_that_sizes_its_marks_by_the_rows_that_exist_gets_no_isolated_vertex(inspected):
    source = """
        class Graph:
            def __init__(self):
                self.rows = {}
            def connect(self, a, b):
                self.rows.setdefault(a, []).append(b)
            def f(self, start):
                seen = [False] * len(self.rows)
                for a in (queue := [start]):
                    for b in self.rows[a]:
                        queue += [b] * (not seen[b])
                        seen[b] = True
    """
    assert "isolate-free" in inspected(source).own["f"].kinds


def test_rows_that_gain_a_neighbour_are_no_matrix(inspected):
    source = """
        def f(rows, a, b):
            rows[a].append(b)
            for each in rows:
                rows[each].sort()
    """
    found = inspected(SEARCH + source)
    assert "matrix" not in str(found.own.get("f"))


def test_a_cost_for_each_part_is_seen_where_no_vertex_may_be_isolated(searched):
    source = """
        class Graph:
            def __init__(self, n):
                self.n, self.rows = n, {}
            def add_edge(self, a, b):
                self.rows.setdefault(a, []).append(b)
                self.rows.setdefault(b, []).append(a)
            def parts(self):
                marks = [0] * self.n
                for root in range(self.n):
                    if not marks[root]:
                        marks, stack = [*map(abs, marks)], [root]
                        while stack:
                            if not marks[a := stack.pop()]:
                                marks[a] = -1
                                stack += self.rows[a]
    """
    (row,) = searched(source, "--claim=parts=v + e")
    assert (row["verdict"], row["graphs"]) == ("violated", ["isolate-free"])


def test_a_class_is_built_though_no_name_says_how(inspected):
    source = """
        class Graf:
            def __init__(self):
                self.komsular = {}
            def dugum_ekle(self, ad):
                self.komsular[ad] = []
            def kenar_ekle(self, bir, iki):
                self.komsular[bir].append(iki)
    """
    assert inspected(source).assumed[:2] == [
        "graph_new is g = Graf(), then for each vertex a: g.dugum_ekle(a)",
        "graph_addedge is g.kenar_ekle(a, b)",
    ]


def test_a_method_that_only_merges_parts_is_not_taken_to_add_edges(inspected):
    source = """
        class Graph:
            def __init__(self, n):
                self.leaders = [*range(n)]
            def merge(self, a, b):
                self.leaders[self.leaders[b]] = self.leaders[a]
    """
    assert not inspected(textwrap.dedent(source) + textwrap.dedent(SEARCH)).has_graph


def test_a_set_of_objects_has_one_state_wherever_they_lie():
    class Vertex:
        def __init__(self, name):
            self.name = name

    sets = [{*map(Vertex, "abcdefgh")} for _ in range(5)]
    assert len({repr(state_of(each)) for each in sets}) == 1


def test_a_slip_in_a_name_is_not_blamed_on_the_file(write, capsys):
    assert main(["check", str(write("theirs.py", SEARCH)), "--claim=serach=e"]) == 2
    assert "unknown operation 'serach'; choose from: search" in capsys.readouterr().err


def test_a_class_that_reads_the_fields_of_its_vertices_is_given_objects(inspected):
    source = """
        class Vertex:
            def __init__(self, name):
                self.name = name
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_vertex(self, new):
                self.rows[new] = []
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def f(self):
                return [a.name for a in self.rows]
    """
    assert "f" in inspected(source).own


def test_a_folder_is_a_package_though_a_file_in_it_has_its_name(inspected, write):
    write("graph/graph.py", "")
    write("graph/search/limits.py", "MOST = 9")
    source = f"from graph.search.limits import MOST\n{textwrap.dedent(SEARCH)}"
    assert "search" in inspected(source, "graph/search/theirs.py").own


def test_an_edge_class_is_found_beside_the_graph_that_is_imported(inspected, write):
    parts = """
        class Edge:
            def __init__(self, source, target):
                self.source, self.target = source, target
        class Graph:
            def __init__(self, n):
                self.rows = [[] for _ in range(n)]
            def add_edge(self, edge):
                self.rows[edge.source].append(edge.target)
    """
    write("parts.py", parts)
    assert "graph_addedge is g.add_edge(Edge(a, b))" in inspected("from parts import Graph").assumed


TRUE = {
    "a method is named like the builtin that it calls": """
        class Graph:
            def __init__(self, n):
                self.rows = [[] for _ in range(n)]
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def print(self):
                for row in self.rows:
                    print(row)
            def f(self):
                for row in self.rows:
                    print(len(row))
    """,
    "its caller catches what it raises": """
        def f(graph, a, seen):
            seen[a] = 1
            for b in graph[a]:
                if seen.get(b) == 1:
                    raise LookupError
                if b not in seen:
                    f(graph, b, seen)
            seen[a] = 2
        def is_dag(graph):
            "Of a directed graph."
            try:
                f(graph, 0, {})
            except LookupError:
                return False
    """,
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_passes(check, write, name):
    assert check(write("theirs.py", TRUE[name]), "--claim=f=v + e")["status"] == 0
