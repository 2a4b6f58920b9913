"""Algorithms on trees, colourings, and counts over neighbourhoods."""

from bench.worst_cases.cases import SEEN, TREE, Lists, claims, lists, rooted


@claims(SEEN, true="v^2", false="v^1.5", on_graph=lists, graphs=TREE)
def depths_by_climbing(tree: Lists) -> list[int]:
    """A path is climbed to its root from every vertex."""
    parent = rooted(tree)[1]
    depths = []
    for at in range(len(tree)):
        depth = 0
        while parent[at] >= 0:
            at = parent[at]
            depth += 1
        depths.append(depth)
    return depths


@claims(SEEN, true="v d", false="v", on_graph=lists, graphs=TREE)
def eccentricities_by_rerooting(tree: Lists) -> list[int]:
    """Each leaf of a star looks at all of its siblings."""
    order, parent = rooted(tree)
    down, up = [0] * len(tree), [0] * len(tree)
    for at in reversed(order[1:]):
        down[parent[at]] = max(down[parent[at]], down[at] + 1)
    for at in order[1:]:
        above = parent[at]
        up[at] = up[above] + 1
        for sibling in tree[above]:
            if sibling != at and sibling != parent[above]:
                up[at] = max(up[at], down[sibling] + 2)
    return [max(both) for both in zip(down, up, strict=True)]


@claims(SEEN, true="v^2", false="v log v", on_graph=lists, graphs=TREE)
def level_widths_bottom_up(tree: Lists) -> list[int]:
    """On a path each vertex copies a list as long as the rest of the path."""
    order, parent = rooted(tree)
    widths = [[1] for _ in tree]
    for at in reversed(order[1:]):
        above = widths[parent[at]]
        for depth, width in enumerate(widths[at], 1):
            if depth == len(above):
                above.append(0)
            above[depth] += width
    return widths[0]


@claims(SEEN, true="v^2", false="v^1.5", on_graph=lists, graphs=TREE)
def level_order_from_a_list(tree: Lists) -> list[int]:
    """A star or a balanced tree has a level of about v, which every pop shifts."""
    queue, order = [(0, -1)], []
    while queue:
        at, above = queue.pop(0)
        order.append(at)
        for other in tree[at]:
            if other != above:
                queue.append((other, at))
    return order


@claims(SEEN, true="v + e d", false="v + e^1.5", on_graph=lists)
def count_friends_of_friends(graph: Lists) -> list[int]:
    """Each leaf of a star walks all of the centre's neighbours."""
    return [
        len({far for near in others for far in graph[near] if far != at})
        for at, others in enumerate(graph)
    ]


@claims(SEEN, true="v + v * e^0.5", false="v log v + e", on_graph=lists)
def colour_one_class_at_a_time(graph: Lists) -> dict[int, int]:
    """A clique of sqrt(v) among isolated vertices needs sqrt(v) scans of them all."""
    colours: dict[int, int] = {}
    colour = 0
    while len(colours) < len(graph):
        blocked: set[int] = set()
        for at, others in enumerate(graph):
            if at not in colours and at not in blocked:
                colours[at] = colour
                blocked.update(others)
        colour += 1
    return colours


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=lists)
def independent_set_of_local_minima(graph: Lists) -> list[int]:
    """A path labelled in order has one local minimum a round."""
    alive, chosen = set(range(len(graph))), []
    while alive:
        least = [at for at in alive if all(b > at or b not in alive for b in graph[at])]
        chosen += least
        gone = {other for at in least for other in graph[at]}.union(least)
        alive = {at for at in alive if at not in gone}
    return chosen
