"""Finds the source of a code object, and compiles its counting twin."""

import ast
import dis
import functools
import linecache
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from types import CodeType

from graphcost.measure.counting.meter import COUNTED_CODE
from graphcost.measure.counting.nodes import bind_helpers
from graphcost.measure.counting.rewrite import rewritten

Place = tuple[str, int]
_kept_alive: list[CodeType] = []


def source_path(filename: str) -> str:
    """Frozen standard modules have a source file too, under another name."""
    if filename.startswith("<frozen "):
        module = sys.modules.get(filename.removeprefix("<frozen ").removesuffix(">"))
        return getattr(module, "__file__", None) or filename
    return filename


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


def _by_place(module: CodeType) -> dict[Place, list[CodeType]]:
    places = defaultdict(list)
    for code in _nested(module):
        places[code.co_qualname, code.co_firstlineno].append(code)
    return places


@functools.cache
def _twins(source: str, filename: str) -> dict[Place, list[tuple[CodeType, CodeType]]]:
    """Each function of a module, compiled plain and counting."""
    # Imported here because the helpers adopt the functions that they meet.
    from graphcost.measure.counting.runtime import HELPERS

    def compiled(module: str | ast.Module) -> CodeType:
        flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT  # as notebook cells may
        code: CodeType = compile(module, filename, "exec", flags, dont_inherit=True)
        return code

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the placeholders look like calls to strings
            plain = _by_place(compiled(source))
            module = bind_helpers(compiled(rewritten(source, filename)), HELPERS)
    except (SyntaxError, ValueError, RecursionError):
        return {}
    _kept_alive.append(module)
    COUNTED_CODE.update(map(id, _nested(module)))
    return {
        place: list(zip(plain[place], twins, strict=True))
        for place, twins in _by_place(module).items()
        if len(twins) == len(plain[place])
    }


def read_source(filename: str) -> str:
    return "".join(linecache.getlines(source_path(filename)))


def counting_twin(code: CodeType, source: str) -> CodeType | None:
    """None if there is no source, or the source is not what this code was compiled from."""
    pairs = _twins(source, code.co_filename).get((code.co_qualname, code.co_firstlineno), [])
    if len(pairs) > 1:  # several lambdas on one line
        pairs = [pair for pair in pairs if [*pair[0].co_positions()] == [*code.co_positions()]]
    for plain, twin in pairs:
        # pytest's assertion rewriting adds names, but an edit to the file is what changes them.
        if twin.co_freevars == code.co_freevars and set(plain.co_names) - {"AssertionError"} <= set(
            code.co_names
        ):
            return twin
    return None


_PLUMBING = (
    *("RESUME", "LOAD_FAST", "LOAD_CONST", "LOAD_DEREF", "LOAD_GLOBAL", "STORE_FAST", "COPY"),
    *("STORE_ATTR", "PUSH_NULL", "PRECALL", "CALL", "KW_NAMES", "RETURN", "POP_", "JUMP_FORWARD"),
    *("BUILD_TUPLE", "BUILD_MAP", "BUILD_CONST_KEY_MAP", "BUILD_LIST", "LIST_", "DICT_MERGE"),
    *("IS_OP", "NOP", "SWAP", "TO_BOOL", "EXTENDED_ARG", "LOAD_SMALL_INT", "NOT_TAKEN"),
)


def only_forwards(code: CodeType) -> bool:
    """Whether generated code just moves arguments about, with no loop, operator or method."""
    return all(
        each.opname.startswith(_PLUMBING) and "BACKWARD" not in each.opname
        for each in dis.get_instructions(code)
    )
