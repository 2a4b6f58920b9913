"""Sparse least squares: finds the small sums of terms that explain a cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcost.analyse.terms import Term, dominance, sum_of
from graphcost.analyse.thresholds import LOWER_ORDER_COST, NEGATIVE_COST, TERM_COST
from graphcost.claims.expression import Floats, Sizes

Indices = NDArray[np.intp]
BEAM = 40  # the sums of each length that are tried with one more term


class Batch(NamedTuple):
    """Sums with the same number of terms, one to a row."""

    terms: Indices
    coefficients: Floats
    residuals: Floats


@dataclass(frozen=True)
class Model:
    terms: tuple[Term, ...]
    coefficients: tuple[float, ...]
    growth: str
    score: float  # the log-odds against it, up to a constant

    def predict(self, sizes: Sizes) -> Floats:
        columns = np.array([term.values(sizes) for term in self.terms])
        return np.asarray(np.array(self.coefficients) @ columns)


class Regression:
    """Errors are relative, except that none is expected below `error_floor` in absolute terms."""

    def __init__(
        self, sizes: Sizes, cost: Floats, terms: Sequence[Term], simple: bool, error_floor: float
    ) -> None:
        columns = np.array([term.values(sizes) for term in terms])
        columns[~np.isfinite(columns)] = 0
        self.terms, self.cost, self.dimensions = terms, cost, len(sizes)
        self.weights = 1 / np.hypot(cost, max(error_floor, cost.max() * 1e-30))
        self.scales = np.linalg.norm(columns * self.weights, axis=1)
        self.scales[self.scales == 0] = 1
        self.columns = columns * self.weights / self.scales[:, None]
        self.peaks = self.columns.max(axis=1)
        self.target = cost * self.weights
        self.gram = self.columns @ self.columns.T + 1e-15 * np.eye(len(terms))
        self.moments = self.columns @ self.target
        self.rarities = np.array([term.rarity for term in terms])
        self.outgrown = dominance(tuple(term.growth for term in terms), len(sizes), simple)

    def solve(self, chosen: Indices) -> Batch:
        grams = self.gram[chosen[:, :, None], chosen[:, None, :]]
        grams += 1e-14 * np.eye(chosen.shape[1])
        coefficients = np.linalg.solve(grams, self.moments[chosen][..., None])[..., 0]
        spread = np.zeros((len(chosen), len(self.terms)))
        np.put_along_axis(spread, chosen, coefficients, axis=1)
        return Batch(chosen, coefficients, spread @ self.columns - self.target)

    def search(self, most_terms: int) -> Iterator[Batch]:
        """All sums of one or two terms and a constant; then the best of each length, extended."""
        count = len(self.terms)
        chosen = np.arange(count)[:, None]
        for length in range(1, most_terms + 1):
            batch = self.solve(chosen)
            yield batch
            if length == most_terms:
                return
            best = np.argsort(np.einsum("ij,ij->i", batch.residuals, batch.residuals))[:BEAM]
            seeds = chosen if length == 1 else chosen[best]
            if length == 2 or (length == 3 and count < 25):
                seeds = np.vstack([seeds, chosen[chosen[:, 0] == 0]])
            added = np.tile(np.arange(count), len(seeds))[:, None]
            longer = np.sort(np.hstack([np.repeat(seeds, count, axis=0), added]), axis=1)
            longer = longer[(np.diff(longer, axis=1) > 0).all(axis=1)]
            chosen = longer[
                np.unique(longer @ count ** np.arange(length + 1), return_index=True)[1]
            ]

    def leading(self, chosen: Indices) -> NDArray[np.bool_]:
        return np.asarray(~self.outgrown[chosen[:, :, None], chosen[:, None, :]].any(axis=2))

    def leading_shares(self, chosen: Indices, coefficients: Floats) -> Floats:
        """The most of the cost that each leading term explains anywhere; 1 for the other terms."""
        return np.where(self.leading(chosen), coefficients * self.peaks[chosen], 1)

    def prior(self, chosen: Indices, coefficients: Floats) -> Floats:
        """The log-odds against each sum before seeing its fit; infinite if it makes no sense."""
        leads, is_term = self.leading(chosen), chosen > 0
        odds = TERM_COST * is_term + self.rarities[chosen] * np.where(leads, 1, 1.5)
        odds += LOWER_ORDER_COST * (is_term & ~leads) + NEGATIVE_COST * (coefficients < 0)
        vanishes = (leads & (coefficients * self.peaks[chosen] < 1e-7)).any(axis=1)
        # Large terms that cancel can imitate any curve.
        cancels = np.minimum(coefficients * self.columns[chosen, -1], 0).sum(axis=1) < -1.5
        return np.where(vanishes | cancels, np.inf, odds.sum(axis=1))

    def model(self, chosen: Indices, coefficients: Floats, score: float) -> Model:
        leads = chosen[self.leading(chosen[None, :])[0]]
        return Model(
            tuple(self.terms[index] for index in chosen),
            tuple((coefficients / self.scales[chosen]).tolist()),
            sum_of([self.terms[index].growth for index in leads]),
            score,
        )

    def exact_models(self, batches: Sequence[Batch], tolerance: Floats) -> list[Model]:
        """The shortest sums that are within `tolerance` at every size, with sizes to spare."""
        models: list[Model] = []
        for batch in batches:
            length = batch.terms.shape[1]
            if len(self.cost) < length + 2 or (models and length > len(models[0].terms) + 1):
                break
            allowed = tolerance * self.weights
            near = np.linalg.norm(batch.residuals, axis=1) < np.linalg.norm(allowed) + 1e-5
            priors = self.prior(batch.terms, batch.coefficients)
            candidates = np.flatnonzero(near & np.isfinite(priors))
            for row in candidates[np.argsort(priors[candidates])][:12]:
                chosen = batch.terms[row]
                # Solved again without squaring the error, then weighted by what is allowed.
                design = self.columns[chosen].T / allowed[:, None]
                coefficients = np.linalg.lstsq(design, self.target / allowed, rcond=None)[0]
                fits = np.abs(design @ coefficients - self.target / allowed).max() <= 1
                shows = np.abs(design * coefficients).max(axis=0) > 4
                if fits and shows[chosen > 0].all():
                    models.append(self.model(chosen, coefficients, priors[row] + 3 * length))
        return sorted(models, key=lambda model: model.score)
