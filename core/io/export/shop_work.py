"""Each row of a shop's plan with what exports say about it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from core.evaluate.layout import Layout
from core.evaluate.running import quantity_left
from core.evaluate.visit import Visit
from core.language import tr, tr_as
from core.model import Job, Placement, ShopProblem
from core.model.quantities import tidy_quantity
from core.model.time import number_text


class Work(NamedTuple):
    """A plan that breaks rules may name what the problem lacks. Such a row has no `visit`."""

    placed: Placement
    visit: Visit | None
    job: Job | None
    state: str  # "done", "running", "frozen" or nothing.
    changeover: int  # Working seconds. A batch has them in its first row.
    seconds: int
    batch: int | None  # Counted on each machine from 1.
    is_late: bool
    is_assumed: bool = False  # Nobody has reported its state.
    held_until: int | None = None  # If it stays on its machine after its end.

    @property
    def is_open(self) -> bool:
        return self.state != "done"

    @property
    def begins_with_cleaning(self) -> bool:
        """Any changeover that is long enough counts as one, so the floor must clean then too."""
        cleaning = self.visit.machine.cleaning if self.visit else None
        return cleaning is not None and self.changeover >= cleaning.time

    @property
    def leads_batch(self) -> bool:
        return self.visit is None or self.visit.leads_batch


def work_of(layout: Layout, schedule: tuple[Placement, ...]) -> Iterator[Work]:
    """Earliest first."""
    problem = layout.problem
    visits = {id(visit.placed): visit for visit in layout.visits}
    changeover_time = {machine.id: layout.floor.changeover_time(machine) for machine in problem.machines}
    batches: dict[str, dict[int, int]] = {m.id: {} for m in problem.machines if m.batch_capacity is not None}
    for placed in sorted(schedule, key=lambda placed: (placed.start, placed.end)):
        visit, job = visits.get(id(placed)), problem.job_by_id.get(placed.job)
        changeover, seconds = placed.changeover_end - placed.setup_start, placed.end - placed.start
        if visit is not None:
            changeover = changeover_time[placed.machine].between(placed.setup_start, placed.changeover_end)
            changeover, seconds = (
                changeover if visit.leads_batch else 0,
                visit.working.between(placed.start, placed.end),
            )
        numbers = batches.get(placed.machine)
        batch = None if numbers is None else numbers.setdefault(placed.start, len(numbers) + 1)
        state = layout.settled.state.get(placed.key, "")
        fact, is_late = problem.fact_by_key.get(placed.key), bool(job and lateness(layout, job))
        is_assumed, leaves = bool(fact and fact.is_assumed), layout.held_until(visit) if visit else placed.end
        held_until = leaves if leaves > placed.end else None
        yield Work(placed, visit, job, state, changeover, seconds, batch, is_late, is_assumed, held_until)


class Left(NamedTuple):
    """What a running operation still has to make."""

    quantity: float
    is_reported: bool  # Otherwise it is worked out from the usual pace.

    def text(self, whole: str) -> str:
        left = number_text(self.quantity)
        if self.is_reported:
            # Translators: Quantities still to make, on a work list: "40 of 100 left".
            return tr("{left} of {whole} left", left=left, whole=whole)
        return tr("about {left} of {whole} left", left=left, whole=whole)


def left_to_make(problem: ShopProblem, work: Work) -> Left | None:
    """None unless it is running, and its pieces come off one after another or have been counted."""
    fact, visit = problem.fact_by_key.get(work.placed.key), work.visit
    if work.state != "running" or fact is None or visit is None or problem.progress is None:
        return None
    whole, now, option = visit.step.quantity, problem.progress.now, visit.option
    counted = fact.remaining_quantity
    is_gradual = option and option.goes_by_quantity and visit.machine.batch_capacity is None
    if whole == 1:
        return None
    if not is_gradual or visit.machine.unlimited:
        return None if counted is None else Left(counted, True)
    left = tidy_quantity(quantity_left(problem, fact, now, now))
    if counted is not None and math.isclose(left, counted, rel_tol=1e-6):
        return Left(counted, True)
    return Left(round(left, 2) if whole % 1 else math.ceil(left), False)


def progress_text(work: Work) -> str:
    if work.state == "done":
        # Translators: "Assumed" means that it should be so by the plan, but nobody has reported it.
        return tr_as("an operation", "assumed done") if work.is_assumed else tr_as("an operation", "done")
    if work.state == "running":
        return (
            tr_as("an operation", "assumed running") if work.is_assumed else tr_as("an operation", "running")
        )
    return tr_as("an operation", "planned")


def lateness(layout: Layout, job: Job) -> int:
    return 0 if job.due is None else max(0, layout.completion.get(job.id, job.due) - job.due)
