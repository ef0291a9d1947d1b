"""Pinned operations on machines of their own, which take the place of settled work where it still matters."""

from msgspec.structs import replace

from core.evaluate.visit import Visit
from core.model import Job, Operation, Option, Pin, Placement

MARK = "\0"  # Begins the id of every stand-in and its machine.


class StandIns:
    def __init__(self) -> None:
        self.placed: list[Placement] = []
        self.quantities: dict[tuple[str, str], float] = {}  # By job and operation, where it is not the job's.
        self.lines: dict[str, str] = {}  # By stand-in machine: the line that its follower must share.

    def operation(self, job: str, start: int, end: int) -> tuple[Operation, Pin]:
        name = f"{MARK}{len(self.placed)}"
        self.placed.append(Placement(job, name, name, start, start, end))
        return Operation(name, (Option(name, end - start),), after=()), Pin(name, start)

    def job(self, start: int, end: int, needs: dict[str, float] | None = None) -> Job:
        name = f"{MARK}{len(self.placed)}"
        operation, pin = self.operation(name, start, end)
        return Job(
            name, (replace(operation, needs=needs or {}, after=None),), weight=0, pins={operation.id: pin}
        )

    def leader(self, visit: Visit, latest: int | None) -> tuple[Operation, Pin]:
        """A stand-in that hands over and ends when the visit does. Its followers must start by `latest`."""
        end, handover = max(visit.placed.end, 1), max(visit.handover, 1)
        operation, pin = self.operation(visit.job.id, 0, end)
        operation = replace(
            operation,
            wait_after=max(0, visit.placed.end + visit.operation.wait_after - end),
            max_wait_after=None if latest is None else max(0, latest - end),
        )
        # Choose a rate and a quantity that put the handover and the end where the visit has them.
        if units := visit.step.units_sent_ahead:
            self.quantities[visit.job.id, operation.id] = units * (1 + end - handover)
            options = (Option(operation.id, handover - 1, 1 / units),)
            return replace(operation, options=options, send_ahead=units), pin
        return replace(operation, send_ahead_share=handover / end if visit.step.overlaps else None), pin
