"""Says what was assumed about a Python file, or why nothing in it could be driven."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence

from graphcost.subjects.contract import ADAPTER
from graphcost.subjects.guessing.arguments import DISTINCT, WEIGHTS_BESIDE, WEIGHTS_BY_ARC
from graphcost.subjects.guessing.classes import shown
from graphcost.subjects.guessing.names import direction_in_words
from graphcost.subjects.guessing.plans import (
    ALL_VERTICES,
    SET_OF_VERTICES,
    CallPlan,
    ClassPlan,
    built,
)
from graphcost.subjects.importing import Imported
from graphcost.workloads.forms import FORMS
from graphcost.workloads.kinds import DIRECTED

_PLAINER = {
    DISTINCT: "<a number of its own for each vertex>",
    WEIGHTS_BESIDE: "<the weights, in rows like those>",
    WEIGHTS_BY_ARC: "<the weights, by (a, b)>",
    "links_at(given)": "<the edge objects at a vertex>",
    "links_in(given)": "<the edge objects>",
    "given.rows": "v",
    "len(given.edges)": "e",
    ALL_VERTICES: "vertices",
    SET_OF_VERTICES: "set(vertices)",
    "in_degrees(given)": "<the in-degrees>",
    "in_degrees_by_label(given)": "<the in-degrees>",
    "[*vertex]": "vertices",
    "given.": "",
    "holding(": "with_attribute(",
}
_VERTEX_OBJECTS = re.compile(
    r"(?P<list>listed)?\(nodes := (?P<way>\w+)\(lambda a: (?P<vertex>.*?), '(?P<field>\w+)', "
    r"<(?P<rows>.*?)>(, lambda a, b, weight: (?P<edge>.*?\)))?\)\)"
)


def of_class(plan: ClassPlan, file: str, others: Sequence[str]) -> list[str]:
    steps = [f"g = {plan.making}", plan.objects and f"vertex[a] = {plan.objects}", plan.registering]
    making, *each = filter(None, steps)
    order = ", in no order" * plan.is_scattered
    registering = f", then for each vertex a{order}: {'; '.join(each)}" if each else ""
    queries = plan.testing, plan.listing
    found = [
        f"graph_new is {making}{registering}",
        f"graph_addedge is {plan.adding.call}",
        plan.testing and f"graph_hasedge is {plan.testing.call}",
        plan.listing and f"graph_get_neighbors is {plan.listing.call}",
        plan.neighbor != "x" and f"the neighbour in each listed x is {plan.neighbor}",
        direction_in_words(plan.adding.name, plan.is_directed),
        plan.labels.words,
        not any(queries) and "no query was confirmed, but each edge was seen to change the object",
        plan.most_vertices and f"it holds {plan.most_vertices} vertices, and not twice as many",
        others and f"the graph class is {plan.name}; pick another as in {file}:{others[0]}",
    ]
    return [shown(each) for each in found if isinstance(each, str) and each]


def _objects_in_words(found: re.Match[str]) -> str:
    items = found["edge"] or found["rows"].removeprefix("a dict of ").removeprefix("lists of ")
    holder = "list" if found["list"] else "dict"
    labels = " by label" * (found["way"] == "with_rows")
    return f"<a {holder} of {found['vertex']}, with {items}{labels} in .{found['field']}>"


def spelt_out(plan: CallPlan) -> str:
    text = shown(" or ".join(each.text for each in (plan, *plan.also)))
    for form in (form for each in (plan, *plan.also) for form in each.forms):
        words = FORMS[form].words
        words = words.replace("infinity", str(plan.infinity)) if plan.infinity < math.inf else words
        words = words.replace("with 0", f"with {plan.absent}")
        text = text.replace(built(form), f"<{words}>")
    text = re.sub(r"getter\((.*), '(\w+)'\)\(\)", r"\1.\2", text)
    text = _VERTEX_OBJECTS.sub(_objects_in_words, text)
    text = re.sub(r"<([^<>]*)>\.__getitem__", r"<a function that looks in \1>", text)
    for ours, plainer in _PLAINER.items():
        text = text.replace(ours, plainer)
    return text


def of_call(name: str, plan: CallPlan, graph: ClassPlan | None) -> list[str]:
    text = spelt_out(plan)
    notes = [f"on {', '.join(plan.kinds)} graphs"] * bool(plan.kinds)
    if plan.uses_class and graph and graph.is_directed and DIRECTED not in plan.kinds:
        notes.append("with each edge added both ways")
    if not plan.uses_class:
        direction = "each edge leading away from the root" if plan.is_rooted else "undirected"
        notes += [direction] * (DIRECTED not in plan.kinds) + [plan.labels.words]
    notes += ["with its keys in no order"] * plan.is_scattered
    notes += [f"where nodes[a] is {shown(plan.nodes)}"] * bool(plan.nodes)
    if plan.helper:
        text = f"its dearest call within {text}"
        notes += (f"and not within {each}, which needs other graphs" for each in plan.unrun)
    if graph and plan.kinds == graph.kinds and re.fullmatch(r"g\.\w+(\((a|a, b|v)?\))?", text):
        return []  # nothing more was assumed than of the class
    return [", ".join(filter(None, [f"{name} is {text}", *notes]))]


def refusal(imported: Imported, failures: Sequence[str], left_out: Mapping[str, str]) -> str:
    name = imported.path.name
    found = [*failures, *(f"{each}: {why}" for each, why in left_out.items())]
    lines = [
        f"{name} has no class that builds a graph, and no function that could be run on one",
        *found[:8],
        f"Check a file beside it that imports {imported.path.stem}, and fills in this adapter:",
        textwrap.indent(ADAPTER, "    ").replace("\n", "\n    "),
        "For a function, name the form of its graph with --form.",
    ]
    return "\n    ".join(lines)
