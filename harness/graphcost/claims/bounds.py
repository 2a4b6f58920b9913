"""Parses a bound as people write it: `O(v²)`, `Θ(|V|+|E|)`, `n log n`, `e where e >= v`."""

import functools
import math
import operator
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graphcost.claims.expression import Expression, Sizes, is_within, rays_for
from graphcost.errors import InputError

# Each spelling, and the variable it stands for. d is the largest degree.
GRAPH_VARIABLES = {"v": "v", "e": "e", "d": "d", "n": "v", "m": "e", "deg": "d", "degree": "d"}
LONGEST_BOUND = 200
LARGEST_EXPONENT = 20
FUNCTIONS = ("log", "lg", "ln", "sqrt", "min", "max")
COMPARISONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
SYMBOLS = str.maketrans(
    {"·": "*", "×": "*", "⋅": "*", "∗": "*", "−": "-", "√": " sqrt ", "≥": ">=", "≤": "<="}
    | {"|": " ", "$": " ", "\\": " ", "{": "(", "}": ")", "[": "(", "]": ")"}
)
ONE = Expression("number", number=1)


@dataclass(frozen=True)
class Region:
    """The sizes to which a claim is limited."""

    left: Expression
    comparison: str
    right: Expression

    def contains(self, sizes: Sizes) -> NDArray[np.bool_]:
        inside = COMPARISONS[self.comparison](self.left.value(sizes), self.right.value(sizes))
        return np.asarray(inside)


@dataclass(frozen=True)
class Bound:
    text: str
    expression: Expression
    region: Region | None = None


def parse_bound(text: str, variables: Mapping[str, str] = GRAPH_VARIABLES) -> Bound:
    """`variables` maps each spelling, in lower case, to the variable that it stands for."""
    try:
        if len(text) > LONGEST_BOUND:
            raise InputError(f"it is longer than {LONGEST_BOUND} characters")
        body, *limits = re.split(r",?\s(?:where|when|for|if)\s", _normalised(text), maxsplit=1)
        region = _region(limits[0], variables) if limits else None
        return Bound(text.strip(), _Parser(body, variables).whole(), region)
    except (InputError, RecursionError, OverflowError) as error:
        names = ", ".join(dict.fromkeys(variables.values()))
        cause = error if isinstance(error, InputError) else "it is too large or too deeply nested"
        raise InputError(
            f"cannot read the bound {text[:LONGEST_BOUND]!r}: {cause}; "
            f"write it with {names}, numbers, + * / ^, log, sqrt, min and max"
        ) from None


@functools.cache
def expression_over(text: str, *variables: str) -> Expression:
    """Parse one of graphcost's own expressions."""
    return parse_bound(text, {name.lower(): name for name in variables}).expression


def _normalised(text: str) -> str:
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵛᵉ]+(?:[.·˙][⁰¹²³⁴⁵⁶⁷⁸⁹]+)?", _lowered_exponent, text)
    text = unicodedata.normalize("NFKC", text).translate(SYMBOLS).lower().replace("**", "^")
    text = re.sub(r"\bfactorial\s*\(\s*(\w+)\s*\)", r"\1!", text)  # as a fitted class has it
    return re.sub(r"\b(?:cdot|times)\b", "*", text)


def _lowered_exponent(match: re.Match[str]) -> str:
    return "^" + re.sub("[·˙]", ".", match[0]) + " "


def _region(text: str, variables: Mapping[str, str]) -> Region:
    sides = re.split(r"(>=|<=|>|<)", text)
    if len(sides) != 3:
        raise InputError("a region is one comparison, such as e >= v")
    left, right = (_Parser(side, variables).whole() for side in sides[::2])
    return Region(left, sides[1], right)


