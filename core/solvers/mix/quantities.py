"""The integer model of how many units of each product each line makes.

It keeps every limit exactly, since a line can always make each product in one run. Its loss to lateness
starts at nothing, and is only ever raised by rules that every plan obeys, so its bound stays valid.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ortools.linear_solver.pywraplp import MPSolverParameters, Solver, Variable

from core.solvers.mix.economics import Economics


class Effort(NamedTuple):
    seconds: float
    nodes: int


class Outcome(NamedTuple):
    quantities: list[int] | None  # By option.
    bound: float = math.inf
    is_optimal: bool = False
    is_infeasible: bool = False


class QuantityModel:
    def __init__(self, economics: Economics) -> None:
        self.economics = economics
        solver = self.solver = Solver.CreateSolver("SCIP")
        self.units = [solver.IntVar(0, option.most, "") for option in economics.options]
        self.is_made = [solver.BoolVar("") for _ in economics.options]
        self.loss = [solver.NumVar(0, math.inf, "") for _ in economics.options]
        self.changes = [solver.IntVar(0, math.inf, "") for _ in economics.on_line]
        # By option, the units made from each hour.
        self.periods: dict[int, list[tuple[float, Variable]]] = {}
        self._runs()
        self._budgets()
        self._products()
        self._objective()

    def require(self, least: float, terms: Iterable[tuple[float, Variable]], most: float = math.inf) -> None:
        """The sum of factor × variable lies between the two. Each variable may appear once."""
        row = self.solver.Constraint(least, most)
        for factor, variable in terms:
            row.SetCoefficient(variable, factor)

    def solve(self, effort: Effort) -> Outcome:
        solver, parameters = self.solver, MPSolverParameters()
        parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
        parameters.SetDoubleParam(parameters.PRIMAL_TOLERANCE, 1e-9)
        parameters.SetIntegerParam(parameters.INCREMENTALITY, parameters.INCREMENTALITY_OFF)
        solver.SetTimeLimit(max(1, round(1000 * effort.seconds)))
        solver.SetSolverSpecificParametersAsString(
            f"limits/totalnodes = {effort.nodes}\nseparating/maxroundsroot = 5\nseparating/maxrounds = 0\n"
            "presolving/maxrounds = 0\npresolving/maxrestarts = 0\nmisc/catchctrlc = FALSE\n"
        )
        status = solver.Solve(parameters)
        if status not in (Solver.OPTIMAL, Solver.FEASIBLE):
            return Outcome(None, is_infeasible=status == Solver.INFEASIBLE)
        quantities = [round(units.solution_value()) for units in self.units]
        return Outcome(quantities, solver.Objective().BestBound(), is_optimal=status == Solver.OPTIMAL)

    def mean_hour(self, index: int) -> float:
        """When the last solve made an option's units, where the model says; else their due date."""
        units = self.units[index].solution_value()
        if index not in self.periods or units < 0.5:
            return self.economics.options[index].due
        return sum(begin * each.solution_value() for begin, each in self.periods[index]) / units

    def _runs(self) -> None:
        for option, units, is_made in zip(self.economics.options, self.units, self.is_made, strict=True):
            self.require(0, [(1, units), (-1, is_made)])
            self.require(0, [(option.most, is_made), (-1, units)])
        for changes, indices in zip(self.changes, self.economics.on_line, strict=True):
            self.require(-1, [(1, changes), *((-1, self.is_made[index]) for index in indices)])

    def _budgets(self) -> None:
        economics = self.economics
        uses = [each.use for each in economics.options] + [each.use for each in economics.changeovers]
        for kind, limit in enumerate(economics.budget):
            if math.isfinite(limit):
                terms = list(zip((use[kind] for use in uses), self.units + self.changes, strict=True))
                self.require(-math.inf, terms, most=limit)

    def _products(self) -> None:
        problem, counts = self.economics.problem, []
        for product, indices in zip(problem.products, self.economics.of_product, strict=True):
            most = math.inf if product.max_quantity is None else product.max_quantity
            self.require(product.min_quantity, [(1, self.units[index]) for index in indices], most)
            counts.append(self.solver.BoolVar(""))
            self.require(0, [(-1, counts[-1]), *((1, self.is_made[index]) for index in indices)])
        self.require(problem.min_variety, [(1, count) for count in counts])

    def _objective(self) -> None:
        objective = self.solver.Objective()
        for option, units, loss in zip(self.economics.options, self.units, self.loss, strict=True):
            objective.SetCoefficient(units, option.value)
            objective.SetCoefficient(loss, -1)
        for changeover, changes in zip(self.economics.changeovers, self.changes, strict=True):
            objective.SetCoefficient(changes, -changeover.cost)
        objective.SetMaximization()
