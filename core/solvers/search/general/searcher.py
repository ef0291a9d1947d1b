"""Steers the annealing: its cycles, its windows and the price of broken limits."""

import math

import numpy as np

from core.solvers.instance import NONE, PLAN_CHANGE, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.general import records
from core.solvers.search.general.annealing import anneal
from core.solvers.search.general.building import build_plan, build_shop
from core.solvers.search.general.lists import by_start, by_whole_jobs, flows_one_way
from core.solvers.search.general.scales import level_scales
from core.solvers.search.general.timing import solution_from_ends
from core.solvers.solution import Solution

# Temperatures are in `level_scales`, and shares are of one cycle.
HOT, COLD = 2.0, 0.05
QUENCHING_SHARE, QUENCH = 0.08, 0.1  # At its very end, a cycle cools this much further.
WHOLE_JOBS_SHARE = 0.85
WARM_START = 0.6  # The share that a good plan skips.
CHANGEOVER_PRICE = 0.7  # Temperatures for a mean changeover. Time saved early pays off only much later.
CHANGE_PRICE = 0.5  # For each operation that a replan moves, where change is not the first goal.
LEAST_WINDOW = 400
MOVES_PER_VISIT = 5  # For each operation of the window, before it slides on.
SETTLED = 0.7  # The share of a cycle from which a plan from elsewhere would outlast the heat.
LEAST_MOVES_PER_CALL = 200
PENALTY_RANGE = (0.01, 1e6)


