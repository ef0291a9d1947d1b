"""Inserts a new order into the standing plan, and bisects on the moment from which it goes first.

For each moment the placer makes two plans. In one, the work behind the order is pushed later. In the other,
the work in its way goes into gaps and nothing else moves. If both harm an order, a search makes room.
"""

from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from core.language import tr
from core.model import Result, ShopProblem, ShopSchedule
from core.risk.estimate import EFFORT, outlook
from core.solvers.instance import NEVER
from core.solvers.run import Stopped
from core.solvers.solution import Solution
from core.what_if.budget import Budget
from core.what_if.new_order.making_room import FEW_ORDERS, Effort, RoomMaker
from core.what_if.new_order.terms import FITTING
from core.what_if.new_order.trials import Trial, Trials

MOVES_PER_SECOND = 40_000  # Of the time limit. An ordinary computer is faster, so the count decides.
SLOWNESS_WITH_PEOPLE, SLOWNESS_WITH_MAXIMUM_WAITS = 2.7, 1.7
MOST_MOVES_PER_OPERATION = 1_500
MOVES_PER_PLACEMENT = 2  # What a plan by the placer costs, for each operation.
# Shares of the effort. A rush order first does all that a promise does, and has the rest for its own date.
CURING_SHARE, SECOND_TRY_SHARE, LAST_CURE = 0.25, 0.22, 0.72
LEAST_CALMING, MOST_CALMING, END_OF_PROMISE = 0.1, 0.3, 0.84
RUSHING_SHARE = 0.065
LEEWAY = 1  # In ordinary operations: how much later than at first a search may finish the new order.
LEAST_GAIN = 0.05  # Of the time to the best date so far. Less is not worth a search's moves.
STEP_AFTER_NEAR_MISS = 0.15  # Of the way to the best date so far. Twice that, if it misses again.
# In steps, of which one is an ordinary order that is harmed by an ordinary operation's time.
PRICE_OF_A_HARMED_ORDER = 10
PRICE_OF_A_SHIFT = 0.01
SAME_DATE = 3600  # Seconds. A due date this near to the promised one gets the promise's plan.


