"""What has happened by now. Every way of moving a project on ends in `what_happened`."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from core.language import marked, tr
from core.model import Fact, Issue, Placement, ShopProblem, ShopSchedule, StepKey
from core.replan.account.assumptions import Assumptions
from core.replan.account.balance import balanced, stop, stop_displaced_runs, stop_runs_without_people
from core.replan.account.guessed_times import guess_times
from core.replan.account.implied import enter_implied_work
from core.replan.account.ledger import Ledger, is_mere_note
from core.replan.account.reports import FloorReport

DOUBTS = {
    # Translators: "it" is an operation, whose box on a work list is empty.
    "unticked": marked("It is not ticked."),
    "not_done": marked("It is not reported as done."),
    "unclear": marked("Its row could not be read."),
}


class Happened(NamedTuple):
    problem: ShopProblem
    held: dict[StepKey, str]  # Why each cannot have gone to plan.
    remarks: dict[StepKey, str]  # Where reports conflict, or leave work to do.
    refused: list[Issue]


def what_happened(
    problem: ShopProblem,
    plan: ShopSchedule = (),
    reports: Iterable[FloorReport] = (),
    as_planned: bool = False,
    known_by: int | None = None,
) -> Happened:
    """Enters the reports, and derives all that is assumed afresh. The data must have no issues.

    What was assumed before stands unless it cannot have been so. With `as_planned`, the rest of `plan` is
    played forward until now. The reports were written at `known_by`, or else now.
    """
    ledger, said = Ledger(problem), {report.key: report for report in reports}
    planned = {placed.key: placed for placed in plan if _is_known(problem, placed)}
    states: dict[str, set[StepKey]] = defaultdict(set)
    for key, report in said.items():
        states[report.state].add(key)
    for key in (key for key in said if key in states["not_started"]):
        ledger.take_back(key)
    ledger.enter([report for report in said.values() if report.has_begun], planned)
    implied = enter_implied_work(ledger, planned)
    doubts = {
        key: tr(DOUBTS[each.state])
        for key, each in said.items()
        if each.state in DOUBTS and key not in implied
    }
    for key in doubts:
        _doubt(ledger, key, overrules_reports=key in states["unticked"])
    guess_times(ledger, states["running"], ledger.now if known_by is None else known_by)
    for key in states["stopped"]:
        if (fact := ledger.facts.get(key)) is not None and fact.end is None:
            stop(ledger, ledger.as_problem(), fact, ledger.now)
    stop_displaced_runs(ledger, states["partly"])
    if states["partly"]:
        stop_runs_without_people(ledger, states["partly"])
    held = Assumptions(ledger, planned, as_planned, doubts, states["unclear"]).derive(implied, said)
    stop_displaced_runs(ledger)
    balanced(ledger)
    for key, runs in ledger.parts.items():
        is_overtaken = key in planned and runs and planned[key].start >= (runs[-1].end or 0)
        if key in ledger.facts or is_overtaken:
            ledger.parts[key] = [run for run in runs if not is_mere_note(run)]
    return Happened(ledger.as_problem(), held, ledger.remarks, ledger.refused)


def reported_runs(
    problem: ShopProblem, plan: ShopSchedule, reports: Iterable[FloorReport]
) -> tuple[list[Fact], list[Issue]]:
    """Only the runs that the reports describe, and the faults of those that cannot be true."""
    ledger, begun = Ledger(problem), [report for report in reports if report.has_begun]
    ledger.enter(begun, {placed.key: placed for placed in plan if _is_known(problem, placed)})
    guess_times(ledger, {report.key for report in begun if report.state == "running"}, ledger.now)
    return [ledger.facts[report.key] for report in begun if report.key in ledger.facts], ledger.refused


def _is_known(problem: ShopProblem, placed: Placement) -> bool:
    """Whether the step, machine and person still exist. A plan that is out of date may name others."""
    return (
        placed.key in problem.step_by_key
        and placed.machine in problem.machine_by_id
        and (placed.with_ is None or placed.with_ in problem.resource_by_id)
    )


def _doubt(ledger: Ledger, key: StepKey, overrules_reports: bool) -> None:
    """Records that the step is not finished. If it was running, it may still be."""
    fact = ledger.facts.get(key)
    if fact is None:
        return
    if fact.end is None or fact.assumed == "end":
        assumed = "start" if fact.assumed == "end" else fact.assumed
        heard = ledger.now if fact.remaining_quantity is None else fact.reported_at
        ledger.facts[key] = replace(fact, end=None, assumed=assumed, reported_at=heard)
    elif fact.assumed == "all" or overrules_reports:
        ledger.take_back(key)
