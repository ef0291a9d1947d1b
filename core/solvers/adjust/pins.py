"""Setting and removing pins."""

from collections import defaultdict
from collections.abc import Mapping

from msgspec.structs import replace

from core.model import Job, LotPin, Pin, ShopProblem, StepKey
from core.model.routing import steps_of


def with_pins(problem: ShopProblem, pins: Mapping[StepKey, Pin | None]) -> ShopProblem:
    """The problem with these pins set. None removes a pin; operations that the problem lacks are ignored."""
    changes: dict[str, dict[StepKey, Pin | None]] = defaultdict(dict)
    for key, pin in pins.items():
        changes[key[0]][key] = pin
    jobs = (_changed(problem, job, changes[job.id]) if job.id in changes else job for job in problem.jobs)
    return replace(problem, jobs=tuple(jobs))


def _changed(problem: ShopProblem, job: Job, changes: dict[StepKey, Pin | None]) -> Job:
    """The job with its pins changed. A pin on all lots of a changed operation becomes one for each lot."""
    names = {operation for _, operation, _ in changes}
    pins = {name: pin for name, pin in job.pins.items() if name not in names}
    lot_pins = [lot_pin for lot_pin in job.lot_pins if lot_pin.operation not in names]
    for step in steps_of(problem, job):
        pin = changes.get(step.key, step.pin) if step.operation.id in names else None
        if pin is not None and step.lot is None:
            pins[step.operation.id] = pin
        elif pin is not None and step.lot is not None:
            lot_pins.append(LotPin(step.operation.id, step.lot, pin.machine, pin.start))
    return replace(job, pins=pins, lot_pins=tuple(lot_pins))
