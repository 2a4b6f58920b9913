"""Counting must not change what code does. Random programs run both ways, and are compared."""

import linecache
import re
import warnings

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from graphcost.counting import tally

ATOMS = "a b i xs xs seen table word 0 1 2 -1 2.5 None () 'ab' 10**30 range(3) queue"
# Each _ is an expression. `log` records the order in which they are evaluated.
EXPRESSIONS = """
_ + _; _ - _; _ * 2; _ // _; _ % _; _ & _; _ | _; _ ^ _; _ >> 1; -_; ~_; not _; _ == _; _ < _
_ < _ <= _; _ in _; _ not in _; _ in _ != _; _ and _; _ or _; _ if _ else _; _[_]; _[_:_]; _[::-1]
[_, *_]; (_, _); {_, _}; {_: _, **table}; f"{_!r:>9}"; log(_); log(_); log(value=_); (a := _)
[_ for k in xs[:3] if _]; {k: _ for k in xs[:3]}; sum(_ for k in xs[:3]); (lambda k: _)(_)
len(_); list(_); _[0]; xs[_]; table[_]; _ in xs; _ in seen; _ in word; i + _; _ <= i
sorted(_); sorted(xs, key=lambda k: _); max(_); min(_, _); any(_); sum(_); tuple(_); set(_); dict(_)
[*zip(_, _)]; [*map(log, _)]; [*enumerate(_)]; [*reversed(_)]; next(iter(_)); "-".join(_); int(_)
_.append(_); _.pop(); _.pop(_); _.insert(_, _); _.index(_); _.count(_); _.extend(_); _.remove(_)
_.add(_); _.get(_, _); _.update(_); _.union(_); _.copy(); _.sort(); queue.popleft(); word.find(_)
bisect.insort(xs, _); heapq.heappush(xs, _); operator.contains(_, _); copy.deepcopy(_)
[*itertools.islice(_, 2)]; [*itertools.chain(_, _)]; [*itertools.accumulate(_)]; [*relay(_)]
"""
STATEMENTS = [
    *("_", "a = _", "a = b = _", "a, b = _, _", "a, *b = _", "a += _", "xs += _", "i -= 1"),
    *("word += _", "word = word + _", "a = a + _", "table[_] += _", "del table[_]"),
    *("seen |= _", "xs[_] = _", "xs[_] += _", "table[_] = _", "xs[_:] = _", "del xs[_]"),
    *("xs[_], xs[_] = _, _", "log(xs)[log(0)] -= log(_)", "assert _, _", "c: int = _"),
    *(
        "for i in range(2): _",
        "for a, *b in [_]: _",
        "while i < 3: i += 1; _",
        "if _: return log(_)",
    ),
    "match _:\n case [a, *b] if _: log(b)\n case {1: a, **b}: log(b)\n case int(a): _",
    "try: _\nexcept TypeError: _\nfinally: log(i)",
]
PROGRAM = """
import bisect, collections, copy, heapq, itertools, operator

def relay(items):
    yield from (item for item in items)

def program(trace):
    def log(value):
        trace.append(repr(value))
        return value

    a, b, i, word, queue = 3, 1, 0, "graph", collections.deque([1, 2])
    xs, seen, table = [2, 0, 1], {{1, 5}}, {{1: 2}}
{}
    log((a, b, i, xs, seen, table, queue, word))
"""


@st.composite
def filled(draw, templates, depth):
    def operand(_):
        is_leaf = depth == 0 or draw(st.booleans())
        choices = re.split("; |\n", EXPRESSIONS.strip())
        return (
            f"({draw(st.sampled_from(ATOMS.split()) if is_leaf else filled(choices, depth - 1))})"
        )

    return re.sub(r"\b_\b", operand, draw(st.sampled_from(templates)))


def guarded(statement):
    """Most random statements raise. What they raise is compared too, and the program goes on."""
    body = statement.replace("\n", "\n        ")
    return f"    try:\n        {body}\n    except Exception as error: log(type(error))\n"


@pytest.fixture(autouse=True)
def plain_code_afterwards():
    yield
    tally.close()


@given(st.lists(filled(STATEMENTS, depth=2), min_size=6, max_size=6))
def test_a_counted_program_does_what_the_plain_one_does(statements):
    source, scope = PROGRAM.format("".join(map(guarded, statements))), {}
    name = f"program-{hash(source)}.py"
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    try:
        with warnings.catch_warnings(action="ignore"):
            exec(compile(source, name, "exec"), scope)
    except SyntaxError:  # such as := in the iterable of a comprehension
        reject()
    plain, counted = [], []
    scope["program"](plain)
    counts = tally.count_calls([(scope["program"], (counted,))])
    assert counted == plain, source
    assert (name, 7) in counts.own
    for lines in (counts.own, counts.within):
        assert sum(total for total, _ in lines.values()) == counts.steps[0]
