"""Issues in the machines' locked queues."""

from core.model.pieces import part_of
from core.model.routing import StepKey
from core.model.sequences import keys_of
from core.model.shop import Machine, SequenceEntry, ShopProblem
from core.model.validation.findings import Findings, Spot
from core.model.validation.routings import check_lot, check_piece


def check_sequences(found: Findings, problem: ShopProblem) -> None:
    listed_on: dict[StepKey, str] = {}
    for index, machine in enumerate(problem.machines):
        owner = Spot(f"Machine '{machine.id}'", ("machines", index))
        if machine.sequence and machine.unlimited:
            message = "It does any number of operations at once, so it has no queue to lock."
            found.add(owner.at("sequence", 0), message, "Remove its locked queue.")
            continue
        for position, entry in enumerate(machine.sequence):
            spot = owner.within(f"place {position + 1} of its locked queue", "sequence", position)
            _check_entry(found, problem, machine, entry, spot)
            keys = keys_of(problem, entry)
            if other := next((listed_on[key] for key in keys if key in listed_on), None):
                found.add(
                    spot, f"This operation is already in the queue of '{other}'.", "Remove one of the two."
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
        allowed = ", ".join(option.machine for option in operation.options)
        message = f"Operation '{operation.id}' of order '{job.id}' cannot run on '{machine.id}'."
        found.add(spot.at("operation"), message, f"Put it in the queue of one of: {allowed}.")
        return
    pins = (job.pin_on(entry.operation, lot) for _, _, lot in keys_of(problem, entry))
    if other := next((pin.machine for pin in pins if pin and pin.machine not in (None, machine.id)), None):
        message = f"Operation '{entry.operation}' of order '{job.id}' is pinned to '{other}'."
        found.add(spot.at("operation"), message, "Unpin it, or take it out of this queue.")
