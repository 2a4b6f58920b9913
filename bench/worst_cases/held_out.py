"""Claims kept apart from the others, for measuring and never for tuning."""

from collections import deque
from itertools import combinations

from bench.worst_cases.cases import (
    FAR,
    HELD_OUT,
    TREE,
    Lists,
    Pair,
    Pairs,
    Triples,
    WeightedLists,
    arc_matrix,
    arcs,
    claims,
    lists,
    pairs,
    rooted,
    triples,
    weighted_lists,
)


@claims(HELD_OUT, true="v^2", false="v + e", on_graph=lists)
def has_square(graph: Lists) -> bool:
    """A star has v^2 pairs of neighbours, and none comes twice."""
    seen = set()
    for others in graph:
        for a, b in combinations(others, 2):
            ends = min(a, b), max(a, b)
            if ends in seen:
                return True
            seen.add(ends)
    return False


@claims(HELD_OUT, true="v + v e", false="v^1.5 + e", on_graph=lists)
def girth_with_pruning(graph: Lists) -> float:
    """A tree or one long cycle has no short cycle to prune the searches by."""
    best = FAR
    for start in range(len(graph)):
        hops, queue = {start: 0}, deque([(start, -1)])
        while queue:
            at, above = queue.popleft()
            if 2 * hops[at] + 1 >= best:
                break
            for other in graph[at]:
                if other not in hops:
                    hops[other] = hops[at] + 1
                    queue.append((other, at))
                elif other != above:
                    best = min(best, hops[at] + hops[other] + 1)
        if best == 3:
            break
    return best


@claims(HELD_OUT, true="v^2", false="v", on_graph=arc_matrix, graphs=["directed"])
def find_celebrity(knows: Lists) -> int | None:
    """With an arc from each vertex to every greater one, each candidate fails late."""
    people = range(len(knows))
    for a in people:
        if all(knows[b][a] and not knows[a][b] for b in people if b != a):
            return a
    return None


@claims(HELD_OUT, true="v + v e log v", false="(v + e) * v^0.5", on_graph=lists)
def refine_colours(graph: Lists) -> list[int]:
    """A path splits off one class a round, from its ends inwards."""
    colours, count = [0] * len(graph), 1
    while True:
        names: dict[tuple[int, ...], int] = {}
        colours = [
            names.setdefault((colours[at], *sorted(colours[b] for b in others)), len(names))
            for at, others in enumerate(graph)
        ]
        if len(names) == count:
            return colours
        count = len(names)


@claims(HELD_OUT, true="v + e^2", false="v + e log v", on_graph=pairs)
def index_edges_in_a_search_tree(graph: Pairs) -> dict[tuple[Pair, bool], Pair]:
    """Edges listed in sorted order make the unbalanced tree a chain."""
    edges = graph[1]
    child: dict[tuple[Pair, bool], Pair] = {}
    for edge in edges:
        at = edges[0]
        while at != edge:
            at = child.setdefault((at, edge > at), edge)
    return child


@claims(HELD_OUT, true="v + v e", false="(v + e) * v^0.5", on_graph=pairs)
def hops_kept_under_insertion(graph: Pairs) -> list[float]:
    """A path, then edges from vertex 0 ever further along it, lowers its whole tail each time."""
    v, edges = graph
    near: Lists = [[] for _ in range(v)]
    hops = [0.0] + [FAR] * (v - 1)
    for a, b in edges:
        near[a].append(b)
        near[b].append(a)
        closer, further = (a, b) if hops[a] < hops[b] else (b, a)
        if hops[closer] + 1 < hops[further]:
            hops[further] = hops[closer] + 1
            queue = [further]
            for at in queue:
                for other in near[at]:
                    if hops[at] + 1 < hops[other]:
                        hops[other] = hops[at] + 1
                        queue.append(other)
    return hops


@claims(
    HELD_OUT, true="v + e d", false="(v + e) log v", on_graph=weighted_lists, graphs=["weighted"]
)
def match_by_suitors(graph: WeightedLists) -> list[int]:
    """A hub 0 outbid at each neighbour in turn, heaviest first, rescans them all each time."""
    suitor, offer = [-1] * len(graph), [0] * len(graph)
    for at in range(len(graph)):
        while at >= 0:
            partner, heaviest = -1, 0
            for other, weight in graph[at]:
                if weight > heaviest and weight > offer[other]:
                    partner, heaviest = other, weight
            if partner < 0:
                break
            offer[partner] = heaviest
            suitor[partner], at = at, suitor[partner]
    return suitor


