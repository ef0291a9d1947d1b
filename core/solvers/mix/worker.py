"""The child process: the integer model and the local search take turns."""

import math
import time
from collections.abc import Callable
from itertools import count
from random import Random

from core.solvers.exact.task import Bound, Finished, Found
from core.solvers.mix.draft import Draft
from core.solvers.mix.economics import Economics, Plan
from core.solvers.mix.improve import improvements
from core.solvers.mix.lateness import add_crowding, add_own_lateness, sharpen_own_lateness
from core.solvers.mix.quantities import Effort, QuantityModel
from core.solvers.mix.task import MixTask
from core.solvers.mix.timeline import Timeline, line_arcs
from core.solvers.processes.child import Link

FIRST_NODES = 200
FIRST_MOVES = 2_000
MOST_MOVES = 200_000
MODEL_SHARE = 0.4  # Of the time that is left, for one solve.
CROWDING_ROUND = 1
TIMELINE_ROUND = 2
SECONDS_BETWEEN_PLANS = 0.1
PRECISION = 1e-8  # Of the solver's sums, as a share of the objective.


def serve(link: Link, task: MixTask) -> None:
    link.send(solve_task(task, link.send))


def solve_task(task: MixTask, send: Callable[[Found | Bound], None]) -> Finished:
    return _Solve(task, send).in_rounds()


class _Solve:
    def __init__(self, task: MixTask, send: Callable[[Found | Bound], None]) -> None:
        self._task, self._send = task, send
        self._end = time.monotonic() + task.seconds
        self._economics = Economics(task.problem)
        self._rng = Random(task.seed)
        self._moves_left = math.inf if task.iterations is None else task.iterations
        self._best = None if task.start is None else Draft(self._economics, task.start)
        self._reported = self._best
        self._bound = math.inf
        self._model = QuantityModel(self._economics)
        self._timeline: Timeline | None = None
        self._is_model_spent = False  # Solved to the end, and unchanged since.
        self._next_plan_at = 0.0
        add_own_lateness(self._model)

    def in_rounds(self) -> Finished:
        for number in count():
            self._tighten_model(number)
            if not self._is_model_spent and not self._solve_model(number):
                return Finished(is_infeasible=True)
            if self._best is not None and not self._is_proven():
                self._search_from(self._best, number)
            if self._best is not None and self._is_proven():
                return Finished(optimum=(self._best.value,))
            if self._moves_left <= 0 or (self._best is None and self._is_model_spent):
                break
        return Finished()

    def _is_proven(self) -> bool:
        return self._best is not None and math.isclose(
            self._best.value, self._bound, rel_tol=PRECISION, abs_tol=PRECISION
        )

    def _tighten_model(self, number: int) -> None:
        if number == CROWDING_ROUND and self._best is not None:
            lines = enumerate(self._best.lines)
            add_crowding(self._model, [self._economics.line_figures(*each)[1].labour for each in lines])
            self._is_model_spent = False
        if number == TIMELINE_ROUND and (arcs := line_arcs(self._economics)):
            self._timeline, self._is_model_spent = Timeline(self._model, arcs), False

    def _solve_model(self, number: int) -> bool:
        """Solve the model, and search from its plan. False if no plan exists."""
        share = MODEL_SHARE if self._task.iterations is None and self._best is not None else 1
        seconds = share * (self._end - time.monotonic())
        outcome = self._model.solve(Effort(seconds, FIRST_NODES << min(2 * number, 30)))
        if outcome.quantities is None:
            return not outcome.is_infeasible or self._best is not None
        if outcome.bound < self._bound:
            self._bound = outcome.bound
            self._send(Bound(outcome.bound + PRECISION * max(1, abs(outcome.bound))))
        drafts = [Draft(self._economics, plan) for plan in self._plans(outcome.quantities)]
        was_sharpened = sharpen_own_lateness(self._model, outcome.quantities)
        self._is_model_spent = outcome.is_optimal and not was_sharpened
        if (draft := max(drafts, key=lambda each: each.value)).keeps_limits():
            self._search_from(draft, number)
        return True

    def _plans(self, quantities: list[int]) -> list[Plan]:
        if self._timeline:
            return [self._timeline.plan()]
        economics = self._economics
        return [economics.in_order(quantities, key) for key in (economics.due, self._model.mean_hour)]

    def _search_from(self, start: Draft, number: int) -> None:
        self._consider(start)
        self._report()
        if self._is_proven():
            return
        moves = int(min(FIRST_MOVES << min(number, 30), MOST_MOVES, self._moves_left))
        self._moves_left -= moves
        for draft in improvements(start, moves, self._rng):
            if self._consider(draft) and time.monotonic() >= self._next_plan_at:
                self._report()
        self._report()

    def _consider(self, draft: Draft) -> bool:
        is_best = self._best is None or draft.value > self._best.value + 1e-9 * abs(self._best.value)
        if is_best:
            self._best = draft
        return is_best

    def _report(self) -> None:
        if self._best is not None and self._best is not self._reported:
            self._reported, self._next_plan_at = self._best, time.monotonic() + SECONDS_BETWEEN_PLANS
            self._send(Found(self._economics.schedule(self._best.plan)))
