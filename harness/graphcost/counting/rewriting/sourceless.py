"""Tells the generated code that hides no work, which may therefore run uncounted."""

import dis
from types import CodeType

_PLUMBING = (
    *("RESUME", "LOAD_FAST", "LOAD_CONST", "LOAD_DEREF", "LOAD_GLOBAL", "STORE_FAST", "COPY"),
    *("STORE_ATTR", "PUSH_NULL", "PRECALL", "CALL", "KW_NAMES", "RETURN", "POP_", "JUMP_FORWARD"),
    *("BUILD_TUPLE", "BUILD_MAP", "BUILD_CONST_KEY_MAP", "BUILD_LIST", "LIST_", "DICT_MERGE"),
    *("IS_OP", "NOP", "SWAP", "TO_BOOL", "EXTENDED_ARG", "LOAD_SMALL_INT", "NOT_TAKEN"),
)


def is_record_method(code: CodeType, module: object) -> bool:
    """What dataclasses and named tuples generate does a fixed amount of work for each field."""
    is_named_tuple = type(module) is str and module.startswith("namedtuple_")
    return code.co_filename.startswith("<") and (
        is_named_tuple or code.co_qualname.startswith("__create_fn__")
    )


def only_forwards(code: CodeType) -> bool:
    """Whether it just moves arguments about, with no loop, operator or method."""
    return not code.co_freevars and all(
        each.opname.startswith(_PLUMBING) and "BACKWARD" not in each.opname
        for each in dis.get_instructions(code)
    )
