"""Searches among recipes for graphs on which a cost outgrows a bound.

Recipes are chosen on small sizes. Those that stand out are then swept on other, larger sizes, and
judged like any series, so that trying hundreds of them convicts no true claim by chance.
"""

import bisect
import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from graphcost.analyse.table import curves_for, noise_of, readings_for
from graphcost.analyse.verdicts import may_outgrow
from graphcost.claims.model import Claim
from graphcost.measure.sweep import Sweep
from graphcost.readings import Basis, Reading
from graphcost.runs.scoring import Score, Target
from graphcost.workers import worker
from graphcost.workloads.graphs import RECIPE, Series
from graphcost.workloads.proposals import Proposer
from graphcost.workloads.recipes import Recipe, plain_form

SPARSE_SIZES, DENSE_SIZES = (16, 64, 256), (12, 36, 72)  # two to choose on, one for the finalists
SMALLER_SIZES = {SPARSE_SIZES: (10, 30, 60), DENSE_SIZES: (9, 18, 26)}  # where those are cut off
CAP_SHARE = 1 / 16  # of the effort, for one call
SURVEY_SHARE = 0.5  # of the effort; the rest climbs from the best
FINALISTS, SWEPT, EXPLAINED = 8, 3, 2
ADDITION_COST = 0.2  # its few extra vertices make a small graph cheap, which looks like growth
LEAST_GROWTH = 0.04  # in the logarithm of cost / bound; a missing logarithm gives about 0.25
POWER_GROWTH = 0.6  # likewise; a missing power of v gives about 1
READING_EFFORT, CALL_EFFORT, ITEM_EFFORT = 250, 25, 5  # our own, and a vertex's or an edge's
# Where each input is dear to measure, as for time, these alone are tried.
HARDEST = ("path:reversed:backward", "binomial-tree", "broom", "grid")
ROOMIEST = (*HARDEST, "chase", "complete:cut-off")  # for peak space: a deep stack, a long queue


def _handicap(recipe: Recipe) -> float:
    return ADDITION_COST * len(recipe.additions)


