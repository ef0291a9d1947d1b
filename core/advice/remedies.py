"""The things that a planner can do about late orders: each with its cost, and its smaller versions."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from core.model import Job, Machine, Material, Receipt, Resource, ShopProblem, Staffing
from core.model import Split as ChosenParts
from core.model.remedy_terms import RemedyTerms
from core.model.time import DAY, SECONDS_PER
from core.replan.events import staying_on

T = TypeVar("T", Job, Machine, Material, Resource)

HOUR = SECONDS_PER["h"]
OVERTIME_STEP = HOUR // 2


class _Remedy(Struct, frozen=True, tag_field="kind"):
    def cost(self, terms: RemedyTerms) -> float:
        raise NotImplementedError

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        raise NotImplementedError

    def ladders(self) -> "list[list[Remedy]]":
        """For each way to ask for less, the versions that do so, from the largest to the smallest."""
        return []

    def overlaps(self, other: "Remedy") -> bool:
        """Whether the two change the same thing, so that only one of them can be taken."""
        raise NotImplementedError


class Overtime(_Remedy, frozen=True, tag="overtime"):
    """After a shift, or as an extra shift on a day off."""

    machine: str
    begin: int
    end: int
    people: tuple[str, ...] = ()

    def cost(self, terms: RemedyTerms) -> float:
        return terms.overtime_cost * (self.end - self.begin) / HOUR

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        machine = problem.machine_by_id[self.machine]
        periods = (*machine.overtime, (self.begin, self.end)) if machine.calendar else machine.overtime
        resources = (
            staying_on(problem, each, self.begin, self.end) if each.id in self.people else each
            for each in problem.resources
        )
        machines = _changed(problem.machines, self.machine, overtime=periods)
        return replace(problem, machines=machines, resources=tuple(resources))

    def ladders(self) -> "list[list[Remedy]]":
        cuts = range(OVERTIME_STEP, self.end - self.begin, OVERTIME_STEP)
        return [
            [replace(self, end=self.end - cut) for cut in cuts],
            [replace(self, begin=self.begin + cut) for cut in cuts],
        ]

    def overlaps(self, other: "Remedy") -> bool:
        if not isinstance(other, Overtime) or other.machine != self.machine:
            return False
        return other.begin < self.end and self.begin < other.end


class ExtraPeople(_Remedy, frozen=True, tag="extra_people"):
    """On one shift, from now on. They are paid for its `seconds` up to the end of the present plan."""

    resource: str
    shift: str | None
    count: int
    seconds: int

    def cost(self, terms: RemedyTerms) -> float:
        return terms.person_cost * self.count * self.seconds / HOUR

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        old = problem.resource_by_id[self.resource]
        if not old.staffing:
            resources = _changed(problem.resources, old.id, capacity=old.capacity + self.count)
            return replace(problem, resources=resources)
        crew = next(each for each in old.staffing if each.calendar == self.shift)
        larger = Staffing(crew.calendar, crew.capacity + self.count, crew.overtime)
        staffing = tuple(larger if each is crew else each for each in old.staffing)
        return replace(problem, resources=_changed(problem.resources, old.id, staffing=staffing))

    def ladders(self) -> "list[list[Remedy]]":
        return [[replace(self, count=count) for count in range(self.count - 1, 0, -1)]]

    def overlaps(self, other: "Remedy") -> bool:
        return isinstance(other, ExtraPeople) and (other.resource, other.shift) == (self.resource, self.shift)


class EarlierMaterial(_Remedy, frozen=True, tag="earlier_material"):
    """The receipt that is due then comes `at`. For a purchase, a receipt is added."""

    material: str
    due: int
    at: int
    quantity: float
    is_purchase: bool = False

    def cost(self, terms: RemedyTerms) -> float:
        return terms.delivery_cost

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        receipts = list(problem.material_by_id[self.material].receipts)
        if self.is_purchase:
            receipts.append(Receipt(self.at, self.quantity))
        else:
            receipts[receipts.index(Receipt(self.due, self.quantity))] = Receipt(self.at, self.quantity)
        return replace(
            problem, materials=_changed(problem.materials, self.material, receipts=tuple(receipts))
        )

    def ladders(self) -> "list[list[Remedy]]":
        return [[replace(self, at=at) for at in range(self.at + HOUR, self.due, HOUR)]]

    def overlaps(self, other: "Remedy") -> bool:
        return isinstance(other, EarlierMaterial) and (other.material, other.due) == (self.material, self.due)


class Split(_Remedy, frozen=True, tag="split"):
    order: str
    lots: int

    def cost(self, terms: RemedyTerms) -> float:
        return terms.split_cost * (self.lots - 1)

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        quantity = float(problem.job_by_id[self.order].quantity)
        size = math.ceil(quantity / self.lots) if quantity.is_integer() else quantity / self.lots
        return replace(problem, jobs=_changed(problem.jobs, self.order, lot_size=size))

    def ladders(self) -> "list[list[Remedy]]":
        return [[replace(self, lots=lots) for lots in range(self.lots - 1, 1, -1)]]

    def overlaps(self, other: "Remedy") -> bool:
        return isinstance(other, Split | Parts) and other.order == self.order


class Parts(_Remedy, frozen=True, tag="parts"):
    """One operation of an order runs in equal parts, which can be on several machines at once."""

    order: str
    operation: str
    parts: int
    quantity: float  # The operation's good units.

    def cost(self, terms: RemedyTerms) -> float:
        return terms.split_cost * (self.parts - 1)

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        size, left_over = divmod(self.quantity, self.parts)
        whole = (size + (part < left_over) for part in range(self.parts))
        quantities = (self.quantity / self.parts,) * self.parts if self.quantity % 1 else tuple(whole)
        splits = (*problem.job_by_id[self.order].splits, ChosenParts(self.operation, quantities))
        return replace(problem, jobs=_changed(problem.jobs, self.order, splits=splits))

    def ladders(self) -> "list[list[Remedy]]":
        return [[replace(self, parts=parts) for parts in range(self.parts - 1, 1, -1)]]

    def overlaps(self, other: "Remedy") -> bool:
        if isinstance(other, Parts):
            return (other.order, other.operation) == (self.order, self.operation)
        return isinstance(other, Split) and other.order == self.order


class LaterDate(_Remedy, frozen=True, tag="later_date"):
    order: str
    was_due: int
    due: int

    def cost(self, terms: RemedyTerms) -> float:
        return terms.later_date_cost

    def applied_to(self, problem: ShopProblem) -> ShopProblem:
        return replace(problem, jobs=_changed(problem.jobs, self.order, due=self.due))

    def ladders(self) -> "list[list[Remedy]]":
        return [[replace(self, due=due) for due in range(self.due - DAY, self.was_due, -DAY)]]

    def overlaps(self, other: "Remedy") -> bool:
        return isinstance(other, LaterDate)  # Only one customer is asked.


Remedy = Overtime | ExtraPeople | EarlierMaterial | Split | Parts | LaterDate
Remedies = tuple[Remedy, ...]


def with_remedies(problem: ShopProblem, remedies: Remedies) -> ShopProblem:
    for remedy in remedies:
        problem = remedy.applied_to(problem)
    return problem


def combined(remedies: Iterable[Remedy], added: Sequence[Remedy] = ()) -> Remedies:
    """The added ones replace those that they overlap. Equal sets come out in the same order."""
    kept = [each for each in remedies if not any(new.overlaps(each) for new in added)]
    return tuple(sorted({*kept, *added}, key=lambda each: (getattr(each, "begin", math.inf), repr(each))))


def cost_of(remedies: Iterable[Remedy], terms: RemedyTerms) -> float:
    return sum(each.cost(terms) for each in remedies)


def overtime_seconds(remedies: Iterable[Remedy]) -> int:
    return sum(each.end - each.begin for each in remedies if isinstance(each, Overtime))


def postponed(remedies: Iterable[Remedy]) -> set[str]:
    return {each.order for each in remedies if isinstance(each, LaterDate)}


def _changed(items: tuple[T, ...], name: str, **values: Any) -> tuple[T, ...]:
    return tuple(replace(each, **values) if each.id == name else each for each in items)
