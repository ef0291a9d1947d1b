"""The hours of work in a shop that has been read, and the questions that they raise."""

from collections import defaultdict

from core.io.importing.applying.draft import Draft
from core.io.importing.questions import Question
from core.language import first_few, format_number, tr, tr_count
from core.model import ShopProblem
from core.model.time import DAY, SECONDS_PER

# A busy shop may hold twice the work that fits before its due dates. A wrong unit makes it 24 or 60 times.
_ABSURD_TIMES, _ABSURD_DAYS = 10, 30


def seconds_by_machine(problem: ShopProblem) -> dict[str, float]:
    """Each machine's work in a valid shop. An operation with several machines is shared evenly among them."""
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
        draft.findings.offer(Question("hours", tr("Hours of work"), text, {"accept": answer}), "accept", text)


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
    text = tr_count(
        "'{machine}' would have {hours} hours of work, for orders that are all due within {count} day. "
        "Check the unit of the times, and what they are for.",
        "'{machine}' would have {hours} hours of work, for orders that are all due within {count} days. "
        "Check the unit of the times, and what they are for.",
        round(span / DAY),
        machine=machine,
        hours=format_number(seconds / SECONDS_PER["h"], ",.0f"),
    )
    return text, tr("The hours are right")


def _idle_machines(problem: ShopProblem, draft: Draft) -> tuple[str, str] | None:
    """A whole stage is lost if its rows name the products differently, as by their grade or family."""
    routed = {o.machine for own in draft.products.values() for step in own.operations for o in step.options}
    if not routed:
        return None
    busy = {o.machine for job in problem.jobs for step in problem.operations_of(job) for o in step.options}
    if not (idle := sorted(routed - busy)) or len(idle) < len(busy):
        return None
    text = tr(
        "These machines get no work, since no order is for their products: {names}. "
        "If the orders need them, add a step that looks their times up.",
        names=first_few(idle, 5),
    )
    return text, tr("The orders do not need them")
