"""Makes the rest of a plan fit a move by hand.

The moved work stays where it landed, and the `bystanders` stay too. Work in its way is first put into gaps.
If that costs anything, a calm search follows, which pays for each operation that it moves. Only if several
orders are still late does a bold search rearrange the next part of the plan. The checker's figures choose the
best plan.
"""

import dataclasses
import math
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from operator import attrgetter

import numpy as np
from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.model import MEASURES, Pin, Result, ShopProblem, ShopSchedule, StepKey
from core.model.arrays import Floats
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER
from core.solvers import instance as measure
from core.solvers.adjust.bystanders import bystanders, open_to_repair
from core.solvers.adjust.displacing import displaced
from core.solvers.adjust.effects import count_moved, needs_repair
from core.solvers.adjust.outcome import Adjusted
from core.solvers.adjust.pins import with_pins
from core.solvers.adjust.trading import traded
from core.solvers.flatten import flatten
from core.solvers.instance import NEVER, NONE, Instance
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.run import Run, Stopped
from core.solvers.search.budget import Budget
from core.solvers.search.general.nearby import NearbySearch, Reach
from core.solvers.search.general.scales import level_scales, mean_changeover
from core.solvers.settings import Settings, Stop
from core.solvers.solution import Solution, to_schedule, to_solution

USUAL_SETTINGS = Settings(time_limit=0.9)  # Of searching. Getting ready takes longer in a larger shop.
CALM, BOLD = Reach(100, (0, 0, 0.5), 0.3, 0.03), Reach(200, (0, 0.5, 0, 1), 0.3, 0.1)
CALM_SHARE, BOLD_SHARE = 0.2, 0.65  # Of the budget. The rest is for putting work back.
# In steps of the goal. One step is an ordinary order becoming later by an ordinary operation's time.
PRICE_OF_A_MOVE = 0.02
PRICE_OF_A_CHANGEOVER = 0.1  # Where a later goal is about them.
PRICE_OF_A_LATE_ORDER = 6
HARMLESS = 0.5  # A loss that is not worth a search.
BOLD_LOSS = 14  # Less than this is not worth rearranging the plan for.
LATENESS = [measure.TARDINESS, measure.MAX_TARDINESS, measure.LATE_WORK]


def repair(
    before: Result,
    pushed: Adjusted,
    held: Collection[StepKey] = (),
    settings: Settings | None = None,
    stop: Stop | None = None,
) -> Adjusted:
    """Improve `pushed`, which `Adjuster` made from the plan `before`. It stays if nothing is better.

    The operations `held` stay where they are too. They are the planner's earlier moves.
    """
    if not needs_repair(before, pushed):
        return pushed
    mending = _Repair(before, pushed, held)
    with suppress(Stopped):
        mending.improve(settings or USUAL_SETTINGS, stop)
    result = mending.best
    bound = pushed.result.bound
    return pushed._replace(
        result=replace(result, bound=None if bound is None or result.objective[0] < bound else bound),
        others_moved=count_moved(before.operations, result.operations, pushed.moved),
    )


