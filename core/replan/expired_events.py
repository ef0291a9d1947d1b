"""Finds the pins, queue entries, downtime, overtime, absences and receipts that lie wholly in the past."""

import re

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.language import ENGLISH, in_language, joined, tr, with_regional_marks
from core.model import Job, Machine, Pin, Resource, ShopProblem, Spent, StepKey
from core.model.history import SpentKind
from core.model.pieces import piece_number, piece_text
from core.model.sequences import keys_of
from core.model.time import Period, number_text

# How a pin's detail is stored, such as "20, lot 2, part 1, on Mill".
_PIN_DETAIL = re.compile(r"(.*?)(?:, lot (\d{1,6}))?(?:, part (\d{1,6}))?(?:, on (.+))?", re.DOTALL)


def detail_text(event: Spent) -> str:
    """The event's detail in the planner's language. Files hold it in English."""
    if event.kind != "pin":
        return with_regional_marks(event.detail)
    found = _PIN_DETAIL.fullmatch(event.detail)
    assert found is not None, "The pattern matches any text."
    operation, lot, part, machine = found.groups()
    piece = piece_text(piece_number(int(lot) if lot else None, int(part) if part else None))
    work = joined(filter(None, [operation, piece]))
    # Translators: a pinned operation, and the machine that it was pinned to.
    return tr("{operation}, on {machine}", operation=work, machine=machine) if machine else work


@in_language(ENGLISH)
def without_expired(problem: ShopProblem, settled: Settled) -> tuple[ShopProblem, list[Spent]]:
    """The problem without its past events, and those events for the history.

    Past receipts are listed but not removed, since the caller must first add them to the stock.
    """
    expiry = _Expiry(problem, settled)
    changed = replace(
        problem,
        jobs=tuple(map(expiry.job, problem.jobs)),
        machines=tuple(map(expiry.machine, problem.machines)),
        resources=tuple(map(expiry.resource, problem.resources)),
    )
    received = [
        Spent("receipt", material.id, receipt.at, detail=f"{receipt.quantity:,.6f}".rstrip("0").rstrip("."))
        for material in problem.materials
        for receipt in material.receipts
        if receipt.at <= settled.now
    ]
    return (
        changed if expiry.events or changed.machines != problem.machines else problem,
        expiry.events + received,
    )


class _Expiry:
    """Each method gives its argument without what has expired, and adds that to `events`."""

    def __init__(self, problem: ShopProblem, settled: Settled) -> None:
        self.events: list[Spent] = []
        self._problem, self._settled = problem, settled
        # How far running work and changeovers have come depends on the working time since they began.
        under_way = (placed for key, placed in settled.placed.items() if settled.state[key] != "done")
        self._since = min([settled.now, *(placed.setup_start for placed in under_way)])

    def job(self, job: Job) -> Job:
        if not job.pins and not job.lot_pins:
            return job
        pins = {name: self._pin(job, name, None, pin) for name, pin in job.pins.items()}
        lot_pins = (
            (each, self._pin(job, each.operation, each.lot, Pin(each.machine, each.start)))
            for each in job.lot_pins
        )
        return replace(
            job,
            pins={name: pin for name, pin in pins.items() if pin is not None},
            lot_pins=tuple(replace(each, start=pin.start) for each, pin in lot_pins if pin is not None),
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
            self.events.append(Spent("absence", resource.id, absence.begin, absence.end, units))
        return replace(
            resource,
            absences=tuple(each for each in resource.absences if each.end > self._since),
            staffing=tuple(
                replace(crew, overtime=self._periods("overtime", resource.id, crew.overtime))
                for crew in resource.staffing
            ),
        )

    def _pin(self, job: Job, operation: str, lot: int | None, pin: Pin) -> Pin | None:
        """What is left of the pin: nothing once its work has begun, and its machine if its time is past."""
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
        self.events.append(Spent("pin", job.id, pin.start, detail=", ".join(where)))
        return None if has_begun or pin.machine is None else Pin(pin.machine)

    def _periods(self, kind: SpentKind, subject: str, periods: tuple[Period, ...]) -> tuple[Period, ...]:
        self.events += [Spent(kind, subject, begin, end) for begin, end in periods if end <= self._since]
        return tuple(period for period in periods if period[1] > self._since)
