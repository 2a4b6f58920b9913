"""The claims that `check` is asked to judge, from `--as`, `--claim` and `--op`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from graphcost.claims.files import load_claims, make_claim
from graphcost.claims.model import METRICS, Catalogue, Claim, Representation
from graphcost.errors import InputError, unknown_name
from graphcost.workloads.kinds import Kinds, parse_kinds
from graphcost.workloads.operations import Interface

INTERFACE = "lecture"  # the one that a user's file implements


def peers(catalogue: Catalogue) -> dict[str, Representation]:
    """The built-in representations that a user's file can be held against."""
    built_in = catalogue.representations.items()
    return {name: each for name, each in built_in if each.interface.name == INTERFACE}


def _typed(text: str, interface: Interface) -> Claim:
    match = re.fullmatch(r"\s*(\w+)((?::\w+)*)\s*=(.*)", text, re.DOTALL)
    if match is None:
        raise InputError(f"the claim {text!r} is not OP[:CASE]=BOUND, as in graph_addedge:mean=1")
    options = {"metric" if word in METRICS else "case": word for word in match[2].split(":")[1:]}
    return make_claim("", interface, match[1], match[3], **options)


def _table(catalogue: Catalogue, name: str) -> Sequence[Claim]:
    interface, choices = catalogue.interfaces[INTERFACE], peers(catalogue)
    if name in choices:
        # Errata are about the published table, and invariants about our own storage.
        return [c for c in choices[name].claims if not c.erratum and c.op in interface.operations]
    if name.lower().endswith(".toml") or Path(name).is_file():
        return load_claims(Path(name), interface)
    raise unknown_name("representation", name, [*choices, "a .toml claims file"])


def requested_claims(
    catalogue: Catalogue,
    table: str | None,
    typed: Sequence[str],
    ops: Sequence[str],
    kinds: Kinds = (),
) -> list[Claim]:
    """A typed claim replaces the table's for the same operation. With neither, bounds are empty."""
    interface = catalogue.interfaces[INTERFACE]
    own = [_typed(text, interface) for text in typed]
    replaced = {(claim.op, claim.metric) for claim in own}
    listed = _table(catalogue, table) if table is not None else []
    claims = [*(c for c in listed if (c.op, c.metric) not in replaced), *own] or [
        Claim("", name, "", "space" if op.on == "storage" else "steps")
        for name, op in interface.operations.items()
    ]
    for op in ops:
        if op not in interface.operations:
            raise unknown_name("operation", op, interface.operations)
    if not (claims := [claim for claim in claims if not ops or claim.op in ops]):
        raise InputError(f"nothing is claimed about {', '.join(ops)}; add a --claim")
    return [*dict.fromkeys(replace(c, graphs=parse_kinds([*c.graphs, *kinds])) for c in claims)]
