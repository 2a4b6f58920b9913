"""Runs other fitters on tables from stdin, and prints their classes as JSON.

It runs in an environment of its own, since Extra-P pins an old NumPy, so it imports nothing of
graphcost.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable

import big_o
import bigO.models
import numpy as np
from extrap.entities.callpath import Callpath
from extrap.entities.coordinate import Coordinate
from extrap.entities.measurement import Measurement
from extrap.entities.metric import Metric
from extrap.modelers import multi_parameter, single_parameter

Sizes = dict[str, list[float]]
BIG_O_CLASSES = {
    **{"Constant": "1", "Logarithmic": "log(n)", "Linear": "n", "Linearithmic": "n*log(n)"},
    **{"Quadratic": "n**2", "Cubic": "n**3", "Exponential": "2**n"},
}


def nearest_power(exponent: float) -> str:
    """A free exponent within 0.05 of a half is given the benefit of the doubt."""
    half = round(2 * exponent) / 2
    return f"n**{half}" if half > 0 and abs(exponent - half) <= 0.05 else f"n**{exponent:.3f}"


def by_big_o(sizes: Sizes, cost: list[float]) -> str:
    best, _ = big_o.infer_big_o_class(np.array(sizes["n"]), np.array(cost))
    return BIG_O_CLASSES.get(type(best).__name__) or nearest_power(best.coefficients()[1])


def by_bigo(sizes: Sizes, cost: list[float]) -> str:
    best = bigO.models.fit_models(np.array(sizes["n"]), np.array(cost))[0][0]
    return nearest_power(best.params[-1]) if "k" in best.model.name else str(best)[2:-1]


def by_extra_p(sizes: Sizes, cost: list[float]) -> str:
    repeats: dict[tuple[float, ...], list[float]] = {}
    for point, value in zip(zip(*sizes.values(), strict=True), cost, strict=True):
        repeats.setdefault(point, []).append(value)
    readings = [
        Measurement(Coordinate(*point), Callpath("f"), Metric("cost"), values)
        for point, values in repeats.items()
    ]
    modeler = (single_parameter if len(sizes) == 1 else multi_parameter).all_modelers["Default"]()
    terms = ["1"]
    for term in modeler.model([readings])[0].hypothesis.function.compound_terms:
        factors = ["1"]
        for index, part in getattr(term, "parameter_term_pairs", [(0, term)]):
            for simple in part.simple_terms:
                name = [*sizes][index]
                base = name if simple.term_type == "polynomial" else f"log({name})"
                factors.append(f"{base}**{float(simple.exponent):.4f}")
        terms += ["*".join(factors)] * bool(term.coefficient > 0)
    return " + ".join(terms)


def attempt(fit: Callable[..., str], sizes: Sizes, cost: list[float]) -> tuple[str | None, float]:
    start = time.perf_counter()
    try:
        fitted = fit(sizes, cost)
    except Exception:  # a table that it cannot take counts as a wrong answer
        fitted = None
    return fitted, time.perf_counter() - start


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    tables = json.load(sys.stdin)
    fitters = {"big-O": by_big_o, "bigO": by_bigo, "Extra-P": by_extra_p}
    answers = {name: [attempt(fit, *table) for table in tables] for name, fit in fitters.items()}
    print(json.dumps(answers))
