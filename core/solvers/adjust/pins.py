"""Setting and removing pins."""

from collections import defaultdict
from collections.abc import Mapping

from msgspec.structs import replace

from core.evaluate.settled import Key
from core.model import Job, Pin, ShopProblem


def with_pins(problem: ShopProblem, pins: Mapping[Key, Pin | None]) -> ShopProblem:
    """None removes a pin. Operations that the problem lacks are passed over."""
    changes: dict[str, dict[str, Pin | None]] = defaultdict(dict)
    for (job_id, operation_id), pin in pins.items():
        changes[job_id][operation_id] = pin

    def changed(job: Job) -> Job:
        known = {operation.id for operation in problem.operations_of(job)}
        wanted = {key: pin for key, pin in changes[job.id].items() if pin is None or key in known}
        return replace(job, pins={key: pin for key, pin in (job.pins | wanted).items() if pin is not None})

    return replace(problem, jobs=tuple(changed(job) if job.id in changes else job for job in problem.jobs))
