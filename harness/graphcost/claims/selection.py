"""Narrows a catalogue to what `--impl` and `--op` ask for."""

from collections.abc import Sequence
from dataclasses import replace

from graphcost.claims.model import Catalogue, Representation
from graphcost.errors import unknown_name


def select(catalogue: Catalogue, impls: Sequence[str], ops: Sequence[str]) -> list[Representation]:
    for impl in impls:
        if impl not in catalogue.representations:
            raise unknown_name("representation", impl, catalogue.representations)
    chosen = [
        each for name, each in catalogue.representations.items() if not impls or name in impls
    ]
    offered = dict.fromkeys(op for each in chosen for op in each.interface.operations)
    for op in ops:
        if op not in offered:
            raise unknown_name("operation", op, offered)
    narrowed = [only(each, ops) for each in chosen] if ops else chosen
    return [each for each in narrowed if each.interface.operations]


def only(representation: Representation, ops: Sequence[str]) -> Representation:
    claims = tuple(claim for claim in representation.claims if claim.op in ops)
    return replace(representation, interface=representation.interface.only(ops), claims=claims)


def claimed_part(representation: Representation) -> Representation:
    return only(representation, [claim.op for claim in representation.claims])
