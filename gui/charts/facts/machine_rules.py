"""What tanks, cleaning and mounted tools do to each bar. A shop without them pays nothing for this."""

from functools import cached_property
from typing import Protocol

import numpy as np

from core.evaluate.layout import Layout
from core.evaluate.tools import tools_of
from core.evaluate.visit import Visit
from core.model import Placement, ShopProblem
from core.model.arrays import Flags, Floats


class _Plan(Protocol):
    shop: ShopProblem | None
    placements: list[Placement]
    end: Floats

    @property
    def layout(self) -> Layout: ...


class MachineRules:
    """All is by bar, and is the checker's view."""

    def __init__(self, plan: _Plan) -> None:
        self._plan, shop = plan, plan.shop
        self.has_holds = shop is not None and shop.has_holds
        self.has_cleaning = shop is not None and any(machine.cleaning for machine in shop.machines)
        self.has_tools = shop is not None and bool(shop.mounted_tools)

    @cached_property
    def held_until(self) -> Floats:
        """When it leaves its machine, which for most work is its end."""
        until = self._plan.end.copy()
        for bar, visit in self._visits.items() if self.has_holds else ():
            until[bar] = max(map(self._plan.layout.held_until, visit.batch or (visit,)))
        return until

    @cached_property
    def is_cleaning(self) -> Flags:
        """Whether its changeover is a cleaning that had become due."""
        visits = self._visits.items() if self.has_cleaning else ()
        return self._flags([bar for bar, visit in visits if visit.is_cleaned_before])

    @cached_property
    def brings_tool(self) -> Flags:
        """Whether its tool was last on another machine."""
        visits = self._visits.items() if self.has_tools else ()
        return self._flags([bar for bar, visit in visits if visit.moved_tool is not None])

    def tools(self, bar: int) -> list[str]:
        visit = self._visits.get(bar) if self.has_tools else None
        return [] if visit is None else tools_of(self._plan.layout.problem, visit)

    def moved_tool(self, bar: int) -> str | None:
        return self._visits[bar].moved_tool if self.brings_tool[bar] else None

    def held_for(self, bar: int) -> list[Visit]:
        return list(self._visits[bar].held_for) if self.has_holds and bar in self._visits else []

    @cached_property
    def _visits(self) -> dict[int, Visit]:
        by_key = {visit.step.key: visit for visit in self._plan.layout.visits}
        placed = enumerate(self._plan.placements)
        return {bar: by_key[each.key] for bar, each in placed if each.key in by_key}

    def _flags(self, bars: list[int]) -> Flags:
        flags = np.zeros(len(self._plan.end), dtype=bool)
        flags[bars] = True
        return flags
