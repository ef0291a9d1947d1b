"""Machines that may not idle. One that may start late opens later by its idle time, until it has none."""

from core.solvers.instance import IDLE_ALLOWED, IDLE_NEVER
from core.solvers.kernel import inner
from core.solvers.search.general.decoding.calendars import start_of, stretch_after, worked_by
from core.solvers.search.general.records import Plan, Shop


@inner
def postpone_openings(shop: Shop, plan: Plan) -> tuple[int, bool]:
    """Look over a whole decoded plan. Returns the forbidden idle time, and whether a machine opens later."""
    count = shop.traits[0].operations
    total, has_postponed = 0, False
    for index in range(len(shop.machines)):
        machine, operation = shop.machines[index], plan.lasts[index]
        if machine.idle_rule == IDLE_ALLOWED or operation >= count:
            continue
        stretch, idle, opening = machine.stretch, 0, 0
        while operation < count:
            step, times = plan.steps[operation], plan.times[operation]
            operation, stretch = times.before, stretch_after(shop, stretch, times.start)
            if operation < count and plan.times[operation].start == times.start:
                continue  # They are one batch.
            opening = worked_by(shop, stretch, step.setup_start)
            if step.setup_end < times.start:
                idle += worked_by(shop, stretch, times.start) - worked_by(shop, stretch, step.setup_end)
            if operation < count or machine.idle_rule == IDLE_NEVER:
                idle += opening - worked_by(shop, stretch, plan.times[operation].end)
        total += idle
        if idle and machine.idle_rule != IDLE_NEVER:
            plan.times[count + index].end, has_postponed = start_of(shop, stretch, opening + idle), True
    return total, has_postponed
