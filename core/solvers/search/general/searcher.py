"""Steers the annealing, from one visit to a window to the next."""

import numpy as np

from core.solvers.instance import HOLDS_NOT, NONE, Instance
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.general.best_plans import BestPlan, SafestPlan
from core.solvers.search.general.building.lists import flows_one_way
from core.solvers.search.general.cycles import Cycles
from core.solvers.search.general.energy import Energy
from core.solvers.search.general.futures import Futures
from core.solvers.search.general.mirror import is_reversible, mirrored, mirrored_genes
from core.solvers.search.general.parameters import DEFAULTS, Parameters
from core.solvers.search.general.records import FINAL
from core.solvers.search.general.team import Teammate, Teams
from core.solvers.search.general.urgency import UrgencyTrial, is_busy_shop
from core.solvers.search.general.walker import Genes, Walker
from core.solvers.search.general.windows import Window
from core.solvers.solution import Solution

EFFORT_PER_SLICE = 4_000_000
MOST_TANKS_IN_TURN = 3


class GeneralSearcher:
    """The `Searcher` for every rule and measure. An iteration is one move."""

    def __init__(
        self,
        run: Run,
        instance: Instance,
        worker: int,
        start: Solution,
        is_warm: bool = False,
        parameters: Parameters = DEFAULTS,
        teams: Teams | None = None,
    ) -> None:
        """A warm start is a good plan, which the search refines at a low temperature."""
        self._parameters = parameters
        random = new_random(run.settings.seed, worker)
        self._forward = self._walker = walker = Walker(run, instance, random, parameters)
        walker.load(start, keeps_starts=is_warm and walker.traits.gains_by_delay)
        self._futures = Futures(run, instance, parameters) if run.seeks_slack else None
        self._best = BestPlan(walker) if self._futures is None else SafestPlan(walker, self._futures)
        self._moves, self._visit_left, self._level, self._share = 0, 0, 0, 0.0
        self._remembers_last_cycle = False

        self._may_turn_busy = is_busy_shop(walker)
        self._teams = teams if self._may_turn_busy and not (is_warm or walker.is_fragile) else None
        self._workers_on_one_plan = run.workers if self._teams else 1
        self._begin_regime(is_busy=False, is_warm=is_warm, progress=0.0)
        self.iterations_per_slice = max(
            1, EFFORT_PER_SLICE // ((self._window.size + 200) * _slowness(walker))
        )
        is_two_way = self._window.is_whole and walker.has_pools and is_reversible(instance)
        self._backward = Walker(run, mirrored(instance), random, parameters) if is_two_way else None

    def step(self, iterations: int, progress: float) -> None:
        while iterations > 0:
            if self._visit_left <= 0:
                self._begin_visit(progress)
            moves = min(iterations, self._visit_left)
            self._walker.anneal(moves)
            self._cycles.moves += moves
            self._moves += moves
            self._visit_left -= moves
            iterations -= moves

    def best_cost(self) -> tuple[float, ...] | None:
        self._best.update()
        violation, *cost = self._best.cost
        return None if violation else tuple(cost)

    def best(self) -> Solution:
        self._best.update()
        return self._forward.solution_of(self._best.genes)

    def adopt(self, solution: Solution) -> None:
        """Go on from another worker's plan, late in a cooling. A team does not: it shares exact lists."""
        if self._share >= self._parameters.adoption_share and self._teammate is None:
            self._walker, self._visit_left = self._forward, 0
            self._walker.load(solution, keeps_starts=self._walker.traits.gains_by_delay)

    def check_each_move(self) -> None:
        """From now on, check the invariants, and count the `mismatches` of incremental and fresh values."""
        self._forward.focus.is_checking = True

    @property
    def mismatches(self) -> int:
        return int(self._forward.focus.mismatches)

    def _begin_regime(self, is_busy: bool, is_warm: bool, progress: float) -> None:
        """Set up the coolings for the rest of the budget, as for a busy shop or as for any other."""
        walker, parameters, teams = self._forward, self._parameters, self._teams
        count = walker.instance.operation_count
        self._window = window = Window(walker, is_busy)
        self._cycles = Cycles(count, _slowness(walker), is_warm, parameters, progress)
        self._energy = Energy(walker.instance, window.size / count, is_busy, self._futures, parameters)
        self._whole_routes_share = _whole_routes_share(walker, window.is_whole)
        self._may_screen = is_busy and _gains_by_screening(walker)
        team = None if teams is None or window.is_whole else teams.busy if is_busy else teams.usual
        self._teammate = None if team is None else Teammate(team, walker)
        self._trial = UrgencyTrial(walker) if is_busy and not is_warm else None

    def _turn_busy_if_affordable(self, progress: float) -> None:
        """Switch to the hot search for a busy shop, if enough of the budget is left to cool down again."""
        parameters = self._parameters
        if progress < parameters.pacing_share:
            return
        moves_left = self._workers_on_one_plan * self._moves * (1 - progress) / progress
        needed = parameters.least_busy_moves_per_operation * self._forward.instance.operation_count
        has_team_turned = self._teams is not None and bool(self._teams.busy.sweeps)
        if moves_left >= needed or has_team_turned:
            self._jump_to(self._best.genes)
            self._may_turn_busy, self._level, self._share = False, 0, 0.0
            self._begin_regime(is_busy=True, is_warm=self._cycles.is_warm, progress=progress)
        elif progress > parameters.last_pacing_share:
            self._may_turn_busy = False

    def _begin_visit(self, progress: float) -> None:
        parameters = self._parameters
        self._energy.adapt(self._walker, self._level)
        self._best.review(self._moves)
        if self._may_turn_busy:
            self._turn_busy_if_affordable(progress)
        if self._teammate is not None:
            self._teammate.share(self._best)
        if self._cycles.advance(progress):
            self._remembers_last_cycle = True
        level, share, is_main = self._cycles.turn(self._best.cost)
        if self._remembers_last_cycle and share > parameters.forget_best_share:
            self._remembers_last_cycle = False
            for walker in filter(None, (self._forward, self._backward)):
                walker.forget_best()
        has_failed = self._trial is not None and self._trial.has_failed(share, self._window.sweeps)
        if level > self._level or has_failed:
            self._walker = self._forward
            self._jump_to(self._best.genes)
        elif is_main and self._share < parameters.return_share <= share:
            self._jump_to(self._best.genes if self._teammate else self._best.genes_to_return_to(self._walker))
        self._level, self._share = level, share if is_main else 1.0
        if self._backward is not None:
            self._reverse_time(self._backward)
        self._choose_route_grouping()
        self._energy.set_weights(self._walker, level, share)
        self._window.slide(self._teammate if self._is_in_team() else None)
        if self._may_screen:
            self._walker.focus.screens, self._walker.focus.is_stale = self._walker.focus.forecasts, True
        moves = min(parameters.visit_moves_per_operation * self._window.size, self._cycles.length // 100)
        self._visit_left = max(parameters.least_visit_moves, moves)

    def _is_in_team(self) -> bool:
        """Whether the window follows its team. Late in a cooling, each worker refines a best plan alone."""
        return self._teammate is not None and self._share < self._parameters.return_share

    def _jump_to(self, genes: Genes) -> None:
        self._walker.go_to(genes)
        if self._teammate is not None:
            self._teammate.stop_following()

    def _reverse_time(self, backward: Walker) -> None:
        """Go on in the other direction of time. Only plans that run forwards are handed in."""
        if self._walker is not backward:
            backward.go_to(mirrored_genes(self._forward))
            self._walker = backward
            return
        current = mirrored_genes(backward)
        if backward.best_cost.tolist() < self._forward.best_cost.tolist():
            backward.go_to(backward.best_genes)
            self._forward.go_to(mirrored_genes(backward))
        self._forward.go_to(current)
        self._walker = self._forward

    def _choose_route_grouping(self) -> None:
        """Move whole routes early in a cooling, to find their order sooner, and single operations later."""
        walker = self._walker
        is_early = not self._cycles.is_warm and self._share < self._whole_routes_share
        if not (walker.instance.same_order or is_early):
            walker.focus.whole_routes = False
        elif not walker.focus.whole_routes:
            walker.group_routes()


def _slowness(walker: Walker) -> int:
    """About how many times longer than usual a move takes."""
    slowness = 1 if walker.traits.is_incremental else walker.parameters.whole_decoding_slowness
    return slowness * (walker.parameters.pool_slowness if walker.has_pools else 1)


def _gains_by_screening(walker: Walker) -> bool:
    """Whether most work takes the decoder's long way. The rough decoding does not know skipped work."""
    is_slow = np.mean(walker.steps["flags"] > FINAL) > 0.5
    return bool(walker.parameters.screens and is_slow and not walker.traits.has_skips)


def _whole_routes_share(walker: Walker, is_whole: bool) -> float:
    """For how much of a cooling the list holds whole routes."""
    instance, parameters = walker.instance, walker.parameters
    has_batches = (instance.machines.batch_capacity != NONE).any()
    # Orders must overtake each other in a cellar of tanks, which whole routes cannot.
    has_cellar = (
        np.diff(instance.operations.first_option)[instance.operations.holds != HOLDS_NOT] > MOST_TANKS_IN_TURN
    ).any()
    if (
        has_batches
        or has_cellar
        or (is_whole and walker.has_pools)
        or instance.locked_queues()
        or not flows_one_way(instance)
    ):
        return 0.0
    return parameters.whole_routes_share if is_whole else parameters.windowed_whole_routes_share
