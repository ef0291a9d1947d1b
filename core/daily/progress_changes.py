"""What has happened on the floor, as changes."""

from collections.abc import Collection, Iterator
from typing import cast

from core.daily.changes import Change, ChangeId, Group
from core.evaluate.settled import Settled
from core.io.progress.states import STATE_WORDS
from core.io.time_words import TimeWords
from core.language import marked, tr
from core.model import Fact, Issue, ShopProblem, ShopSchedule
from core.model.quantities import totals
from core.model.routing import StepKey
from core.model.time import number_text
from core.replan.account.happened import Happened, what_happened
from core.replan.account.ledger import is_mere_note
from core.replan.account.reports import FloorReport, State
from core.replan.history import assumed_last_steps, finished_orders
from core.replan.moves import operation_text
from core.replan.progress import now_of

# The state that a step gets when the planner ticks or clears its box, by the group of its change.
OVERRULING: dict[Group, State] = {"assumed": "unclear", "delayed": "unclear", "held": "done"}
ASKED = marked(
    "Is it finished? Nobody has reported its end. It stays among the orders while the list has it."
)
# Translators: {report} is a line such as "Running on Mill 2 since 14:30".
WITH_SCRAP = marked("{report}. Scrap so far: {scrap}")


def progress_changes(
    problem: ShopProblem,
    plan: ShopSchedule,
    reports: list[FloorReport],
    as_planned: bool,
    known_by: int | None,
    still_open: Collection[str],
    overruled: Collection[ChangeId],
) -> tuple[ShopProblem, list[Change], list[Issue]]:
    """Enters the reports, except those that are declined. `still_open` are the orders on today's list."""
    offered = happened = what_happened(problem, plan, reports, as_planned, known_by)
    declined = {key for group, key in overruled if group in ("reported", "confirmed")}
    said = [
        FloorReport(cast(StepKey, key), OVERRULING[group]) for group, key in overruled if group in OVERRULING
    ]
    for order in (name for group, name in overruled if group == "doubted" and name in problem.job_by_id):
        said += [FloorReport(key, "unclear") for key in assumed_last_steps(offered.problem, order)]
    said = [report for report in said if report.key in problem.step_by_key]
    if declined or said:
        taken = [report for report in reports if report.key not in declined]
        happened = what_happened(problem, plan, [*taken, *said], as_planned, known_by)
    keys = {report.key for report in said} | declined
    changes = [
        change for change in _lines(problem, plan, reports, happened, still_open) if change.key not in keys
    ]
    if happened is not offered:  # A line that is overruled stays in its place.
        changes += [
            each for each in _lines(problem, plan, reports, offered, still_open) if each.id in overruled
        ]
    position = {key: at for at, key in enumerate(problem.step_by_key)}
    changes = sorted(
        {each.id: each for each in changes}.values(),
        key=lambda each: position.get(cast(StepKey, each.key), 0),
    )
    return happened.problem, changes, offered.refused


def _lines(
    problem: ShopProblem,
    plan: ShopSchedule,
    reports: list[FloorReport],
    happened: Happened,
    still_open: Collection[str],
) -> Iterator[Change]:
    """A change for each step whose state or times differ from what the project knew before."""
    before, after, now = problem.fact_by_key, happened.problem.fact_by_key, now_of(problem)
    begun = {report.key for report in reports if report.has_begun}
    said = begun | {report.key for report in reports if report.state == "not_started"}
    planned, parts = {placed.key: placed for placed in plan}, _stopped_texts(happened.problem, begun)
    scrapped = totals(happened.problem.progress.runs if happened.problem.progress else (), "scrapped")
    for key in said:
        fact, placed = after.get(key), planned.get(key)
        is_due = placed is not None and placed.start < now
        if fact == before.get(key) and (fact is not None or not (is_due or key in parts)):
            continue
        times = fact and placed and (fact.machine, fact.start, fact.end or placed.end)
        is_as_planned = placed is not None and times == (placed.machine, placed.start, placed.end)
        is_routine = is_as_planned and fact is not None and not (fact.remaining_quantity or fact.scrapped)
        text = fact_text(problem, fact) if fact or key not in parts else parts[key]
        if scrapped[key]:
            text = tr(WITH_SCRAP, report=text, scrap=number_text(scrapped[key]))
        yield _change(problem, "confirmed" if is_routine else "reported", key, text)
    for key, fact in after.items():
        old, placed = before.get(key), planned.get(key)
        if (
            fact.is_assumed
            and key not in said
            and (old is None or (old.start, old.end) != (fact.start, fact.end))
        ):
            is_later = placed is not None and fact.start > placed.start
            yield _change(problem, "delayed" if is_later else "assumed", key, fact_text(problem, fact))
    for key, reason in happened.held.items():
        yield _change(problem, "held", key, reason)._replace(is_usual=False)
    for key, remark in happened.remarks.items():
        yield _change(problem, "left", key, remark)._replace(is_usual=None)
    for order in finished_orders(happened.problem, Settled(happened.problem)) if still_open else ():
        if order in still_open and assumed_last_steps(happened.problem, order):
            yield Change("doubted", order, order, "", tr(ASKED), is_usual=False)


def _stopped_texts(problem: ShopProblem, begun: Collection[StepKey]) -> dict[StepKey, str]:
    """For the steps that have run without finishing. A run that was taken back does not count."""
    runs = problem.progress.part_runs if problem.progress else ()
    made, texts = totals(runs, "quantity"), {}
    for run in runs:
        if run.quantity or run.scrapped or (run.key in begun and not is_mere_note(run)):
            machine, good = run.machine, number_text(made[run.key])
            texts[run.key] = (
                tr("Stopped on {machine}, after making {quantity}", machine=machine, quantity=good)
                if made[run.key]
                else tr("Ran on {machine}, but made no good units", machine=machine)
            )
    return texts


def fact_text(problem: ShopProblem, fact: Fact | None) -> str:
    if fact is None:
        return tr(STATE_WORDS["not_started"])
    values = {"machine": machine_text(fact), "start": short_moment(problem, fact.start)}
    is_guess = fact.assumed in ("start", "times")
    if fact.end is not None:
        values["end"] = short_moment(problem, fact.end, beside=fact.start)
        text = (
            marked("Done on {machine}, probably {start} to {end}")
            if is_guess
            else marked("Done on {machine}, {start} to {end}")
        )
    elif fact.expected_end is not None:
        values["end"] = short_moment(problem, fact.expected_end)
        text = marked("Running on {machine}, expected to end {end}")
    elif fact.remaining_quantity is not None:
        values["quantity"] = number_text(fact.remaining_quantity)
        text = marked("Running on {machine}, with {quantity} left")
    elif is_guess:
        text = marked("Running on {machine}, probably since {start}")
    else:
        text = marked("Running on {machine} since {start}")
    return tr(text, **values)


def machine_text(fact: Fact) -> str:
    # Translators: A machine, and the person who worked on it: "Mill 2 with Ana".
    return (
        tr("{machine} with {person}", machine=fact.machine, person=fact.with_) if fact.with_ else fact.machine
    )


def short_moment(problem: ShopProblem, seconds: int, beside: int | None = None) -> str:
    return TimeWords(problem.time_unit, problem.start).clock_text(seconds, beside)


def _change(problem: ShopProblem, group: Group, key: StepKey, text: str) -> Change:
    return Change(group, key, key[0], operation_text(problem, key), text)
