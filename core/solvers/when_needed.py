"""Plans that start work no earlier than needed.

Holding work back makes the search slow and poorly guided, so a larger shop is first planned for its other
goals. Its work is then postponed as far as those goals allow. A margin, or times that vary, limit how far. No
goal expresses that limit, so such a plan is never called optimal.
"""

from collections.abc import Callable, Iterator

import numpy as np
from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import settled_under
from core.model import Problem, Result, ShopProblem, ShopSchedule
from core.model.start_work import TIME_IN_SHOP, as_soon_as_possible
from core.solvers import fewest_changes
from core.solvers.flatten import flatten
from core.solvers.instance import NONE
from core.solvers.placing.margins import aims_of
from core.solvers.placing.postponing import postponed
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.remaining.problem import Remaining
from core.solvers.run import AGREEMENT, is_better
from core.solvers.settings import OnProgress, Settings, Stop, Update
from core.solvers.solution import Solution, to_schedule, to_solution

# The time limit of each call counts from the beginning of the whole solve.
Planner = Callable[[Problem, Settings, OnProgress | None], Result]

MOST_OPERATIONS_AT_ONCE = 40
EARLY_SHARE = 0.8  # Of the time limit.
LEAST_SECONDS_TO_GO_ON = 0.5
CHANGEOVER_PRICE = 100  # An hour's more changeover must let work start this many hours later.


def plan(
    planner: Planner,
    problem: ShopProblem,
    settings: Settings,
    on_progress: OnProgress | None,
    stop: Stop | None,
) -> Result:
    has_margin = problem.rules.margin_days > 0 or problem.times_vary
    is_stopped = stop.is_set if stop else bool
    is_small = len(problem.step_by_key) <= MOST_OPERATIONS_AT_ONCE
    if not has_margin and (is_small or settings.method == "exact"):
        return _postponed(problem, planner(problem, settings, on_progress), is_stopped)

    def rescored(result: Result) -> Result:
        """The result with the whole objective's figures. Its bound stays if the first level is the same."""
        bound = result.bound if TIME_IN_SHOP not in problem.objective[0] else None
        if not result.operations:
            return replace(result, bound=bound)
        checked = checked_result(problem, result.operations, result.method)
        return replace(checked, seconds=result.seconds, bound=bound, message=result.message)

    def tell(update: Update) -> None:
        if on_progress is not None:
            bound = update.bound if TIME_IN_SHOP not in problem.objective[0] else None
            on_progress(replace(update, result=update.result and rescored(update.result), bound=bound))

    first_part = replace(settings, time_limit=EARLY_SHARE * settings.time_limit)
    early = rescored(planner(as_soon_as_possible(problem), first_part, tell if on_progress else None))
    late = _postponed(problem, early, is_stopped)
    if on_progress is not None and late is not early:
        on_progress(Update(seconds=late.seconds, result=late, bound=late.bound))
    has_time = settings.time_limit - late.seconds > LEAST_SECONDS_TO_GO_ON and not is_stopped()
    is_replan = fewest_changes.is_calm_replan(problem)
    may_search = settings.method in fewest_changes.SEARCHING_METHODS and not is_replan
    if has_margin or not (late.has_plan and has_time and may_search):
        return late
    iterations = settings.iterations and max(1, round((1 - EARLY_SHARE) * settings.iterations))
    last = planner(problem, replace(settings, start_from=late.operations, iterations=iterations), on_progress)
    return _postponed(problem, last, is_stopped) if last.has_plan else late


def _postponed(problem: ShopProblem, result: Result, is_stopped: Callable[[], bool]) -> Result:
    """The result with its work postponed, or unchanged if every postponed plan is worse or invalid.

    Orders that feed other orders move too, even if no goal gains by it.
    """
    if not result.has_plan:
        return result
    level = next(at for at, level in enumerate(problem.objective) if level.get(TIME_IN_SHOP))
    has_margin = problem.rules.margin_days > 0 or problem.times_vary
    # With a margin, only the earlier goals count: a plan that ignores the margin has less time in the shop.
    compared = slice(level if has_margin else None)
    for schedule in _later_plans(problem, result.operations, level, has_margin, is_stopped):
        later = checked_result(problem, schedule, result.method)
        is_worse = is_better(result.objective[compared], later.objective[compared], tolerance=AGREEMENT)
        if not later.broken_rules and not is_worse:
            is_proven = result.status == "optimal" and not is_better(
                later.objective, result.objective, tolerance=AGREEMENT
            )
            bound = result.bound if result.bound is None or later.objective[0] >= result.bound else None
            status = "optimal" if is_proven else "feasible"
            return replace(later, status=status, bound=bound, seconds=result.seconds, message=result.message)
    return result


def _later_plans(
    problem: ShopProblem, schedule: ShopSchedule, level: int, has_margin: bool, is_stopped: Callable[[], bool]
) -> Iterator[ShopSchedule]:
    """Postponed versions of the plan, the preferred first. The later ones are fallbacks that change less."""
    rest = Remaining(problem, settled_under(problem, schedule)) if problem.progress else None
    if rest and rest.is_empty:
        return
    shop = Shop(flatten(rest.problem if rest else problem))
    given = to_solution(shop.instance, rest.part_of(schedule) if rest else schedule)
    aims = aims_of(shop, given)
    starts = [given]
    if has_margin:  # An earlier plan may have postponed work further than this margin allows.
        starts.insert(0, _with_orders_in_margin_sooner(shop, given, aims))
    earlier_goals = {name for each in problem.objective[: level + 1] for name in each}
    pays_for_changeovers = not earlier_goals.isdisjoint(("changeover_time", "operating_cost"))
    for start in starts:
        late = postponed(shop, start, aims, np.inf if pays_for_changeovers else CHANGEOVER_PRICE, is_stopped)
        for solution in (_with_only_first_starts_held(shop, late), late):
            open_part = to_schedule(shop.instance, solution)
            yield rest.whole_plan(open_part) if rest else open_part


def _with_orders_in_margin_sooner(shop: Shop, given: Solution, aims: list[int]) -> Solution:
    """The plan with all work as early as it can go, if that helps an order that ends after its aim."""
    kept = kept_of(shop, given)._replace(setup_start=())
    sooner = retime(shop, given.option, given.start.tolist(), kept=kept)
    first_operations = shop.instance.jobs.first_operation[:-1]
    ends, sooner_ends = (np.maximum.reduceat(each.end, first_operations) for each in (given, sooner))
    return sooner if ((ends > aims) & (sooner_ends < ends)).any() else given


def _with_only_first_starts_held(shop: Shop, late: Solution) -> Solution:
    """Keep each order's postponed first start, and run the rest as soon as it can, which keeps its slack."""
    is_first = np.diff(shop.instance.operations.first_leader) == 0
    not_before = np.where(is_first & (late.option != NONE), late.start, 0)
    kept = kept_of(shop, late)._replace(setup_start=())
    return retime(shop, late.option, late.start.tolist(), not_before.tolist(), kept)
