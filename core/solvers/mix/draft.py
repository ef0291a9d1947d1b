"""A plan with its figures, which can be changed a line at a time."""

import math
from copy import copy
from typing import Self

from core.solvers.mix.economics import Economics, Plan, Runs, Use

ALLOWANCE = 1e-10  # Of a budget, for the dust of adding floats.


class Draft:
    def __init__(self, economics: Economics, plan: Plan) -> None:
        self.economics = economics
        self.lines: list[Runs] = [()] * len(plan)
        self.made = [0] * len(economics.of_product)
        self.variety = 0
        self._figures = [(0.0, Use(0, 0, 0))] * len(plan)
        self._off_limits = sum(product.min_quantity > 0 for product in economics.problem.products)
        for line, runs in enumerate(plan):
            self.set_line(line, runs)

    @property
    def plan(self) -> Plan:
        return tuple(self.lines)

    @property
    def value(self) -> float:
        return sum(value for value, _ in self._figures)

    def left(self) -> list[float]:
        """What is left of each budget."""
        used = map(sum, zip(*(use for _, use in self._figures), strict=True))
        return [limit * (1 + ALLOWANCE) - use for limit, use in zip(self.economics.budget, used, strict=True)]

    def keeps_limits(self) -> bool:
        return (
            not self._off_limits
            and self.variety >= self.economics.problem.min_variety
            and min(self.left()) >= 0
        )

    def room_for(self, index: int, changeovers: int = 0) -> int:
        """How many more units of an option fit; below 0, how many must go."""
        option = self.economics.options[index]
        changeover = self.economics.changeovers[option.line].use
        room: float = option.most - self.made[option.product]
        for left, use, more in zip(self.left(), option.use, changeover, strict=True):
            if use:
                room = min(room, (left - changeovers * more) / use)
        return math.floor(room)

    def copy(self) -> Self:
        duplicate = copy(self)
        duplicate.lines, duplicate.made = self.lines.copy(), self.made.copy()
        duplicate._figures = self._figures.copy()
        return duplicate

    def set_line(self, line: int, runs: Runs) -> None:
        change = dict.fromkeys((index for index, _ in runs + self.lines[line]), 0)
        for index, quantity in runs:
            change[index] += quantity
        for index, quantity in self.lines[line]:
            change[index] -= quantity
        for index, more in change.items():
            if more:
                self._make(self.economics.options[index].product, more)
        self.lines[line] = runs
        self._figures[line] = self.economics.line_figures(line, runs)

    def _make(self, index: int, more: int) -> None:
        product, before = self.economics.problem.products[index], self.made[index]
        after = self.made[index] = before + more
        least, most = product.min_quantity, math.inf if product.max_quantity is None else product.max_quantity
        self._off_limits += (least <= before <= most) - (least <= after <= most)
        self.variety += (after > 0) - (before > 0)
