"""Counting must not change what code does. Random programs run both ways, and are compared."""

import collections
import functools
import heapq
import linecache
import random
import re
import warnings
import weakref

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
    # In a loop, what is known of a variable must follow each way of binding it.
    *("for b in [_, _]: a = _; _; xs, a = a, xs; _", "for b in _: _; table = _; log(table[b])"),
    "for k in range(3):\n a += _\n for b in [_, _]: a += b; xs.append(_); log(a in seen)",
    "for k in range(2):\n try: a, xs[_] = _, _\n except Exception: a += a; log(a < a)",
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


def steps(function, *args):
    return tally.count_calls([(function, args)]).steps[0]


def test_a_loop_notices_that_a_variable_has_a_new_type():
    def searches(containers):
        for container in containers:
            for _ in range(3):
                assert -1 not in container

    table, items = dict.fromkeys(range(100)), [*range(100)]
    assert steps(searches, [table, items, table]) == steps(searches, [table] * 3) + 3 * 100


def test_a_loop_notices_a_new_default_factory():
    def fills(table, factory):
        for key in range(4):
            table[key]
            table.default_factory = factory

    cheap, dear = (
        steps(fills, collections.defaultdict(list), factory) for factory in (list, ([0] * 100).copy)
    )
    assert dear == cheap + 3 * 100


def test_an_unbound_variable_in_a_loop_is_named():
    def reads(is_bound):
        if is_bound:
            items = [0]
        for _ in range(2):
            items[0] += 1

    with pytest.raises(UnboundLocalError, match="'items'"):
        steps(reads, False)


def test_a_call_in_a_loop_notices_another_callee_and_new_code():
    def short(items):
        pass

    def long(items):
        for _ in items:
            pass

    def calls(callees, items):
        for callee in callees:
            callee(items)

    def recodes(items, code):
        for turn in range(4):
            short(items)
            if turn == 2:
                short.__code__ = code

    items, code = [*range(100)], long.__code__
    assert steps(calls, [short, short, long, len, sum, len, sum], items) == 1 + 7 + 3 + 3 * 100
    assert steps(recodes, items, code) == 1 + 2 * 4 + 100


def test_a_loop_keeps_neither_its_callees_nor_its_source_alive():
    class Items(list):
        def method(self):
            pass

    def drops(box):
        for _ in range(2):
            box[0].method()
        gone = weakref.ref(box[0])
        for _ in range(1):
            for _ in box.pop()[:]:
                assert gone() is None

    steps(drops, [Items([1])])


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize(
    "make", [int, float, str, lambda n: (n % 7, str(n)), lambda n: (0,) * (n % 3)]
)
def test_a_sort_is_charged_the_comparisons_that_python_makes(make, is_reversed):
    items, made = [make(n) for n in random.Random(0).choices(range(200), k=300)], []

    def compare(a, b):
        made.append(a)
        return (a > b) - (a < b)

    expected = sorted(items, key=functools.cmp_to_key(compare), reverse=is_reversed)
    cost = 1 + len(items) + len(made)
    assert steps(lambda: sorted(items, reverse=is_reversed)) == cost
    assert steps(lambda: sorted(items, key=lambda x: x, reverse=is_reversed)) == cost + len(items)
    assert steps(lambda: items.sort(reverse=is_reversed)) == cost
    assert [*map(id, items)] == [*map(id, expected)]


@pytest.mark.parametrize("items", [[None, None], [1, "a"], [(1,), 1], [(1, None), (1, 2)], 5])
def test_a_sort_fails_in_the_same_words(items):
    with pytest.raises(TypeError) as plain:
        sorted(items)
    with pytest.raises(TypeError, match=re.escape(str(plain.value))):
        steps(lambda: sorted(items))


@pytest.mark.parametrize(("item", "levels"), [(-1, 3), (0.5, 2), (99, 0)])
def test_a_push_is_charged_the_levels_climbed(item, levels):
    heap = [*range(7)]
    assert steps(lambda: heapq.heappush(heap, item)) == 1 + levels
