"""Turns the purchases that a plan needs into receipts once their order date has passed.

Otherwise the next plan would buy them again, later, and delay the work.
"""

from collections import defaultdict
from collections.abc import Mapping

from msgspec.structs import replace

from core.evaluate.layout import Layout
from core.model import Receipt, ShopProblem, ShopSchedule


def purchases_due(problem: ShopProblem, plan: ShopSchedule, now: int) -> dict[str, list[Receipt]]:
    """By material, what the plan wanted ordered between the problem's now and this later one."""
    due: dict[str, list[Receipt]] = defaultdict(list)
    if plan and any(material.lead_time is not None for material in problem.materials):
        for each in Layout(problem, plan).stocks.purchases():
            if each.is_in_time and each.order_by is not None and each.order_by < now:
                due[each.material].append(Receipt(each.needed_at, each.quantity))
    return due


def with_receipts(problem: ShopProblem, receipts: Mapping[str, list[Receipt]]) -> ShopProblem:
    if not receipts:
        return problem
    materials = (
        replace(each, receipts=(*each.receipts, *receipts.get(each.id, ()))) for each in problem.materials
    )
    return replace(problem, materials=tuple(materials))
