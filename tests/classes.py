from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import rays_for


def class_of(bound):
    """Equal for two spellings of one class."""
    expression = parse_bound(bound).expression
    return [expression.order(ray) for ray in rays_for(("v", "e"), simple_graph=True)]
