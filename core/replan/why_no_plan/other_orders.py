"""Where material never suffices: the orders to leave out, so that the others can be planned."""

from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import islice

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.language import tr
from core.model import InputError, Issue, ShopProblem
from core.replan.retiring import without_orders
from core.replan.stock_counts import stock_now, with_stock_now
from core.solvers.bounds.shortfalls import Balance, balance_of, shortfalls


def with_enough_material(problem: ShopProblem) -> tuple[ShopProblem, list[str]]:
    """The shop without the least urgent orders that lack material, or that follow those; and their names."""
    left_out: list[str] = []
    while shortfalls(problem):  # Frozen work that is left out no longer makes its parts.
        names = _to_leave_out(problem, balance_of(problem))
        if not 0 < len(names) < len(problem.jobs):
            remedy = tr("Add stock or a receipt under Materials, or give the material a lead time.")
            raise InputError(
                Issue(tr("Materials"), tr("No order is left that has all its material."), remedy)
            )
        problem, left_out = _without(problem, names), left_out + names
    return problem, left_out


def _to_leave_out(problem: ShopProblem, balance: Balance) -> list[str]:
    by_urgency, (supply, taken, made) = _by_urgency(problem), balance
    gain = {order: {name: made[order][name] - taken[order][name] for name in supply} for order in by_urgency}
    left = Counter(
        {name: parts + sum(each[name] for each in gain.values()) for name, parts in supply.items()}
    )
    followers = defaultdict(list)
    for job in problem.jobs:
        for earlier in job.after:
            followers[earlier].append(job.id)

    def least_urgent_drain() -> list[str]:
        short = [name for name, parts in left.items() if parts < 0]
        drains = (order for order in reversed(kept) if any(gain[order][name] < 0 for name in short))
        return list(islice(drains, 1)) if short else []

    kept = dict.fromkeys(by_urgency)
    while leaving := least_urgent_drain():
        for order in leaving:  # The list grows while it is read.
            if order in kept:
                del kept[order]
                left.subtract(gain[order])
                leaving += followers[order]
    for order in (order for order in by_urgency if order not in kept):  # A small one may fit after all.
        fits = all(left[name] + parts >= 0 for name, parts in gain[order].items() if parts < 0)
        if fits and all(earlier in kept for earlier in problem.job_by_id[order].after):
            kept[order] = None
            left.update(gain[order])
    return [job.id for job in problem.jobs if job.id not in kept]


def _by_urgency(problem: ShopProblem) -> list[str]:
    """Orders that have begun come first, then the heaviest, then those due soonest."""
    begun = {key[0] for key in Settled(problem).placed}
    dates = {job.id: [at for at in (job.due, job.deadline) if at is not None] for job in problem.jobs}
    jobs = sorted(
        problem.jobs, key=lambda j: (j.id not in begun, -j.weight, min(dates[j.id], default=float("inf")))
    )
    return [job.id for job in jobs]


def _without(problem: ShopProblem, orders: Collection[str]) -> ShopProblem:
    """Removes the orders. Material that they have taken stays taken, and running work keeps its machine."""
    settled, gone = Settled(problem), set(orders)
    running = [
        each for key, each in settled.placed.items() if key[0] in gone and settled.state[key] == "running"
    ]

    def busy(machine: str) -> list[tuple[int, int]]:
        return [
            (settled.now, each.end) for each in running if each.machine == machine and each.end > settled.now
        ]

    smaller = without_orders(problem, gone)
    machines = (
        m if m.unlimited else replace(m, downtime=(*m.downtime, *busy(m.id))) for m in smaller.machines
    )
    return with_stock_now(replace(smaller, machines=tuple(machines)), stock_now(problem, settled))
