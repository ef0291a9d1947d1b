"""The planner's own columns, such as Customer, as they apply to each bar of a plan."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core.language import format_number, tr
from core.model import Job, Operation, Problem, Product, ShopProblem
from core.model.arrays import Flags, Ints
from gui.charts.facts.shop_facts import all_operations
from gui.charts.plan_data import PlanData

Values = Mapping[str, str | float | bool]


class BarTexts(NamedTuple):
    """A text for each bar: `texts[of_bar[bar]]`."""

    texts: Sequence[str]
    of_bar: Ints

    def at(self, bar: int) -> str:
        return self.texts[self.of_bar[bar]]

    def holding(self, part: str) -> Flags:
        return np.array([part in text.casefold() for text in self.texts], dtype=bool)[self.of_bar]


def value_text(value: str | float | bool) -> str:
    """A number may be a code, such as a customer's, so it gets no separators."""
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return value if isinstance(value, str) else format_number(value, ".15g")


def order_values(shop: ShopProblem, job: Job) -> Values:
    """An order's own win over its product's."""
    product = shop.product_by_id.get(job.product or "")
    return {**(product.attributes | product.extra if product else {}), **job.attributes, **job.extra}


def order_titles(data: PlanData) -> list[str]:
    """The columns of the order list itself."""
    return list(dict.fromkeys(title for job in (data.shop.jobs if data.shop else ()) for title in job.extra))


def column_titles(problem: Problem) -> list[str]:
    """Those of orders first, then of products, operations and machines."""
    if not isinstance(problem, ShopProblem):
        return []
    owners: list[Job | Product | Operation] = [*problem.jobs, *problem.products, *all_operations(problem)]
    titles = [title for each in owners for title in (*each.extra, *each.attributes)]
    return list(dict.fromkeys([*titles, *(title for machine in problem.machines for title in machine.extra)]))


def order_column(data: PlanData, title: str) -> list[str]:
    shop = data.shop
    return [value_text(order_values(shop, job).get(title, "")) for job in shop.jobs] if shop else []


def own_column(data: PlanData, title: str) -> BarTexts:
    """The operation's value wins over the order's, and that over the machine's."""
    shop = data.shop
    assert shop is not None
    operations = all_operations(shop)
    of_order = BarTexts(order_column(data, title), data.order)
    of_machine = BarTexts([value_text(each.extra.get(title, "")) for each in shop.machines], data.machine)
    if not any(of_machine.texts) and not any(title in o.extra or title in o.attributes for o in operations):
        return of_order
    texts = [
        value_text((step.operation.attributes | step.operation.extra).get(title, "")) if step else ""
        for step in data.steps
    ]
    texts = [text or of_order.at(bar) or of_machine.at(bar) for bar, text in enumerate(texts)]
    return BarTexts(texts, np.arange(len(texts)))


def matching(data: PlanData, text: str) -> Flags:
    """The bars that have the text in a name, or in any of the planner's columns."""
    text = text.casefold()
    return np.any([column.holding(text) for column in _searched(data)], axis=0)


def _searched(data: PlanData) -> Iterator[BarTexts]:
    for names in (data.orders, data.products, data.families, data.packages):
        yield BarTexts(names, data.order)
    yield BarTexts(data.machines, data.machine)
    for names in (data.operation_titles, data.people):
        yield BarTexts(names, np.arange(len(names)))
    for title in column_titles(data.problem):
        yield own_column(data, title)
