"""What a plan leaves free of each person, tool and material over time."""

from bisect import bisect_right
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from core.evaluate.layout import Layout
from core.evaluate.staffing import Hold, holds_by_resource, usage
from core.evaluate.visit import Visit
from core.model.amounts import in_parts


class Free(NamedTuple):
    """From each of the `moments` on: the parts that are free, and the work that will next free some."""

    moments: list[int]
    parts: list[float]
    awaited: list[Visit | None]

    def lacks(self, parts: int, moment: int) -> bool:
        index = bisect_right(self.moments, moment) - 1
        return index >= 0 and self.parts[index] < parts

    def awaited_at(self, moment: int) -> Visit | None:
        return self.awaited[bisect_right(self.moments, moment) - 1]


class Supplies:
    """What is free of each resource and material. Each is worked out when it is first asked for."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._resources: dict[str, Free] = {}
        self._materials: dict[str, Free] = {}

    def resource(self, name: str) -> Free:
        if name not in self._resources:
            layout, holds = self._layout, self._holds[name]
            steps = usage(layout.floor, layout.problem.resource_by_id[name], holds, layout.until)
            beginning, active = defaultdict(list), list[Hold]()
            for hold in holds:
                beginning[hold.begin].append(hold)
            free = self._resources[name] = Free([], [], [])
            for at, held, available in steps:
                active = [hold for hold in (*active, *beginning[at]) if hold.end > at]
                free.moments.append(at)
                free.parts.append(in_parts(available) - in_parts(held))
                free.awaited.append(min(active, key=lambda hold: hold.end).visit if active else None)
        return self._resources[name]

    def material(self, name: str) -> Free:
        """The stock over time. It is unlimited from the moment when a purchase could arrive."""
        if name not in self._materials:
            stocks = self._layout.stocks
            can_buy_from = stocks.can_buy_from(self._layout.problem.material_by_id[name])
            changes = [
                each for each in stocks.changes(name) if can_buy_from is None or each.at < can_buy_from
            ]
            free, level = Free([], [], []), 0
            for change in changes:
                if change.parts > 0:  # It ends the wait of every moment since the last arrival.
                    free.awaited.extend([change.visit] * (len(free.moments) - len(free.awaited)))
                level += change.parts
                free.moments.append(change.at)
                free.parts.append(level)
            if can_buy_from is not None:
                free.moments.append(can_buy_from)
                free.parts.append(float("inf"))
            free.awaited.extend([None] * (len(free.moments) - len(free.awaited)))
            self._materials[name] = free
        return self._materials[name]

    @cached_property
    def _holds(self) -> dict[str, list[Hold]]:
        return holds_by_resource(self._layout.floor, self._layout.visits)
