"""Reads claims files. docs/claims.md describes the format."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from graphcost.claims.bounds import parse_bound
from graphcost.claims.model import (
    CASES,
    METRICS,
    Catalogue,
    Claim,
    Comparison,
    Duel,
    Panel,
    Representation,
)
from graphcost.errors import InputError, unknown_name
from graphcost.text import read_text
from graphcost.workloads.graphs import DENSITIES, FAMILIES, IMPLICIT
from graphcost.workloads.kinds import parse_kinds
from graphcost.workloads.operations import SCRIPTS, Interface, Operation

FORMAT = 1
BUILTIN = Path(__file__).parent / "builtin"
LARGEST_FILE = 1_000_000
_TYPE_NAMES = {str: "text in quotes", bool: "true or false", list: "a list", dict: "a table"}


def load_catalogue(extra: Iterable[Path] = ()) -> Catalogue:
    catalogue = Catalogue()
    for path in (*sorted(BUILTIN.glob("*.toml")), *extra):
        _add_file(catalogue, path)
    return catalogue


def load_claims(path: Path, interface: Interface) -> tuple[Claim, ...]:
    """The claims of a file that is about one implementation of `interface`."""
    catalogue = load_catalogue()
    known = set(catalogue.representations)
    claims = _add_file(catalogue, path, interface)
    added = [each for name, each in catalogue.representations.items() if name not in known]
    if len(added) + bool(claims) > 1:
        raise InputError(f"{path}: it has claims about several representations; keep one")
    if not (claims := claims or (added[0].claims if added else ())):
        raise InputError(f"{path}: it has no claims")
    return claims


def make_claim(impl: str, interface: Interface, op: str, bound: str, **options: Any) -> Claim:
    if op not in interface.operations and not interface.is_open:
        raise unknown_name("operation", op, interface.operations)
    is_storage = op in interface.operations and interface.operations[op].on == "storage"
    options.setdefault("metric", "space" if is_storage else "steps")
    options["graphs"] = parse_kinds(options.get("graphs"))
    if options["graphs"] and interface.family == IMPLICIT:
        raise InputError(f"{impl} decides its own edges, so its claims take no 'graphs'")
    claim = Claim(impl, op, bound.strip(), **options)
    if claim.case not in CASES:
        raise unknown_name("case", claim.case, CASES)
    metrics = ("space",) if is_storage else METRICS
    if claim.metric not in metrics:
        raise unknown_name(f"metric for {op}", claim.metric, metrics)
    parse_bound(bound)
    return claim


def _checked(table: object, what: str, required: str = "", **types: type) -> dict[str, Any]:
    """A misspelt key would silently weaken a claim, so every key must be known."""
    if not isinstance(table, dict):
        raise InputError(f"{what} must be a table of keys, not {table!r}")
    for key, value in table.items():
        if key not in types:
            raise unknown_name(f"key in {what}", key, types)
        if not isinstance(value, types[key]):
            raise InputError(f"{key!r} in {what} must be {_TYPE_NAMES[types[key]]}, not {value!r}")
    for key in required.split():
        if key not in table:
            raise InputError(f"{what} has no {key!r}")
    return table


def _safe(name: str) -> str:
    """Names become file names and CSV cells."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,63}", name):
        raise InputError(f"the name {name!r} must be a letter, then letters, digits, - and _")
    return name