class _Parser:
    """Recursive descent. Juxtaposition multiplies, and `log` binds to the next factor."""

    def __init__(self, text: str, variables: Mapping[str, str]) -> None:
        self.variables = variables
        if re.match(r"\s*(?:ω|omega)\s*\(", text):
            raise InputError("Ω is a lower bound, and claims are upper bounds")
        text = re.sub(r"^\s*(?:big[- ]?)?(?:o|θ|theta)\s*(?=\()", "", text)
        words = "|".join(map(re.escape, sorted([*FUNCTIONS, *variables], key=len, reverse=True)))
        base = r"log_?\(?(?:2|10)\)?(?=\s*[(^a-z])"
        self.tokens = []
        for match in re.finditer(rf"({base})|{words}|[0-9]*\.?[0-9]+|\S", text):
            if match[0].isalpha() and match[0] not in (*FUNCTIONS, *variables):
                word = next(w for w in re.finditer(r"\w+", text) if w.end() > match.start())
                raise InputError(f"unknown name {word[0]!r}")
            self.tokens.append("log" if match[1] else match[0])
        self.tokens.reverse()

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.peek() in wanted else ""

    def unexpected(self) -> InputError:
        return InputError(f"unexpected {self.peek()!r}" if self.tokens else "it ends too soon")

    def close(self) -> None:
        if not self.take(")"):
            raise self.unexpected() if self.tokens else InputError("a bracket is not closed")

    def whole(self) -> Expression:
        result = self.sum()
        if self.tokens:
            raise self.unexpected()
        return result

    def sum(self) -> Expression:
        result = self.product()
        while sign := self.take("+", "-"):
            term = self.product()
            if sign == "-":
                _require_lower_order(term, result)
                term = Expression("*", (Expression("number", number=-1), term))
            result = Expression("+", (result, term))
        return result

    def product(self) -> Expression:
        factors = [self.power()]
        while True:
            if self.take("/"):
                factors.append(Expression("power", (self.power(),), -1))
            elif self.take("*") or self.starts_factor():
                factors.append(self.power())
            else:
                return factors[0] if len(factors) == 1 else Expression("*", tuple(factors))

    def starts_factor(self) -> bool:
        """A number does so only as the base of a power: `n 2^n` is a product, `n2` a slip."""
        is_base = self.peek()[:1].isdigit() and self.tokens[-2:-1] == ["^"]
        return is_base or self.peek() in ("(", *FUNCTIONS, *self.variables)

    def power(self) -> Expression:
        base = self.atom()
        if self.take("!"):
            if base.kind != "variable":
                raise InputError("only a variable can take a factorial")
            base = Expression("factorial", (base,))
        return _raised(base, self.power()) if self.take("^") else base

    def atom(self) -> Expression:
        if self.take("("):
            inner = self.sum()
            self.close()
            return inner
        if name := self.take(*self.variables):
            if self.variables[name] == "d" and self.tokens[-3:] == [")", "v", "("]:
                del self.tokens[-3:]  # deg(v) is the degree, not the degree times v
            return Expression("variable", name=self.variables[name])
        if name := self.take("min", "max"):
            if not self.take("("):
                raise InputError(f"{name} needs brackets, as in {name}(v, e)")
            parts = [self.sum()]
            while self.take(","):
                parts.append(self.sum())
            self.close()
            return Expression("min" if name == "min" else "max", tuple(parts))
        if name := self.take(*FUNCTIONS):
            exponent = self.atom() if self.take("^") else ONE
            inner = self.atom() if self.peek() == "(" else self.power()
            applied = Expression("power" if name == "sqrt" else "log", (inner,), 0.5)
            return applied if exponent is ONE else _raised(applied, exponent)
        if re.fullmatch(r"[0-9]*\.?[0-9]+", self.peek()):
            if not (number := float(self.tokens.pop())):
                raise InputError("zero is not a bound, and constant cost is written 1")
            return Expression("number", number=number)
        raise self.unexpected()


def _raised(base: Expression, exponent: Expression) -> Expression:
    names = exponent.variables()
    sizes = dict.fromkeys(names or {""}, np.array([8.0, 16, 32]))
    first, second, third = exponent.value(sizes).tolist()
    if not names:
        if not abs(first) <= LARGEST_EXPONENT:
            raise InputError(f"an exponent is at most {LARGEST_EXPONENT}")
        return Expression("power", (base,), first)
    is_linear = second > first and math.isclose(third - second, 2 * (second - first))
    if base.kind != "number" or base.number <= 1 or len(names) > 1 or not is_linear:
        raise InputError("an exponential is a number above 1 to a multiple of one variable")
    variable = Expression("variable", name=names.pop())
    return Expression("exp", (variable,), base.number ** ((second - first) / 8))


def _require_lower_order(term: Expression, total: Expression) -> None:
    """`n - 1` is of class n, but `v² - e` has no one class."""
    names = sorted(total.variables() | term.variables())
    if not term.variables():
        return
    rays = rays_for(names) if len(names) < 3 else []
    if not rays or not is_within(term, total, rays) or is_within(total, term, rays):
        raise InputError("only a term of lower order can be subtracted")
