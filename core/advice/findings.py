"""The best plan with no remedy, the trimmed remedies that beat it, and the few of them to offer."""

import math

from core.advice.offers import Advice, Offer
from core.advice.remedies import Remedies, cost_of, postponed, with_remedies
from core.advice.trials import Trial
from core.evaluate import checked_result
from core.model import ShopProblem
from core.model.remedy_terms import RemedyTerms
from core.replan.progress import now_of

MOST_OFFERS = 6
LITTLE_MORE = 1.3
SIZES_BETWEEN = 2  # Places that are kept for the remedies that differ most from the rest in size.


class Findings:
    def __init__(self, problem: ShopProblem, present: Trial, terms: RemedyTerms) -> None:
        self._problem, self._terms = problem, terms
        self.present = self.baseline = present
        self.has_tried_all = False
        self._trials: list[Trial] = []
        self._offers: dict[Remedies, tuple[Trial, Trial, Offer]] = {}

    def add(self, trial: Trial | None) -> None:
        """One with no remedies competes for the baseline: its gain is then no remedy's."""
        if trial is None:
            return
        if trial.remedies:
            self._trials = [trial, *self._trials] if trial.goal <= self.present.goal else self._trials
        elif trial.goal <= self.present.goal and self._standing(trial) < self._standing(self.baseline):
            self.baseline = trial

    def replace_plan(self, old: Trial, new: Trial) -> None:
        self._trials = [new if each is old else each for each in self._trials]
        self.baseline = new if old is self.baseline else self.baseline

    def gain(self, trial: Trial) -> int:
        return len(self.baseline.late.keys() - postponed(trial.remedies)) - len(trial.late)

    def cost(self, trial: Trial) -> float:
        return cost_of(trial.remedies, self._terms)

    def best(self) -> list[Trial]:
        """The most orders for the money first. The best of each kind is among them, and all sizes."""
        front: list[Trial] = []
        for trial in sorted(self._trials, key=lambda each: (self.cost(each), -self.gain(each))):
            rivals = (each for each in front if _kinds(each) <= _kinds(trial))
            if self.gain(trial) > max(map(self.gain, rivals), default=0):
                front.append(trial)
        front = [each for each in front if not any(self._outdoes(other, each) for other in front)]
        front.sort(key=lambda each: (self.cost(each) / self.gain(each), -self.gain(each)))
        places = range(len(front))
        largest = sorted(places, key=lambda at: (-self.gain(front[at]), self.cost(front[at])))[:1]
        of_each_kind = sorted({_kinds(front[at]): at for at in reversed(places)}.values())
        chosen = list(dict.fromkeys([*largest, *of_each_kind]))[: MOST_OFFERS - SIZES_BETWEEN]
        sizes = [math.sqrt(self.gain(each)) for each in front]
        while len(chosen) < min(MOST_OFFERS, len(front)):
            others = (at for at in places if at not in chosen)
            chosen.append(max(others, key=lambda at: min(abs(sizes[at] - sizes[each]) for each in chosen)))
        return [front[at] for at in sorted(chosen)]

    def _outdoes(self, one: Trial, other: Trial) -> bool:
        """It saves more orders by the same means, for little more money and less for each."""
        gain, other_gain, cost, other_cost = (
            self.gain(one),
            self.gain(other),
            self.cost(one),
            self.cost(other),
        )
        is_better = gain > other_gain and cost / gain < other_cost / other_gain
        return is_better and cost <= LITTLE_MORE * other_cost and _kinds(one) <= _kinds(other)

    def offered(self) -> list[Trial]:
        return [self.baseline, *self.best()] if self._does_planning_help else self.best()

    @property
    def _does_planning_help(self) -> bool:
        return len(self.baseline.late) < len(self.present.late)

    def advice(self, used: float, is_finished: bool = False) -> Advice:
        present, now = self.present, now_of(self._problem)
        return Advice(
            late=tuple(present.late),
            overdue=tuple(name for name in present.late if (self._problem.job_by_id[name].due or 0) <= now),
            by_planning=self._offer(self.baseline, present) if self._does_planning_help else None,
            offers=tuple(self._offer(trial, self.baseline) for trial in self.best()),
            used=min(1, used),
            is_finished=is_finished,
            has_tried_all=self.has_tried_all,
        )

    def _standing(self, trial: Trial) -> tuple[int, int, float]:
        return len(trial.late), len(trial.late.keys() - self.present.late.keys()), trial.goal

    def _offer(self, trial: Trial, against: Trial) -> Offer:
        known = self._offers.get(trial.remedies)
        if known is None or known[0] is not trial or known[1] is not against:
            offer = _offer(self._problem, trial, against, self.cost(trial))
            known = self._offers[trial.remedies] = trial, against, offer
        return known[2]


def _offer(whole: ShopProblem, trial: Trial, against: Trial, cost: float) -> Offer:
    remedies = trial.remedies
    problem = with_remedies(whole, remedies)
    before = [name for name in against.late if name not in postponed(remedies)]
    return Offer(
        remedies,
        cost,
        problem,
        checked_result(problem, trial.plan, "advice"),
        late=tuple(trial.late),
        saved=tuple(name for name in before if name not in trial.late),
        gain=len(before) - len(trial.late),
        out_of=len(against.late),
    )


def _kinds(trial: Trial) -> frozenset[type]:
    return frozenset(map(type, trial.remedies))
