"""When a new order can be promised."""

import math

from msgspec import Struct
from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.layout import Layout
from core.evaluate.stock import Purchase
from core.language import marked, tr
from core.model import Job, Result, ShopProblem, ShopSchedule
from core.model.amounts import in_parts
from core.model.time import moment_text, to_the_minute
from core.replan.events import with_order
from core.replan.progress import from_plan
from core.replan.scenarios import completions_of
from core.risk.estimate import EFFORT, outlook, require_valid_plan
from core.solvers.bounds.shortfalls import amount_text, shortfall_text, shortfalls
from core.solvers.settings import Settings, Stop
from core.what_if.budget import Budget
from core.what_if.new_order.fitting_in import fitted
from core.what_if.turns import changes_text

PROMISE_EFFORT = 3 * EFFORT  # A date for a customer is worth more runs than a figure on the screen.
NO_PROMISE = marked("No plan was found that fits the order in without making another one late.")


class Promise(Struct, frozen=True):
    """`problem` has the new order, due at `completion` unless it had a date. `result` is its plan."""

    completion: int  # Where times vary, the moment that is estimated to hold 9 times in 10.
    is_earliest: bool  # Whether it is proven that no earlier date can be kept.
    problem: ShopProblem
    result: Result
    to_buy: tuple[str, ...] = ()  # In words, the purchases that the plan needs beyond the present one's.

    @property
    def planned_completion(self) -> int:
        return completions_of(self.result.operations)[self.problem.jobs[-1].id]


def promise(
    problem: ShopProblem, plan: ShopSchedule, order: Job, time_limit: float = 10, stop: Stop | None = None
) -> Promise | None:
    """The earliest completion found that leaves every other order on time, or no later than it is now.

    None if no such plan is found.
    """
    return promise_within(problem, plan, order, Budget(Settings(time_limit=time_limit), stop=stop))


def promise_within(problem: ShopProblem, plan: ShopSchedule, order: Job, budget: Budget) -> Promise | None:
    require_valid_plan(problem, plan)
    before, asked = Layout(problem, plan), with_order(from_plan(problem, plan), order)
    if shortfalls(asked) or (fit := fitted(asked, plan, budget, is_rushed=False)) is None:
        return None
    new_plan = fit.result.operations
    completion = completions_of(new_plan)[order.id]
    if asked.times_vary:
        completion = max(completion, outlook(asked, new_plan, effort=PROMISE_EFFORT).orders[order.id].sure_by)
    dated = replace(order, due=completion if order.due is None else order.due)
    accepted = replace(asked, jobs=(*asked.jobs[:-1], dated))
    result = checked_result(accepted, new_plan, fit.result.method)
    to_buy = _to_buy(before, Layout(accepted, new_plan))
    return Promise(completion, fit.is_earliest and not asked.times_vary, accepted, result, to_buy)


def _to_buy(before: Layout, after: Layout) -> tuple[str, ...]:
    """For each material: how much more, and the first order date that the present plan does not cover."""
    olds, news, lines = before.stocks.purchases(), after.stocks.purchases(), []
    for name in dict.fromkeys(each.material for each in news):
        old, new = ([each for each in every if each.material == name] for every in (olds, news))
        moments = (each for each in new if _bought(new, each.needed_at) > _bought(old, each.needed_at))
        if (first := next(moments, None)) is not None:
            more = _bought(new, math.inf) - _bought(old, math.inf)
            when = moment_text(first.order_by or 0, after.problem.time_unit, after.problem.start)
            lines.append(_purchase_sentence(name, more, when))
    return tuple(lines)


def _purchase_sentence(material: str, more: int, moment: str) -> str:
    if more <= 0:
        return tr("'{material}' must be ordered sooner, by {moment}.", material=material, moment=moment)
    return tr(
        "{quantity} more of '{material}' must be ordered, by {moment}.",
        quantity=amount_text(more),
        material=material,
        moment=moment,
    )


def _bought(purchases: list[Purchase], by: float) -> int:
    return sum(in_parts(each.quantity) for each in purchases if each.needed_at <= by)


def no_promise_text(problem: ShopProblem, order: Job) -> str:
    short = shortfalls(with_order(problem, order))
    return shortfall_text(short) if short else tr(NO_PROMISE)


def promise_lines(answer: Promise) -> list[str]:
    problem = answer.problem
    order, clock = problem.jobs[-1].id, (problem.time_unit, problem.start)
    when, planned = (
        moment_text(to_the_minute(moment, *clock), *clock)
        for moment in (answer.completion, answer.planned_completion)
    )
    changes = changes_text(problem, problem.previous, answer.result.operations)
    if problem.times_vary:
        date = tr("Order '{order}' can be promised for {moment}.", order=order, moment=when)
        certainty = tr(
            "That date is met about 9 times in 10. "
            "If no work takes longer than planned, the order is complete at {moment}.",
            moment=planned,
        )
        harm = tr("In the plan, no other order becomes late, and no late order becomes later.")
    else:
        date = tr("Order '{order}' can be complete at {moment}.", order=order, moment=when)
        # Translators: the earliest date for a new order.
        certainty = (
            tr("That is the earliest possible.") if answer.is_earliest else tr("That is the earliest found.")
        )
        harm = tr("No other order becomes late, and no late order becomes later.")
    return [date, certainty, f"{harm} {changes}", *answer.to_buy]
