"""What a parameter of a C function is for, by its type, its name and its use."""

import re

from graphcost.subjects.c_guessing.places import Texts
from graphcost.subjects.c_guessing.rows import links_of
from graphcost.subjects.c_objects import NUMBER, POINTER, STRUCT, Function, Type
from graphcost.subjects.c_text import loops_up_to
from graphcost.subjects.guessing.names import Role, role_of


def is_flag(name: str, kind: Type) -> bool:
    return (
        role_of(name) is Role.FLAG
        or "bool" in kind.name.lower()
        or bool(re.match(r"is_?|eh_|has|(graph_?)?(type|tipo|kind)$", name))
    )


def is_a_record(kind: Type) -> bool:
    """Whether it points to a struct that may be left blank, as the node of a list may not."""
    record = kind.target
    return (
        kind.kind == POINTER
        and record.kind == STRUCT
        and not {*links_of(record)} - {"parent", "pred"}
    )


def is_status(name: str, kind: Type) -> bool:
    """Whether it is there for the function to say how it went."""
    is_named = re.fullmatch(r"(?i)p?_?(err|status|ok|succe|flag|ret|code)\w*", name)
    return bool(is_named) and kind.kind == POINTER and kind.target.kind == NUMBER


def bounds_loops(name: str, function: Function, texts: Texts) -> bool:
    """Whether a name that says little bounds a loop, and is no index."""
    body = texts.bodies[function.name]
    statements = re.sub(r"\b(?:int|bool|char|short|long|float|double)\s+[^;=()]*[;=]", "", body)
    is_index = re.search(rf"\[\s*{name}\s*\]", statements)  # and not the length of an array
    return (
        role_of(name) in (Role.UNKNOWN, Role.VERTEX)
        and not is_index
        and loops_up_to(body, name) > 0
    )


def call_up_to(function: Function, name: str) -> str:
    """The pattern of a call, up to what it passes for this parameter."""
    return rf"\b{function.name}\s*\({'[^,;]*,' * [*function.parameters].index(name)}\s*"


def first_depth(name: str, function: Function, texts: Texts) -> str | None:
    """The number that its caller starts it with, if each call to itself passes one more."""
    call = call_up_to(function, name)
    is_deepened = re.search(rf"{call}{name}\s*\+\s*1\b", texts.bodies[function.name])
    return first_number(name, function, texts) if is_deepened else None


def first_number(name: str, function: Function, texts: Texts) -> str | None:
    first = re.search(rf"{call_up_to(function, name)}(\d+)\s*[,)]", texts.whole)
    return first and first[1]


def is_a_mark(name: str, function: Function, texts: Texts) -> bool:
    """Whether it is only stored in an array, or handed on as it is in a call to itself."""
    body = texts.bodies[function.name]
    stores = len(re.findall(rf"\]\s*=\s*{name}\s*;", body))
    calls = len(re.findall(rf"{call_up_to(function, name)}{name}\s*[,)]", body))
    is_a_label = calls or role_of(name) is Role.UNKNOWN or "label" in name
    return (
        bool(stores and is_a_label) and len(re.findall(rf"\b{name}\b", body)) == 1 + stores + calls
    )


def is_shifted(name: str, function: Function, texts: Texts) -> bool:
    """Whether it is a vertex counted from 1, in arrays that are counted from 0."""
    indexes = {*re.findall(rf"\[\s*{name}\s*(-\s*1)?\s*\]", texts.bodies[function.name])}
    return bool(indexes) and all(indexes)
