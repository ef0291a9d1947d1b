"""Makes exceptions to rules that past events have made impossible to keep, so that the shop has a plan."""

import time

from msgspec.structs import replace

from core.evaluate import check
from core.evaluate.settled import Settled
from core.model import Lapse, ShopProblem, ShopSchedule
from core.replan.why_no_plan.feasibility import any_plan
from core.solvers.guarded import solve
from core.solvers.settings import Settings, Stop

SHARE_FOR_ONE_TRY = 0.25


def with_lapses(
    problem: ShopProblem, time_limit: float = 10, stop: Stop | None = None, moves_work: bool = False
) -> tuple[ShopProblem, ShopSchedule] | None:
    """The shop with as few lapses as were found, and a plan for it. For a shop with progress and no plan.

    Longest waits lapse first, then pinned times, idle rules and deadlines. None if even that gives no plan.
    With `moves_work`, all of those may lapse from the outset; then begun orders may change their line, and as
    a last step be taken out of the machine that they hold.
    """
    strict = _lapsed(problem, [])
    settled = Settled(strict)
    rounds, lifted = _candidates(strict, settled), list[Lapse]()
    if moves_work:
        rounds, lifted = _moving_candidates(strict, settled), [each for lapses in rounds for each in lapses]
    for candidates in rounds:
        lifted += candidates
        if candidates and (plan := _plan_under(strict, lifted, time_limit, stop)):
            break
    else:
        return None
    needed, until = _needed_for(strict, lifted, plan), time.monotonic() + time_limit
    for lapse in [each for each in needed if each.rule != "deadline"]:  # The plan did not try to keep these.
        fewer = [each for each in needed if each != lapse]
        seconds = min(SHARE_FOR_ONE_TRY * time_limit, until - time.monotonic())
        is_worth_a_try = lapse in needed and fewer and seconds > 0
        if is_worth_a_try and (better := any_plan(_lapsed(strict, fewer), seconds, stop).operations):
            plan, needed = better, _needed_for(strict, fewer, better)
    return _lapsed(strict, needed), plan


def _lapsed(problem: ShopProblem, lapses: list[Lapse]) -> ShopProblem:
    return replace(problem, progress=problem.progress and replace(problem.progress, lapses=tuple(lapses)))


def _moving_candidates(problem: ShopProblem, settled: Settled) -> list[list[Lapse]]:
    """Lapses that make the floor carry work elsewhere. They must never be used just to meet a date."""
    steps = (step for job in problem.jobs for step in settled.open_steps(job))
    holders = (holder.key for machine in problem.machines for holder, _ in settled.holds_on(machine))
    return [
        [Lapse("line", *step.key) for step in steps if settled.line_for(step)],
        [Lapse("hold", *key) for key in dict.fromkeys(holders)],
    ]


def _candidates(problem: ShopProblem, settled: Settled) -> list[list[Lapse]]:
    by_order = [steps for job in problem.jobs if (steps := settled.open_steps(job))]
    steps = [step for each in by_order for step in each]
    leaders = {problem.steps[step.job.id][at].key for step in steps for at in step.leaders}
    waits = (key for key in settled.placed if key in leaders)
    no_idling = {machine.id for machine in problem.machines if machine.idle != "allowed"}
    on_machine = {option.machine: step for step in steps for option in step.operation.options}
    has_limit = problem.rules.max_makespan is not None
    return [
        [
            Lapse("max_wait", *key)
            for key in waits
            if problem.step_by_key[key].operation.max_wait_after is not None
        ],
        [Lapse("pin", *step.key) for step in steps if step.pin and (step.pin.start or -1) >= settled.now],
        [Lapse("idle", *step.key) for machine, step in on_machine.items() if machine in no_idling],
        [
            Lapse("deadline", *each[-1].key)
            for each in by_order
            if has_limit or each[0].job.deadline is not None
        ],
    ]


def _plan_under(
    problem: ShopProblem, lapses: list[Lapse], time_limit: float, stop: Stop | None
) -> ShopSchedule:
    """A plan with these lapses, in which lifted deadlines are missed by as little as can be found."""
    loose = _lapsed(problem, lapses)
    if all(lapse.rule != "deadline" for lapse in lapses):
        return any_plan(loose, time_limit / 2, stop).operations
    limits = ((job, {job.deadline, problem.rules.max_makespan} - {None}) for job in problem.jobs)
    jobs = tuple(replace(job, due=min(dates, default=None)) for job, dates in limits)  # type: ignore[type-var]
    loose = replace(loose, jobs=jobs, objective=({"weighted_late_jobs": 1}, {"weighted_tardiness": 1}))
    return solve(loose, Settings(time_limit=time_limit / 2), stop=stop).operations


def _needed_for(problem: ShopProblem, lapses: list[Lapse], plan: ShopSchedule) -> list[Lapse]:
    """Those of the lapses without which the plan breaks a rule."""
    broken = {(each.rule, each.job, each.operation, each.lot) for each in check(problem, plan).violations}
    late = {job for rule, job, *_ in broken if rule in ("deadline", "max_makespan")}
    machine_of = {placed.key: placed.machine for placed in plan}
    overfilled = {machine_of[placed.key] for placed in plan if ("holds_machine", *placed.key) in broken}
    needed = []
    for lapse in lapses:
        steps, step = problem.steps[lapse.job], problem.step_by_key[lapse.key]
        followers = (each for each in steps if any(steps[at] is step for at in each.leaders))
        if lapse.rule == "deadline" and lapse.job in late:
            needed.append(replace(lapse, until=max(placed.end for placed in plan if placed.job == lapse.job)))
        elif (
            (lapse.rule == "max_wait" and any(("max_wait", *each.key) in broken for each in followers))
            or (lapse.rule == "pin" and ("pin", *lapse.key) in broken)
            or (lapse.rule == "line" and ("same_line", *lapse.key) in broken)
            or (lapse.rule == "hold" and machine_of[lapse.key] in overfilled)
            or (lapse.rule == "idle" and any(rule == "idle" for rule, *_ in broken))
        ):
            needed.append(lapse)
    return needed
