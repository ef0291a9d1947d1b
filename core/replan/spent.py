"""Pins, places in locked queues, downtime, overtime, absences and receipts that now has left behind."""

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import Job, Machine, Pin, Resource, ShopProblem, Spent, StepKey
from core.model.history import SpentKind
from core.model.pieces import piece_text
from core.model.sequences import keys_of
from core.model.time import Period, number_text


def without_spent(problem: ShopProblem, settled: Settled) -> tuple[ShopProblem, list[Spent]]:
    """Past receipts are listed, but stay: they leave with the new entry for the stock."""
    sorter = _Sorter(problem, settled)
    changed = replace(
        problem,
        jobs=tuple(map(sorter.job, problem.jobs)),
        machines=tuple(map(sorter.machine, problem.machines)),
        resources=tuple(map(sorter.resource, problem.resources)),
    )
    received = [
        Spent("receipt", material.id, receipt.at, detail=f"{receipt.quantity:,.6f}".rstrip("0").rstrip("."))
        for material in problem.materials
        for receipt in material.receipts
        if receipt.at <= settled.now
    ]
    return (
        changed if sorter.spent or changed.machines != problem.machines else problem,
        sorter.spent + received,
    )


class _Sorter:
    def __init__(self, problem: ShopProblem, settled: Settled) -> None:
        self.spent: list[Spent] = []
        self._problem, self._settled = problem, settled
        # How far running work and changeovers have come depends on the working time since they began.
        under_way = (placed for key, placed in settled.placed.items() if settled.state[key] != "done")
        self._since = min([settled.now, *(placed.setup_start for placed in under_way)])

    def job(self, job: Job) -> Job:
        if not job.pins and not job.lot_pins:
            return job
        pins = {name: self._pin(job, name, None, pin) for name, pin in job.pins.items()}
        own = (
            (each, self._pin(job, each.operation, each.lot, Pin(each.machine, each.start)))
            for each in job.lot_pins
        )
        return replace(
            job,
            pins={name: pin for name, pin in pins.items() if pin is not None},
            lot_pins=tuple(replace(each, start=pin.start) for each, pin in own if pin is not None),
        )

    def machine(self, machine: Machine) -> Machine:
        waiting = (e for e in machine.sequence if not all(map(self._has_begun, keys_of(self._problem, e))))
        return replace(
            machine,
            downtime=self._periods("downtime", machine.id, machine.downtime),
            overtime=self._periods("overtime", machine.id, machine.overtime),
            sequence=tuple(waiting),
        )

    def _has_begun(self, key: StepKey) -> bool:
        return self._settled.state.get(key) in ("done", "running") or key in self._settled.left_out

    def resource(self, resource: Resource) -> Resource:
        for absence in (each for each in resource.absences if each.end <= self._since):
            units = "" if absence.units is None else number_text(absence.units)
            self.spent.append(Spent("absence", resource.id, absence.begin, absence.end, units))
        return replace(
            resource,
            absences=tuple(each for each in resource.absences if each.end > self._since),
            staffing=tuple(
                replace(crew, overtime=self._periods("overtime", resource.id, crew.overtime))
                for crew in resource.staffing
            ),
        )

    def _pin(self, job: Job, operation: str, lot: int | None, pin: Pin) -> Pin | None:
        """It is spent once its work has begun. A start that has passed is spent alone."""
        steps = (step for step in self._problem.steps[job.id] if step.operation.id == operation)
        keys = [step.key for step in steps if lot in (None, step.lot)]
        settled = self._settled
        has_begun = all(map(self._has_begun, keys))
        if not has_begun and (pin.start is None or pin.start >= settled.now):
            return pin
        where = [
            operation,
            *([piece_text(lot)] if lot else []),
            *([f"on {pin.machine}"] if pin.machine else []),
        ]
        self.spent.append(Spent("pin", job.id, pin.start, detail=", ".join(where)))
        return None if has_begun or pin.machine is None else Pin(pin.machine)

    def _periods(self, kind: SpentKind, subject: str, periods: tuple[Period, ...]) -> tuple[Period, ...]:
        self.spent += [Spent(kind, subject, begin, end) for begin, end in periods if end <= self._since]
        return tuple(period for period in periods if period[1] > self._since)
