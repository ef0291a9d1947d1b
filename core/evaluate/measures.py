"""Every measure of a shop's schedule."""

from collections import defaultdict

from core.evaluate.layout import Layout, Step
from core.evaluate.report import tidy
from core.model import Placement
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER


def shop_measures(layout: Layout) -> dict[str, float]:
    """In the problem's time unit. `plan_change` is given only where there is a previous plan."""
    problem = layout.problem
    done = [(problem.job_by_id[job_id], completion) for job_id, completion in layout.completion.items()]
    lateness = [(job.weight, completion - job.due) for job, completion in done if job.due is not None]
    steps = [step for route in layout.by_job.values() for step in route]
    values = {
        "makespan": max(layout.completion.values(), default=0),
        "weighted_tardiness": sum(weight * late for weight, late in lateness if late > 0),
        "weighted_earliness": sum(weight * -late for weight, late in lateness if late < 0),
        "max_tardiness": max((late for _, late in lateness if late > 0), default=0),
        "weighted_late_jobs": sum(weight for weight, late in lateness if late > 0),
        "weighted_late_work": sum(step.job.weight * late_work(layout, step) for step in steps),
        "weighted_flow_time": sum(job.weight * (completion - job.release) for job, completion in done),
        "package_spread": _package_spread(layout),
        "changeover_time": sum(step.changeover for step in steps),
        "operating_cost": sum(map(operating_cost, steps)),
    }
    if problem.previous:
        values["plan_change"] = len(moved_operations(layout))
    unit = SECONDS_PER[problem.time_unit]
    return {
        name: tidy(value if name in COUNTING_MEASURES else value / unit) for name, value in values.items()
    }


def late_work(layout: Layout, step: Step) -> int:
    """Seconds of this operation's processing that fall after the order's due date."""
    due, placed = step.job.due, step.placed
    if due is None or placed.end <= due:
        return 0
    return layout.working_time[placed.machine].between(max(due, placed.start), placed.end)


def operating_cost(step: Step) -> float:
    """Rate × seconds: divide by the seconds in a time unit for money."""
    if step.option is None:
        return 0
    rate = step.machine.cost_rate if step.option.cost_rate is None else step.option.cost_rate
    return rate and rate * (step.changeover + step.option.seconds_for(step.job.quantity))


def moved_operations(layout: Layout) -> list[tuple[Placement, Placement]]:
    """(before, after) for each operation of both plans whose machine or start differs."""
    previous = {(placed.job, placed.operation): placed for placed in layout.problem.previous}
    placements = (step.placed for route in layout.by_job.values() for step in route)
    pairs = ((previous.get((placed.job, placed.operation)), placed) for placed in placements)
    return [(old, new) for old, new in pairs if old and (old.machine, old.start) != (new.machine, new.start)]


def _package_spread(layout: Layout) -> float:
    weights = {package.id: package.weight for package in layout.problem.packages}
    completions = defaultdict(list)
    for job_id, completion in layout.completion.items():
        if (package := layout.problem.job_by_id[job_id].package) is not None:
            completions[package].append(completion)
    return sum(weights.get(package, 1) * (max(times) - min(times)) for package, times in completions.items())
