"""What units earn and use, in the objective's own terms. Lines and products are numbered."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.model import LinePlan, MixProblem, MixSchedule, ProductRun
from core.model.validation.mix import MAX_UNITS, most_units

TOLERANCE = 1e-9  # The checker's, in days.
HOURS_A_DAY = 24

OptionRun = tuple[int, int]  # An option and a quantity.
Runs = tuple[OptionRun, ...]  # One line's, in order.
Plan = tuple[Runs, ...]


class Use(NamedTuple):
    """Of the three budgets."""

    labour: float
    material: float
    capital: float


class Option(NamedTuple):
    """One product on one line."""

    product: int
    line: int
    duration: float
    value: float  # Of a unit that is on time, less the line's overhead.
    use: Use
    most: int
    due: float
    loss_per_hour: float
    refused_after: float  # A unit finished later than this loses `refund` as well.
    refund: float

    def loss_at(self, end: float) -> float:
        return self.loss(end - self.duration, 1)

    def loss(self, start: float, quantity: int) -> float:
        """What a run of units that begins at `start` loses by lateness."""
        end = start + quantity * self.duration
        if end <= self.due:
            return 0.0
        late = min(quantity, math.ceil((end - self.due) / self.duration))
        loss = self.loss_per_hour * late * (end - self.due - self.duration * (late - 1) / 2)
        if end > self.refused_after:
            loss += self.refund * min(quantity, math.ceil((end - self.refused_after) / self.duration))
        return loss


class Changeover(NamedTuple):
    hours: float
    cost: float
    use: Use


class Economics:
    def __init__(self, problem: MixProblem) -> None:
        self.problem = problem
        budget = problem.budget
        limits = (budget.labour, budget.material, budget.capital)
        self.budget = Use(*(math.inf if limit is None else limit for limit in limits))
        self.changeovers = [
            Changeover(hours, problem.profit_weight * hours * rate, Use(hours, 0, hours * rate))
            for hours, rate in ((line.changeover, line.overhead_rate) for line in problem.lines)
        ]
        self.options = [each for index in range(len(problem.products)) for each in _options(problem, index)]
        self.on_line: list[list[int]] = [[] for _ in problem.lines]
        self.of_product: list[list[int]] = [[] for _ in problem.products]
        for index, option in enumerate(self.options):
            self.on_line[option.line].append(index)
            self.of_product[option.product].append(index)

    def line_figures(self, line: int, runs: Runs) -> tuple[float, Use]:
        """A line's value and use. Neighbouring runs must be of different products."""
        changeover = self.changeovers[line]
        changes = max(0, len(runs) - 1)
        value, material, capital = -changes * changeover.cost, 0.0, changes * changeover.use.capital
        start = 0.0
        for index, quantity in runs:
            option = self.options[index]
            value += quantity * option.value - option.loss(start, quantity)
            material += quantity * option.use.material
            capital += quantity * option.use.capital
            start += quantity * option.duration + changeover.hours
        return value, Use(start - changeover.hours if runs else 0, material, capital)

    def due(self, index: int) -> float:
        return self.options[index].due

    def in_order(self, quantities: Sequence[int], key: Callable[[int], float]) -> Plan:
        """One run for each option that has a quantity."""
        return tuple(
            tuple((index, quantities[index]) for index in sorted(indices, key=key) if quantities[index])
            for indices in self.on_line
        )

    def schedule(self, plan: Plan) -> MixSchedule:
        names = [self.problem.products[option.product].id for option in self.options]
        return tuple(
            LinePlan(line.id, tuple(ProductRun(names[index], quantity) for index, quantity in runs))
            for line, runs in zip(self.problem.lines, plan, strict=True)
        )

    def plan(self, schedule: MixSchedule) -> Plan:
        """The reverse of `schedule`, for one that has passed the checker."""
        lines, products = self.problem.lines, self.problem.products
        index = {(lines[o.line].id, products[o.product].id): at for at, o in enumerate(self.options)}
        listed = [(each.line, run) for each in schedule for run in each.runs]
        return tuple(
            merged([(index[on, run.product], run.quantity) for on, run in listed if on == line.id])
            for line in lines
        )


def merged(runs: Sequence[OptionRun]) -> Runs:
    """Without empty runs, and with neighbours of one product joined."""
    result: list[OptionRun] = []
    for option, quantity in runs:
        if result and result[-1][0] == option:
            result[-1] = (option, result[-1][1] + quantity)
        elif quantity:
            result.append((option, quantity))
    return tuple(result)


def _options(problem: MixProblem, index: int) -> list[Option]:
    product, weight = problem.products[index], problem.profit_weight
    line_index = {line.id: at for at, line in enumerate(problem.lines)}
    loss_per_day = weight * product.price * product.late_penalty + (1 - weight) * problem.points_lost_per_day
    due = math.inf if product.due is None else product.due
    delay = math.inf if product.max_delay_days is None else product.max_delay_days + TOLERANCE
    options = []
    for option in product.options:
        line = line_index[option.line]
        capital = option.cost + option.duration * problem.lines[line].overhead_rate
        options.append(
            Option(
                product=index,
                line=line,
                duration=option.duration,
                value=weight * (product.price - capital) + (1 - weight) * problem.on_time_points,
                use=Use(option.duration, product.material, capital),
                most=min(MAX_UNITS, math.floor(most_units(problem, product) * (1 + TOLERANCE))),
                due=due,
                loss_per_hour=loss_per_day / HOURS_A_DAY,
                refused_after=due + delay * HOURS_A_DAY,
                refund=weight * product.price,
            )
        )
    return options
