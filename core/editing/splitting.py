"""Splitting one order's operation into parts of chosen sizes, and joining them again."""

import math
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from core.language import tr
from core.model import InputError, Issue, Job, LotPin, ShopProblem, Split, Step, StepKey
from core.model.limits import MAX_PARTS
from core.model.pieces import lot_of, part_of, piece_number
from core.model.routing import step_name, steps_of
from core.model.sequences import sequences, with_sequences, without_stale_entries
from core.model.time import number_text
from core.model.validation.rates import skippable


def parts_of(problem: ShopProblem, key: StepKey) -> list[Step]:
    """The steps of the key's operation and lot, in order. An operation that is not split has one."""
    steps = steps_of(problem, problem.job_by_id[key[0]])
    return [step for step in steps if step.key[1] == key[1] and step.lot_number == lot_of(key[2])]


def why_not_split(problem: ShopProblem, key: StepKey) -> str:
    """The reason why the step cannot be split, or "" if it can."""
    step, routing = problem.step_by_key[key], problem.operations_of(problem.job_by_id[key[0]])
    if key in _begun(problem):
        return tr("Work that has begun cannot be split.")
    if key[1] in skippable(routing) or any(option.skips for option in step.operation.options):
        return tr("An operation that skips others, or can be skipped, cannot be split.")
    if step.quantity in (0, 1):
        return tr("A single unit cannot be split. Enter the order's quantity under Orders.")
    return ""


def why_not_unsplit(problem: ShopProblem, key: StepKey) -> str:
    if part_of(key[2]) is None:
        return tr("This operation is not split.")
    if not _begun(problem).isdisjoint(step.key for step in parts_of(problem, key)):
        return tr("Parts cannot be joined once one of them has begun.")
    return ""


def split(problem: ShopProblem, key: StepKey, quantities: Sequence[float]) -> ShopProblem:
    """Splits a step into parts with these good quantities, which must add up to the step's.

    The first part keeps the step's pin and its place in a queue. The new parts come last in `parts_of`.
    Raises `InputError` if the step cannot be split like this.
    """
    parts, quantity = parts_of(problem, key), problem.step_by_key[key].quantity
    if reason := why_not_split(problem, key):
        raise InputError(Issue(step_name(key), reason, tr("Pick another operation.")))
    if not 2 <= len(quantities) <= MAX_PARTS - len(parts) + 1 or not all(each > 0 for each in quantities):
        remedy = tr("Enter from 2 to {most} quantities, each above 0.", most=MAX_PARTS - len(parts) + 1)
        raise InputError(Issue(step_name(key), tr("The operation cannot be split like this."), remedy))
    if not math.isclose(sum(quantities), quantity):
        message = tr(
            "The parts add up to {sum}, and not to {quantity}.",
            sum=number_text(sum(quantities)),
            quantity=number_text(quantity),
        )
        raise InputError(Issue(step_name(key), message, tr("Correct one of the quantities.")))
    planned = next(step.quantity for step in parts if step.key == key)  # Less, if scrap is being made up.
    first, *others = quantities if planned == quantity else [each * planned / quantity for each in quantities]
    sizes = (*(first if step.key == key else step.quantity for step in parts), *others)
    kept = {step.key: (*key[:2], piece_number(step.lot_number, step.part or 1)) for step in parts}
    return _with_parts(problem, key, sizes, kept)


def unsplit(problem: ShopProblem, key: StepKey) -> ShopProblem:
    """Joins the parts of the key's operation and lot, keeping the pin and queue of the key's part."""
    if reason := why_not_unsplit(problem, key):
        raise InputError(Issue(step_name(key), reason, tr("Pick another operation.")))
    total = sum(step.quantity for step in parts_of(problem, key))
    return _with_parts(problem, key, (total,), {key: (*key[:2], lot_of(key[2]))})