class Inserter:
    """The new order is the problem's last. Plans that were `found` for it in other ways compete too."""

    def __init__(
        self, problem: ShopProblem, plan: ShopSchedule, found: tuple[ShopSchedule, ...], budget: Budget
    ) -> None:
        self._problem, self._budget, self._run = problem, budget, budget.clock(problem, tr(FITTING))
        self._trials = trials = Trials(problem, plan)
        self._carrier, count = trials.carrier, trials.instance.operation_count
        pace = MOVES_PER_SECOND / (SLOWNESS_WITH_PEOPLE if problem.resources else 1)
        pace /= SLOWNESS_WITH_MAXIMUM_WAITS if (trials.instance.operations.max_wait != NEVER).any() else 1
        moves = budget.settings.iterations or min(
            pace * budget.seconds_left, MOST_MOVES_PER_OPERATION * count
        )
        self._effort = Effort(self._run, round(moves))
        self._in_gaps = trials.add(self._carrier.with_new_work_in_gaps())
        self._calmest = self._in_gaps
        if not trials.is_valid(self._in_gaps):  # Some rules forbid some gaps, but not the plan's end.
            end = max(trials.release, int(trials.old.end.max()))
            self._calmest = trials.add(self._carrier.with_new_work_from(end, keeps_order=True))
        for each in found:
            trials.add(self._carrier.part_of(each))
        self._starts: list[Trial] = []  # The placer's plans in which the order goes first from some moment.
        self._shown: Trial | None = None
        self._winner: RoomMaker | None = None  # The last whose plan was the best so far.

    def promised(self) -> Result:
        return self._answer(self._earliest_harmless())

    def rushed(self) -> Result:
        trials, order = self._trials, self._problem.jobs[-1]
        if order.due is None:
            return self.promised()
        due = order.due // trials.instance.tick
        if self._holds_without_moves(order.due):
            return self._answer(self._calmest)
        promised = self._earliest_harmless()
        if promised is None or promised.completion > due:
            return self._answer(self._hurried(due, promised))
        # Where times vary, the sooner it is planned, the surer is its date.
        if self._problem.times_vary or (due - promised.completion) * trials.instance.tick < SAME_DATE:
            return self._answer(promised)
        return self._answer(self._calmest_by(due))

    def _holds_without_moves(self, due: int) -> bool:
        if self._calmest.completion * self._trials.instance.tick > due or not self._calmest.is_harmless:
            return False
        problem, result = self._problem, self._trials.result_of(self._calmest)
        if result.broken_rules or not problem.times_vary:
            return not result.broken_rules
        return (
            outlook(problem, result.operations, effort=EFFORT // 3).orders[problem.jobs[-1].id].sure_by <= due
        )

    def _earliest_harmless(self) -> Trial | None:
        trials, effort = self._trials, self._effort
        early, moment, late = trials.release, trials.release, self._calmest.completion
        self._show_best()
        while True:
            start = self._start_from(moment)
            outcome = self._cure(start) if self._is_worth_curing(start) else None
            is_cured = outcome is None or outcome.is_harmless
            early, late = (early, moment) if is_cured else (moment, late)
            if late - early <= trials.mean_duration / 2 or effort.has_reached(LAST_CURE):
                break
            is_near = outcome is not None and _is_near_miss(outcome)
            moment = early + max(1, round((late - early) * (2 * STEP_AFTER_NEAR_MISS if is_near else 0.5)))
        if late == trials.release and not effort.has_reached(LAST_CURE):  # Machines may even wait for it.
            start = self._start_from(None)
            if self._is_worth_curing(start):
                self._cure(start)
        if self._winner is not None:
            left = END_OF_PROMISE - effort.moves_made / effort.moves
            self._winner.put_back(min(max(left, LEAST_CALMING), MOST_CALMING), END_OF_PROMISE)
            trials.add(self._winner.solution())
        return self._show_best()

    def _calmest_by(self, due: int) -> Trial | None:
        """A later date than the promised one can often be had with fewer moves."""
        trials, start = self._trials, self._latest_start_by(due)
        if start is not None and not start.is_harmless:
            with suppress(Stopped):
                maker = RoomMaker(trials, start, due, self._effort)
                if maker.cure(CURING_SHARE, 1):
                    maker.put_back(LEAST_CALMING, 1)
                    trials.add(maker.solution())
        return trials.best(
            lambda trial: trial.is_harmless and trial.completion <= due, lambda trial: (trial.disturbance,)
        )

    def _hurried(self, due: int, promised: Trial | None) -> Trial | None:
        """The orders' weights choose the date. For that date, the plan that harms few is taken."""
        trials, weight = self._trials, self._problem.jobs[-1].weight

        def is_sooner(trial: Trial) -> bool:
            return trial is promised or promised is None or trial.completion < promised.completion

        def lateness(trial: Trial) -> tuple[float, ...]:
            lateness = weight * max(0, trial.completion - due)
            return lateness + self._weighted_harm(trial), trial.completion

        if self._latest_start_by(due) is None:
            self._start_from(None)
        if (chosen := trials.best(is_sooner, lateness)) is None or chosen is promised:
            return chosen
        date = max(due, chosen.completion)
        starts = [chosen, *(each for each in self._starts if each.completion <= date)]
        # Pushing harms many orders a little, and making way harms few by much. Each is improved.
        calmest = next(filter(trials.is_valid, sorted(starts, key=lambda each: each.disturbance)))
        ends = calmest, min(starts, key=self._weighted_harm)
        with suppress(Stopped):
            for start in {id(each): each for each in ends}.values():
                maker = RoomMaker(trials, start, date, self._effort, may_harm=True)
                maker.lessen_harm(PRICE_OF_A_HARMED_ORDER, RUSHING_SHARE, 1)
                maker.put_back(RUSHING_SHARE / 4, 1)
                trials.add(maker.solution())
        return trials.best(
            lambda trial: trial.completion <= date, lambda trial: (self._cost_to_others(trial),)
        )

    def _weighted_harm(self, trial: Trial) -> float:
        return float(self._trials.instance.jobs.weight @ (trial.delays * self._trials.has_date))

    def _cost_to_others(self, trial: Trial) -> float:
        trials, weights = self._trials, self._trials.instance.jobs.weight
        harmed = float(weights @ ((trial.delays > 0) & trials.has_date))
        harm = self._weighted_harm(trial) / trials.mean_duration + PRICE_OF_A_HARMED_ORDER * harmed
        return harm / max(1e-9, float(weights.mean())) + PRICE_OF_A_SHIFT * trial.disturbance

    def _start_from(self, moment: int | None) -> Trial:
        """The better of the placer's plans to search from. With no `moment`, machines wait for the order."""
        carrier = self._carrier
        pushed = self._placed(
            carrier.with_new_work_first() if moment is None else carrier.with_new_work_from(moment)
        )
        if (solution := carrier.with_others_in_gaps(self._in_gaps.solution, pushed.solution)) is None:
            return pushed
        made_way = self._placed(solution)
        # A long delay to a few orders is far harder to cure than as much in short delays to many.
        is_better = 3 * made_way.delays.sum() <= pushed.delays.sum()
        return made_way if is_better and self._trials.is_valid(made_way) else pushed

    def _placed(self, solution: Solution) -> Trial:
        self._effort.moves_made += MOVES_PER_PLACEMENT * len(solution.start)
        self._starts.append(self._trials.add(solution))
        return self._starts[-1]

    def _latest_start_by(self, due: int) -> Trial | None:
        """The order goes first as late as it can and still be on time. None if no moment is soon enough."""
        early, late, best = self._trials.release, due, None
        moment = early
        while not self._run.should_stop() or moment == self._trials.release:
            start = self._start_from(moment)
            early, late, best = (moment, late, start) if start.completion <= due else (early, moment, best)
            if late - early <= max(self._trials.mean_duration, (due - self._trials.release) / 8):
                break
            moment = (early + late) // 2
        return best

    def _is_worth_curing(self, start: Trial) -> bool:
        best, release = self._show_best(), self._trials.release
        return best is None or start.completion - release < (1 - LEAST_GAIN) * (best.completion - release)

    def _cure(self, start: Trial) -> Trial:
        """A plan that still harms others is kept too, since a rush order may take it."""
        if self._effort.has_reached(LAST_CURE):
            return start
        try:
            maker = RoomMaker(self._trials, start, None, self._effort)
        except Stopped:
            return start
        # With no slack at all, the new order would be the hardest one to keep on time.
        maker.allow_until(start.completion + round(LEEWAY * self._trials.mean_duration))
        maker.cure(CURING_SHARE, LAST_CURE)
        outcome = self._trials.add(maker.solution())
        if _is_near_miss(outcome):  # Most of its cures hold for a later date too, so it goes on from there.
            room = (self._show_best() or self._calmest).completion - start.completion
            maker.allow_until(start.completion + round(STEP_AFTER_NEAR_MISS * room))
            maker.cure(SECOND_TRY_SHARE, LAST_CURE)
            outcome = self._trials.add(maker.solution())
        if self._show_best() is outcome:
            self._winner = maker
        return outcome

    def _show_best(self) -> Trial | None:
        best = self._trials.earliest_harmless()
        if best is not None and best is not self._shown:
            self._shown = best
            self._budget.show(self._trials.result_of(best), self._run.seconds())
        return best

    def _answer(self, trial: Trial | None) -> Result:
        seconds = round(self._run.seconds(), 3)
        self._budget.seconds_used += seconds
        if trial is None:
            return Result(status="unknown", time_unit=self._problem.time_unit, seconds=seconds)
        return replace(self._trials.result_of(trial), seconds=seconds)


def _is_near_miss(trial: Trial) -> bool:
    return 0 < int(np.count_nonzero(trial.delays)) <= FEW_ORDERS
