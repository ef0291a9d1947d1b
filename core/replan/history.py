"""Keeping a project's history, and what it shows: planned against actual, and the share on time."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.language import format_number, marked, tr, tr_count
from core.model import Fact, History, PastOrder, Placement, Project, ShopProblem
from core.model.progress import Assumed
from core.model.routing import StepKey, last_steps
from core.replan.progress import now_of

SOURCES: dict[Assumed | None, str] = {
    # Translators: where a time in the history comes from: the floor reported it, or the program assumed it.
    None: marked("Reported"),
    "start": marked("Start assumed"),
    "times": marked("Time assumed"),
    "end": marked("End assumed"),
    "all": marked("Assumed"),
}
LEFT_UNFINISHED = {
    # Translators: an order was no longer in the imported order list, although it was not finished.
    "missing": marked("Left the list unfinished"),
    "cancelled": marked("Cancelled"),
    "held_by_list": marked("On hold"),
    "held_by_planner": marked("On hold"),
    "short_of_material": marked("On hold for material"),
    "forbidden_changeover": marked("On hold for a forbidden changeover"),
}


class Record(NamedTuple):
    finished: int
    with_date: int
    on_time: int
    unfinished: int  # That left the order list.
    on_hold: int
    assumed: int  # Of those on time: nobody has reported that they ended in time.

    @property
    def text(self) -> str:
        parts = [tr_count("{count} order finished.", "{count} orders finished.", self.finished)]
        if self.with_date:
            parts.append(
                tr(
                    "On time: {on_time} of {orders} ({percent} %).",
                    on_time=format_number(self.on_time),
                    orders=format_number(self.with_date),
                    percent=100 * self.on_time // self.with_date,
                )
            )
        if self.assumed:
            # Translators: the number of orders that count as on time, although nobody reported their end.
            parts.append(tr("On time by assumption only: {count}.", count=format_number(self.assumed)))
        if self.on_hold:
            parts.append(tr("On hold: {count}.", count=format_number(self.on_hold)))
        if self.unfinished:
            # Translators: {count} is a number of orders.
            parts.append(
                tr_count(
                    "{count} left the order list unfinished.",
                    "{count} left the order list unfinished.",
                    self.unfinished,
                )
            )
        return " ".join(parts)


def finished_orders(problem: ShopProblem, settled: Settled) -> dict[str, int]:
    """The orders whose steps are all done, each with its completion."""
    begun = (problem.job_by_id[name] for name in dict.fromkeys(key[0] for key in settled.placed))
    return {
        job.id: completion
        for job in begun
        if (completion := settled.completion(job)) is not None
        and all(settled.state[step.key] == "done" for step, _ in settled.route(job))
    }


def assumed_last_steps(problem: ShopProblem, order: str) -> list[StepKey]:
    """The order's last steps that nobody has reported, and that are only assumed to be done."""
    return [fact.key for fact in _last_facts(problem, order) if fact.is_assumed]


def _last_facts(problem: ShopProblem, order: str) -> list[Fact]:
    return [problem.fact_by_key[step.key] for step in last_steps(problem.steps[order], problem.fact_by_key)]


def as_past_orders(
    problem: ShopProblem, history: History, completions: Mapping[str, int | None]
) -> list[PastOrder]:
    facts: dict[str, list[Fact]] = defaultdict(list)
    planned: dict[str, list[Placement]] = defaultdict(list)
    for fact in problem.fact_by_key.values():
        facts[fact.job].append(fact)
    for placed in history.planned:
        planned[placed.job].append(placed)
    part_runs = problem.progress.part_runs if problem.progress else ()
    orders = []
    for job in (job for job in problem.jobs if job.id in completions):
        last = [] if completions[job.id] is None else _last_facts(problem, job.id)
        order = PastOrder(
            job, now_of(problem), completions[job.id], tuple(facts[job.id]), tuple(planned[job.id])
        )
        if any(fact.is_assumed or fact.assumed == "times" for fact in last):
            order = replace(order, assumed="all" if any(fact.is_assumed for fact in last) else "times")
        orders.append(replace(order, part_runs=tuple(run for run in part_runs if run.job == job.id)))
    return orders


def with_plans_kept(project: Project, problem: ShopProblem) -> History:
    """The history with the first planned place of each operation, for when the project moves on to `problem`.

    That place is the one in the plan that was handed out. For work that was never handed out, it is the one
    in the plan on screen.
    """
    assert isinstance(project.problem, ShopProblem)
    before, begun = project.problem.fact_by_key, problem.fact_by_key
    has_moved_on = now_of(problem) > now_of(project.problem)
    on_screen = (each for each in (project.result.operations if project.result else ()) if each.key in begun)
    rows = project.published.operations if project.published else ()
    handed_out = (each for each in rows if has_moved_on or each.key in begun)
    first = {placed.key: placed for placed in (*on_screen, *handed_out) if placed.key not in before}
    first |= {placed.key: placed for placed in project.history.planned}
    return replace(
        project.history, planned=tuple(p for key, p in first.items() if key in problem.step_by_key)
    )


def past_orders(project: Project) -> list[PastOrder]:
    """The history's orders and any other finished ones, latest first. The data must have no issues."""
    problem = project.problem
    if not isinstance(problem, ShopProblem):
        return []
    # What retired after an old scenario's now is open again while that scenario is.
    now, open_orders = now_of(problem), problem.job_by_id
    orders = [
        each for each in project.history.orders if each.retired_at <= now or each.job.id not in open_orders
    ]
    if problem.progress is not None:
        orders += as_past_orders(problem, project.history, finished_orders(problem, Settled(problem)))
    return sorted(
        orders, key=lambda order: -(order.retired_at if order.completion is None else order.completion)
    )


def planned_completion(order: PastOrder) -> int | None:
    return (
        max((placed.end for placed in order.planned), default=None) if order.completion is not None else None
    )


def lateness(order: PastOrder) -> int | None:
    """Seconds after the due date: 0 if on time, None if it has no date or is unfinished."""
    due, completion = order.job.due, order.completion
    return None if due is None or completion is None else max(0, completion - due)


def outcome_text(order: PastOrder, length: Callable[[float], str]) -> str:
    if order.completion is None:
        return tr(LEFT_UNFINISHED[order.reason])
    late = lateness(order)
    if late is None:
        return tr("Finished")
    return tr("{duration} late", duration=length(late)) if late else tr("On time")


def record_of(orders: Iterable[PastOrder]) -> Record:
    every = list(orders)
    late = [seconds for order in every if (seconds := lateness(order)) is not None]
    finished = sum(order.completion is not None for order in every)
    held = sum(order.is_on_hold for order in every)
    on_time = (order for order in every if lateness(order) == 0)
    # A tick with no time is proof enough if it came before the due date.
    assumed = sum(
        o.assumed == "all" or (o.assumed == "times" and o.retired_at > (o.job.due or 0)) for o in on_time
    )
    return Record(finished, len(late), late.count(0), len(every) - finished - held, held, assumed)
