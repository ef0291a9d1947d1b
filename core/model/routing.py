"""The work of an order as steps and links: the one place that reads a routing's order, lots and overlap."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct

from core.language import marked, tr
from core.model.pieces import lot_of, part_of, piece_text
from core.model.rewriting.rewriter import Rewriter
from core.model.time import whole_seconds

if TYPE_CHECKING:
    from core.model.shop import Job, Operation, Option, Pin, ShopProblem

StepKey = tuple[str, str, int | None]  # A job, one of its operations, and its lot or part: see `pieces`.


class MachineState(NamedTuple):
    """What an operation leaves its machine set up for. `operation` is None at the plan's start."""

    family: str | None
    operation: str | None
    attributes: Mapping[str, str | float]


# What the lots of an order share, and the orders for a product: each operation with its fields of a `Step`.
_Outline = list[tuple["Operation", tuple[int, ...], MachineState, bool]]


class Step(Struct, frozen=True, gc=False):
    """One lot's pass through one operation, or a part of that. A plan has a row for each, unless skipped.

    Its `operation` has plain times and amounts for each good unit: see `rewriting`.
    """

    key: StepKey
    job: Job
    operation: Operation
    quantity: float
    leaders: tuple[int, ...]  # Positions among the job's steps, all before this one's.
    state: MachineState
    overlaps: bool  # Whether its followers may start before it ends.
    loss: float = 0  # The units that its yield will spoil, beyond the `quantity` that comes out good.
    written: Operation | None = None  # The planner's own, where `operation` is rewritten.

    @property
    def as_written(self) -> Operation:
        return self.operation if self.written is None else self.written

    @property
    def lot(self) -> int | None:
        """The piece in its key: the lot and the part in one number."""
        return self.key[2]

    @property
    def lot_number(self) -> int | None:
        return lot_of(self.key[2])

    @property
    def part(self) -> int | None:
        return part_of(self.key[2])

    @property
    def starts_with(self) -> float:
        return self.quantity + self.loss

    @property
    def name(self) -> str:
        return step_name(self.key)

    @property
    def pin(self) -> Pin | None:
        job = self.job
        return job.pin_on(self.operation.id, self.key[2]) if job.pins or job.lot_pins else None

    @property
    def not_before(self) -> int:
        return self.job.not_before.get(self.operation.id, 0)

    @property
    def load(self) -> float:
        return self.operation.load * self.quantity

    def scrap_beyond_loss(self, scrapped: float) -> float:
        """The part of its reported scrap that its yield does not allow for."""
        return max(0, scrapped - self.loss)

    @property
    def units_sent_ahead(self) -> float:
        return min(self.operation.send_ahead or 0, self.quantity)

    def handover_seconds(self, option: Option) -> int:
        """How long it works before its followers may start."""
        if self.operation.send_ahead is not None:
            return option.seconds_for(self.units_sent_ahead)
        whole, share = option.seconds_for(self.quantity), self.operation.send_ahead_share
        return whole if share is None else max(1, whole_seconds(share * whole))

    def tail_seconds(self, option: Option) -> int:
        """How long a follower still works on that option once the last of this step's units have arrived."""
        return whole_seconds(option.per_unit * self.units_sent_ahead)


def step_name(key: StepKey) -> str:
    job, operation, lot = key
    if lot is None:
        return tr("Order '{order}', operation '{operation}'", order=job, operation=operation)
    # Translators: {lot_or_part} is "lot 2", "part 1" or "lot 2, part 1".
    name = marked("Order '{order}', {lot_or_part}, operation '{operation}'")
    return tr(name, order=job, lot_or_part=piece_text(lot), operation=operation)


def steps_by_job(problem: ShopProblem) -> dict[str, tuple[Step, ...]]:
    outlines: dict[tuple[str | None, str | None], _Outline] = {}
    steps, rewriter = {}, Rewriter(problem)
    for job in problem.jobs:
        if job.operations or job.attributes:
            outline = _outline(problem, job)
        elif (outline := outlines.get((job.product, job.family), [])) == []:
            outline = outlines[job.product, job.family] = _outline(problem, job)
        steps[job.id] = rewriter.rewritten(job, problem.operations_of(job), _steps(problem, job, outline))
    return steps


