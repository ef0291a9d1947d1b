"""The dispatch rules, by name."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from core.language import marked
from core.model import features
from core.model.arrays import Ints
from core.model.bilingual import sentence, sentences
from core.solvers.dispatch.queues import (
    ChangeoverAwareQueues,
    Queues,
    latest_starts,
    remaining_work,
    shortest_durations,
)
from core.solvers.dispatch.simulation import one_job_at_a_time, simulate
from core.solvers.instance import NEVER, Instance
from core.solvers.placing.shop import Shop
from core.solvers.run import TRY_AUTO, Run
from core.solvers.solution import Solution

Keys = NDArray[np.int64] | NDArray[np.float64]

# For each operation, a key: the lowest goes first.
KEYS: dict[str, Callable[[Instance], Keys]] = {
    "list": lambda instance: instance.operations.job,
    "edd": lambda instance: np.minimum(instance.jobs.due, instance.jobs.deadline)[instance.operations.job],
    "spt": shortest_durations,
    "lpt": lambda instance: -shortest_durations(instance),
    "ldf": lambda instance: -instance.jobs.weight[instance.operations.job] / shortest_durations(instance),
    "atcs": lambda instance: instance.jobs.due[instance.operations.job],
    "heaviest": lambda instance: -instance.jobs.weight[instance.operations.job],
    "most_work_left": lambda instance: -remaining_work(instance),
    "package": lambda instance: instance.jobs.package[instance.operations.job],
}

# Under these, an operation may be unable ever to follow the one that a rule has put before it.
WITH_DEAD_ENDS = (
    *(features.MAX_WAITS, features.UNBROKEN_CHANGEOVERS, features.MATERIALS, features.SEQUENCES),
    *(features.FORBIDDEN_CHANGEOVERS, features.SAME_LINE, features.HELD_MACHINES),
)
MOST_SHUFFLES = 100
MOST_SHUFFLED_PLACEMENTS = 1_000


def run_rule(run: Run) -> None:
    shop = Shop(run.instance)
    offer_dispatched(run, shop, run.settings.method)
    offer_shuffled(run, shop)
    if run.best is None and run.rejected:
        # Translators: this rule is a simple planning method, such as 'Shortest first'.
        verdict = sentence(marked("This rule's plan cannot be used."))
        run.message = sentences(verdict, run.why_rejected(), sentence(TRY_AUTO))


def offer_dispatched(run: Run, shop: Shop, rule: str) -> Solution:
    """Offer the rule's plan. If that is invalid, try again with deadlines and pinned starts first."""
    rejected = len(run.rejected)
    solution = dispatch(shop, rule)
    run.offer(solution)
    if len(run.rejected) > rejected and (hard_limits(shop.instance) != NEVER).any() and not run.should_stop():
        solution = dispatch(shop, rule, limits_first=True)
        run.offer(solution)
    return solution


def offer_shuffled(run: Run, shop: Shop) -> None:
    """If there is no plan yet, try whole orders in random sequences, every other time on random machines."""
    instance, random = shop.instance, np.random.default_rng(0)
    rules = instance.features  # Under an idle rule each try is slow, and seldom helps.
    if run.best is not None or rules.isdisjoint(WITH_DEAD_ENDS) or features.NO_IDLING in rules:
        return
    first_option = instance.operations.first_option
    for attempt in range(min(MOST_SHUFFLES, MOST_SHUFFLED_PLACEMENTS // instance.operation_count)):
        option = random.integers(first_option[:-1], first_option[1:]) if attempt % 2 else None
        if run.should_stop() or run.offer(
            one_job_at_a_time(shop, random.permutation(instance.job_count).tolist(), option)
        ):
            return


def dispatch(shop: Shop, rule: str, limits_first: bool = False) -> Solution:
    instance = shop.instance
    keys = latest_starts(shop) if rule == "latest_start" else KEYS[rule](instance)
    limits = hard_limits(instance) if limits_first else np.full(instance.operation_count, NEVER)
    limits = np.minimum(limits, _turns_that_wait(shop))
    if instance.same_order:
        firsts = instance.jobs.first_operation[:-1]
        totals = np.add.reduceat(keys.astype(float), firsts) if rule in ("spt", "lpt") else keys[firsts]
        return one_job_at_a_time(shop, _ranks(limits[firsts], totals))
    rank = _ranks(limits, keys)
    if rule == "atcs":
        return simulate(shop, partial(ChangeoverAwareQueues, shop, rank, (limits != NEVER).tolist()))
    return simulate(shop, partial(Queues, shop, rank))


def hard_limits(instance: Instance) -> Ints:
    """For each operation, the earliest deadline or pinned start that depends on it.

    A deadline that all orders share does not count.
    """
    deadline = instance.jobs.deadline
    limits = np.where(deadline.min() == deadline.max(), NEVER, deadline)[instance.operations.job]
    for pinned in np.flatnonzero(instance.operations.pinned_start != NEVER):
        earlier = slice(instance.jobs.first_operation[instance.operations.job[pinned]], pinned)
        limits[earlier] = np.minimum(limits[earlier], instance.operations.pinned_start[pinned])
    return limits


def _turns_that_wait(shop: Shop) -> Ints:
    """For each operation, the first place in a locked queue that depends on it."""
    instance = shop.instance
    turns = np.full(instance.operation_count, NEVER)
    for entry in shop.queued:
        earlier = slice(shop.first_operation[shop.job[entry]], entry + 1)
        turns[earlier] = np.minimum(turns[earlier], instance.operations.turn[entry])
    return turns


def _ranks(first: Ints, second: Keys) -> list[int]:
    return np.argsort(np.lexsort((second, first))).tolist()
