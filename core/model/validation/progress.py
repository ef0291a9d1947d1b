"""Issues in reported progress. Facts may break the plan's rules, but must name real things and real times."""

from core.model.progress import Fact, Progress
from core.model.shop import ShopProblem
from core.model.validation.findings import Findings, Spot
from core.model.validation.routings import check_piece


def check_progress(found: Findings, problem: ShopProblem, progress: Progress, farthest: int) -> None:
    spot = Spot("Progress", ("progress",))
    found.moment(spot, "now", progress.now, farthest)
    found.moment(spot, "frozen_until", progress.frozen_until, farthest)
    if progress.now < 0:
        found.add(spot.at("now"), "Now is before the plan's start.", "Enter a later time.")
    seen = set()
    for index, fact in enumerate(progress.facts):
        here = spot.within(f"order '{fact.job}', operation '{fact.operation}'", "facts", index)
        _names(found, problem, fact, here)
        _times(found, fact, progress.now, here, farthest)
        if fact.key in seen:
            found.add(here, "It is reported twice.", "Remove one of the two.")
        seen.add(fact.key)
    for index, run in enumerate(progress.part_runs):
        here = spot.within(f"part run of order '{run.job}', operation '{run.operation}'", "part_runs", index)
        _names(found, problem, run, here, may_outlast_lot=True)
        _times(found, run, progress.now, here, farthest)
        if run.end is None or run.quantity is None:
            found.add(here, "It needs an end, and the quantity that it made.", "Enter both.")
    for index, set_up in enumerate(progress.set_ups):
        here = spot.within(f"set-up {index + 1}", "set_ups", index)
        found.reference(here.at("machine"), "machine", set_up.machine, problem.machine_by_id)
        found.number(here, "operations_since", set_up.operations_since)
        found.duration(here, "work_since", set_up.work_since)
    for index, mount in enumerate(progress.mounts):
        here = spot.within(f"mount {index + 1}", "mounts", index)
        found.reference(here.at("resource"), "resource", mount.resource, problem.resource_by_id)
        found.reference(here.at("machine"), "machine", mount.machine, problem.machine_by_id)
    for index, write_off in enumerate(progress.write_offs):
        here = spot.within(f"write-off {index + 1}", "write_offs", index)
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
            spot.at("start" if fact.start > now else "end"), "It lies after now.", "Correct it, or move now."
        )
    elif fact.end is not None and fact.end < fact.start:
        found.add(spot.at("end"), "It ends before it starts.", "Swap or correct the two times.")
    elif fact.setup_start is not None and fact.setup_start > fact.start:
        found.add(spot.at("setup_start"), "Its changeover begins after it starts.", "Correct the two times.")
    elif fact.setup_end is not None and fact.setup_end > fact.start:
        found.add(spot.at("setup_end"), "Its changeover ends after it starts.", "Correct the two times.")
