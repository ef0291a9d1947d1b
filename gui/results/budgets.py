"""How a product mix uses its budgets, and which of them stops it from making more."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.evaluate.mix import BUDGETS, TOLERANCE, TimedRun
from core.io.plan_words import measure_name, measure_text
from core.language import joined, tr, tr_count
from core.model import MixProblem
from gui.wording import percent_text


class BudgetUse(NamedTuple):
    name: str
    limit: float | None
    by_line: dict[str, float]

    @property
    def used(self) -> float:
        return sum(self.by_line.values())

    def has_room_for(self, amount: float) -> bool:
        return self.limit is None or self.used + amount <= self.limit + TOLERANCE * max(1, self.limit)


def budget_uses(problem: MixProblem, runs: Sequence[TimedRun]) -> list[BudgetUse]:
    uses = [
        BudgetUse(n, getattr(problem.budget, n), {line.id: 0.0 for line in problem.lines}) for n in BUDGETS
    ]
    for run in runs:
        for use in uses:
            use.by_line[run.line] += getattr(run, use.name)
    return uses


def binding_budgets(problem: MixProblem, runs: Sequence[TimedRun]) -> list[str]:
    """Those that each leave no room for any further unit; else those that together leave none."""
    uses = budget_uses(problem, runs)
    lacking = [
        {use.name for use, amount in zip(uses, needs, strict=True) if not use.has_room_for(amount)}
        for needs in _further_units(problem, runs)
    ]
    if not lacking or not all(lacking):
        return []
    names = set.intersection(*lacking) or set.union(*lacking)
    return [name for name in BUDGETS if name in names]


def budget_verdict(problem: MixProblem, runs: Sequence[TimedRun]) -> str:
    limited = {use.name: (use.used, use.limit) for use in budget_uses(problem, runs) if use.limit is not None}
    if not limited:
        return tr("No budget is set.")
    if binding := binding_budgets(problem, runs):
        spare = {name: max(0, limit - used) for name, (used, limit) in limited.items()}
        return tr_count(
            "This budget leaves no room for another unit: {budgets}.",
            "These budgets leave no room for another unit: {budgets}.",
            len(binding),
            budgets=joined(_spare_text(problem, name, spare[name]) for name in binding),
        )
    shares = {name: used / limit if limit else 1 for name, (used, limit) in limited.items()}
    tightest = max(shares, key=shares.__getitem__)
    if any(_further_units(problem, runs)):
        reason = tr("The budgets have room for another unit.")
    else:
        reason = tr("The budgets are not the limit: no product allows more units.")
    name, percent = measure_name(problem, tightest), percent_text(shares[tightest], 1)
    return f"{reason} {tr('The most used budget: {budget} ({percent}).', budget=name, percent=percent)}"


def _spare_text(problem: MixProblem, budget: str, amount: float) -> str:
    name, left = measure_name(problem, budget), measure_text(problem, budget, amount)
    # Translators: What remains of a budget, such as "Labour (2 h left)".
    return tr("{budget} ({amount} left)", budget=name, amount=left)


def _further_units(problem: MixProblem, runs: Sequence[TimedRun]) -> Iterator[tuple[float, float, float]]:
    """What each way of making one more unit would take of each budget."""
    lines = {line.id: line for line in problem.lines}
    set_up, in_use = {(run.line, run.product) for run in runs}, {run.line for run in runs}
    made: Counter[str] = Counter()
    for run in runs:
        made[run.product] += run.quantity
    for product in problem.products:
        if product.max_quantity is None or made[product.id] < product.max_quantity:
            for option in product.options:
                line = lines[option.line]
                changes_over = line.id in in_use and (line.id, product.id) not in set_up
                hours = option.duration + line.changeover * changes_over
                yield hours, product.material, option.cost + hours * line.overhead_rate
