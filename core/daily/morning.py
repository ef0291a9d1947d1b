"""Brings a project up to now. The caller then plans again, unless nothing has changed."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from msgspec.structs import replace

from core.daily.changes import GROUP_TITLES, Change, ChangeId
from core.daily.material_changes import with_deliveries, with_purchases
from core.daily.order_changes import OrderChanges, finished_change
from core.daily.progress_changes import progress_changes
from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.io.importing.refresh import Refresh
from core.io.progress.matching import match_rows, orders_named, reopened_orders
from core.io.progress.rows import ProgressList
from core.language import tr
from core.model import History, Issue, PastOrder, Project, ShopProblem, ShopSchedule, validate
from core.model.history import TRIED_AGAIN, Reason
from core.model.routing import StepKey, last_steps, steps_of
from core.replan.account.reports import FloorReport
from core.replan.bringing_back import bring_back, latest_orders
from core.replan.events import first_loss
from core.replan.history import as_past_orders, finished_orders, with_plans_kept
from core.replan.leftovers import full_machine_lines
from core.replan.progress import now_of, plan_with_facts, set_now
from core.replan.publishing import from_published
from core.replan.purchasing import purchases_due
from core.replan.retiring import retire


class News(NamedTuple):
    """Everything that the planner tells Linewright at the start of a day."""

    now: int
    frozen_until: int | None = None
    as_planned: bool = False  # What is not reported went to plan.
    progress: ProgressList = ProgressList()
    typed: tuple[FloorReport, ...] = ()  # These replace what the list says about the same steps.
    orders: Refresh | None = None
    retires: bool = True  # Finished orders move to the history.
    events: Callable[[ShopProblem], ShopProblem] | None = None  # Such as a breakdown, which may be past.
    follows_screen: bool = False  # The floor worked from the project's plan, not from the published one.
    known_by: int | None = None  # When the list of progress was written.
    held: tuple[str, ...] = ()  # Orders to put on hold.
    released: tuple[str, ...] = ()  # Orders on hold to plan again.


class Day(NamedTuple):
    """The project after the news. Its plan is the old one with the reported times, and may break rules."""

    project: Project
    changes: list[Change]
    passed_over: list[Issue]
    is_quiet: bool  # All went to plan and nothing is new, so the plan stands as it is.
    account: ShopProblem  # The problem before finished and dropped orders moved to the history.
    reports: list[FloorReport]


def start_day(project: Project, news: News, overruled: Collection[ChangeId] = ()) -> Day:
    """`overruled` are the changes whose box the planner has ticked or cleared. Raises `InputError`."""
    old, plan = project.problem, project.result.operations if project.result else ()
    assert isinstance(old, ShopProblem)
    floor_plan = plan if news.follows_screen or project.published is None else project.published.operations
    orders = OrderChanges(old, project.history, news.orders, overruled)
    problem, history = _with_orders_and_events(old, orders, news)
    problem, receipts = with_deliveries(set_now(problem, news.now, news.frozen_until), now_of(old), overruled)
    problem, bought = with_purchases(
        problem, purchases_due(old, floor_plan, news.now), news.as_planned, overruled
    )
    reports, faults = _reports(problem, history, floor_plan, orders, news)
    problem, changes, refused = progress_changes(
        problem, floor_plan, reports, news.as_planned, news.known_by, orders.still_open, overruled
    )
    account = from_published(orders.completed(problem), plan, project.published)
    validate(account)
    settled = Settled(account)
    dropped: dict[str, Reason] = orders.dropped | dict.fromkeys(news.held, "held_by_planner")
    history = with_plans_kept(replace(project, history=history), account)
    problem, history, left = _retired(old, account, settled, history, dropped, news, changes, overruled)
    project = replace(project, history=history, recipe=news.orders.recipe if news.orders else project.recipe)
    is_quiet = not dropped and not news.events and _is_as_expected(old, plan, account, settled)
    project, is_quiet = _with_plan_and_lapses(project, problem, plan, account.fact_by_key, is_quiet)
    stray = (Issue(tr("Order list"), text) for text in (news.orders.passed_over if news.orders else ()))
    groups, changes = list(GROUP_TITLES), [*changes, *left, *orders.changes, *receipts, *bought]
    changes.sort(key=lambda change: groups.index(change.group))
    return Day(project, changes, [*stray, *faults, *refused], is_quiet, account, reports)


def _with_orders_and_events(
    old: ShopProblem, orders: OrderChanges, news: News
) -> tuple[ShopProblem, History]:
    problem = orders.applied()
    problem = news.events(problem) if news.events else problem
    history = orders.history_after(problem)
    back = [*orders.returning, *_orders_in_doubt(problem, history, news, first_loss(old, problem))]
    return bring_back(problem, history, back)


def _reports(
    problem: ShopProblem, history: History, plan: ShopSchedule, orders: OrderChanges, news: News
) -> tuple[list[FloorReport], list[Issue]]:
    """One report for each step. A typed one counts first, then the progress list's, then the order list's."""
    listed, faults = match_rows(news.progress.rows, problem, plan, latest_orders(problem, history))
    every = (*orders.reports(problem), *listed, *news.typed)
    latest = {report.key: report for report in every if report.key in problem.step_by_key}
    return list(latest.values()), [*news.progress.faults, *faults]


def _retired(
    old: ShopProblem,
    account: ShopProblem,
    settled: Settled,
    history: History,
    dropped: dict[str, Reason],
    news: News,
    changes: list[Change],
    overruled: Collection[ChangeId],
) -> tuple[ShopProblem, History, list[Change]]:
    """Moves finished and dropped orders to the history. Also returns the changes that list them."""
    problem, finished = account, finished_orders(account, settled)
    in_doubt = {change.subject for change in changes if change.group == "doubted"}
    going = {name for name in finished if news.retires or name not in old.job_by_id} - in_doubt
    if news.retires or going or dropped:
        kept = [name for name in finished if name not in going or ("finished", name) in overruled]
        problem, history = retire(account, history, dropped, kept)
    if dropped:  # There may be no order left.
        validate(problem)
    shown = {
        name: finished[name]
        for name in going & old.job_by_id.keys()
        if ("finished", name) in overruled or name not in problem.job_by_id
    }
    lines = [finished_change(account, order) for order in as_past_orders(account, history, shown)]
    still_full = full_machine_lines(account, settled, account.job_by_id.keys() - problem.job_by_id.keys())
    lines += [Change("left", order, order, "", text, is_usual=None) for order, text in still_full.items()]
    return problem, history, lines


def _orders_in_doubt(problem: ShopProblem, history: History, news: News, loss: int | None) -> list[str]:
    """The orders to bring back from the history, since the news may show that they are not finished."""
    past, rows = latest_orders(problem, history), news.progress.rows
    reopened = reopened_orders(rows, past)
    named = {*orders_named(rows, problem.job_by_id), *(report.key[0] for report in news.typed)}
    runs = [fact for fact in problem.fact_by_key.values() if fact.job in named]
    runs += [fact for name in reopened for fact in past[name].facts]
    said = [loss, *(row.start for row in rows), *(report.start for report in news.typed)]
    since = min(
        [news.now, *(at for at in said if isinstance(at, int)), *(f.start for f in runs if f.is_assumed)]
    )

    def is_in_doubt(order: PastOrder) -> bool:
        if order.assumed != "all" or (order.completion or 0) <= since:
            return order.reason in TRIED_AGAIN and news.retires
        done = {fact.key for fact in order.facts}  # A routing that has grown since must not reopen it.
        return all(step.key in done for step in last_steps(steps_of(problem, order.job)))

    return [*news.released, *reopened, *(name for name, order in past.items() if is_in_doubt(order))]


def _is_as_expected(old: ShopProblem, plan: ShopSchedule, problem: ShopProblem, settled: Settled) -> bool:
    """Whether all went to plan and no order has changed. The planner's own columns do not count."""
    planned = {placed.key: placed for placed in plan}
    known = [job for job in problem.jobs if job.id in old.job_by_id or settled.open_steps(job)]
    return (
        all(planned.get(key) == settled.placed[key] for key in problem.fact_by_key if key[0] in old.job_by_id)
        and planned.keys().isdisjoint(settled.left_out)
        and [replace(job, extra={}) for job in old.jobs] == [replace(job, extra={}) for job in known]
    )


