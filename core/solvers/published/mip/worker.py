"""The child process: builds a paper's model and solves it, with no help from any other method."""

import math
import pkgutil
from fractions import Fraction

from ortools.sat.python import cp_model

from core.language import marked
from core.model.bilingual import sentence
from core.model.time import SECONDS_PER
from core.solvers.exact.objective import _meant, _scaled
from core.solvers.exact.task import Bound, Effort, Finished
from core.solvers.exact.worker import WORK_PER_ITERATION, Send
from core.solvers.instance import Instance
from core.solvers.processes.child import Link
from core.solvers.published.fit import MOST_CONSTRAINTS
from core.solvers.published.mip.model import Mip

# Translators: the mathematical model from a research paper.
TOO_LARGE = marked("The problem's numbers are too large for the paper's model.")
LONGEST_HORIZON = 2**50  # Its big-M constraints must fit in 64 bits.


def serve(link: Link, task: tuple[str, Instance, Effort]) -> None:
    link.send(solve_model(*task, link.send))


def solve_model(model: str, instance: Instance, effort: Effort, send: Send) -> Finished:
    if instance.horizon > LONGEST_HORIZON:
        return Finished(message=sentence(TOO_LARGE))
    mip: Mip = pkgutil.resolve_name(model)(instance)
    problem = instance.problem
    level = _scaled([(_meant(weight), term) for weight, term in mip.measure if weight])
    mip.model.minimize(level.expression)
    # Every level is a multiple of the one measure.
    unit = level.unit * Fraction(instance.tick, SECONDS_PER[problem.time_unit])
    units = [unit * _meant(sum(weights.values())) for weights in problem.objective]

    def send_bound(value: float) -> None:
        if math.isfinite(value):
            send(Bound(float(max(0, math.floor(value)) * units[0])))

    solver = _solver(effort, len(mip.model.proto.constraints))
    solver.best_bound_callback = send_bound
    status = solver.solve(mip.model, _Sender(mip, send))
    if status == cp_model.MODEL_INVALID:
        return Finished(message=sentence(TOO_LARGE))
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        send(mip.plan(list(solver.response_proto.solution)))
        send_bound(solver.best_objective_bound)
    if status == cp_model.OPTIMAL and level.is_exact:
        return Finished(optimum=tuple(float(solver.value(level.expression) * each) for each in units))
    return Finished(is_infeasible=status == cp_model.INFEASIBLE)


def _solver(effort: Effort, constraints: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    # Each thread holds a copy of the model.
    parameters.num_workers = max(1, min(effort.threads, MOST_CONSTRAINTS // constraints))
    parameters.random_seed = effort.seed % 2**31
    if effort.iterations is not None:
        parameters.max_deterministic_time = effort.iterations * WORK_PER_ITERATION
    parameters.absolute_gap_limit = 0
    parameters.catch_sigint_signal = False
    return solver


class _Sender(cp_model.CpSolverSolutionCallback):
    def __init__(self, mip: Mip, send: Send) -> None:
        super().__init__()
        self._mip, self._send = mip, send

    def on_solution_callback(self) -> None:
        self._send(self._mip.plan(list(self.response_proto.solution)))
