"""The hours of work in a shop that has been read, and the questions that they raise."""

from collections import defaultdict

from core.io.importing.applying.draft import Draft
from core.io.importing.errors_and_notes import listed
from core.io.importing.questions import Question
from core.model import ShopProblem
from core.model.time import DAY, SECONDS_PER

# A busy shop may hold twice the work that fits before its due dates. A wrong unit makes it 24 or 60 times.
_ABSURD_TIMES, _ABSURD_DAYS = 10, 30


def seconds_by_machine(problem: ShopProblem) -> dict[str, float]:
    """Of a valid shop. An operation that several machines can do is shared evenly among them."""
    seconds: dict[str, float] = defaultdict(float)
    outside = {machine.id for machine in problem.machines if machine.unlimited}
    for step in (step for steps in problem.steps.values() for step in steps):
        options = [option for option in step.operation.options if option.machine not in outside]
        least = min((option.seconds_for(step.quantity) + option.setup for option in options), default=0)
        for option in options:
            seconds[option.machine] += least / len(options)
    return seconds


def ask_about_hours(problem: ShopProblem, draft: Draft) -> None:
    for text, answer in filter(None, (_absurd_hours(problem), _idle_machines(problem, draft))):
        draft.findings.offer(Question("hours", "Hours of work", text, {"accept": answer}), "accept", text)


def _absurd_hours(problem: ShopProblem) -> tuple[str, str] | None:
    dues = [job.due for job in problem.jobs if job.due is not None]
    if 2 * len(dues) <= len(problem.jobs):
        return None
    ovens = {machine.id for machine in problem.machines if machine.batch_capacity}
    loads = {name: seconds for name, seconds in seconds_by_machine(problem).items() if name not in ovens}
    machine, seconds = max(loads.items(), key=lambda pair: pair[1], default=("", 0))
    span = max(max(dues) - min(0, *dues), DAY)
    if seconds <= max(_ABSURD_TIMES * span, _ABSURD_DAYS * DAY):
        return None
    text = (
        f"'{machine}' would have {seconds / SECONDS_PER['h']:,.0f} hours of work, for orders that are "
        f"all due within {span / DAY:,.0f} days. Check the unit of the times, and what they are for."
    )
    return text, "The hours are right"


def _idle_machines(problem: ShopProblem, draft: Draft) -> tuple[str, str] | None:
    """A whole stage is lost if its rows name the products differently, as by their grade or family."""
    routed = {o.machine for own in draft.products.values() for step in own.operations for o in step.options}
    if not routed:
        return None
    busy = {o.machine for job in problem.jobs for step in problem.operations_of(job) for o in step.options}
    if not (idle := sorted(routed - busy)) or len(idle) < len(busy):
        return None
    text = (
        f"These machines get no work, since no order is for their products: {listed(idle, 5)}. "
        "If the orders need them, add a step that looks their times up."
    )
    return text, "The orders do not need them"
