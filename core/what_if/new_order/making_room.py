"""Short searches around the orders that an insertion has harmed, while the new order keeps its date.

A search of the whole plan would cure the harm by sending the new order back, and would reorder much else.
"""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import CHANGEOVER_TIME, LATE_JOBS, NEVER, NONE, PLAN_CHANGE, TARDINESS
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.general.records import VIOLATION
from core.solvers.search.general.walker import Walker
from core.solvers.search.general.windows import Window
from core.solvers.solution import Solution
from core.what_if.new_order.trials import Trial, Trials

# Prices are in steps, of which one is an ordinary order that is harmed by an ordinary operation's time.
PRICE_OF_A_SHIFT = 0.0125
SHIFTS_PER_NEW_NEIGHBOUR = 8
PRICE_OF_A_HARMED_ORDER = 0.3
PRICE_OF_A_CHANGEOVER = 0.3  # For as long as an ordinary operation: time that is saved makes room.
PRICE_OF_A_BROKEN_LIMIT = 30
COLD, HEAT, HOT = 0.004, 0.1, 0.18  # A cure that is hard to find gets ever bolder moves.
FIRST_CARE, LAST_CARE = 0.5, 3  # Harm counts ever more against moves, so that cheap cures are tried first.
RISE_IN_WEIGHT = 0.5  # Per visit, shared by the orders that are still harmed, so that others take a turn.
MOST_WEIGHT = 200
SMALLEST_WINDOW, LARGEST_WINDOW, MARGIN = 30, 120, 100  # In operations.
MEAN_LEAD = 0.6  # In windows: how far before a harmed operation the cause is looked for.
MOVES_PER_OPERATION = 2
OPERATIONS_PER_MOVE = 20  # Decoding this many at the end of a visit takes as long as a move.
TOLERATED_RISE = 3  # In energy, by a visit that misjudged the work beyond its window.
FEW_ORDERS = 6
LEAST_GAIN = 0.15  # While many are harmed, the harm must fall by this share in each quarter of the moves.


class Effort:
    """Moves are counted, so that the same question gets the same answer. The clock is only a last limit."""

    def __init__(self, run: Run, moves: int) -> None:
        self.run, self.moves, self.moves_made = run, max(1, moves), 0

    def has_reached(self, share: float) -> bool:
        is_slow = self.run.seconds() >= share * self.run.settings.time_limit
        return self.run.should_stop() or is_slow or self.moves_made >= share * self.moves


class _Harm(NamedTuple):
    orders: int
    delay: float


class _Prices(NamedTuple):
    care: float
    heat: float
    harmed_order: float = PRICE_OF_A_HARMED_ORDER
    changeover: float = PRICE_OF_A_CHANGEOVER


