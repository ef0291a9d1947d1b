"""What the floor says about a step, and the run that this describes."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from core.evaluate.running import clock_of, finish_of, option_of
from core.language import tr
from core.model import Fact, InputError, Issue, Placement, ShopProblem
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.routing import StepKey, step_name
from core.model.time import moment_text

# "partly": some of it is made, and nothing says whether it is running now. "unticked": its box is empty on a
# list with ticks. "not_done": it is not finished. "unclear": its row could not be read.
State = Literal["done", "running", "partly", "stopped", "not_started", "unticked", "not_done", "unclear"]

FASTEST, SLOWEST = 0.85, 1.5  # Of its usual time. Within these, work may well have begun as planned.
ROUNDING_SECONDS = 60  # Lists show times to the minute.


class FloorReport(Struct, frozen=True):
    """`made` and `scrapped` are the step's totals so far, so that reading a list twice changes nothing."""

    key: StepKey
    state: State
    machine: str | None = None
    start: int | None = None
    end: int | None = None
    remaining: float | None = None
    with_: str | None = None
    expected: int | None = None  # When running work will end, as a supplier says.
    place: str = ""  # Where it was read.
    made: float | None = None
    scrapped: float | None = None
    rework: float = 0  # Units that have passed the step, and must pass it again.

    @property
    def has_begun(self) -> bool:
        return self.state in ("done", "running", "partly", "stopped")


def fact_as_planned(placed: Placement, has_ended: bool) -> Fact:
    return Fact(
        placed.job, placed.operation, placed.machine, placed.start, placed.end if has_ended else None,
        placed.setup_start, lot=placed.lot, with_=placed.with_, setup_end=placed.setup_end, assumed="all",
    )  # fmt: skip


def run_of(
    problem: ShopProblem, report: FloorReport, known: Fact | None, planned: Placement | None, now: int
) -> tuple[Fact, bool]:
    """The run without its quantities, and whether its place in time is still to be guessed.

    `known` is what was reported of it before. Raises `InputError` for a report that cannot be true.
    """
    step, place = problem.step_by_key[report.key], report.place or step_name(report.key)
    basis = known or planned
    if report.machine is None and basis is None and len(step.operation.options) != 1:
        message = tr("It is not in the plan, so its machine is not known.")
        raise InputError(Issue(place, message, tr("Name the machine.")))
    machine = report.machine or (basis or step.operation.options[0]).machine
    start = _unrounded(report.start, planned.start if planned else None, now)
    end = _unrounded(report.end, planned.end if planned else None, now) if report.state == "done" else None
    if (latest := max(start or 0, end or 0)) > now:
        when = moment_text(latest, problem.time_unit, problem.start)
        message = tr("{moment} lies after now.", moment=when)
        raise InputError(Issue(place, message, tr("Correct that time, or set 'now' to a later time.")))
    if start is not None and end is not None and end < start:
        raise InputError(Issue(place, tr("It ends before it starts."), tr("Correct the two times.")))
    is_start_guessed = start is None
    if start is None and known is not None and (end is None or known.start <= end):
        start, is_start_guessed = known.start, known.assumed in ("start", "times")
    fact = Fact(step.job.id, step.operation.id, machine, start or 0, end, lot=step.lot, with_=report.with_)
    if basis is not None and basis.machine == machine:
        fact = replace(fact, with_=report.with_ or basis.with_)
    if start is None:
        fact = replace(fact, start=_likely_start(problem, fact, planned, now))
    if basis is not None and (basis.machine, basis.start) == (machine, fact.start):
        fact = replace(fact, setup_start=basis.setup_start, setup_end=basis.setup_end)
    fact = replace(fact, assumed="start" if is_start_guessed else None)
    if report.state == "done" and end is None:
        fact = _with_likely_end(problem, fact, known, planned, now)
    elif report.expected is not None and report.state != "done":
        fact = replace(fact, expected_end=last_working_moment(problem, fact, report.expected, now))
    return fact, start is None and end is None


def last_working_moment(problem: ShopProblem, fact: Fact, latest: int, earliest: int) -> int:
    latest = min(latest, MAX_CALENDAR_SECONDS)
    spells = clock_of(problem, fact, latest).spells(earliest, latest)
    return spells[-1][1] if spells else max(earliest, latest)


def _likely_start(problem: ShopProblem, fact: Fact, planned: Placement | None, now: int) -> int:
    if planned is not None and fact.end in (None, planned.end):
        return planned.start
    if fact.end is None or fact.end <= 0:
        return now if fact.end is None else fact.end
    step = problem.step_by_key[fact.key]
    seconds = option_of(step, fact.machine).seconds_for(step.quantity)
    clock = clock_of(problem, fact, now)
    if (
        planned is not None
        and FASTEST * seconds <= clock.between(planned.start, fact.end) <= SLOWEST * seconds
    ):
        return planned.start
    return clock.begin_of(fact.end, seconds)


def _with_likely_end(
    problem: ShopProblem, fact: Fact, known: Fact | None, planned: Placement | None, now: int
) -> Fact:
    if known is not None and known.end is not None and known.end >= fact.start and not known.is_assumed:
        return replace(fact, end=known.end, assumed="times" if known.assumed == "times" else fact.assumed)
    end = finish_of(problem, replace(known or fact, start=fact.start), now)
    if known is None and planned is not None and planned.start == fact.start:
        end = planned.end
    if known is not None:
        end = max(end, known.reported_at or fact.start)
    if end > now:
        end = last_working_moment(problem, fact, now, fact.start)
    return replace(fact, end=end, assumed="times")


def _unrounded(given: int | None, planned: int | None, now: int) -> int | None:
    if given is None or planned is None or planned > now or given % ROUNDING_SECONDS:
        return given
    return planned if abs(planned - given) < ROUNDING_SECONDS else given