class _Repair:
    def __init__(self, before: Result, pushed: Adjusted, held: Collection[StepKey]) -> None:
        problem, plan = pushed.problem, pushed.result.operations
        self._rest = open_to_repair(before.operations, pushed)
        old, new = self._open_part(before.operations), self._open_part(plan)
        moved = set(map(self._open_key, pushed.moved))
        passed, overtaken = _changed_neighbours(problem, old, new, moved)
        open_work = self._rest.problem if self._rest else problem
        dropped_at = min((each.start for each in new if each.key in moved), default=0)
        staying = moved | passed | set(map(self._open_key, held))
        staying |= bystanders(open_work, old, new, moved, dropped_at)
        pins = {each.key: Pin(each.machine, each.start) for each in new if each.key in staying}
        orders = {key[0] for key in moved}  # Their other operations have followed, and count as in place.
        previous = (
            *(each for each in old if each.job not in orders),
            *(each for each in new if each.job in orders),
        )
        open_work = with_pins(open_work, pins)
        self._instance = instance = flatten(replace(open_work, previous=previous))
        index = {step.key: at for at, step in enumerate(instance.steps)}
        not_before = instance.operations.not_before
        for key, start in overtaken.items():
            not_before[index[key]] = max(not_before[index[key]], start // instance.tick)
        self._old, self._new = to_solution(instance, old), to_solution(instance, new)
        # Later work may not jump into the part of the plan before the drop.
        soonest = np.minimum(self._old.start, self._new.start).clip(max=dropped_at // instance.tick)
        np.maximum(not_before, soonest, out=not_before)
        self._moved = [index[key] for key in moved if key in index]
        self._goal, self._step = _goal_of(instance)
        self._before, self._pushed = before, pushed
        self._open_cost_before = self._cost_of(
            check(open_work, old).measures if self._rest else before.measures
        )
        self.best, self._least_loss = pushed.result, self._loss_in(pushed.result)

    def improve(self, settings: Settings, stop: Stop | None) -> None:
        def budget(share: float) -> Budget:
            return Budget(Run(self._instance.problem, settings, stop=stop), share)

        shop = Shop(self._instance)
        made_room = displaced(shop, self._old, self._new)
        trade = traded(shop, self._old, self._new, self._moved)
        better = [each for each in (made_room, trade) if each is not None and self._consider(each)]
        if better and self._least_loss <= HARMLESS:
            return
        self._protect_moved_orders(made_room or self._new)
        waiting = Run(self._instance.problem, Settings(time_limit=math.inf), stop=stop)  # For the compiler.
        calm = self._search(waiting, CALM, PRICE_OF_A_MOVE)
        self._begin(calm, [self._new, made_room or self._giving_way(shop), *better[-1:]])
        calm.improve(budget(CALM_SHARE), self._step)
        # The bold search would start work early that is meant to wait.
        is_bold = min(self._least_loss, self._loss_of(calm)) > BOLD_LOSS and not self._instance.gains_by_delay
        if is_bold and not waiting.should_stop():
            bold = self._search(waiting, BOLD, 0)
            self._begin(bold, [calm.best()])
            bold.improve(budget(BOLD_SHARE), self._step, is_enough=lambda: self._loss_of(bold) <= 0)
            self._begin(calm, [bold.best()])
        if self._loss_of(calm) > HARMLESS or is_bold:
            calm.improve(budget(1 - CALM_SHARE - BOLD_SHARE * is_bold), self._step)
        if calm.best_totals is not None:
            self._consider(calm.best())

    def _protect_moved_orders(self, other: Solution) -> None:
        """Give the moved orders deadlines, so that the search cannot delay them for the sake of others."""
        jobs = self._instance.jobs
        for job in set(self._instance.operations.job[self._moved].tolist()):
            route = slice(jobs.first_operation[job], jobs.first_operation[job + 1])
            due = 0 if jobs.due[job] == NEVER else jobs.due[job]
            jobs.deadline[job] = min(
                jobs.deadline[job], max(due, self._new.end[route].max(), other.end[route].max())
            )

    def _consider(self, solution: Solution) -> bool:
        """Keep the solution if it is valid and the best so far, and say whether it was kept."""
        pinned = self._instance.operations.pinned_start
        # The checker knows only the planner's pins, not those of the repair.
        if ((pinned != NEVER) & (pinned != solution.start)).any():
            return False
        schedule = to_schedule(self._instance, solution)
        result = checked_result(
            self._pushed.problem, self._rest.whole_plan(schedule) if self._rest else schedule
        )
        is_best = not result.broken_rules and (loss := self._loss_in(result)) < self._least_loss
        if is_best:
            self.best, self._least_loss = result, loss
        return is_best

    def _loss_in(self, result: Result) -> float:
        """The result's loss against the plan before the move, in steps of the goal, moves included."""
        orders = {key[0] for key in self._pushed.moved}
        followed = {placed.key for placed in result.operations if placed.job in orders}
        others = count_moved(self._before.operations, result.operations, followed)
        # Fewer late orders than before are no excuse for more lateness, if that is the goal.
        late = max(each.measures["weighted_late_jobs"] for each in (result, self._before))
        measures = result.measures | ({"weighted_late_jobs": late} if self._goal[LATENESS].any() else {})
        rise = self._cost_of(measures) - self._cost_of(self._before.measures)
        return rise / self._step + PRICE_OF_A_MOVE * others

    def _giving_way(self, shop: Shop) -> Solution:
        """The old plan with only the move in it, where work that is not ready lets other work go first."""
        old, new = self._old, self._new
        rank = old.start.copy()
        for moved in self._moved:
            earlier = slice(shop.first_operation[shop.job[moved]], moved + 1)
            rank[earlier] = np.minimum(old.start, new.start)[earlier]
        return retime(shop, new.option, rank.tolist(), rank.tolist(), kept_of(shop, new), gives_way=True)

    def _search(self, run: Run, reach: Reach, price_of_a_move: float) -> NearbySearch:
        goal = self._goal.copy()
        goal[measure.PLAN_CHANGE] = price_of_a_move * self._step
        instance = dataclasses.replace(self._instance, levels=goal[np.newaxis])
        return NearbySearch(run, instance, reach, self._places(reach))

    def _begin(self, search: NearbySearch, starts: Iterable[Solution]) -> None:
        """Offer the search its starting plans. Pushed work may go back to its old start, but no earlier."""
        operations = self._instance.operations
        for start in starts:
            was_at = np.where(operations.previous_machine == NONE, start.start, operations.previous_start)
            search.consider(start, np.minimum(start.start, was_at))

    def _places(self, reach: Reach) -> list[int]:
        """The positions to search around: where the plan first changes, and where moved work has landed."""
        old, new = self._old, self._new
        has_changed = (old.start != new.start) | (old.option != new.option)
        first = np.minimum(old.start, new.start)[has_changed].min(initial=new.start.max())
        places: list[int] = []
        for place in np.searchsorted(np.sort(new.start), sorted([first, *new.start[self._moved]])).tolist():
            if not places or place - places[-1] > reach.window / 2:
                places.append(place)
        return places

    def _cost_of(self, measures: Mapping[str, float]) -> float:
        ticks = SECONDS_PER[self._instance.problem.time_unit] / self._instance.tick
        totals = [measures.get(name, 0) * (1 if name in COUNTING_MEASURES else ticks) for name in MEASURES]
        return float(self._goal @ totals)

    def _loss_of(self, search: NearbySearch) -> float:
        """As `_loss_in`, by the search's own figures and without the price of moves."""
        totals = search.best_totals
        return (
            math.inf if totals is None else float(self._goal @ totals - self._open_cost_before) / self._step
        )

    def _open_key(self, key: StepKey) -> StepKey:
        return self._rest.key_of(key) if self._rest else key

    def _open_part(self, schedule: ShopSchedule) -> ShopSchedule:
        return self._rest.part_of(schedule) if self._rest else schedule


def _goal_of(instance: Instance) -> tuple[Floats, float]:
    """The weights of the first goal that is not about changes, and its step. Late orders cost extra."""
    levels = instance.levels.copy()
    levels[:, measure.PLAN_CHANGE] = 0
    first = int(levels.any(axis=1).argmax())
    goal, step = levels[first], float(level_scales(dataclasses.replace(instance, levels=levels))[first])
    if goal[LATENESS].any():
        goal[measure.LATE_JOBS] += PRICE_OF_A_LATE_ORDER * step / max(1e-9, instance.jobs.weight.mean())
    if instance.uses(measure.CHANGEOVER_TIME) and not goal[measure.CHANGEOVER_TIME]:
        goal[measure.CHANGEOVER_TIME] = PRICE_OF_A_CHANGEOVER * step / max(1, mean_changeover(instance))
    return goal, step


def _changed_neighbours(
    problem: ShopProblem, old: ShopSchedule, new: ShopSchedule, moved: set[StepKey]
) -> tuple[set[StepKey], dict[StepKey, int]]:
    """The nearest work with which each moved operation has changed places, which the repair must keep.

    Returns the steps that are now ahead of a moved operation, and those now behind one, each with the start
    of that moved operation.
    """
    was = {placed.key: placed for placed in old}
    passed: set[StepKey] = set()
    overtaken: dict[StepKey, int] = {}
    for placed in (each for each in new if each.key in moved and each.key in was):
        machine, began = placed.machine, was[placed.key].start
        if was[placed.key].machine != machine or problem.machine_by_id[machine].unlimited:
            continue
        there = [
            each for each in new if each.machine == machine and each.key in was and each.key not in moved
        ]
        there = sorted((each for each in there if was[each.key].machine == machine), key=attrgetter("start"))
        ahead = [each.key for each in there if each.start < placed.start and was[each.key].start > began]
        behind = [each.key for each in there if each.start > placed.start and was[each.key].start < began]
        passed.update(ahead[-1:])
        overtaken |= dict.fromkeys(behind[:1], placed.start)
    return passed, overtaken
