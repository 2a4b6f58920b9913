def bfs(graph, start):
    """Breadth-first search. Time complexity: O(V + E)"""
    order = [start]
    for here in order:
        for there in graph[here]:
            if there not in order:
                order.append(there)
    return order


print(bfs({"A": ["B", "C"], "B": ["A"], "C": ["A"]}, "A"))
