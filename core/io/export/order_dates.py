"""When each order starts and ends, and how much of that is known."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from core.io.export.shop_work import Work
from core.model import History, Job, PastOrder, ShopProblem
from core.model.progress import Fact
from core.model.time import WEEK

PLANNED, REPORTED, ASSUMED = "planned", "reported", "assumed"


class OrderDates(NamedTuple):
    """Each basis is `PLANNED`, `REPORTED` or `ASSUMED`, or empty where there is no date."""

    job: Job
    state: str
    start: int | None = None
    start_basis: str = ""
    end: int | None = None
    end_basis: str = ""
    machines: Sequence[str] = ()  # In the order of their first use.
    work: Sequence[Work] = ()

    @property
    def lateness(self) -> int:
        return 0 if self.end is None or self.job.due is None else max(0, self.end - self.job.due)


def order_dates(problem: ShopProblem, plan: Iterable[Work], history: History) -> list[OrderDates]:
    """The orders of the plan, then those that are on hold or were finished in the last week."""
    by_order = defaultdict(list)
    for work in plan:
        by_order[work.placed.job].append(work)
    return [*(_in_plan(problem, job, by_order[job.id]) for job in problem.jobs), *_past(problem, history)]


def start_basis(fact: Fact | None) -> str:
    return PLANNED if fact is None else ASSUMED if fact.assumed in ("start", "times", "all") else REPORTED


def end_basis(fact: Fact | None) -> str:
    if fact is None or fact.end is None:
        return PLANNED
    return ASSUMED if fact.assumed in ("times", "end", "all") else REPORTED


def _in_plan(problem: ShopProblem, job: Job, work: Sequence[Work]) -> OrderDates:
    if not work:
        return OrderDates(job, "not planned")
    facts = [problem.fact_by_key.get(each.placed.key) for each in work]
    stopped = [
        run
        for run in (problem.progress.part_runs if problem.progress else ())
        if run.job == job.id and run.took_time
    ]
    starts = [(each.placed.start, start_basis(fact)) for each, fact in zip(work, facts, strict=True)]
    start = min([*starts, *((run.start, start_basis(run)) for run in stopped)])
    last = max(range(len(work)), key=lambda at: (work[at].placed.end, work[at].is_open))
    if not any(each.is_open for each in work):
        state = "assumed finished" if any(each.is_assumed for each in work) else "finished"
    elif begun := [*filter(None, facts), *stopped]:
        state = "assumed started" if all(run.assumed == "all" for run in begun) else "started"
    else:
        state = "not started"
    machines = list(dict.fromkeys(each.placed.machine for each in work))
    return OrderDates(job, state, *start, work[last].placed.end, end_basis(facts[last]), machines, work)


def _past(problem: ShopProblem, history: History) -> Iterator[OrderDates]:
    now = problem.progress.now if problem.progress else 0
    latest = {past.job.id: past for past in history.orders if past.job.id not in problem.job_by_id}
    for past in latest.values():
        if past.is_on_hold:
            yield OrderDates(past.job, "on hold")
        elif past.completion is not None and past.retired_at >= now - WEEK:
            yield _finished(past)


def _finished(past: PastOrder) -> OrderDates:
    runs = [*past.facts, *(run for run in past.part_runs if run.took_time)]
    runs.sort(key=lambda run: run.start)
    last = max(past.facts, key=lambda fact: fact.end or fact.start, default=None)
    is_assumed = past.assumed is not None or end_basis(last) == ASSUMED
    return OrderDates(
        past.job,
        "assumed finished" if past.assumed == "all" else "finished",
        runs[0].start if runs else None,
        start_basis(runs[0]) if runs else "",
        past.completion,
        ASSUMED if is_assumed else REPORTED,
        list(dict.fromkeys(run.machine for run in runs)),
    )
