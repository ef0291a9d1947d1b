"""Moves finished orders and expired events to the history. Their effect on stock and machines is kept."""

from collections.abc import Collection, Mapping

from msgspec.structs import replace

from core.evaluate.running import finish_of
from core.evaluate.settled import Settled
from core.model import History, ShopProblem
from core.model.history import TRIED_AGAIN, Reason
from core.model.sequences import without_stale_entries
from core.replan.account.balance import balanced, stop
from core.replan.account.ledger import Ledger
from core.replan.expired_events import without_expired
from core.replan.history import as_past_orders, finished_orders
from core.replan.leftovers import with_leftovers
from core.replan.stock_counts import stock_now, with_stock_now, without_past_receipts


def retire(
    problem: ShopProblem,
    history: History,
    dropped: Mapping[str, Reason] | None = None,
    kept: Collection[str] = (),
) -> tuple[ShopProblem, History]:
    """Moves finished orders to the history, except those `kept`. A valid plan for the open work stays valid.

    The `dropped` orders are moved too, though unfinished. An order that follows one on hold is put on hold
    with it.
    """
    dropped = _with_waiting_orders(problem, dropped or {})
    problem = _with_runs_stopped(problem, dropped)
    settled = Settled(problem)
    finished = finished_orders(problem, settled)
    dropped = {name: reason for name, reason in dropped.items() if name not in finished}
    leaving = finished.keys() - set(kept) - _still_needed(problem, settled, finished, dropped)
    if len(leaving) + len(dropped) == len(problem.jobs):  # A problem must have an order.
        leaving -= set(sorted(leaving, key=finished.__getitem__)[-1:])
    gone = leaving | dropped.keys()
    past = as_past_orders(problem, history, {name: finished.get(name) for name in gone})
    past = [replace(order, reason=dropped.get(order.job.id, order.reason)) for order in past]
    again = {(order.job.id, order.facts[:1]) for order in past}  # After going back to an old scenario.
    smaller = without_orders(problem, gone)
    smaller, expired = without_expired(smaller, Settled(smaller))
    smaller = with_stock_now(without_past_receipts(smaller, settled.now), stock_now(problem, settled))
    return smaller, History(
        (*(order for order in history.orders if (order.job.id, order.facts[:1]) not in again), *past),
        tuple(placed for placed in history.planned if placed.job not in gone),
        (*history.spent, *expired),
        {name: date for name, date in history.told.items() if name not in leaving},
    )


def _with_waiting_orders(problem: ShopProblem, dropped: Mapping[str, Reason]) -> dict[str, Reason]:
    every = dict(dropped)
    held = [name for name, reason in dropped.items() if reason not in ("missing", "cancelled")]
    for name in held:  # The list grows while it is read.
        for job in (job for job in problem.jobs if name in job.after and job.id not in every):
            every[job.id] = every[name] if every[name] in TRIED_AGAIN else "held_by_planner"
            held.append(job.id)
    return every


def _with_runs_stopped(problem: ShopProblem, orders: Collection[str]) -> ShopProblem:
    """Stops these orders' running work, so that it uses material only for what it has made."""
    if not orders:
        return problem
    ledger = Ledger(problem)
    for fact in [fact for fact in ledger.facts.values() if fact.job in orders and fact.end is None]:
        if finish_of(problem, fact, ledger.now) > ledger.now:
            stop(ledger, problem, fact, ledger.now)
    return balanced(ledger)


def _still_needed(
    problem: ShopProblem, settled: Settled, finished: Collection[str], dropped: Collection[str]
) -> set[str]:
    """The orders that must stay: their output is not in stock yet, or their package is still open."""
    arriving = {
        name
        for name in finished
        for step, placed in settled.route(problem.job_by_id[name])
        if step.operation.produces and placed.end + step.operation.wait_after > settled.now
    }
    open_jobs = (job for job in problem.jobs if job.id not in finished and job.id not in dropped)
    packages = {job.package for job in open_jobs} - {None}
    return arriving | {job.id for job in problem.jobs if job.package in packages}


def without_orders(problem: ShopProblem, gone: Collection[str]) -> ShopProblem:
    """Removes the orders. Machines and tools keep the state in which those have left them."""
    if not gone:
        return problem
    problem = with_leftovers(problem, gone)
    jobs = tuple(
        replace(job, after=tuple(name for name in job.after if name not in gone)) if job.after else job
        for job in problem.jobs
        if job.id not in gone
    )
    smaller = replace(
        problem,
        jobs=jobs,
        previous=tuple(placed for placed in problem.previous if placed.job not in gone),
        progress=problem.progress and problem.progress.of_orders({job.id for job in jobs}),
    )
    return without_stale_entries(smaller)
