"""Fair comparisons: two plans must differ because of their data, and not by luck in the search.

Each side is searched equally long, and takes over any other side's plan that is better under its own data.
"""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate import checked_result
from core.language import marked, tr
from core.model import Result, ShopProblem, ShopSchedule
from core.solvers.run import is_better
from core.what_if.budget import Budget
from core.what_if.carrying import carried
from core.what_if.direction import goals_of, only_takes_away

MOST_EXCHANGES = 3
COMPARING = marked("Planning without the change, to compare")


class Side(NamedTuple):
    problem: ShopProblem
    result: Result

    @property
    def is_valid(self) -> bool:
        return self.result.has_plan and not self.result.broken_rules

    @property
    def goal_values(self) -> tuple[float, ...]:
        return self.result.objective[: len(goals_of(self.problem))]


class Comparison(NamedTuple):
    baseline: Side
    changed: Side

    @property
    def is_loss(self) -> bool:
        """Whether the change can only do harm, as a breakdown does."""
        return only_takes_away(self.baseline.problem, self.changed.problem)

    @property
    def is_gain(self) -> bool:
        return only_takes_away(self.changed.problem, self.baseline.problem)

    @property
    def is_misleading(self) -> bool:
        """Whether a loss has the better plan, or a gain the worse. A breakdown frees frozen work, for one."""
        old, new = self.baseline.goal_values, self.changed.goal_values
        if not (self.baseline.is_valid and self.changed.is_valid and len(old) == len(new)):
            return False
        return (is_better(new, old) and self.is_loss) or (is_better(old, new) and self.is_gain)

    @property
    def reference(self) -> Side | None:
        """What the changed side's figures are to be set against. None if either side has no plan."""
        if not (self.baseline.is_valid and self.changed.is_valid):
            return None
        return self.changed if self.is_misleading else self.baseline


def compare(baseline: ShopProblem, changed: ShopProblem, plan: ShopSchedule, budget: Budget) -> Comparison:
    """Plans both from `plan`, in half of the budget each. Only the changed side's plans are shown."""
    new, old = searched_alike([(changed, plan), (baseline, plan)], budget)
    return Comparison(old, new)


def searched_alike(starts: Sequence[tuple[ShopProblem, ShopSchedule]], budget: Budget) -> list[Side]:
    """Each problem with its best plan, from the one that it starts with. The first one's plans are shown."""
    sides: list[Side] = []
    for problem, plan in starts:
        result = _if_valid(problem, plan)
        if not (sides and budget.is_stopped):
            found = budget.search(problem, 1 / len(starts), plan, tr(COMPARING) if sides else None)
            result = found if found.has_plan or not result.has_plan else result
        sides.append(Side(problem, result))
    seconds = round(budget.seconds_used, 3)
    return [Side(problem, replace(result, seconds=seconds)) for problem, result in exchanged(sides)]


def exchanged(sides: Sequence[Side]) -> list[Side]:
    """Each side with the best of all the plans, carried across to its data with no search."""
    best = list(sides)
    news = set(range(len(best)))
    for _ in range(MOST_EXCHANGES):
        pairs = [(giver, taker) for giver, taker in permutations(range(len(best)), 2) if giver in news]
        news = set()
        for giver, taker in pairs:
            if (better := _taken_over(best[taker], best[giver])) is not None:
                best[taker] = better
                news.add(taker)
    return best


def _taken_over(taker: Side, giver: Side) -> Side | None:
    present = taker.result
    if (
        not giver.is_valid
        or present.status in ("optimal", "infeasible")
        or present.operations == giver.result.operations
    ):
        return None
    if taker.problem.start != giver.problem.start or (other := carried(taker.problem, giver.result)) is None:
        return None
    if taker.is_valid and not is_better(other.objective, present.objective):
        return None
    is_bounded = present.bound is not None and present.bound <= other.objective[0]
    return Side(taker.problem, replace(other, bound=present.bound if is_bounded else None))


def _if_valid(problem: ShopProblem, plan: ShopSchedule) -> Result:
    result = checked_result(problem, plan)
    return (
        Result(status="unknown", time_unit=problem.time_unit) if result.broken_rules or not plan else result
    )
