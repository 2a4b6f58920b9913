"""Turns what was asked, and what a file turned out to have, into its claims and its operations."""

from collections.abc import Iterator
from dataclasses import replace

from graphcost.claims.model import Claim
from graphcost.claims.requests import DOCSTRINGS, Wishes
from graphcost.claims.stated import LETTERS, stated_bounds
from graphcost.subjects.findings import Findings
from graphcost.subjects.remarks import remarks_on, remarks_on_module
from graphcost.workloads.kinds import parse_kinds
from graphcost.workloads.operations import Interface, Operation

STATED = "its own docstring or comment"


def interface_for(lecture: Interface, found: Findings) -> Interface:
    own = {name: Operation(name, each.on, name, each.changes) for name, each in found.own.items()}
    return replace(lecture, operations=lecture.operations | own)


def _surveyed(interface: Interface, found: Findings, wishes: Wishes) -> Iterator[Claim]:
    """Of a file that was not written to the lecture's interface, only what it has itself."""
    for name, op in interface.operations.items():
        is_shown = name in ("space", "graph_new", *found.aliases.values()) or found.is_lecture
        if name in found.own or name in wishes.ops or (found.has_graph and is_shown):
            yield Claim("", name, "", "space" if op.on == "storage" else "steps")


def _stated(found: Findings) -> Iterator[Claim]:
    """It notes how each was read, and those that cannot be judged."""
    texts = {op: remarks_on(place) for op, place in found.places.items()}
    if len(found.own) == 1 and not found.has_graph and not any(map(stated_bounds, texts.values())):
        (op,) = found.own  # the file is that one function
        texts[op] = remarks_on_module(found.places[op][0])
    for op, text in texts.items():
        for each in stated_bounds(text):
            if each.doubt:
                found.unjudged[op, each.metric] = each.doubt
                continue
            found.assumed += (
                f"in the bound of {op}, {letter} is {LETTERS[meaning]}"
                for letter, meaning in each.letters.items()
            )
            yield Claim("", op, each.bound, each.metric, each.case, source=STATED)


def claims_for(wishes: Wishes, interface: Interface, found: Findings) -> list[Claim]:
    """Each on the kinds of graph that were asked for, and that its code needs."""
    stated = [*_stated(found)] if wishes.table == DOCSTRINGS else []
    claims = wishes.claims(stated, [*_surveyed(interface, found, wishes)], found.aliases)
    needs = {name: each.kinds for name, each in found.own.items()}
    return [
        replace(claim, graphs=parse_kinds([*claim.graphs, *needs.get(claim.op, found.kinds)]))
        for claim in claims
    ]