class GeneralSearcher:
    """Each cycle cools from hot to cold and is twice as long as the last; the last ends with the budget."""

    def __init__(
        self, run: Run, instance: Instance, worker: int, start: Solution, is_warm: bool = False
    ) -> None:
        """A warm start is good enough to be refined, not melted."""
        count, levels = instance.operation_count, len(instance.levels) + 1
        self._instance = instance
        self._shop = build_shop(instance)
        self._plan = build_plan(instance, self._shop, new_random(run.settings.seed, worker))
        self._traits, self._focus = self._shop.traits[0], self._plan.focus[0]
        temperature, energy, trial_energy = np.zeros((3, levels))
        prices = np.zeros(instance.machine_count, records.PRICE)
        self._heat = records.Thermostat(temperature, energy, trial_energy, prices)
        self._best = records.Best(np.full(levels, math.inf), *np.zeros((2, count), dtype=np.int64))
        self._scales = level_scales(instance)
        self._penalty = 1.0
        self._groups_jobs = not instance.operations.needs.any() and flows_one_way(instance)
        self._is_warm = is_warm
        self._cycles = self._cycle_moves = 0
        self._cycle_length = 5_000 + 60 * count**2
        self._cycle_began = self._share = 0.0
        self._window = self._window_size()
        self._low = -self._window
        effort = (
            (self._window + 100) * int(self._traits["passes"]) * (15 if self._traits["simulates_fifo"] else 1)
        )
        self.iterations_per_slice = max(1, 1_300_000 // effort)
        if self._traits["has_previous"] and not instance.levels[0, PLAN_CHANGE]:
            self._focus["change_price"] = CHANGE_PRICE * self._scales[0]
        prepare(run, anneal, self._shop, self._plan, self._heat, self._best, 0, 0)
        self._load(start)

    def step(self, iterations: int, progress: float) -> None:
        while iterations > 0:
            self._advance_cycle(progress)
            most = min(MOVES_PER_VISIT * max(self._window, LEAST_WINDOW), self._cycle_length // 100)
            moves = min(iterations, max(LEAST_MOVES_PER_CALL, most))
            self._sort_list()
            self._slide_window()
            self._anneal(moves)
            self._cycle_moves += moves
            iterations -= moves

    def best_cost(self) -> tuple[float, ...] | None:
        violation, *cost = self._best.cost.tolist()
        return None if violation else tuple(cost)

    def best(self) -> Solution:
        return solution_from_ends(
            self._instance, self._shop, self._plan.tracks, self._best.option, self._best.end
        )

    def adopt(self, solution: Solution) -> None:
        if self._share >= SETTLED:
            self._load(solution)

    def check_each_move(self) -> None:
        """From now on, compare each incremental value with a fresh one, and count `mismatches`."""
        self._focus["is_checking"] = True

    @property
    def mismatches(self) -> int:
        return int(self._focus["mismatches"])

    def _window_size(self) -> int:
        count = self._instance.operation_count
        longest_route = int(np.diff(self._instance.jobs.first_operation).max())
        size = max(LEAST_WINDOW, 25 * self._instance.machine_count, 10 * longest_route)
        is_local = self._traits["is_incremental"] and not self._traits["has_packages"]
        return size if is_local and count > 1.5 * size else count

    def _advance_cycle(self, progress: float) -> None:
        if self._cycle_moves >= self._cycle_length:
            self._cycles += 1
            self._cycle_moves, self._cycle_length, self._cycle_began = 0, 2 * self._cycle_length, progress
            self._is_warm = False
        by_budget = (progress - self._cycle_began) / max(1e-9, 1 - self._cycle_began)
        share = min(1.0, max(by_budget, self._cycle_moves / self._cycle_length))
        self._share = WARM_START + (1 - WARM_START) * share if self._is_warm else share
        quench = QUENCH ** max(0.0, 1 - (1 - self._share) / QUENCHING_SHARE)
        self._heat.temperature[:] = self._scales * HOT * (COLD / HOT) ** self._share * quench
        per_changeover = self._heat.temperature[0] / max(1, self._traits["mean_changeover"])
        self._focus["changeover_price"] = CHANGEOVER_PRICE * per_changeover

    def _sort_list(self) -> None:
        """Whole jobs find campaigns much sooner; single operations, in order of time, then find the rest."""
        steps, order = self._plan.steps[:-1], self._plan.order
        is_coarse = (
            self._groups_jobs
            and not self._is_warm
            and self._cycles % 2 == 0
            and self._share < WHOLE_JOBS_SHARE
        )
        if self._instance.same_order or is_coarse:
            self._group_jobs()
            return
        self._focus["whole_jobs"] = False
        start = np.where(steps["flags"] > records.FINAL, steps["start"], steps["end"] - steps["duration"])
        order[:] = order[np.argsort(start[order], kind="stable")]

    def _group_jobs(self) -> None:
        if not self._focus["whole_jobs"]:
            self._focus_on(0, len(self._plan.order))
            self._anneal(0)  # Links every machine's sequence.
            steps = self._plan.steps[:-1]
            before = np.where(steps["flags"] & records.SKIPPED, NONE, steps["before"])
            self._plan.order[:] = by_whole_jobs(self._instance, steps["position"], before)
            self._focus["whole_jobs"] = True

    def _slide_window(self) -> None:
        count = len(self._plan.order)
        if self._window == count:
            return
        self._low += self._window * (20 + int(self._plan.random[0] >> np.uint64(32)) % 20) // 100
        if not -self._window // 2 <= self._low <= count - self._window // 2:
            self._low = -self._window // 2
        self._focus_on(self._edge(self._low), self._edge(self._low + self._window))

    def _edge(self, position: int) -> int:
        """Within the list, and between two jobs while it holds whole jobs."""
        position = min(max(position, 0), len(self._plan.order))
        if position == len(self._plan.order) or not self._focus["whole_jobs"]:
            return position
        operation = int(self._plan.order[position])
        return position - operation + int(self._shop.jobs["first"][self._plan.steps["job"][operation]])

    def _focus_on(self, low: int, high: int) -> None:
        stride = self._traits["stride"]
        cut = (high + self._window // 4 + stride) // stride * stride  # At a checkpoint.
        self._focus["low"], self._focus["high"], self._focus["cut"] = (
            low,
            high,
            min(len(self._plan.order), cut),
        )

    def _anneal(self, moves: int) -> None:
        self._focus["penalty"] = self._penalty * self._scales[0] / self._traits["mean_duration"]
        priced_until = min(len(self._plan.order), int(self._focus["cut"]) + 10 * self._window)
        anneal(self._shop, self._plan, self._heat, self._best, moves, priced_until)
        is_broken = self._plan.totals[0, records.VIOLATION] > 0
        self._penalty = float(np.clip(self._penalty * (1.3 if is_broken else 0.9), *PENALTY_RANGE))

    def _load(self, solution: Solution) -> None:
        steps = self._plan.steps[:-1]
        steps["option"] = np.where(solution.option == NONE, steps["first_option"], solution.option)
        is_in_place = self._instance.options.machine[steps["option"]] == steps["previous_machine"]
        is_in_place &= bool(self._traits["has_previous"]) & (solution.start >= steps["previous_start"])
        is_held = self._traits["gains_by_delay"] and (self._is_warm or self._share > 0)
        steps["hold"] = solution.start if is_held else np.where(is_in_place, steps["previous_start"], 0)
        self._plan.order[:] = by_start(self._instance, solution)
        self._focus["whole_jobs"] = False
        self._focus_on(0, len(steps))
        if self._instance.same_order:
            self._group_jobs()
            self._best.cost[:] = math.inf  # What it saw before the jobs were grouped may break the rule.
        self._anneal(0)
