"""Holds the kernel's records for one instance, and converts plans to and from them."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import NONE, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import Random
from core.solvers.run import Run
from core.solvers.search.general import records
from core.solvers.search.general.annealing import anneal
from core.solvers.search.general.building.links import build_links
from core.solvers.search.general.building.lists import by_rank, by_start, by_whole_routes
from core.solvers.search.general.building.shop import build
from core.solvers.search.general.parameters import DEFAULTS, Parameters
from core.solvers.search.general.tables import only_record
from core.solvers.solution import Solution

UNKNOWN_COST = 1e300


class Genes(NamedTuple):
    """All that decides a plan: the order of the list, and each operation's option, hold and join."""

    order: Ints
    option: Ints
    hold: Ints
    joins: Ints

    def copied(self) -> "Genes":
        return Genes(*(each.copy() for each in self))


class Walker:
    """The annealing's current plan, and the best plan that it has met."""

    def __init__(
        self, run: Run, instance: Instance, random: Random, parameters: Parameters = DEFAULTS
    ) -> None:
        count = instance.operation_count
        self.instance, self._links = instance, build_links(instance)
        self.shop, self.plan = build(instance, self._links, random, parameters)
        self.parameters = parameters
        self.traits, self.focus = only_record(self.shop.traits), only_record(self.plan.focus)
        self.steps, self.times = self.plan.steps[:count], self.plan.kept[:count]
        self.has_pools = bool(self.shop.stores["guard"].any())
        # Whether a list that is sorted anew, or joined from two, is likely to break a rule.
        self.is_fragile = bool(self.traits.has_blocking or self.traits.has_bans or self.traits.has_lines)
        self.best_genes = Genes(*np.zeros((4, count), np.int64))
        self.best_cost = np.full(len(instance.levels) + 1, UNKNOWN_COST)  # The violation comes first.
        self.best_totals = np.zeros(records.TOTALS)
        self._best = records.Best(self.best_cost, self.best_totals, *self.best_genes)
        self._genes = Genes(self.plan.order, self.steps["option"], self.steps["hold"], self.steps["joins"])
        prepare(run, anneal, self.shop, self.plan, self._best, 0)

    def anneal(self, moves: int) -> None:
        anneal(self.shop, self.plan, self._best, moves)

    @property
    def totals(self) -> Floats:
        begin = self.plan.marks[-1] * records.TOTALS
        return self.plan.saved_totals[begin : begin + records.TOTALS]

    def completions(self) -> Ints:
        return np.maximum.reduceat(self.times["end"], self.instance.jobs.first_operation[:-1])

    def other_violation(self) -> float:
        """The part of the violation that is not for missed deadlines."""
        missed = (self.completions() - self.shop.jobs["deadline"]).clip(min=0).sum(dtype=float)
        return float(self.totals[records.VIOLATION] - missed)

    def genes(self) -> Genes:
        return self._genes.copied()

    def go_to(self, genes: Genes, has_whole_routes: bool = False) -> None:
        for column, given in zip(self._genes, genes, strict=True):
            column[:] = given
        self.focus.is_stale = True
        self.focus.whole_routes = has_whole_routes or self.instance.same_order
        self.anneal(0)

    def load(self, solution: Solution, keeps_starts: bool, holds: Ints | None = None) -> None:
        """Make the solution the current plan.

        With `keeps_starts`, all work is held at its start. Otherwise it is held until `holds`, if they are
        given, or until its start in the previous plan if it is still in that place.
        """
        instance, steps = self.instance, self.steps
        option = np.where(solution.option == NONE, steps["first_option"], solution.option)
        machine = np.where(solution.option == NONE, NONE, instance.options.machine[option])
        is_in_place = (machine == steps["previous_machine"]) & (solution.start >= steps["previous_start"])
        hold = (
            steps["previous_start"] * (is_in_place & bool(self.traits.has_previous))
            if holds is None
            else holds
        )
        order, joins = by_start(instance, self._links, solution), np.zeros_like(option)
        joins[order[1:]] = np.diff(solution.start[order]) == 0
        if instance.same_order:
            order = by_whole_routes(instance, self._links, order, machine)
        self.go_to(Genes(order, option, solution.start if keeps_starts else hold, joins))

    def sort_by(self, rank: Ints) -> None:
        order, option = by_rank(self._links, rank), self.steps["option"]
        if self.instance.same_order:
            order = by_whole_routes(self.instance, self._links, order, np.full_like(order, NONE))
        self.go_to(Genes(order, option, np.zeros_like(order), np.ones_like(order)))

    def aim_at(self, aims: Ints, blur: int | Ints) -> None:
        """Set the aims, by option, and the blur, by job. They take effect with the next moves."""
        self.shop.options["aim"][: len(aims)], self.shop.jobs["blur"] = aims, blur
        self.focus.is_stale = True

    def forget_best(self) -> None:
        self.best_cost[:], self.focus.is_stale = UNKNOWN_COST, True
        self.anneal(0)

    def group_routes(self) -> None:
        machine = np.where(self.steps["flags"] & records.SKIPPED, NONE, self.steps["machine"])
        order = by_whole_routes(self.instance, self._links, self.plan.order, machine)
        self.go_to(self._genes._replace(order=order), has_whole_routes=True)

    def solution_of(self, genes: Genes) -> Solution:
        """The plan of those genes. All of it is decoded the long way, which also times the changeovers."""
        current, has_whole_routes, steps = self.genes(), bool(self.focus.whole_routes), self.steps
        cost = self.best_cost.copy()
        self.focus.forced_flags, self.best_cost[0] = records.INTRICATE, -1  # Nothing beats that.
        self.go_to(genes)
        option = np.where(steps["flags"] & records.SKIPPED, NONE, steps["option"])
        columns = steps["setup_start"], self.times["start"], self.times["end"], steps["setup_end"]
        solution = Solution(option, *(column.copy() for column in columns))
        self.focus.forced_flags = 0
        self.go_to(current, has_whole_routes)
        self.best_cost[:] = cost
        return solution
