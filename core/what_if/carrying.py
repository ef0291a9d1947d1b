"""Takes a plan that was made for other data across to a problem, with no search."""

import dataclasses
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.model import Result, ShopProblem, ShopSchedule
from core.model.arrays import Flags, Floats, Ints
from core.risk.replay import Replay
from core.risk.runs import horizon_for
from core.solvers.adjust.displacing import displaced
from core.solvers.flatten import flatten
from core.solvers.instance import NEVER, NONE, Instance
from core.solvers.placing.fitting import fit
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.remaining.problem import Remaining
from core.solvers.solution import Solution, to_schedule, to_solution


class Carrier:
    """Its plans keep the given one's machines and order, and start nothing sooner. They are not checked."""

    def __init__(self, problem: ShopProblem, plan: ShopSchedule) -> None:
        self._problem = problem
        self._plan = tuple(placed for placed in plan if placed.key in problem.step_by_key)

    def plans(self) -> Iterator[ShopSchedule]:
        """The one that changes least comes first."""
        yield self._plan
        if self._remaining is not None and self._remaining.is_empty:
            yield self._remaining.whole_plan(())
            return
        if not self._is_new.any():
            yield self.whole(Replay(self.instance, self.old, self.old.start).with_standard_times())
        yield self.whole(self.with_new_work_from(0, keeps_order=True))

    def with_new_work_in_gaps(self) -> Solution:
        """Nothing moves for the work that the plan lacks."""
        old = self.old
        shop = self._shop_with_pins(old.option != NONE, old.start)
        return retime(shop, old.option, old.start.tolist(), kept=kept_of(shop, old), keeps_order=False)

    def with_new_work_from(self, moment: int, keeps_order: bool = False) -> Solution:
        """From that tick on, the work that the plan lacks goes first wherever it arrives.

        It takes several times longer if work under a maximum wait also `keeps_order`.
        """
        shop, old = self._shop, self.old
        rank = self._arrivals(moment).tolist()
        return retime(shop, old.option, rank, old.start.tolist(), kept_of(shop, old), keeps_order=keeps_order)

    def with_new_work_first(self) -> Solution:
        """Machines even wait for the work that the plan lacks. Other work goes before it only if it fits."""
        old, is_new = self.old, self._is_new
        starts = old.start.tolist()
        alone = retime(
            self._shop, old.option, np.where(is_new, -1, starts).tolist(), starts, keeps_order=False
        )
        shop = self._shop_with_pins(is_new & (alone.option != NONE), alone.start)
        option = np.where(is_new, alone.option, old.option)
        return retime(shop, option, starts, starts, kept_of(shop, old), keeps_order=False)

    def with_others_in_gaps(self, in_gaps: Solution, pushed: Solution) -> Solution | None:
        """The new work as `pushed` has it. What is in its way goes into gaps, and nothing else moves."""
        shop = self._shop_with_pins(self._is_new & (pushed.option != NONE), pushed.start)
        return displaced(shop, in_gaps, pushed)

    def whole(self, solution: Solution) -> ShopSchedule:
        schedule = to_schedule(self.instance, solution)
        return self._remaining.whole_plan(schedule) if self._remaining else schedule

    def part_of(self, plan: ShopSchedule) -> Solution:
        """The open work of a plan for the whole problem."""
        return to_solution(self.instance, self._remaining.part_of(plan) if self._remaining else plan)

    def early_plans(self, has_valid_order: bool = True) -> Iterator[ShopSchedule]:
        """Unlike the other plans, these use any time that the problem has gained.

        The first also keeps the turns of people and tools, so that a small change has a small effect. It
        needs every operation, each after its leaders.
        """
        if self._remaining is not None and self._remaining.is_empty:
            yield self._remaining.whole_plan(())
            return
        old = self.old
        if has_valid_order and not self._is_new.any():
            yield self.whole(Replay(self.instance, old, np.zeros_like(old.start)).with_standard_times())
        kept = kept_of(self._shop, old)._replace(setup_start=())
        yield self.whole(retime(self._shop, old.option, old.start.tolist(), kept=kept))

    def _shop_with_pins(self, is_pinned: Flags, start: Ints) -> Shop:
        operations = self.instance.operations
        pinned = operations._replace(pinned_start=np.where(is_pinned, start, operations.pinned_start))
        return Shop(dataclasses.replace(self.instance, operations=pinned))

    def _arrivals(self, moment: int) -> Floats:
        shop, rank = self._shop, self.old.start.astype(float)
        handed_over: dict[int, int] = {}
        for operation in np.flatnonzero(self._is_new).tolist():
            ready = max([moment, *(handed_over.get(leader, 0) for leader in shop.leaders[operation])])
            times, option = min((fit(shop, (each,), ready), each) for each in shop.options_of(operation))
            rank[operation] = times.start - 0.5
            handed_over[operation] = shop.handover_of(option, times.start, times.end)
        return rank

    @cached_property
    def _remaining(self) -> Remaining | None:
        return None if self._problem.progress is None else Remaining(self._problem, Settled(self._problem))

    @cached_property
    def instance(self) -> Instance:
        rest = self._remaining.problem if self._remaining else self._problem
        return flatten(rest, horizon_for(rest, max((placed.end for placed in self._plan), default=0)))

    @cached_property
    def _shop(self) -> Shop:
        return Shop(self.instance)

    @cached_property
    def old(self) -> Solution:
        return self.part_of(self._plan)

    @cached_property
    def _is_new(self) -> Flags:
        """By operation: whether the plan neither has it nor skips it."""
        instance, options = self.instance, self.old.option
        is_new = (options == NONE) & (instance.operations.pinned_start == NEVER)
        if not len(instance.options.skips):
            return is_new
        for option in options[options != NONE].tolist():
            is_new[instance.skips_of(option)] = False
        return is_new


def carried(problem: ShopProblem, result: Result) -> Result | None:
    """The result's plan as a checked one for this problem, or None if it cannot be made to fit."""
    checked = (
        checked_result(problem, plan, result.method) for plan in Carrier(problem, result.operations).plans()
    )
    return next((replace(each, seconds=result.seconds) for each in checked if not each.broken_rules), None)