def steps_of(problem: ShopProblem, job: Job) -> tuple[Step, ...]:
    """Lot by lot, each in the order of the routing. Progress is not taken off."""
    plain = _steps(problem, job, _outline(problem, job))
    return Rewriter(problem).rewritten(job, problem.operations_of(job), plain)


def pieces_of(problem: ShopProblem, job: Job, operation: str) -> list[int | None]:
    """The piece (lot and part) of each of that operation's steps."""
    if job.splits or any(each.parts != 1 for each in problem.operations_of(job)):
        return [step.lot for step in steps_of(problem, job) if step.operation.id == operation]
    return [lot for lot, _ in lots_of(problem, job)]


def _outline(problem: ShopProblem, job: Job) -> _Outline:
    operations, family = problem.operations_of(job), problem.family_of(job)
    product = problem.product_by_id.get(job.product or "")
    inherited = product.attributes | job.attributes if product else job.attributes
    return [
        (
            operation,
            leaders,
            MachineState(operation.family or family, operation.id, inherited | operation.attributes),
            operation.send_ahead is not None or operation.send_ahead_share is not None,
        )
        for operation, leaders in zip(operations, leader_positions(operations), strict=True)
    ]


def _steps(problem: ShopProblem, job: Job, outline: _Outline) -> tuple[Step, ...]:
    steps: list[Step] = []
    for lot, quantity in lots_of(problem, job):
        first = len(steps)
        for operation, leaders, state, overlaps in outline:
            links = tuple(first + position for position in leaders) if first else leaders
            steps.append(Step((job.id, operation.id, lot), job, operation, quantity, links, state, overlaps))
    return tuple(steps)


def lot_count(problem: ShopProblem, job: Job) -> int:
    size = problem.lot_size_of(job)
    if size is None or not size > 0 or not job.quantity > 0:
        return 1
    return max(1, math.ceil(min(job.quantity / size, 1e18) - 1e-9))


def lots_of(problem: ShopProblem, job: Job) -> list[tuple[int | None, float]]:
    """Each lot's number and quantity. An order without a lot size is one lot with no number."""
    size = problem.lot_size_of(job)
    if size is None:
        return [(None, job.quantity)]
    count = lot_count(problem, job)
    rest = float(f"{job.quantity - size * (count - 1):.12g}")
    return [*((lot, size) for lot in range(1, count)), (count, rest)]


def leader_positions(operations: Sequence[Operation]) -> list[tuple[int, ...]]:
    """For each operation, those that it follows. A name that is not listed before it is passed over."""
    position_of: dict[str, int] = {}
    leaders: list[tuple[int, ...]] = []
    for position, operation in enumerate(operations):
        if operation.after is None:
            leaders.append((position - 1,) if position else ())
        else:
            leaders.append(
                tuple(sorted({position_of[name] for name in operation.after if name in position_of}))
            )
        position_of[operation.id] = position
    return leaders


def last_steps(steps: Sequence[Step], performed: Container[StepKey] | None = None) -> list[Step]:
    """The order's steps that have no follower. If `performed` is given, only those steps count."""
    counts = [performed is None or step.key in performed for step in steps]
    leaders = performed_leaders(steps, counts.__getitem__)
    followed = {at for own, is_counted in zip(leaders, counts, strict=True) if is_counted for at in own}
    return [step for at, step in enumerate(steps) if counts[at] and at not in followed]


def is_chain(operations: Sequence[Operation]) -> bool:
    """Whether each operation follows the one listed before it, and no other."""
    if all(operation.after is None for operation in operations):
        return True
    return all(before == ((at - 1,) if at else ()) for at, before in enumerate(leader_positions(operations)))


def performed_leaders(steps: Sequence[Step], is_performed: Callable[[int], bool]) -> list[tuple[int, ...]]:
    """The leaders of each of a job's steps, where a skipped leader is replaced by its own leaders."""
    leaders: list[tuple[int, ...]] = []
    for step in steps:
        if all(map(is_performed, step.leaders)):
            leaders.append(step.leaders)
        else:
            passed_on = ((at,) if is_performed(at) else leaders[at] for at in step.leaders)
            leaders.append(tuple(sorted({at for each in passed_on for at in each})))
    return leaders
