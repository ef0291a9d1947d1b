"""Issues in the machines' locked queues."""

from core.language import joined, marked, tr
from core.model.pieces import part_of
from core.model.routing import StepKey
from core.model.sequences import keys_of
from core.model.shop import Machine, SequenceEntry, ShopProblem
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot
from core.model.validation.routings import check_lot, check_piece


def check_sequences(found: Findings, problem: ShopProblem) -> None:
    listed_on: dict[StepKey, str] = {}
    for index, machine in enumerate(problem.machines):
        owner = Spot.of_item("machines", index, machine.id)
        if machine.sequence and machine.unlimited:
            message = tr("It does any number of operations at once, so it has no queue to lock.")
            found.add(owner.at("sequence", 0), message, tr("Remove its locked queue."))
            continue
        for position, entry in enumerate(machine.sequence):
            spot = owner.within(
                marked("place {number} of its locked queue"), position + 1, "sequence", position
            )
            _check_entry(found, problem, machine, entry, spot)
            keys = keys_of(problem, entry)
            if other := next((listed_on[key] for key in keys if key in listed_on), None):
                found.add(
                    spot,
                    tr("This operation is already in the queue of '{machine}'.", machine=other),
                    tr(REMOVE_ONE),
                )
            listed_on |= dict.fromkeys(keys, machine.id)


def _check_entry(
    found: Findings, problem: ShopProblem, machine: Machine, entry: SequenceEntry, spot: Spot
) -> None:
    found.reference(spot.at("job"), "order", entry.job, problem.job_by_id)
    job = problem.job_by_id.get(entry.job)
    operations = {each.id: each for each in problem.operations_of(job)} if job else {}
    if job is None or not operations:  # An order with no routing has its own issue.
        return
    found.reference(spot.at("operation"), "operation", entry.operation, operations)
    if part_of(entry.lot):
        check_piece(found, problem, job, entry.operation, entry.lot, spot)
    elif entry.lot is not None:
        check_lot(found, problem, job, entry.lot, spot)
    operation = operations.get(entry.operation)
    if operation is not None and operation.options and operation.option_on(machine.id) is None:
        allowed = joined(option.machine for option in operation.options)
        message = tr(
            "Operation '{operation}' of order '{order}' cannot run on '{machine}'.",
            operation=operation.id,
            order=job.id,
            machine=machine.id,
        )
        found.add(
            spot.at("operation"), message, tr("Put it in the queue of one of: {machines}.", machines=allowed)
        )
        return
    pins = (job.pin_on(entry.operation, lot) for _, _, lot in keys_of(problem, entry))
    if other := next((pin.machine for pin in pins if pin and pin.machine not in (None, machine.id)), None):
        message = tr(
            "Operation '{operation}' of order '{order}' is pinned to '{machine}'.",
            operation=entry.operation,
            order=job.id,
            machine=other,
        )
        found.add(spot.at("operation"), message, tr("Unpin it, or take it out of this queue."))