def _with_plan_and_lapses(
    project: Project, problem: ShopProblem, plan: ShopSchedule, begun: Collection[StepKey], is_quiet: bool
) -> tuple[Project, bool]:
    """Also returns whether the plan can stay. If it cannot, the rules that had lapsed apply again."""
    progress = problem.progress
    if is_quiet:
        carried = _with_plan(project, problem, plan, begun)
        is_valid = carried.result is not None and not carried.result.broken_rules
        if is_valid or progress is None or not progress.lapses:
            return carried, is_valid
    strict = (
        replace(problem, progress=replace(progress, lapses=())) if progress and progress.lapses else problem
    )
    return _with_plan(project, strict, plan, begun), False


def _with_plan(
    project: Project, problem: ShopProblem, plan: ShopSchedule, begun: Collection[StepKey]
) -> Project:
    """Puts the facts into the plan. Dropped orders stay in the published plan, which the floor still has."""
    published = project.published
    if published is not None:
        rows = (
            each for each in published.operations if each.job in problem.job_by_id or each.key not in begun
        )
        published = replace(published, operations=tuple(rows))
    carried = plan_with_facts(problem, plan) if plan else ()
    problem = from_published(problem, carried, published)
    method = project.result.method if project.result else ""
    result = checked_result(problem, carried, method or "by hand") if carried else None
    return replace(project, problem=problem, result=result, published=published)
