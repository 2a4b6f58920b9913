"""Searches, cycles, orders and components."""

from collections import deque

from bench.worst_cases.cases import SEEN, Lists, arcs, arcs_and_reverse, claims, lists


@claims(SEEN, true="v^2", false="v^1.5 + e", on_graph=lists)
def levels_by_scanning(graph: Lists) -> list[int]:
    """A long path from vertex 0 has v levels, and each scans every vertex."""
    level = [0] + [-1] * (len(graph) - 1)
    depth, grew = 0, True
    while grew:
        grew = False
        for at, others in enumerate(graph):
            if level[at] == depth:
                for other in others:
                    if level[other] < 0:
                        level[other] = depth + 1
                        grew = True
        depth += 1
    return level


@claims(SEEN, true="2^v", false="v^3", on_graph=lists)
def frontiers_with_repeats(graph: Lists) -> int:
    """A chain of diamonds from vertex 0 doubles the frontier at each diamond."""
    seen, frontier = {0}, [0]
    while frontier:
        frontier = [other for at in frontier for other in graph[at] if other not in seen]
        seen.update(frontier)
    return len(seen)


@claims(SEEN, true="v + v d", false="v + e", on_graph=lists)
def depth_first_rescanning(graph: Lists) -> list[int]:
    """A star's centre is scanned from its first neighbour after each leaf."""
    seen, stack, finished = {0}, [0], []
    while stack:
        for other in graph[stack[-1]]:
            if other not in seen:
                seen.add(other)
                stack.append(other)
                break
        else:
            finished.append(stack.pop())
    return finished


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=lists)
def eccentricity_by_deepening(graph: Lists) -> int:
    """A long path from vertex 0 is searched afresh for each of v limits."""
    limit = 0
    while True:
        hops, queue = {0: 0}, deque([0])
        while queue and hops[queue[0]] <= limit:
            at = queue.popleft()
            for other in graph[at]:
                if other not in hops:
                    hops[other] = hops[at] + 1
                    queue.append(other)
        if not queue:
            return limit
        limit += 1


@claims(SEEN, true="v + e", false="v log v", on_graph=lists)
def is_connected_stopping_early(graph: Lists) -> bool:
    """A clique beside one isolated vertex never allows the early stop."""
    seen, stack = {0}, [0]
    while stack and len(seen) < len(graph):
        for other in graph[stack.pop()]:
            if other not in seen:
                seen.add(other)
                stack.append(other)
    return len(seen) == len(graph)


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=arcs, graphs=["directed"])
def has_cycle_with_a_path_list(graph: Lists) -> bool:
    """A long directed path from vertex 0 has no cycle to stop at, and the list grows to v."""
    done: set[int] = set()
    for start in range(len(graph)):
        if start in done:
            continue
        path, pending = [start], [iter(graph[start])]
        while path:
            other = next(pending[-1], None)
            if other is None:
                done.add(path.pop())
                pending.pop()
            elif other in path:
                return True
            elif other not in done:
                path.append(other)
                pending.append(iter(graph[other]))
    return False


@claims(
    SEEN,
    true="v + e d",
    false="(v + e) log v",
    on_graph=arcs_and_reverse,
    graphs=["directed", "acyclic"],
)
def schedule_rechecking_needs(graph: tuple[Lists, Lists]) -> list[int]:
    """One job that needs all others, listed in the order they finish, rechecks ever more."""
    after, before = graph
    order = [at for at, needs in enumerate(before) if not needs]
    done = set()
    for at in order:
        done.add(at)
        for other in after[at]:
            if all(need in done for need in before[other]):
                order.append(other)
    return order


def reach_among(graph: Lists, start: int, allowed: set[int]) -> set[int]:
    seen, stack = {start}, [start]
    while stack:
        for other in graph[stack.pop()]:
            if other in allowed and other not in seen:
                seen.add(other)
                stack.append(other)
    return seen


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=arcs_and_reverse, graphs=["directed"])
def strong_components_by_two_searches(graph: tuple[Lists, Lists]) -> list[set[int]]:
    """A directed path labelled in order is searched to its end from every vertex."""
    after, before = graph
    left, components = set(range(len(after))), []
    for at in range(len(after)):
        if at in left:
            component = reach_among(after, at, left) & reach_among(before, at, left)
            components.append(component)
            left -= component
    return components


@claims(SEEN, true="v + e^1.5", false="v + e", on_graph=lists)
def has_triangle(graph: Lists) -> bool:
    """A complete bipartite graph is dense and has no triangle to stop at."""
    near = [set(others) for others in graph]
    return any(near[a] & near[b] for a, others in enumerate(graph) for b in others)
