"""The variables that every paper's model has, and the plan that their values stand for."""

from collections.abc import Iterable, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from core.solvers.instance import NONE
from core.solvers.published.stages import Stages, blank_plan, changeover_time, longest_plan, place
from core.solvers.solution import Solution


def total(terms: Iterable[LinearExprT]) -> LinearExpr:
    return LinearExpr.sum(list(terms))


class Mip:
    """The shared variables. `horizon` excludes no optimum, since cutting out idle moments does no harm."""

    def __init__(self, shop: Stages) -> None:
        self.shop = shop
        self.jobs, self.machines = range(shop.job_count), range(shop.machine_count)
        self.duration: list[list[int]] = shop.duration.tolist()
        self.horizon = longest_plan(shop)
        self.big = 2 * self.horizon  # The papers' M.
        self.model = CpModel()
        self.add = self.model.add
        self.on = [[self.binary() for _ in self.machines] for _ in self.jobs]
        self.end = [[self.time() for _ in range(shop.stage_count)] for _ in self.jobs]
        self.measure: list[tuple[float, IntVar]] = []  # The weights and terms of the sum to minimise.

    def binary(self) -> IntVar:
        return self.model.new_bool_var("")

    def time(self) -> IntVar:
        return self.model.new_int_var(0, self.horizon, "")

    def changeover(self, machine: int, before: int, job: int) -> int:
        return int(changeover_time(self.shop, machine, before, job))

    def equal_unless(self, one: LinearExprT, other: LinearExprT, excuses: LinearExprT) -> None:
        """The papers' pair of big-M constraints."""
        self.add(one <= other + self.big * excuses)
        self.add(one >= other - self.big * excuses)

    def positions(self, machine: int) -> list[list[IntVar]]:
        """[position][job]: each position holds at most one job, and they fill from the first."""
        holds = [[self.binary() for _ in self.jobs] for _ in self.jobs]
        for position, row in enumerate(holds):
            self.add(total(row) <= (total(holds[position - 1]) if position else 1))
        for job in self.jobs:
            self.add(total(row[job] for row in holds) == self.on[job][machine])
        return holds

    def plan(self, values: Sequence[int]) -> Solution:
        plan = blank_plan(self.shop)
        for stage in range(self.shop.stage_count):
            for machine in self.shop.machines_of(stage):
                jobs = (job for job in self.jobs if values[self.on[job][machine].index])
                before = NONE
                for end, job in sorted((values[self.end[job][stage].index], job) for job in jobs):
                    place(self.shop, plan, job, stage, machine, self.changeover(machine, before, job), end)
                    before = job
        return plan
