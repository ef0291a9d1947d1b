"""Applies each rewriting to the orders that need it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from core.model.rewriting.losses import with_losses
from core.model.rewriting.parts import in_parts
from core.model.rewriting.rates import per_good_unit

if TYPE_CHECKING:
    from core.model.routing import Step
    from core.model.shop import Job, Operation, ShopProblem


class Rewriter:
    """Rewrites orders' steps. Steps that shared an operation share its rewritten form where they can."""

    def __init__(self, problem: ShopProblem) -> None:
        # Half-finished data has steps too, so a value that validation refuses is passed over.
        self._efficiency = {m.id: m.efficiency for m in problem.machines if 1 != m.efficiency > 0}
        self._operations: dict[tuple[int, float], Operation] = {}

    def changes(self, job: Job, routing: Sequence[Operation]) -> bool:
        """Whether the order's steps may differ from its routing."""
        return bool(self._efficiency) or changes_quantities(job, routing)

    def rewritten(self, job: Job, routing: Sequence[Operation], steps: tuple[Step, ...]) -> tuple[Step, ...]:
        if changes_quantities(job, routing):
            counted = in_parts(job, with_losses(steps))
            return sending_what_followers_make([self._with_rates(step) for step in counted])
        return tuple(map(self._with_rates, steps)) if self._efficiency else steps

    def _with_rates(self, step: Step) -> Step:
        starts_per_good = step.starts_with / step.quantity if step.loss else 1
        key = id(step.operation), starts_per_good
        if key not in self._operations:
            self._operations[key] = per_good_unit(step.operation, starts_per_good, self._efficiency)
        plain = self._operations[key]
        return step if plain is step.operation else replace(step, operation=plain, written=step.operation)


def changes_quantities(job: Job, routing: Sequence[Operation]) -> bool:
    """Whether a step of the order may be for another quantity than its lot's."""
    return bool(job.splits) or any(each.yield_ != 1 or each.parts != 1 for each in routing)


def sending_what_followers_make(steps: list[Step]) -> tuple[Step, ...]:
    """Limits what a step sends ahead to the quantity that its followers have to make."""
    for follower in list(steps):
        for position in follower.leaders:
            leader = steps[position]
            if 0 < follower.quantity < leader.units_sent_ahead:
                operation = replace(leader.operation, send_ahead=follower.quantity)
                steps[position] = replace(leader, operation=operation)
    return tuple(steps)