@claims(
    HELD_OUT, true="v + v e", false="v^2 log v", on_graph=triples, graphs=["connected", "weighted"]
)
def kruskal_searching_the_forest(graph: Triples) -> int:
    """A clique with one vertex hung on by the heaviest edge searches once for every edge."""
    v, edges = graph
    forest: Lists = [[] for _ in range(v)]
    parts, total = v, 0
    for a, b, weight in sorted(edges, key=lambda edge: edge[2]):
        seen, stack = {a}, [a]
        while stack:
            for other in forest[stack.pop()]:
                if other not in seen:
                    seen.add(other)
                    stack.append(other)
        if b not in seen:
            forest[a].append(b)
            forest[b].append(a)
            total += weight
            parts -= 1
            if parts == 1:
                break
    return total


@claims(HELD_OUT, true="v^2", false="v log v + e", on_graph=pairs)
def merge_into_the_older_account(graph: Pairs) -> list[int]:
    """A path labelled in order, with its edges listed from the top down, moves everyone."""
    v, edges = graph
    account, members = list(range(v)), [[at] for at in range(v)]
    for a, b in edges:
        older, newer = min(account[a], account[b]), max(account[a], account[b])
        if older != newer:
            for at in members[newer]:
                account[at] = older
                members[older].append(at)
            members[newer] = []
    return account


@claims(HELD_OUT, true="v^2", false="v^1.5", on_graph=lists, graphs=TREE)
def decompose_at_the_least_vertex(tree: Lists) -> dict[int, int]:
    """A path labelled in order loses only its end at each split."""
    splitter: dict[int, int] = {}
    pieces = [(0, -1)]
    while pieces:
        start, above = pieces.pop()
        piece = [(start, -1)]
        for at, came_from in piece:
            for other in tree[at]:
                if other != came_from and other not in splitter:
                    piece.append((other, at))
        least = min(at for at, _ in piece)
        splitter[least] = above
        pieces += [(other, least) for other in tree[least] if other not in splitter]
    return splitter


@claims(HELD_OUT, true="v^2", false="v", on_graph=lists, graphs=TREE)
def common_ancestor_from_a_list(tree: Lists) -> int:
    """A path with vertex 0 in its middle and the last two vertices at its ends."""
    parent = rooted(tree)[1]
    ancestors = [len(tree) - 1]
    while ancestors[-1] != 0:
        ancestors.append(parent[ancestors[-1]])
    at = len(tree) - 2
    while at not in ancestors:
        at = parent[at]
    return at


@claims(HELD_OUT, true="v + e d", false="v + e^1.5", on_graph=pairs)
def colour_edges_first_fit(graph: Pairs) -> list[int]:
    """Each edge of a star tries every colour used so far."""
    v, edges = graph
    used: list[set[int]] = [set() for _ in range(v)]
    colours = []
    for a, b in edges:
        colour = 0
        while colour in used[a] or colour in used[b]:
            colour += 1
        used[a].add(colour)
        used[b].add(colour)
        colours.append(colour)
    return colours


@claims(
    HELD_OUT, true="v + v e", false="v^1.5 + e^1.5", on_graph=pairs, graphs=["directed", "acyclic"]
)
def layers_by_pushing_down(graph: Pairs) -> list[int]:
    """A directed path whose arcs are listed last first needs v passes."""
    v, edges = graph
    layer = [0] * v
    moved = True
    while moved:
        moved = False
        for a, b in edges:
            if layer[b] <= layer[a]:
                layer[b] = layer[a] + 1
                moved = True
    return layer


@claims(HELD_OUT, true="v + v^2 * e", false="(v + v e) log v", on_graph=arcs, graphs=["directed"])
def closure_to_a_fixed_point(graph: Lists) -> list[set[int]]:
    """A directed path needs v rounds, and each copies sets of about v."""
    reach = [{at} for at in range(len(graph))]
    while True:
        wider = [{at}.union(*(reach[b] for b in others)) for at, others in enumerate(graph)]
        if sum(map(len, wider)) == sum(map(len, reach)):
            return reach
        reach = wider


@claims(HELD_OUT, true="v + e", false="v log v", on_graph=arcs, graphs=["directed"])
def reaches_the_last_vertex(graph: Lists) -> bool:
    """A dense graph with no arc into its last vertex is searched in full."""
    seen, queue = {0}, [0]
    for at in queue:
        for other in graph[at]:
            if other == len(graph) - 1:
                return True
            if other not in seen:
                seen.add(other)
                queue.append(other)
    return False
