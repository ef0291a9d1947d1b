"""Each material's stock over time, where it runs short, and what must be bought by when."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from core.evaluate.report import Violation
from core.evaluate.visit import Floor, Visit
from core.language import marked
from core.model import Fact, Material, ShopProblem, Step
from core.model.amounts import in_parts, in_wholes
from core.model.time import number_text


class Change(NamedTuple):
    at: int
    parts: int  # Millionths; negative for what is taken.
    visit: Visit | None = None  # None for the opening stock and for receipts.


class Purchase(NamedTuple):
    """What is missing in addition to earlier shortages. It breaks a rule unless there is time to buy."""

    material: str
    quantity: float
    needed_at: int
    order_by: int | None  # None if the material cannot be bought.
    is_in_time: bool
    visit: Visit | None  # An operation that lacks it.


class Stocks:
    """With progress, the past is summed into the stock at now. Work that has begun has had its material.

    `passed` are steps that were not reported, though later ones were.
    """

    def __init__(self, floor: Floor, visits: Iterable[Visit], passed: Iterable[Step] = ()) -> None:
        self._floor, self._now = floor, floor.now or 0
        self._materials = floor.problem.material_by_id
        self._opening = {material.id: in_parts(material.stock) for material in floor.problem.materials}
        self._changes: dict[str, list[Change]] = {name: [] for name in self._materials}
        for material in floor.problem.materials:
            for receipt in material.receipts:
                self._add(
                    material.id,
                    Change(receipt.at, in_parts(receipt.quantity)),
                    is_past=receipt.at <= self._now,
                )
        for name, parts in past_changes(floor.problem, passed):
            self._opening[name] += parts
        for visit in visits if self._materials else ():
            self.add(visit)

    def add(self, visit: Visit) -> None:
        start, arrival = visit.placed.start, visit.placed.end + visit.operation.wait_after
        for name, parts in taken_by(visit.step):
            self._add(name, Change(start, parts, visit), visit.is_settled and start <= self._now)
        for name, parts in made_by(visit.step):
            self._add(name, Change(arrival, parts, visit), visit.is_settled and arrival <= self._now)

    def changes(self, material: str) -> list[Change]:
        """In order of time, beginning with the stock at now."""
        opening = Change(self._now, max(0, self._opening[material]))
        return sorted([opening, *self._changes[material]], key=lambda change: (change.at, change.parts < 0))

    def levels(self, material: str) -> list[tuple[int, float]]:
        """From each moment on, the stock. Below zero it is what must have been bought by then."""
        return [(at, in_wholes(level)) for at, level, _ in self._levels(material)]

    def can_buy_from(self, material: Material) -> int | None:
        return None if material.lead_time is None else self._now + material.lead_time

    def covers(self, visits: list[Visit]) -> bool:
        """Whether there is material for these visits, which start together and after all that were added."""
        start, wanted = visits[0].placed.start, [each for visit in visits for each in taken_by(visit.step)]
        for name in {name for name, _ in wanted}:
            level = sum(change.parts for change in self.changes(name) if change.at <= start)
            can_buy_from = self.can_buy_from(self._materials[name])
            is_short = level + sum(parts for each, parts in wanted if each == name) < 0
            if is_short and (can_buy_from is None or start < can_buy_from):
                return False
        return True

    def purchases(self) -> list[Purchase]:
        """One purchase for each time that a stock falls to a new low below zero."""
        found = []
        for material in self._materials.values():
            lowest, can_buy_from = 0, self.can_buy_from(material)
            for at, level, taker in self._levels(material.id):
                if level < lowest:
                    order_by = None if material.lead_time is None else at - material.lead_time
                    is_in_time = can_buy_from is not None and at >= can_buy_from
                    found.append(
                        Purchase(material.id, in_wholes(lowest - level), at, order_by, is_in_time, taker)
                    )
                    lowest = level
        return sorted(found, key=lambda purchase: purchase.needed_at)

    def shortages(self) -> Iterator[Violation]:
        for short in self.purchases():
            if not short.is_in_time and short.visit is not None:
                yield self._shortage(short, short.visit)

    def _shortage(self, short: Purchase, visit: Visit) -> Violation:
        can_buy_from = self.can_buy_from(self._materials[short.material])
        if can_buy_from is None:
            # Translators: that quantity of the material is missing.
            sentence = marked("{step} is {quantity} short of '{material}' at {moment}.")
        else:
            # Translators: that quantity of the material is missing.
            sentence = marked(
                "{step} is {quantity} short of '{material}' at {moment}, and what is bought cannot arrive "
                "before {arrival}."
            )
        return visit.broken(
            "material",
            sentence,
            quantity=number_text(short.quantity),
            material=short.material,
            moment=self._floor.at(short.needed_at),
            arrival=self._floor.at(can_buy_from or 0),
        )

    def _add(self, material: str, change: Change, is_past: bool) -> None:
        if is_past:
            self._opening[material] += change.parts
        else:
            self._changes[material].append(change)

    def _levels(self, material: str) -> Iterator[tuple[int, int, Visit | None]]:
        """The stock at each moment of change, with the last open operation that took from it."""
        level, taker = 0, None
        for at, changes in groupby(self.changes(material), key=lambda change: change.at):
            for change in changes:
                level += change.parts
                if change.parts < 0 and change.visit is not None and not change.visit.is_settled:
                    taker = change.visit
            yield at, level, taker


def past_changes(problem: ShopProblem, passed: Iterable[Step] = ()) -> Iterator[tuple[str, int]]:
    """What has changed the stock without a row in the plan: passed steps, part runs, scrap and write-offs."""
    progress = problem.progress
    if progress is None or not problem.materials:
        return
    yield from (change for step in passed for change in (*taken_by(step), *made_by(step)))
    yield from ((each.material, -in_parts(each.quantity)) for each in progress.write_offs)
    runs = [(run, run.quantity or 0) for run in progress.part_runs]
    runs += [(fact, 0) for fact in progress.facts if fact.scrapped]
    for run, good in runs:
        operation = next(
            o for o in problem.operations_of(problem.job_by_id[run.job]) if o.id == run.operation
        )
        for name, amount in operation.consumes.items():
            yield name, -in_parts(amount * (good + _spoiled(problem.step_by_key.get(run.key), run, good)))
        for name, amount in operation.produces.items():
            yield name, in_parts(amount * good)


def _spoiled(step: Step | None, run: Fact, good: float) -> float:
    """The units that a run has spoiled, less those that its row in the plan has taken material for."""
    if step is None or step.as_written.yield_ == 1:
        return run.scrapped
    if not good:
        return step.scrap_beyond_loss(run.scrapped)
    loss_per_unit = step.loss / step.quantity if step.quantity else 1 / step.as_written.yield_ - 1
    return run.scrapped or good * loss_per_unit


def taken_by(step: Step) -> list[tuple[str, int]]:
    consumes = step.as_written.consumes
    return [(name, -in_parts(amount * step.starts_with)) for name, amount in consumes.items()]


def made_by(step: Step) -> list[tuple[str, int]]:
    return [(name, in_parts(amount * step.quantity)) for name, amount in step.operation.produces.items()]
