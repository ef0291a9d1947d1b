"""Plans with the new order in them, and what each costs the other orders."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Result, ShopProblem, ShopSchedule
from core.model.arrays import Flags, Ints
from core.replan.progress import now_of
from core.solvers.instance import NEVER, NONE
from core.solvers.solution import Solution
from core.what_if.carrying import Carrier
from core.what_if.new_order.terms import allowed_completions
from core.what_if.turns import out_of_turn

SHIFTS_PER_TURN = 10  # An operation that changes its machine or turn disturbs as much as this many shifts.


class Trial(NamedTuple):
    solution: Solution
    completion: int  # Of the new order. All times are in ticks.
    delays: Ints  # By order, beyond what it is allowed.
    disturbance: int

    @property
    def is_harmless(self) -> bool:
        return not self.delays.any()


class Trials:
    """All that have been made. Checking is slow, so only one that is about to be chosen is checked."""

    def __init__(self, problem: ShopProblem, plan: ShopSchedule) -> None:
        self._problem, order = problem, problem.jobs[-1]
        # A promise and a rush order must begin with the very same arrays, or they would search apart.
        jobs = (*problem.jobs[:-1], replace(order, due=None, weight=0))
        self.carrier = Carrier(replace(problem, jobs=jobs, previous=problem.previous or plan), plan)
        self.instance, self.old = self.carrier.instance, self.carrier.old
        names, tick = [job.id for job in self.instance.problem.jobs], self.instance.tick
        allowed = allowed_completions(problem, plan)
        self.allowed = np.array([allowed[name] // tick if name in allowed else NEVER for name in names])
        self.has_date: Flags = self.instance.jobs.due != NEVER
        self.order = names.index(order.id)
        self.release = max(now_of(problem), order.release) // tick
        self.mean_duration = max(1.0, float(self.instance.options.duration.mean()))
        self._all: list[Trial] = []
        self._checked: dict[int, Result] = {}  # By the trial's `id`.

    def add(self, solution: Solution) -> Trial:
        instance, old = self.instance, self.old
        ends = np.where(solution.option == NONE, 0, solution.end)
        completions = np.maximum.reduceat(ends, instance.jobs.first_operation[:-1])
        known = np.flatnonzero((old.option != NONE) & (solution.option != NONE))
        was_on, is_on = (instance.options.machine[each.option[known]] for each in (old, solution))
        was_at, is_at = old.start[known], solution.start[known]
        turns = out_of_turn(was_on, was_at, is_on, is_at, instance.machines.unlimited)
        moved = np.count_nonzero((was_on != is_on) | (was_at != is_at))
        delays = (completions - self.allowed).clip(min=0)
        trial = Trial(solution, int(completions[self.order]), delays, int(moved + SHIFTS_PER_TURN * turns))
        self._all.append(trial)
        return trial

    def best(
        self, is_wanted: Callable[[Trial], bool], cost: Callable[[Trial], tuple[float, ...]]
    ) -> Trial | None:
        """Of those that keep every rule."""
        ranked = sorted(filter(is_wanted, self._all), key=cost)
        return next(filter(self.is_valid, ranked), None)

    def earliest_harmless(self) -> Trial | None:
        return self.best(lambda trial: trial.is_harmless, lambda trial: (trial.completion, trial.disturbance))

    def is_valid(self, trial: Trial) -> bool:
        return not self.result_of(trial).broken_rules

    def result_of(self, trial: Trial) -> Result:
        if id(trial) not in self._checked:
            plan = self.carrier.whole(trial.solution)
            self._checked[id(trial)] = checked_result(self._problem, plan, "search")
        return self._checked[id(trial)]
