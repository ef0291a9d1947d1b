"""How many units each step needs, once scrap is made up, and how many its row in a plan is still for."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from msgspec.structs import replace

from core.model.rewriting.losses import is_counted_whole, units_to_start
from core.model.rewriting.rewriter import sending_what_followers_make
from core.model.routing import Step, StepKey

if TYPE_CHECKING:
    from core.model.progress import Fact, Progress
    from core.model.shop import Operation, Option, ShopProblem


def tidy_quantity(quantity: float) -> float:
    """Rounds away the float error of adding fractions."""
    return round(quantity, 9)


def totals(runs: Iterable[Fact], field: str) -> dict[StepKey, float]:
    """The sum of `quantity` or `scrapped` for each step. Any other step has 0."""
    total: dict[StepKey, float] = defaultdict(float)
    for run in runs:
        if amount := getattr(run, field):
            total[run.key] = tidy_quantity(total[run.key] + amount)
    return total


def needed_quantities(steps: Sequence[Step], scrapped: Mapping[StepKey, float]) -> dict[StepKey, float]:
    """The good units that each of an order's steps must make: its own, and what is scrapped after it.

    An operation in parts makes up for later scrap with its last part.
    """
    needed = [step.quantity for step in steps]
    taken = 0.0  # By all parts of one operation.
    for position, step in reversed(list(enumerate(steps))):
        more = units_to_start(
            needed[position] - step.quantity, step.as_written.yield_, is_counted_whole(step)
        )
        taken += step.starts_with + more + step.scrap_beyond_loss(scrapped.get(step.key, 0))
        if (step.part or 1) > 1:
            continue
        for _, parts in groupby(step.leaders, key=lambda leader: steps[leader].operation.id):
            *others, last = parts
            rest = tidy_quantity(taken - sum(steps[other].quantity for other in others))
            if rest > tidy_quantity(needed[last]):
                needed[last] = rest
        taken = 0
    return {step.key: quantity for step, quantity in zip(steps, needed, strict=True)}


def counted_orders(progress: Progress | None) -> set[str]:
    """The orders in which reported quantities or scrap may have changed a step's quantity."""
    if progress is None:
        return set()
    counted = (fact for fact in progress.facts if fact.scrapped or fact.quantity is not None)
    return {run.job for run in (*progress.part_runs, *counted)}


def steps_after_progress(
    problem: ShopProblem, steps: dict[str, tuple[Step, ...]]
) -> dict[str, tuple[Step, ...]]:
    """Each step's quantity becomes what its earlier runs left to do, or what it made if it is done."""
    progress, orders = problem.progress, counted_orders(problem.progress) & steps.keys()
    if progress is None or not orders:
        return steps
    scrapped, made = totals(progress.runs, "scrapped"), totals(progress.part_runs, "quantity")
    finished = {fact.key: fact.quantity for fact in progress.facts if fact.end is not None}

    def rest_of(step: Step, needed: float) -> Step:
        quantity = finished.get(step.key)
        if quantity is None:
            quantity = max(0, tidy_quantity(needed - made[step.key]))
        if quantity == step.quantity:
            return step
        share = quantity / (step.quantity or 1)
        return replace(
            step,
            quantity=quantity,
            loss=step.loss * share,
            operation=_operation_for_share(problem, step.operation, share),
            written=step.written and _operation_for_share(problem, step.written, share),
        )

    for order in orders:
        needed = needed_quantities(steps[order], scrapped)
        steps[order] = sending_what_followers_make([rest_of(step, needed[step.key]) for step in steps[order]])
    return steps


def _operation_for_share(problem: ShopProblem, operation: Operation, share: float) -> Operation:
    options = tuple(_for_share(problem, option, share) for option in operation.options)
    load = operation.load / max(1, share)  # More than the lot goes into an oven twice.
    return replace(operation, options=options, load=load)


def _for_share(problem: ShopProblem, option: Option, share: float) -> Option:
    """A time for the whole lot shrinks with the quantity. An oven or a supplier takes as long for less."""
    machine = problem.machine_by_id.get(option.machine)
    if machine is not None and machine.batch_capacity is not None and share > 1:
        return replace(option, duration=option.duration * math.ceil(share))
    if option.goes_by_quantity or machine is None or machine.unlimited or machine.batch_capacity is not None:
        return option if share else replace(option, duration=option.duration or 1)
    return replace(option, duration=max(1, option.duration * share))
