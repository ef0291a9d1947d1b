"""Locked queues: the one place that reads a machine's `sequence`, and keeps it in step with the orders."""

from collections.abc import Callable, Container, Iterable, Mapping

from msgspec.structs import replace

from core.model.pieces import lot_of
from core.model.routing import StepKey, pieces_of
from core.model.shop import Machine, SequenceEntry, ShopProblem


def keys_of(problem: ShopProblem, entry: SequenceEntry) -> list[StepKey]:
    """The steps that an entry names, if any. With no lot, it names all lots and parts in turn."""
    job = problem.job_by_id.get(entry.job)
    if job is None or all(operation.id != entry.operation for operation in problem.operations_of(job)):
        return []
    pieces = pieces_of(problem, job, entry.operation)
    return [(job.id, entry.operation, each) for each in pieces if entry.lot in (None, each, lot_of(each))]


def sequences(problem: ShopProblem) -> dict[str, list[StepKey]]:
    """The locked queue of each machine that has one, including the entries that have begun."""
    remembered = vars(problem)  # As `cached_property` does.
    if "sequences" not in remembered:
        remembered["sequences"] = {
            machine.id: [key for entry in machine.sequence for key in keys_of(problem, entry)]
            for machine in problem.machines
            if machine.sequence
        }
    return remembered["sequences"]


def may_go_next(
    problem: ShopProblem, machine: str, keys: Iterable[StepKey], begun: Container[StepKey]
) -> bool:
    """Whether an operation or a batch can be the machine's next work, as far as locked queues say."""
    going = set(keys)
    for name, listed in sequences(problem).items():
        waiting = [key for key in listed if key not in begun]
        own = going.intersection(waiting)
        if own and (name != machine or own != set(waiting[: len(own)])):
            return False
    return True


def with_sequences(problem: ShopProblem, queues: Mapping[str, Iterable[StepKey]]) -> ShopProblem:
    """These machines get those queues. An operation that is in one of them leaves any other machine's."""
    new = {name: list(keys) for name, keys in queues.items()}
    taken = {key for keys in new.values() for key in keys}
    for name, keys in sequences(problem).items():
        if name not in new and not taken.isdisjoint(keys):
            new[name] = [key for key in keys if key not in taken]
    machines = (
        replace(machine, sequence=tuple(SequenceEntry(*key) for key in new[machine.id]))
        if machine.id in new
        else machine
        for machine in problem.machines
    )
    return replace(problem, machines=tuple(machines))


def with_entries(problem: ShopProblem, change: Callable[[Machine], Iterable[SequenceEntry]]) -> ShopProblem:
    """`change` gives the new entries of each machine that has any."""
    if not any(machine.sequence for machine in problem.machines):
        return problem
    machines = (replace(m, sequence=tuple(change(m))) if m.sequence else m for m in problem.machines)
    return replace(problem, machines=tuple(machines))


def without_stale_entries(problem: ShopProblem) -> ShopProblem:
    """Drops the entries whose order, operation or lot has gone, or that their machine can no longer do."""

    def is_current(entry: SequenceEntry, machine: Machine) -> bool:
        if not keys_of(problem, entry):
            return False
        routing = problem.operations_of(problem.job_by_id[entry.job])
        return any(each.id == entry.operation and each.option_on(machine.id) for each in routing)

    return with_entries(problem, lambda machine: (e for e in machine.sequence if is_current(e, machine)))