def keeping_begun_parts(before: ShopProblem, after: ShopProblem) -> ShopProblem:
    """Restores the old split of work that has begun, after an edit has changed parts or splits.

    It also removes the pins and queue entries of parts that no longer exist.
    """
    changed = [job for job in after.jobs if _parts_differ(before, after, job)]
    if not changed:
        return after
    begun, jobs = _begun(before), {}
    for job in changed:
        for key in (key for key in begun if key[0] == job.id):
            old, new = parts_of(before, key), parts_of(_with_job(after, job), key)
            if new and [step.key for step in old] != [step.key for step in new]:
                job = _with_split(job, key, tuple(step.quantity for step in old))
        rows = {step.key for step in steps_of(after, job)}
        pins = (pin for pin in job.lot_pins if (job.id, pin.operation, pin.lot) in rows)
        jobs[job.id] = replace(job, lot_pins=tuple(pins))
    after = replace(after, jobs=tuple(jobs.get(job.id, job) for job in after.jobs))
    return without_stale_entries(after)


def _parts_differ(before: ShopProblem, after: ShopProblem, job: Job) -> bool:
    old = before.job_by_id.get(job.id)
    if old is None or old.splits != job.splits:
        return old is not None
    if before.operations_of(old) is after.operations_of(job):
        return False
    counts = {operation.id: operation.parts for operation in before.operations_of(old)}
    return any(counts.get(each.id, each.parts) != each.parts for each in after.operations_of(job))


def _begun(problem: ShopProblem) -> set[StepKey]:
    return {run.key for run in problem.progress.runs} if problem.progress else set()


def _with_job(problem: ShopProblem, job: Job) -> ShopProblem:
    return replace(problem, jobs=tuple(job if each.id == job.id else each for each in problem.jobs))


def _with_split(job: Job, key: StepKey, sizes: tuple[float, ...] | None) -> Job:
    place = key[1], lot_of(key[2])
    others = tuple(each for each in job.splits if (each.operation, each.lot) != place)
    return replace(job, splits=others if sizes is None else (*others, Split(key[1], sizes, place[1])))


def _with_parts(
    problem: ShopProblem, key: StepKey, sizes: tuple[float, ...], kept: Mapping[StepKey, StepKey]
) -> ShopProblem:
    """Gives the parts these sizes.

    `kept` maps the old key of each part that keeps its pin and queue to its new key.
    """
    old = parts_of(problem, key)
    job, gone = problem.job_by_id[key[0]], {step.key for step in old} - kept.keys()
    as_routed = _with_split(job, key, None)
    is_as_routed = tuple(step.quantity for step in parts_of(_with_job(problem, as_routed), key)) == sizes
    job = _with_pins(problem, as_routed if is_as_routed else _with_split(job, key, sizes), old, kept)
    queues = {
        machine: [kept.get(each, each) for each in keys if each not in gone]
        for machine, keys in sequences(problem).items()
        if any(step.key in keys for step in old)
    }
    return with_sequences(_with_job(problem, job), queues)


def _with_pins(problem: ShopProblem, job: Job, old: list[Step], kept: Mapping[StepKey, StepKey]) -> Job:
    """Replaces the operation's pin by a pin for each step, so that a new part may use another machine."""
    name, lot = old[0].key[1], old[0].lot_number
    rows = [step for step in problem.steps[job.id] if step.key[1] == name and step.pin]
    pins = {step.key: step.pin for step in rows if step.lot_number != lot}
    pins |= {kept[step.key]: step.pin for step in rows if step.key in kept}
    step_pins = [LotPin(name, key[2], pin.machine, pin.start) for key, pin in pins.items() if pin and key[2]]
    whole = {key[1]: pin for key, pin in pins.items() if pin and key[2] is None}
    return replace(
        job,
        pins={other: pin for other, pin in job.pins.items() if other != name} | whole,
        lot_pins=(*(pin for pin in job.lot_pins if pin.operation != name), *step_pins),
    )
