"""Sparse least squares: finds the small sums of terms that explain a cost."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcost.analyse.terms import Term, dominance, sum_of
from graphcost.claims.expression import Floats, Sizes

Indices = NDArray[np.intp]
BEAM = 40  # the sums of each length that are tried with one more term
TERM_COST = 1.0  # in log-odds, like a term's rarity
NEGATIVE_COST = 1.5
# Measured costs bend by a few percent for reasons that are not growth, so no sum gets credit
# for fitting closer than this, unless some sum fits far closer still.
NOISE_FLOOR = 0.012
# Beyond this many sizes, errors are taken as systematic, and more sizes add no certainty.
INDEPENDENT_SIZES = 24
LEAST_SHARE = 0.12  # of the cost, that a leading term must explain somewhere
OUTLIER_COST = 3.0  # on top of the reading that it gives up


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

    def prior(self, batch: Batch, least_share: float) -> Floats:
        """The log-odds against each sum before seeing its fit; infinite if it makes no sense."""
        leads = self.leading(batch.terms)
        shares = batch.coefficients * self.columns.max(axis=1)[batch.terms]
        rarities = self.rarities[batch.terms]
        is_term = batch.terms > 0
        odds = TERM_COST * is_term + rarities * np.where(leads, 1, 1.5) + 0.7 * (is_term & ~leads)
        odds += NEGATIVE_COST * (shares < 0)
        too_small = (leads & (shares < least_share)).any(axis=1)
        # Large terms that cancel can imitate any curve.
        last = batch.coefficients * self.columns[batch.terms, -1]
        cancels = np.minimum(last, 0).sum(axis=1) < -1.5
        return np.where(too_small | cancels, np.inf, odds.sum(axis=1))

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
            priors = self.prior(batch, least_share=1e-7)
            candidates = np.flatnonzero(near & np.isfinite(priors))
            for row in candidates[np.argsort(priors[candidates])][:12]:
                chosen = batch.terms[row]
                # Solved again without squaring the error, then weighted by what is allowed.
                design = self.columns[chosen].T / allowed[:, None]
                coefficients = np.linalg.lstsq(design, self.target / allowed, rcond=None)[0]
                fits = np.abs(design @ coefficients - self.target / allowed).max() <= 1
                shows = np.abs(design * coefficients).max(axis=0) > 4
                if fits and shows.all():
                    models.append(self.model(chosen, coefficients, priors[row] + 3 * length))
        return sorted(models, key=lambda model: model.score)

    def noisy_models(self, batches: Sequence[Batch]) -> tuple[list[Model], float]:
        """The likeliest sums, and the relative scatter of the data about the closest one."""
        count = len(self.cost)
        batches = [b for b in batches if b.terms.shape[1] <= max(count - 2, min(count - 1, 2), 1)]
        variances = [
            np.einsum("ij,ij->i", b.residuals, b.residuals) / max(count - b.terms.shape[1], 1)
            for b in batches
        ]
        pairs = list(zip(batches, variances, strict=True))
        spared = [v.min() for b, v in pairs if count - b.terms.shape[1] >= 3]
        scatter = float(np.sqrt(min(spared, default=NOISE_FLOOR**2)))
        floor = min(NOISE_FLOOR, 4 * scatter + 1e-6)
        weight = min(count, INDEPENDENT_SIZES * self.dimensions)
        scores = [
            max(weight - batch.terms.shape[1], 0.5) / 2 * np.log(variance + floor**2)
            + self.prior(batch, LEAST_SHARE * floor / NOISE_FLOOR)
            for batch, variance in pairs
        ]
        ranked = sorted(
            (float(score[row]), at, row)
            for at, score in enumerate(scores)
            for row in np.argsort(score)[:40]
        )
        models = [
            self.model(batches[at].terms[row], batches[at].coefficients[row], score)
            for score, at, row in itertools.takewhile(lambda r: r[0] < ranked[0][0] + 12, ranked)
        ]
        return models, scatter

    def outlier(self, batches: Sequence[Batch]) -> int | None:
        """The one reading, if any, without which some sum fits decisively better."""
        count = len(self.cost)
        if count < 6:
            return None
        with_all, without, dropped = np.inf, np.inf, None
        for batch in batches[: min(3, count - 4)]:
            length = batch.terms.shape[1]
            errors = np.einsum("ij,ij->i", batch.residuals, batch.residuals)
            rows = np.argsort(errors)[: 400 if count < 40 else 100]
            chosen = batch.terms[rows]
            design = self.columns[chosen]
            grams = self.gram[chosen[:, :, None], chosen[:, None, :]] + 1e-12 * np.eye(length)
            leverage = np.einsum("mkn,mkn->mn", design, np.linalg.inv(grams) @ design)
            # Leaving a reading out removes this much squared error, with no need to refit.
            relief = batch.residuals[rows] ** 2 / np.maximum(1 - leverage, 1e-9)
            odds = (TERM_COST * (chosen > 0) + self.rarities[chosen]).sum(axis=1)
            spare = count - length

            def score(error: Floats, spare: int, odds: Floats = odds) -> Floats:
                return spare / 2 * np.log(np.maximum(error, 0) / spare + NOISE_FLOOR**2) + odds

            with_all = min(with_all, score(errors[rows], spare).min())
            reduced = score(errors[rows] - relief.max(axis=1), spare - 1)
            if reduced.min() < without:
                without, dropped = reduced.min(), int(relief[reduced.argmin()].argmax())
        return dropped if without + OUTLIER_COST < with_all else None