def _add_file(
    catalogue: Catalogue, path: Path, interface: Interface | None = None
) -> tuple[Claim, ...]:
    text = read_text(path, LARGEST_FILE)
    try:
        document = tomllib.loads(text)
        version = document.pop("format", None)
        if version != FORMAT:
            found = "it has no format version" if version is None else f"its format is {version!r}"
            raise InputError(f"{found}; this graphcost reads files that begin `format = {FORMAT}`")
        lists = dict.fromkeys(("representations", "comparisons", "maps", "claims"), list)
        _checked(document, "the file", "", source=str, interfaces=dict, **lists)
        source = document.get("source", "")
        for name, table in document.get("interfaces", {}).items():
            catalogue.interfaces[name] = _interface(table, name)
        for table in document.get("representations", ()):
            representation = _representation(table, catalogue, source, path.parent)
            catalogue.representations[representation.name] = representation
        catalogue.comparisons += [
            _comparison(t, catalogue) for t in document.get("comparisons", ())
        ]
        catalogue.duels += [_duel(table, catalogue) for table in document.get("maps", ())]
        if interface is None and "claims" in document:
            raise InputError("its claims name no representation; use it with `check --as`")
        return _claims(document, path.stem, interface, source) if interface else ()
    except (InputError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def _claims(
    owner: Mapping[str, Any], impl: str, interface: Interface, source: str
) -> tuple[Claim, ...]:
    texts = dict.fromkeys(("op", "bound", "metric", "case", "source", "erratum"), str)
    claims = []
    for number, table in enumerate(owner.get("claims", ()), start=1):
        what = f"claim {number} of {impl}"
        fields = _checked(
            table, what, "op bound", derived=bool, simple_only=bool, graphs=list, **texts
        )
        claims.append(make_claim(impl, interface, **{"source": source, **fields}))
    return tuple(claims)


def _operations(tables: Mapping[str, object]) -> dict[str, Operation]:
    operations = {}
    for name, table in tables.items():
        types = {"on": str, "call": str, "changes": bool, "after": str, "extra": list}
        fields = {"call": name, **_checked(table, f"operation {name}", "on", **types)}
        if fields["on"] not in SCRIPTS:
            raise unknown_name(f"'on' in operation {name}", fields["on"], SCRIPTS)
        fields["extra"] = tuple(fields.get("extra", ()))
        operations[name] = Operation(_safe(name), **fields)
    return operations


def _interface(table: object, name: str) -> Interface:
    types = {"graphs": str, "insert": str, "extra": list, "sizes": list, "operations": dict}
    fields = _checked(table, f"interface {name}", "operations", **types)
    if (family := fields.get("graphs", "simple")) not in FAMILIES:
        raise unknown_name(f"'graphs' in interface {name}", family, FAMILIES)
    extra = tuple(fields.get("extra", ()))
    insert = Operation("build", "build", fields.get("insert", "add_edge"), extra=extra)
    sizes = tuple(tuple(s) if isinstance(s, list) else (s,) for s in fields.get("sizes", ()))
    return Interface(_safe(name), family, insert, _operations(fields["operations"]), sizes)


def _representation(
    table: object, catalogue: Catalogue, source: str, folder: Path
) -> Representation:
    texts = dict.fromkeys(("name", "class", "interface", "summary", "source"), str)
    fields = _checked(
        table, "a representation", "name class interface", claims=list, operations=dict, **texts
    )
    name = _safe(fields["name"])
    if name in catalogue.representations:
        raise InputError(f"there is already a representation named {name!r}")
    if fields["interface"] not in catalogue.interfaces:
        raise unknown_name("interface", fields["interface"], catalogue.interfaces)
    interface = catalogue.interfaces[fields["interface"]]
    operations = interface.operations | _operations(fields.get("operations", {}))
    interface = replace(interface, operations=operations)
    module, _, class_name = fields["class"].rpartition(":")
    if not module or not class_name:
        raise InputError(f"the class of {name} must be `module:Class` or `file.py:Class`")
    target = f"{(folder / module).resolve()}:{class_name}" if module.endswith(".py") else None
    claims = _claims(fields, name, interface, fields.get("source", source))
    summary = fields.get("summary", "")
    return Representation(name, target or fields["class"], interface, summary, claims)


def _measured(catalogue: Catalogue, line: object) -> tuple[str, str]:
    impl, _, op = str(line).partition(" ")
    if impl not in catalogue.representations:
        raise unknown_name("representation", impl, catalogue.representations)
    if op not in (operations := catalogue.representations[impl].interface.operations):
        raise unknown_name(f"operation of {impl}", op, operations)
    return impl, op


def _comparison(table: object, catalogue: Catalogue) -> Comparison:
    fields = _checked(table, "a comparison", "name title panels", name=str, title=str, panels=list)
    panels = []
    for each in fields["panels"]:
        types = {"title": str, "metric": str, "density": str, "lines": list}
        panel = _checked(each, "a panel", " ".join(types), **types)
        for key, choices in (("metric", (*METRICS, "time")), ("density", tuple(DENSITIES))):
            if panel[key] not in choices:
                raise unknown_name(key, panel[key], choices)
        lines = tuple(_measured(catalogue, line) for line in panel["lines"])
        panels.append(Panel(panel["title"], panel["metric"], panel["density"], lines))
    return Comparison(_safe(fields["name"]), fields["title"], tuple(panels))


def _duel(table: object, catalogue: Catalogue) -> Duel:
    types = dict.fromkeys(("name", "first", "second", "op"), str)
    fields = _checked(table, "a map", " ".join(types), **types)
    first, second = (
        _measured(catalogue, f"{fields[side]} {fields['op']}")[0] for side in ("first", "second")
    )
    return Duel(_safe(fields["name"]), (first, second), fields["op"])
