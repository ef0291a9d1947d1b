"""The child process: solves the model level by level."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from ortools.sat.python import cp_model

from core.language import marked
from core.model.bilingual import sentence
from core.solvers.exact.model import ShopModel
from core.solvers.exact.objective import Level
from core.solvers.exact.task import Bound, Finished, Task
from core.solvers.processes.child import Link
from core.solvers.solution import Solution

Send = Callable[[Solution | Bound], None]

WORK_PER_ITERATION = 1e-3  # In CP-SAT's deterministic seconds.
BOUND_ALLOWANCE = 1e-9
POLL_SECONDS = 0.02


def serve(link: Link, task: Task) -> None:
    """Each new task, which starts from a better plan, takes the place of the one before."""
    while True:
        solve = _Solve(task, link.send)
        with ThreadPoolExecutor(1) as pool:
            outcome = pool.submit(solve.level_by_level)
            newer = None
            while not outcome.done():
                newer = link.receive(POLL_SECONDS) or newer
                if newer is not None:
                    solve.cancel()  # Again and again, since a stop sent before the search begins is lost.
        finished = outcome.result()
        if newer is None or finished.optimum or finished.is_infeasible:
            link.send(finished)
            return
        task = newer


def solve_task(task: Task, send: Send) -> Finished:
    return _Solve(task, send).level_by_level()


class _Solve(cp_model.CpSolverSolutionCallback):
    def __init__(self, task: Task, send: Send) -> None:
        super().__init__()
        self._task, self._send = task, send
        self._shop = ShopModel(task.instance, task.latest)
        iterations = task.effort.iterations
        self._work_left = math.inf if iterations is None else iterations * WORK_PER_ITERATION
        self._running: cp_model.CpSolver | None = None

    def cancel(self) -> None:
        if self._running is not None:
            self._running.stop_search()

    def on_solution_callback(self) -> None:
        self._send(self._shop.solution(list(self.response_proto.solution)))

    def level_by_level(self) -> Finished:
        shop, task = self._shop, self._task
        self._use_known_bound(shop.levels[0])
        optimum: list[float] = []
        for level in shop.levels:
            shop.model.minimize(level.expression)
            if not optimum and task.hint is not None:
                self._warm_start(task.hint, level)
            solver, status = self._minimise(level, is_first=not optimum)
            if status != cp_model.OPTIMAL:
                return self._unfinished(status, has_plan=bool(optimum) or task.hint is not None)
            optimum.append(float(solver.value(level.expression) * level.unit))
            self._keep(solver, level)
        is_proof = task.is_complete and all(level.is_exact for level in shop.levels)
        return Finished(optimum=tuple(optimum) if is_proof else None)

    def _use_known_bound(self, level: Level) -> None:
        if level.is_exact:
            least = math.ceil(Fraction(self._task.bound * (1 - BOUND_ALLOWANCE)) / level.unit)
            self._shop.model.add(level.expression >= least)

    def _warm_start(self, hint: Solution, level: Level) -> None:
        """CP-SAT makes little of a partial hint, so a solve with the plan fixed fills in the rest."""
        self._shop.hint_decisions(hint)
        solver = self._solver(threads=1)
        solver.parameters.fix_variables_to_their_hinted_value = True
        if solver.solve(self._shop.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._keep(solver, level)

    def _keep(self, solver: cp_model.CpSolver, level: Level) -> None:
        """Go on from the solver's plan, and accept none that is worse on this level."""
        self._shop.model.add(level.expression <= solver.value(level.expression))
        self._shop.hint_everything(list(solver.response_proto.solution))

    def _minimise(self, level: Level, is_first: bool) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
        def send_bound(value: float) -> None:
            if is_first and self._task.is_complete and math.isfinite(value):
                self._send(Bound(float(max(0, math.floor(value)) * level.unit)))

        solver = self._solver(self._task.effort.threads)
        solver.best_bound_callback = send_bound
        status = solver.solve(self._shop.model, self)
        self._work_left = max(0, self._work_left - solver.deterministic_time)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._send(self._shop.solution(list(solver.response_proto.solution)))
            send_bound(solver.best_objective_bound)
        return solver, status

    def _solver(self, threads: int) -> cp_model.CpSolver:
        solver = self._running = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers = threads
        parameters.random_seed = self._task.effort.seed % 2**31
        parameters.max_deterministic_time = self._work_left
        parameters.absolute_gap_limit = 0
        parameters.catch_sigint_signal = False
        if threads == 1:
            parameters.cut_level = 0  # On these models cuts cost a lone thread more than they gain.
        return solver

    def _unfinished(self, status: cp_model.CpSolverStatus, has_plan: bool) -> Finished:
        if status == cp_model.MODEL_INVALID:
            message = marked("The problem's numbers are too large for the exact method.")
            return Finished(message=sentence(message))
        if status != cp_model.INFEASIBLE or has_plan:
            return Finished()
        if self._task.is_complete:
            return Finished(is_infeasible=True)
        message = marked("No plan was found, but the exact method could not try all possible plans.")
        return Finished(message=sentence(message))
