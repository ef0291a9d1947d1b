"""Whether the work is within the limits, and fits the shifts at all."""

from core.model import limits
from core.model.calendar import weekly_pattern, working_stretches
from core.model.shop import Machine, ShopProblem
from core.model.time import WEEK, duration_text
from core.model.validation.extent import check_extent, check_routing_lengths
from core.model.validation.findings import Findings, Spot


def check_size(found: Findings, problem: ShopProblem) -> None:
    routings = [problem.operations_of(job) for job in problem.jobs]
    operations = sum(map(len, routings))
    countable = routings if operations <= limits.MAX_OPERATIONS else []
    options = sum(len(operation.options) for routing in countable for operation in routing)
    families = max((len(table.families) for table in problem.changeovers), default=0)
    for key, noun, count, most in (
        ("jobs", "operations", operations, limits.MAX_OPERATIONS),
        ("jobs", "machine options", options, limits.MAX_OPTIONS),
        ("machines", "machines", len(problem.machines), limits.MAX_MACHINES),
        ("changeovers", "families in one changeover table", families, limits.MAX_FAMILIES_PER_TABLE),
    ):
        if count > most:
            message = f"It has {count:,} {noun}; the limit is {most:,}."
            found.add(Spot("The problem", (key,)), message, "Plan it in smaller parts.")
    check_routing_lengths(found, problem)


def check_workload(found: Findings, problem: ShopProblem) -> None:
    """Only for a problem with no other issue."""
    patterns = {calendar.id: weekly_pattern(calendar) for calendar in problem.calendars}
    ordinary = {
        machine.id: patterns.get(machine.calendar or "", (WEEK, None)) for machine in problem.machines
    }
    longest = {m.id: _longest_stretch(problem, m, ordinary[m.id][1]) for m in problem.machines}
    most = (
        limits.MAX_CALENDAR_SECONDS // 2 if any(m.calendar for m in problem.machines) else limits.MAX_SECONDS
    )
    load = dict.fromkeys(problem.machine_by_id, 0.0)
    for index, job in enumerate(problem.jobs):
        spot = Spot(f"Order '{job.id}'", ("jobs", index, "quantity"))
        route = 0.0
        for operation in problem.operations_of(job):
            times = [(option.seconds_for(job.quantity), option.machine) for option in operation.options]
            shortest, machine = min(times)
            route += operation.wait_after + max(times)[0] * WEEK / ordinary[machine][0]
            load[machine] += shortest * WEEK / ordinary[machine][0] / len(times)
            if shortest == 0:
                found.add(spot, f"Operation '{operation.id}' takes no time.", "Enter a quantity above 0.")
            elif not operation.pausable and all(seconds > longest[on] for seconds, on in times):
                found.add(
                    spot,
                    f"Operation '{operation.id}' takes {duration_text(shortest, problem.time_unit)} "
                    "and may not pause, so it fits no shift.",
                    "Let it pause, lengthen a shift, or split the order.",
                )
        if route > most:
            found.add(
                spot, f"It takes over {most // limits.YEAR:,} years.", "Check its numbers and their unit."
            )
    if not found.issues and max(load.values()) > most:
        message = f"The work reaches past the horizon limit of {most // limits.YEAR:,} years."
        found.add(
            Spot("The problem", ("jobs",)), message, "Check the time unit, or plan it in smaller parts."
        )
    if not found.issues:
        check_extent(found, problem, max(load.values()))


def _longest_stretch(problem: ShopProblem, machine: Machine, ordinary: int | None) -> float:
    if ordinary is None:
        return float("inf")
    if not machine.overtime:
        return ordinary
    until = max(0, *(end for _, end in machine.overtime)) + WEEK
    return max([ordinary, *(end - begin for begin, end in working_stretches(problem, machine, until))])
