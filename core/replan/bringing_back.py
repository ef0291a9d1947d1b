"""Takes orders and receipts out of the history again, because they turn out not to be past."""

from collections.abc import Collection

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import History, PastOrder, Progress, Receipt, ShopProblem, find_issues
from core.model.sequences import without_stale_entries
from core.replan.purchasing import with_receipts
from core.replan.stock_counts import balance_now, with_stock_now


def latest_orders(problem: ShopProblem, history: History) -> dict[str, PastOrder]:
    """The history's latest order of each name, unless an open order has that name."""
    return {order.job.id: order for order in history.orders if order.job.id not in problem.job_by_id}


def bring_back(problem: ShopProblem, history: History, names: Collection[str]) -> tuple[ShopProblem, History]:
    """Moves the named orders back into the problem, with their runs and the held orders that they follow.

    An order that no longer fits the shop's routings and machines stays in the history.
    """
    latest, wanted = latest_orders(problem, history), list(dict.fromkeys(names))
    for name in (name for name in wanted if name in latest):  # The list grows while it is read.
        awaited = (each for each in latest[name].job.after if each in latest and latest[each].is_on_hold)
        wanted += [each for each in awaited if each not in wanted]
    orders = [latest[name] for name in wanted if name in latest]
    if not _fit(problem, orders):
        orders = [order for order in orders if _fit(problem, [order])]
    if not orders:
        return problem, history
    back = with_stock_now(_with_orders(problem, orders), balance_now(problem, Settled(problem)))
    taken = set(map(id, orders))
    return back, replace(
        history,
        orders=tuple(order for order in history.orders if id(order) not in taken),
        planned=(*history.planned, *(placed for order in orders for placed in order.planned)),
    )


def past_receipts(history: History) -> list[tuple[str, Receipt]]:
    """The receipts that were assumed to be delivered, each with its material."""
    spent = (each for each in history.spent if each.kind == "receipt" and each.begin is not None)
    return [
        (each.subject, Receipt(each.begin or 0, float(each.detail.replace(",", "") or 0))) for each in spent
    ]


def with_receipt_back(
    problem: ShopProblem, history: History, material: str, due: int
) -> tuple[ShopProblem, History]:
    """Takes a past receipt out of the stock and lists it as expected again, so that it can be moved."""
    listed = problem.material_by_id[material].receipts if material in problem.material_by_id else None
    past = [each for name, each in past_receipts(history) if (name, each.at) == (material, due)]
    if not past or listed is None or any(receipt.at == due for receipt in listed):
        return problem, history
    back = with_stock_now(with_receipts(problem, {material: past}), balance_now(problem, Settled(problem)))
    spent = (
        each for each in history.spent if (each.kind, each.subject, each.begin) != ("receipt", material, due)
    )
    return back, replace(history, spent=tuple(spent))


def _with_orders(problem: ShopProblem, orders: list[PastOrder]) -> ShopProblem:
    progress = problem.progress or Progress(max((order.retired_at for order in orders), default=0))
    names = {*problem.job_by_id, *(order.job.id for order in orders)}
    jobs = (
        replace(each.job, after=tuple(name for name in each.job.after if name in names), pins={}, lot_pins=())
        for each in orders
    )
    facts = (*progress.facts, *(fact for order in orders for fact in order.facts))
    part_runs = (*progress.part_runs, *(run for order in orders for run in order.part_runs))
    return replace(
        problem, jobs=(*problem.jobs, *jobs), progress=replace(progress, facts=facts, part_runs=part_runs)
    )


def _fit(problem: ShopProblem, orders: list[PastOrder]) -> bool:
    progress = problem.progress and Progress(problem.progress.now)
    return not orders or not find_issues(
        _with_orders(without_stale_entries(replace(problem, jobs=(), previous=(), progress=progress)), orders)
    )