class RoomMaker:
    """It begins with `start`. The new order is held to `date`, or else to its completion in that plan."""

    def __init__(
        self, trials: Trials, start: Trial, date: int | None, effort: Effort, may_harm: bool = False
    ) -> None:
        """If it `may_harm`, orders count by their own weights, and those with no date not at all."""
        instance, old, jobs = trials.instance, trials.old, trials.instance.jobs
        self._effort, self._order, self._first_operation = effort, trials.order, jobs.first_operation
        self._due = np.where(trials.has_date, trials.allowed, NEVER) if may_harm else trials.allowed
        weight = jobs.weight / max(1e-9, jobs.weight.mean()) if may_harm else np.ones_like(jobs.weight)
        self._deadline, self._own_deadline = jobs.deadline.copy(), int(jobs.deadline[trials.order])
        levels = np.zeros_like(instance.levels[:1])
        levels[0, [TARDINESS, PLAN_CHANGE]] = 1
        self._was_on = np.where(old.option == NONE, NONE, instance.options.machine[old.option])
        instance = dataclasses.replace(
            instance,
            jobs=jobs._replace(due=self._due, deadline=self._deadline, weight=weight),
            operations=instance.operations._replace(previous_machine=self._was_on, previous_start=old.start),
            levels=levels,
        )
        seed = effort.run.settings.seed
        self._random, self._old = np.random.default_rng(abs(seed)), old
        self._walker = walker = Walker(effort.run, instance, new_random(seed, 0))
        holds = np.where(old.option == NONE, 0, np.minimum(old.start, start.solution.start))
        walker.load(start.solution, keeps_starts=False, holds=holds)
        walker.steps["usual_before"] = walker.times["before"]
        takes_turns = ~instance.machines.unlimited[walker.steps["machine"]]
        walker.steps["turn_price"] = SHIFTS_PER_NEW_NEIGHBOUR * takes_turns
        self._set_deadline(int(walker.completions()[self._order]) if date is None else date)
        self._window, self._step = Window(walker), trials.mean_duration

    def solution(self) -> Solution:
        return self._walker.solution_of(self._walker.genes())

    def cure(self, share: float, until: float) -> bool:
        """True once no order is harmed. Otherwise the plan is the least harmful one that was met.

        It takes at most that `share` of the effort, and ends when the effort reaches `until`.
        """
        walker, weights = self._walker, self._walker.shop.jobs["weight"]
        progress, quarter, best_genes = self._progress(share), 0, walker.genes()
        least = earlier = self._harm()
        while len(harmed := self._harmed()):
            if (harm := self._harm()) < least:
                least, best_genes = harm, walker.genes()
            is_hopeless = False
            if int(4 * progress()) > quarter:
                is_hopeless = least.orders > FEW_ORDERS and least.delay > (1 - LEAST_GAIN) * earlier.delay
                quarter, earlier = int(4 * progress()), least
            if is_hopeless or progress() >= 1 or self._effort.has_reached(until):
                walker.go_to(best_genes)
                return False
            rise = 1 + RISE_IN_WEIGHT / max(3, len(harmed))
            weights[harmed] = np.minimum(MOST_WEIGHT, rise * weights[harmed])
            walker.go_to(walker.genes())
            care = FIRST_CARE * (LAST_CARE / FIRST_CARE) ** progress()
            heat = HEAT + (HOT - HEAT) * progress()
            self._visit(self._operation_of_one(harmed), _Prices(care, heat), TOLERATED_RISE)
        return True

    def allow_until(self, date: int) -> None:
        """The new order may give way up to then, though each hour of that costs as much as another's."""
        jobs, order = self._walker.shop.jobs, self._order
        jobs["due"][order], jobs["weight"][order] = min(jobs["due"][order], self._deadline[order]), 1
        self._set_deadline(max(date, self._deadline[order]))

    def lessen_harm(self, price_of_an_order: float, share: float, until: float) -> None:
        """Where there is no cure. Each harmed order costs that many steps, beyond its hours."""
        progress = self._progress(share)
        while progress() < 1 and not self._effort.has_reached(until) and len(harmed := self._harmed()):
            self._visit(self._operation_of_one(harmed), _Prices(FIRST_CARE, HEAT, price_of_an_order), 0)

    def put_back(self, share: float, until: float) -> None:
        """Undoes the moves that prove needless. No order gets worse."""
        walker, progress = self._walker, self._progress(share)
        jobs, completions = walker.shop.jobs, walker.completions()
        self._due = np.maximum(self._due, completions)
        jobs["due"], jobs["weight"] = self._due, 1
        self._set_deadline(int(completions[self._order]))
        while progress() < 1 and not self._effort.has_reached(until) and len(moved := self._moved()):
            heat = COLD + (HEAT - COLD) * (1 - progress())
            prices = _Prices(PRICE_OF_A_BROKEN_LIMIT, heat, changeover=0)
            self._visit(int(self._random.choice(moved)), prices, 0, may_harm=False)

    def _set_deadline(self, date: int) -> None:
        walker, order = self._walker, self._order
        walker.shop.jobs["deadline"][order] = self._deadline[order] = min(date, self._own_deadline)
        walker.go_to(walker.genes())

    def _progress(self, share: float) -> Callable[[], float]:
        effort, began = self._effort, self._effort.moves_made
        return lambda: (effort.moves_made - began) / (share * effort.moves)

    def _harmed(self) -> Ints:
        """The soonest first. A broken limit that is no deadline is blamed on the new order."""
        completions = self._walker.completions()
        harmed = np.flatnonzero(completions > np.minimum(self._due, self._deadline))
        if not len(harmed) and self._walker.totals[VIOLATION]:
            return np.array([self._order])
        return harmed[np.argsort(completions[harmed], kind="stable")]

    def _harm(self) -> _Harm:
        delays = (self._walker.completions() - self._due).clip(min=0)
        return _Harm(len(self._harmed()), float(delays.sum() + self._walker.totals[VIOLATION]))

    def _moved(self) -> Ints:
        """Those with a new neighbour or too early a start, or else those that have only shifted later."""
        steps, times, was_there = self._walker.steps, self._walker.times, self._was_on != NONE
        has_new_neighbour = (steps["usual_before"] != times["before"]) & (steps["turn_price"] > 0)
        is_elsewhere = (
            has_new_neighbour | (steps["machine"] != self._was_on) | (times["start"] < self._old.start)
        )
        first = np.flatnonzero(was_there & is_elsewhere)
        return first if len(first) else np.flatnonzero(was_there & (times["start"] != self._old.start))

    def _operation_of_one(self, harmed: Ints) -> int:
        """Mostly of an early order, since a cure there often helps the later ones too."""
        job = harmed[int(len(harmed) * self._random.random() ** 2)]
        return int(self._random.integers(self._first_operation[job], self._first_operation[job + 1]))

    def _visit(self, operation: int, prices: _Prices, tolerated: float, may_harm: bool = True) -> None:
        """Anneals a window around the operation, or some way before it. It is undone if the plan is worse."""
        walker, random = self._walker, self._random
        size = round(SMALLEST_WINDOW * (LARGEST_WINDOW / SMALLEST_WINDOW) ** random.random())
        lead = 0.4 + random.exponential(MEAN_LEAD) if may_harm else random.uniform(0.1, 0.9)
        first = max(int(walker.steps["position"][operation] - lead * size), -size // 4)
        self._set_weights(prices)
        genes, energy = walker.genes(), walker.plan.weights @ walker.totals
        self._window.place(first, size, MARGIN)
        walker.anneal(MOVES_PER_OPERATION * size)
        self._effort.moves_made += MOVES_PER_OPERATION * size + len(walker.steps) // OPERATIONS_PER_MOVE
        is_worse = walker.plan.weights @ walker.totals > energy + tolerated
        is_harmless = not len(self._harmed())
        if (is_worse and not is_harmless) if may_harm else (is_worse or not is_harmless):
            walker.go_to(genes)

    def _set_weights(self, prices: _Prices) -> None:
        walker, weights = self._walker, self._walker.plan.weights
        weights[:] = 0
        weights[TARDINESS] = prices.care / self._step
        weights[LATE_JOBS] = prices.care * prices.harmed_order
        weights[VIOLATION] = PRICE_OF_A_BROKEN_LIMIT * max(1, prices.care) / self._step
        weights[PLAN_CHANGE] = PRICE_OF_A_SHIFT
        weights[CHANGEOVER_TIME] = prices.changeover / self._step
        weights /= prices.heat
        walker.focus.forecasts = walker.traits.is_incremental and not walker.other_violation()
