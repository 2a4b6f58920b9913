"""A bound as a tree: its value at given sizes, and its order of growth along a ray."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Sizes = Mapping[str, Floats]
# A way for sizes to grow together: each variable is t to this power, as t goes to infinity.
Ray = Mapping[str, float]
Kind = Literal["number", "variable", "+", "*", "power", "log", "min", "max", "exp", "factorial"]


class Order(NamedTuple):
    """t!^factorial · exp(rate·t) · t^power · log(t)^log · log(log(t))^loglog, dearest first."""

    factorial: float = 0
    rate: float = 0
    power: float = 0
    log: float = 0
    loglog: float = 0

    def scaled(self, factor: float) -> "Order":
        return Order(*(round(part * factor, 3) for part in self))

    def text(self, name: str) -> str:
        """Its power and its logarithm."""
        powers = {0: "", 0.5: f"sqrt({name})", 1: name}
        power = powers.get(self.power, f"{name}**{self.power:g}")
        logarithm = {0.0: "", 1.0: f"log({name})"}.get(self.log, f"log({name})**{self.log:g}")
        return "*".join(filter(None, (power, logarithm)))


@dataclass(frozen=True)
class Expression:
    kind: Kind
    parts: tuple["Expression", ...] = ()
    number: float = 0  # a number's value, a power's exponent, or an exponential's base
    name: str = ""

    def explodes(self) -> bool:
        """Whether it is exponential or worse."""
        order = self.order(dict.fromkeys(self.variables(), 1))
        return bool(order.factorial or order.rate)

    def variables(self) -> set[str]:
        return {self.name} if self.name else {v for part in self.parts for v in part.variables()}

    def replacing(self, variables: Mapping[str, "Expression"]) -> "Expression":
        parts = tuple(part.replacing(variables) for part in self.parts)
        return variables.get(self.name) or replace(self, parts=parts)

    def value(self, sizes: Sizes) -> Floats:
        """The value as written, with logarithms to base 2."""
        with np.errstate(all="ignore"):
            return self._evaluate(sizes, as_class=False)

    def growth(self, sizes: Sizes) -> Floats:
        """The value of the class: no constant factors, sums as maxima, nothing below 1.

        This makes `v + e`, `2v + 9e` and `max(v, e)` the same curve, so they get the same verdict.
        """
        with np.errstate(all="ignore"):
            return np.maximum(self._evaluate(sizes, as_class=True), 1)

    def _evaluate(self, sizes: Sizes, as_class: bool) -> Floats:
        parts = [part._evaluate(sizes, as_class) for part in self.parts]
        match self.kind:
            case "number":
                result = np.full_like(next(iter(sizes.values())), as_class or self.number)
            case "variable":
                result = np.maximum(sizes[self.name], as_class)
            case "+" | "max":
                is_sum = self.kind == "+" and not as_class
                result = functools.reduce(np.add if is_sum else np.maximum, parts)
            case "min":
                result = functools.reduce(np.minimum, parts)
            case "*":
                result = functools.reduce(np.multiply, parts)
            case "power":
                result = parts[0] ** self.number
            case "log":
                result = np.log2(np.maximum(parts[0], 1 + as_class))
            case "exp":
                result = self.number ** parts[0]
            case "factorial":
                result = np.exp([math.lgamma(size + 1) for size in parts[0]])
        return result

    def along(self, ray: Ray) -> "Expression":
        """Without the terms that others outgrow on this ray.

        Where one term overtakes another, the ratio to their sum rises for a while, and that
        would look like growth.
        """
        parts = [part.along(ray) for part in self.parts]
        if self.kind in ("+", "max"):
            parts = [part for part in parts if part._order(ray) == self._order(ray)]
        return replace(self, parts=tuple(parts))

    def order(self, ray: Ray) -> Order:
        return max(self._order(ray), Order())

    def _order(self, ray: Ray) -> Order:
        parts = [part._order(ray) for part in self.parts]
        match self.kind:
            case "number":
                return Order()
            case "variable":
                return Order(power=ray[self.name])
            case "+" | "max":
                return max(parts)
            case "min":
                return min(parts)
            case "*":
                return Order(*map(sum, zip(*parts, strict=True))).scaled(1)
            case "power":
                return parts[0].scaled(self.number)
            case "log":
                inner = max(parts[0], Order())
                if inner.factorial or inner.rate:
                    return Order(power=1, log=int(inner.factorial > 0))
                return Order(log=1) if inner.power else Order(loglog=int(inner.log > 0))
            case "exp":
                return Order(rate=math.log(self.number) * parts[0].power).scaled(1)
            case "factorial":
                return Order(factorial=parts[0].power)


def rays_for(variables: Sequence[str], simple_graph: bool = False) -> list[Ray]:
    """Enough rays to tell apart any two classes that people write."""
    if len(variables) == 1:
        return [{variables[0]: 1}]
    first, second = variables
    powers = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]
    rays: list[Ray] = [{first: 1, second: power} for power in powers]
    return rays if simple_graph else [*rays, {first: 0.25, second: 1}, {first: 0, second: 1}]


def is_within(cost: Expression, bound: Expression, rays: Sequence[Ray]) -> bool:
    return all(cost.order(ray) <= bound.order(ray) for ray in rays)