class Search:
    def __init__(self, sweep: Sweep, targets: Sequence[Target], effort: float) -> None:
        self.effort = effort
        self.sweep, self.targets, self.inputs = sweep, targets, sweep.inputs
        self.proposer = Proposer(sweep.inputs.kinds, sweep.subject.takes_opposite_arcs)
        self.swept = set[tuple[str, str, str]]()
        self.failures: dict[str, str] = {}  # by error, the first recipe that raised it
        self.spent = defaultdict[str, float](float)  # by operation
        self.cap = CAP_SHARE * self.inputs.profile.search_effort
        self._is_dear = functools.cache(self._is_dear_at)

    def run(self) -> None:
        for target in self.targets:
            for reading in self._readings(target.claim):
                for place, ratio in target.ratios(reading).items() if reading.v <= 64 else ():
                    target.usual[place] = max(target.usual.get(place, 0), ratio)
        for share, recipes in ((SURVEY_SHARE, self.proposer.survey()), (1, self._climb())):
            while targets := self._open(share):
                self._try(next(recipes), targets)
        for target in self.targets:
            finalists = self._finalists(target)[: SWEPT if target.is_climbed else 1]
            for recipe in (*finalists, *self._crowded_out(finalists, target)):
                self.sweep_one(recipe.name, target.claim)
        for target in self.targets:
            self._explain_cuts(target)

    def _open(self, share: float) -> list[Target]:
        """The operations share the effort, but a dear one cannot take all of a cheap one's."""
        if self._total() < share * self.effort:
            return [*self.targets]
        many = len({target.claim.op for target in self.targets})
        return [
            target
            for target in self.targets
            if self.spent[target.claim.op] * (many if target.is_exact else math.sqrt(many))
            < share * self.effort
        ]

    def _total(self) -> float:
        return sum(self.spent.values())

    def _share_out(self, effort: float, ops: Collection[str]) -> None:
        for op in ops:
            self.spent[op] += effort / len(ops)

    def _explain_cuts(self, target: Target) -> None:
        """A finalist may explode only at the sizes that chose it, but a plain recipe at any."""
        cut = (recipe for recipe, score in target.scores.items() if score.is_cut)
        for recipe in itertools.islice(cut, EXPLAINED):
            self.sweep_one(recipe.name, target.claim)

    def _crowded_out(self, finalists: Sequence[Recipe], target: Target) -> list[Recipe]:
        """The best dense one, which tells v·e from v², if all are sparse; or else a sparse one."""
        densities = {self.inputs.is_dense(each.name) for each in finalists}
        if len(densities) != 1:
            return []
        others = [r for _, r in target.ranking if self.inputs.is_dense(r.name) not in densities]
        if True not in densities:
            return [r for r in others[:1] if target.scores[r].growth > POWER_GROWTH]
        # A step at small sizes lifts the rank of many, so most of these go by their height.
        highest = sorted(others, key=lambda r: (len(r.additions), -target.scores[r].ratio))
        growth = functools.cache(functools.partial(self._later_growth, target))
        lasting = (r for r in (*highest[:SWEPT], *others[:1]) if growth(r) > LEAST_GROWTH)
        return sorted(lasting, key=growth)[-1:]

    def basis(self, claim: Claim) -> Basis:
        scores = next((target.scores for target in self.targets if target.claim == claim), {})
        dearest = max(scores, key=lambda recipe: scores[recipe].ratio, default=None)
        failures = tuple(f"{name}: {error}" for error, name in self.failures.items())
        return Basis(len(scores), dearest.name if dearest else None, failures)

    def _readings(self, claim: Claim) -> list[Reading]:
        own = (
            r for r in self.sweep.counted.readings if (r.op, r.metric) == (claim.op, claim.metric)
        )
        return readings_for(claim, own)

    def _climb(self) -> Iterator[Recipe]:
        """One part of one of the best recipes is changed, the higher ones more often."""
        survey, choose = self.proposer.survey(), self.proposer.choose
        while True:
            target = choose.choice([target for target in self._open(1) if target.is_climbed])
            best = target.best(6) or [next(survey)]
            yield self.proposer.changed(best[int(len(best) * choose.random() ** 2)])

    def _sizes(self, recipe: Recipe, target: Target) -> tuple[int, ...]:
        if named := self.inputs.sizes:
            return tuple(named[min(k, len(named) - 1)] for k in (0, 1, 2))
        sizes = DENSE_SIZES if self.inputs.is_dense(recipe.name) else SPARSE_SIZES
        return SMALLER_SIZES[sizes] if self._is_dear(target.claim.op, sizes) else sizes

    def _is_dear_at(self, op: str, sizes: tuple[int, ...]) -> bool:
        """Whether the usual shapes leave a worse graph no room under the cap."""
        density = "complete" if sizes == DENSE_SIZES else "4v"
        efforts = [
            ladder.expected(sizes[1])
            for (series, name, is_timed), ladder in self.sweep.ladders.items()
            if (series.density, name, is_timed) == (density, op, False) and ladder.spent
        ]
        return max(efforts, default=0) > self.cap / 2

    def _try(self, recipe: Recipe, wanting: Sequence[Target]) -> None:
        self._share_out(CALL_EFFORT, {target.claim.op for target in wanting})
        wanting = [target for target in wanting if recipe not in target.tried]
        if wanting and recipe.suits(self.inputs.kinds):
            by_sizes = defaultdict(list)
            for target in wanting:
                target.tried.add(recipe)
                by_sizes[self._sizes(recipe, target)[:2]].append(target)
            for sizes, targets in by_sizes.items():
                for target, score in self._scores(recipe, sizes, targets):
                    target.scores[recipe] = score
                    place = (_handicap(recipe) - score.rank, recipe)
                    bisect.insort(target.ranking, place, key=lambda each: each[0])

    def _scores(
        self, recipe: Recipe, sizes: Sequence[int], targets: Sequence[Target]
    ) -> list[tuple[Target, Score]]:
        series, found = Series(recipe.name, RECIPE), dict[str, list[Reading]]()
        ops = self.sweep.in_order(dict.fromkeys(target.claim.op for target in targets))
        for size in (size for size in sizes if self.inputs.allows(series, size)):
            stage = self.sweep.stage(series, size)
            self._share_out(ITEM_EFFORT * (stage.instance.v + stage.instance.e), ops)
            for op in ops:
                self.spent[op] += READING_EFFORT
                try:
                    readings, spent, *_ = self.sweep.read(series, stage, op, self.cap)
                except Exception as error:
                    self.failures.setdefault(worker.describe(error), recipe.name)
                    return []
                calls = sum(reading.tally.calls for reading in readings if reading.tally)
                self.spent[op] += spent + CALL_EFFORT * calls
                found.setdefault(op, []).extend(readings)
        pairs = ((target, found.get(target.claim.op, [])) for target in targets)
        return [(target, target.score(*pair)) for target, pair in pairs if len(pair) == 2]

    def _finalists(self, target: Target) -> list[Recipe]:
        """Those whose growth goes on at a third size, steepest first."""
        end = self._total() + self.effort / 4
        growth = functools.cache(functools.partial(self._later_growth, target))
        lasting: list[Recipe] = []
        for recipe in target.best(FINALISTS if target.is_climbed else 2):
            is_rising = target.scores[recipe].growth > LEAST_GROWTH
            if is_rising and (self._total() < end or not lasting) and growth(recipe) > LEAST_GROWTH:
                lasting.append(recipe)
        lasting.sort(key=lambda recipe: _handicap(recipe) - growth(recipe))
        # The parts that do not matter are taken out, so that the witness is easy to follow.
        for part, usual in Recipe._field_defaults.items() if lasting else ():
            simpler = lasting[0]._replace(**{part: usual})
            if growth(simpler) >= 0.8 * growth(lasting[0]):
                lasting[0] = simpler
        return [*dict.fromkeys(lasting)]

    def _later_growth(self, target: Target, recipe: Recipe) -> float:
        """For each fourfold size."""
        sizes, first = self._sizes(recipe, target)[1:], target.scores.get(recipe)
        if first and first.is_cut:
            return first.growth
        scores = self._scores(recipe, sizes, [target])
        if first and scores and scores[0][1].is_cut:  # which hides how far it would have gone
            return first.growth
        return scores[0][1].growth / math.log(sizes[1] / sizes[0] + 1e-9, 4) if scores else 0

    def sweep_one(self, recipe: str, claim: Claim) -> None:
        """Its readings stay only if they may outgrow the claim, or the fitted class."""
        if (recipe, claim.op, claim.metric) in self.swept:
            return
        self.swept.add((recipe, claim.op, claim.metric))
        series = self._count(recipe, claim)
        targets = (target for target in self.targets if target.claim.op == claim.op)
        if not any(
            may_outgrow(curve, target.bound.expression, noise_of(own[0].unit))
            for target in targets
            if (own := [r for r in self._readings(target.claim) if (r.shape, r.density) == series])
            for curve in curves_for(target.claim, own)
        ):
            self.sweep.forget(series, claim.op)
        elif (plain := plain_form(recipe)) != recipe:
            # Its parts are small, so it may only be climbing to where one large part has settled.
            self._count(plain, claim)

    def _count(self, recipe: str, claim: Claim) -> Series:
        series = Series(recipe, RECIPE)
        try:
            self.sweep.count(series, [claim.op])
        except Exception as error:
            self.failures.setdefault(worker.describe(error), recipe)
        return series
