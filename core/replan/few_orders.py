"""A relaxation of a shop to some of its orders: they can finish at least as soon as in the whole shop."""

from collections.abc import Iterable

from msgspec.structs import replace

from core.model import Operation, ShopProblem
from core.model.sequences import without_stale_entries


def with_only(problem: ShopProblem, orders: Iterable[str]) -> ShopProblem:
    """The shop with only these orders and those that they follow.

    Rules in which another order could help are dropped. It could bridge a long changeover, bring a cleaning
    forward or fill a gap, so changeovers, cleaning and idle rules go. Materials that other orders make are
    always available. With progress, no machine is held, since another order's reported work could have freed
    it.
    """
    kept = set(orders)
    pending = list(kept)
    while pending:
        awaited = set(problem.job_by_id[pending.pop()].after) - kept
        kept |= awaited
        pending += awaited
    jobs = [job for job in problem.jobs if job.id in kept]
    others = (job for job in problem.jobs if job.id not in kept)
    made = {name for job in others for operation in problem.operations_of(job) for name in operation.produces}
    products = {job.product for job in jobs}
    progress = problem.progress and replace(problem.progress.of_orders(kept), frozen_until=None, set_ups=())
    used = {option.machine for job in jobs for each in problem.operations_of(job) for option in each.options}
    used.update(fact.machine for fact in (progress.runs if progress else ()))
    few = replace(
        problem,
        jobs=tuple(replace(job, operations=_eased(problem, job.operations)) for job in jobs),
        products=tuple(
            replace(each, operations=_eased(problem, each.operations))
            for each in problem.products
            if each.id in products
        ),
        machines=tuple(
            replace(each, idle="allowed", cleaning=None) for each in problem.machines if each.id in used
        ),
        materials=tuple(
            replace(each, lead_time=0) if each.id in made else each for each in problem.materials
        ),
        changeovers=(),
        attribute_changeovers=(),
        objective=({"makespan": 1},),
        previous=(),
        progress=progress,
    )
    return without_stale_entries(few)


def _eased(problem: ShopProblem, operations: tuple[Operation, ...]) -> tuple[Operation, ...]:
    return tuple(
        replace(
            each,
            options=tuple(replace(option, setup=0) for option in each.options),
            holds_machine=None if problem.progress else each.holds_machine,
        )
        for each in operations
    )
