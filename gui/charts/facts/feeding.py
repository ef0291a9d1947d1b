"""The orders that feed an order in a plan, and the bars at which they do."""

from functools import lru_cache
from typing import NamedTuple

from core.missing.feeders import Feeders
from gui.charts.plan_data import PlanData


class Feeding(NamedTuple):
    """Orders are given by their places in the plan's data."""

    feeder: int
    fed: int
    material: str | None  # None if the fed order simply follows the feeder.
    giving_bar: int
    taking_bar: int


@lru_cache(maxsize=4)
def feeding(data: PlanData, order: int) -> list[Feeding]:
    """Down through all levels, the nearest first."""
    feeders, found = _feeders(data), []
    for feeder, fed, material in feeders.of(data.orders[order]) if feeders else ():
        giver, taker = data.order_index[feeder], data.order_index[fed]
        giving = [bar for bar in data.route(giver) if _has(data, bar, material, is_made=True)]
        taking = [bar for bar in data.route(taker) if _has(data, bar, material, is_made=False)]
        if giving and taking:
            last, first = max(giving, key=data.end.__getitem__), min(taking, key=data.start.__getitem__)
            found.append(Feeding(giver, taker, material, last, first))
    return found


@lru_cache(maxsize=2)
def _feeders(data: PlanData) -> Feeders | None:
    """None, at no cost, in a shop where no order can feed another."""
    if (shop := data.shop) is None:
        return None
    operations = (operation for owner in shop.routing_owners for operation in owner.operations)
    can_feed = any(job.after for job in shop.jobs) or any(operation.produces for operation in operations)
    return Feeders(data.layout) if can_feed else None


def _has(data: PlanData, bar: int, material: str | None, is_made: bool) -> bool:
    if material is None or (step := data.steps[bar]) is None:
        return material is None
    return material in (step.operation.produces if is_made else step.operation.consumes)
