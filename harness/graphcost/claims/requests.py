"""The claims that `check` is asked to judge, from `--as`, `--claim` and `--op`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from graphcost.claims.files import load_claims, make_claim
from graphcost.claims.model import METRICS, Catalogue, Claim, Representation
from graphcost.errors import InputError, unknown_name
from graphcost.workloads.kinds import Kinds, parse_kinds
from graphcost.workloads.operations import Interface

INTERFACE = "lecture"  # the one that a user's file implements
DOCSTRINGS = "docstrings"  # in place of a table: the bounds that each file states itself


def peers(catalogue: Catalogue) -> dict[str, Representation]:
    """The built-in representations that a user's file can be held against."""
    built_in = catalogue.representations.items()
    return {name: each for name, each in built_in if each.interface.name == INTERFACE}


def _interface(catalogue: Catalogue) -> Interface:
    """A file may have functions of any name."""
    return replace(catalogue.interfaces[INTERFACE], is_open=True)


def _typed(text: str, interface: Interface) -> Claim:
    match = re.fullmatch(r"\s*([\w.]+)((?::\w+)*)\s*=(.*)", text, re.DOTALL)
    if match is None:
        raise InputError(f"the claim {text!r} is not OP[:CASE]=BOUND, as in graph_addedge:mean=1")
    options = {"metric" if word in METRICS else "case": word for word in match[2].split(":")[1:]}
    return make_claim("", interface, match[1], match[3], **options)


def _table(catalogue: Catalogue, name: str) -> Sequence[Claim]:
    interface, choices = _interface(catalogue), peers(catalogue)
    if name == DOCSTRINGS:
        return []
    if name in choices:
        # Errata are about the published table, and invariants about our own storage.
        return [c for c in choices[name].claims if not c.erratum and c.op in interface.operations]
    if name.lower().endswith(".toml") or Path(name).is_file():
        return load_claims(Path(name), interface)
    raise unknown_name("representation", name, [*choices, DOCSTRINGS, "a .toml claims file"])


class Wishes(NamedTuple):
    listed: Sequence[Claim]  # by the table
    typed: Sequence[Claim]
    ops: Sequence[str]
    kinds: Kinds
    table: str | None

    @classmethod
    def of(
        cls,
        catalogue: Catalogue,
        table: str | None,
        typed: Sequence[str],
        ops: Sequence[str],
        kinds: Kinds,
    ) -> "Wishes":
        own = [_typed(text, _interface(catalogue)) for text in typed]
        return cls(_table(catalogue, table) if table is not None else [], own, ops, kinds, table)

    @property
    def has_claims(self) -> bool:
        return bool(self.typed) or self.table is not None

    def claims(
        self, stated: Sequence[Claim], surveyed: Sequence[Claim], aliases: Mapping[str, str]
    ) -> list[Claim]:
        """For one file. A typed claim replaces the table's for the same operation."""
        listed, typed = (
            [replace(claim, op=aliases.get(claim.op, claim.op)) for claim in claims]
            for claims in ([*self.listed, *stated], self.typed)
        )
        replaced = {(claim.op, claim.metric) for claim in typed}
        claims = [*(c for c in listed if (c.op, c.metric) not in replaced), *typed]
        ops = [aliases.get(op, op) for op in self.ops]
        claims = [c for c in (claims if self.has_claims else surveyed) if not ops or c.op in ops]
        return [
            *dict.fromkeys(replace(c, graphs=parse_kinds([*c.graphs, *self.kinds])) for c in claims)
        ]
