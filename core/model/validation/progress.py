"""Issues in reported progress. Facts may break the plan's rules, but must name real things and real times."""

from core.language import marked, tr
from core.model.progress import Fact, Progress
from core.model.shop import ShopProblem
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot
from core.model.validation.routings import check_piece


def check_progress(found: Findings, problem: ShopProblem, progress: Progress, farthest: int) -> None:
    spot = Spot.of(marked("Progress"), ("progress",))
    found.moment(spot, "now", progress.now, farthest)
    found.moment(spot, "frozen_until", progress.frozen_until, farthest)
    if progress.now < 0:
        found.add(spot.at("now"), tr("Now is before the plan's start."), tr("Enter a later time."))
    seen = set()
    for index, fact in enumerate(progress.facts):
        here = spot.within(marked("order '{name}'"), fact.job, "facts", index)
        here = here.within(marked("operation '{name}'"), fact.operation)
        _names(found, problem, fact, here)
        _times(found, fact, progress.now, here, farthest)
        if fact.key in seen:
            found.add(here, tr("It is reported twice."), tr(REMOVE_ONE))
        seen.add(fact.key)
    for index, run in enumerate(progress.part_runs):
        # Translators: work that was stopped after it had made some of its quantity.
        here = spot.within(marked("part run of order '{name}'"), run.job, "part_runs", index)
        here = here.within(marked("operation '{name}'"), run.operation)
        _names(found, problem, run, here, may_outlast_lot=True)
        _times(found, run, progress.now, here, farthest)
        if run.end is None or run.quantity is None:
            found.add(here, tr("It needs an end, and the quantity that it made."), tr("Enter both."))
    for index, set_up in enumerate(progress.set_ups):
        here = spot.within(marked("set-up {number}"), index + 1, "set_ups", index)
        found.reference(here.at("machine"), "machine", set_up.machine, problem.machine_by_id)
        found.number(here, "operations_since", set_up.operations_since)
        found.duration(here, "work_since", set_up.work_since)
    for index, mount in enumerate(progress.mounts):
        # Translators: a record of which machine a mould or a die was last on.
        here = spot.within(marked("mount {number}"), index + 1, "mounts", index)
        found.reference(here.at("resource"), "resource", mount.resource, problem.resource_by_id)
        found.reference(here.at("machine"), "machine", mount.machine, problem.machine_by_id)
    for index, write_off in enumerate(progress.write_offs):
        # Translators: a quantity of material that was taken off the stock.
        here = spot.within(marked("write-off {number}"), index + 1, "write_offs", index)
        found.reference(here.at("material"), "material", write_off.material, problem.material_by_id)
        found.number(here, "quantity", write_off.quantity)


def _names(
    found: Findings, problem: ShopProblem, fact: Fact, spot: Spot, may_outlast_lot: bool = False
) -> None:
    found.reference(spot.at("job"), "order", fact.job, problem.job_by_id)
    found.reference(spot.at("machine"), "machine", fact.machine, problem.machine_by_id)
    job = problem.job_by_id.get(fact.job)
    # An order with no routing has its own issue.
    if job and (names := [operation.id for operation in problem.operations_of(job)]):
        found.reference(spot.at("operation"), "operation", fact.operation, names)
        if not may_outlast_lot:
            check_piece(found, problem, job, fact.operation, fact.lot, spot)
    found.reference(spot.at("with_"), "resource", fact.with_, problem.resource_by_id)


def _times(found: Findings, fact: Fact, now: int, spot: Spot, farthest: int) -> None:
    found.moment(spot, "start", fact.start, farthest)
    found.moment(spot, "setup_start", fact.setup_start, farthest)
    found.moment(spot, "reported_at", fact.reported_at, farthest)
    found.number(spot, "remaining_quantity", fact.remaining_quantity)
    found.moment(spot, "expected_end", fact.expected_end, farthest)
    found.number(spot, "scrapped", fact.scrapped)
    found.number(spot, "quantity", fact.quantity and abs(fact.quantity))  # Below 0, units are done again.
    if fact.start > now or (fact.end is not None and fact.end > now):
        found.add(
            spot.at("start" if fact.start > now else "end"),
            tr("This time is after now."),
            tr("Correct it, or set now to a later time."),
        )
    elif fact.end is not None and fact.end < fact.start:
        found.add(spot.at("end"), tr("It ends before it starts."), tr("Swap or correct the two times."))
    elif fact.setup_start is not None and fact.setup_start > fact.start:
        found.add(
            spot.at("setup_start"), tr("Its changeover begins after it starts."), tr("Correct the two times.")
        )
    elif fact.setup_end is not None and fact.setup_end > fact.start:
        found.add(
            spot.at("setup_end"), tr("Its changeover ends after it starts."), tr("Correct the two times.")
        )
