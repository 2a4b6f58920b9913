"""Weighs sums of terms against noisy readings.

Real measurements do not just scatter. They drift as the size doubles, step where a cache fills,
and spike. A sum gets no credit for following any of that: each is scored under the mix of
scatter, drift and one anomaly that suits it best. Scores are log-odds against, up to a constant.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.regression import Batch, Indices, Model, Regression
from graphcost.analyse.thresholds import (
    COEFFICIENT_RANGE,
    DRIFTS,
    INDEPENDENT_SIZES,
    MINORITY_COST,
    NOISE_FLOOR,
    SPIKE_COST,
    SPIKE_SIZE,
    STEP_COST,
    STEP_SIZE,
)
from graphcost.claims.expression import Floats

SHORTLIST = 110  # sums of each length
PLAUSIBLE = 12  # sums further than this behind the best are dropped


class Weighed(NamedTuple):
    models: list[Model]  # best first
    spike: int | None  # the reading that the best sum leaves unexplained
    suspect: int | None  # likewise for the best sum that leaves one


class _Anomalies(NamedTuple):
    """Row 0 is no anomaly; then a spike at each reading; then a step between each two scales."""

    shapes: Floats
    sizes: Floats
    costs: Floats

    @classmethod
    def at(cls, scale: Floats) -> "_Anomalies":
        count, levels = len(scale), np.unique(scale)
        levels = levels[:: len(levels) // 32 + 1]
        steps = (scale >= levels[1:, None]).astype(float)
        shapes = np.vstack([np.zeros(count), np.eye(count), steps - steps.mean(axis=1)[:, None]])
        sizes = np.repeat([1, SPIKE_SIZE, STEP_SIZE], [1, count, len(steps)])
        step_costs = STEP_COST - np.log(np.diff(levels) / (np.ptp(levels) or 1))
        costs = np.concatenate([[0], np.full(count, SPIKE_COST + np.log(count)), step_costs])
        usable = slice(None if count >= 6 else 1)
        return cls(shapes[usable], sizes[usable], costs[usable])


class _Judge:
    """Generalised least squares, for one amount of drift."""

    def __init__(self, fit: Regression, scale: Floats, drift: float, scatter: float) -> None:
        count = len(scale)
        walk = np.minimum.outer(scale, scale)
        walk = walk - walk.mean(axis=0) - walk.mean(axis=1)[:, None] + walk.mean()
        root = np.linalg.cholesky(np.eye(count) + drift**2 * walk)
        whiten = np.linalg.inv(root).T
        self.fit, self.anomalies, self.scatter = fit, _Anomalies.at(scale), scatter
        self.volume = float(np.log(root.diagonal()).sum())
        self.floor = min(NOISE_FLOOR, 4 * scatter + 1e-6)
        self.temper = min(1, INDEPENDENT_SIZES * fit.dimensions / count)
        columns, self.target = fit.columns @ whiten, fit.target @ whiten
        shapes = self.anomalies.shapes @ whiten
        self.columns, self.gram, self.overlap = columns, columns @ columns.T, columns @ shapes.T
        self.shapes, self.lengths = shapes, (shapes**2).sum(axis=1)

    def weigh(self, chosen: Indices) -> tuple[Floats, Floats, Indices]:
        """For each sum: its score, its coefficients and its anomaly."""
        (sums, length), count = chosen.shape, len(self.target)
        gram = self.gram[chosen[:, :, None], chosen[:, None, :]]
        inverse = np.linalg.inv(gram + 1e-13 * np.eye(length))
        coefficients = (inverse @ (self.columns @ self.target)[chosen][..., None])[..., 0]
        residuals = self.target - (coefficients[:, None] @ self.columns[chosen])[:, 0]
        # What each anomaly would do as one more term, found without solving again.
        overlap = self.overlap[chosen]
        pull = inverse @ overlap
        shrinkage = (max(self.scatter, self.floor) / self.anomalies.sizes) ** 2
        room = np.maximum(self.lengths - (overlap * pull).sum(axis=1), 0) + shrinkage
        heights = residuals @ self.shapes.T / room
        errors = np.maximum((residuals**2).sum(axis=1)[:, None] - heights**2 * room, 0)
        spare = max(count - length, 0.5)
        variances = errors / spare + self.floor**2
        costs = self.anomalies.costs + np.log(room / shrinkage) / 2
        anomaly = (self.temper * spare / 2 * np.log(variances) + costs).argmin(axis=1)
        own = np.arange(sums), anomaly
        coefficients = coefficients - pull[own[0], :, anomaly] * heights[own][:, None]
        # A coefficient that must be finely tuned is a coincidence that needs paying for.
        widths = COEFFICIENT_RANGE * np.abs(coefficients) / np.sqrt(variances[own])[:, None]
        tuning = np.linalg.slogdet(np.eye(length) + widths[:, None] * gram * widths[..., None])[1]
        misfit = count / 2 * np.log(variances[own]) + spare / 2 + self.volume + tuning / 2
        shares = self.fit.leading_shares(chosen, coefficients)
        minority = -MINORITY_COST * np.log(np.clip(shares, 1e-9, 1)).sum(axis=1)
        prior = self.fit.prior(chosen, coefficients) + minority + costs[own]
        return self.temper * misfit + prior, coefficients, anomaly


def weigh_models(fit: Regression, batches: Sequence[Batch], scale: Floats) -> Weighed:
    """`scale` is the logarithm of each reading's size, along which errors drift."""
    count = len(scale)
    batches = [b for b in batches if b.terms.shape[1] <= max(count - 2, min(count - 1, 2), 1)]
    shortlists, scatters = [], []
    for batch in batches:
        spare = max(count - batch.terms.shape[1], 1)
        variances = (batch.residuals**2).sum(axis=1) / spare
        odds = fit.prior(batch.terms, batch.coefficients)
        rough = min(spare, 10) / 2 * np.log(variances + NOISE_FLOOR**2) + np.minimum(odds, 12)
        shortlists.append(batch.terms[np.argsort(rough)[:SHORTLIST]])
        scatters += [float(np.sqrt(variances.min()))] if spare >= 3 else []
    found = []
    for drift in DRIFTS:
        judge = _Judge(fit, scale, drift, min(scatters, default=NOISE_FLOOR))
        for chosen in shortlists:
            scores, coefficients, anomalies = judge.weigh(chosen)
            for row in np.argsort(scores)[:12]:
                found.append((scores[row], chosen[row], coefficients[row], anomalies[row]))
    found.sort(key=lambda each: each[0])
    plausible = [each for each in found if each[0] < found[0][0] + PLAUSIBLE]
    spikes = [int(anomaly) - 1 if 0 < anomaly <= count else None for *_, anomaly in found]
    models = [fit.model(chosen, values, float(score)) for score, chosen, values, _ in plausible]
    return Weighed(models, spikes[0], next((row for row in spikes if row is not None), None))
