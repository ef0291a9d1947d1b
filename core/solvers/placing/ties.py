"""What mounted tools, holds and cleaning ask of a valid plan whose work is moved in time.

Under those rules a changeover depends on more than its two neighbours. So the machines and tools concerned
keep the order of their work, and each changeover there keeps its length.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core.solvers.instance import NEVER, NONE
from core.solvers.placing.holds import Holds
from core.solvers.placing.shop import Shop
from core.solvers.placing.stay import Stay
from core.solvers.placing.tools import Tools


class Tie(NamedTuple):
    """The changeover of `later` must wait until `earlier` ends if `is_to_end`, else until it starts."""

    earlier: Stay
    later: Stay
    is_to_end: bool


class Ties:
    def __init__(
        self, shop: Shop, option: list[int], queues: Sequence[list[Stay]], stay_of: Mapping[int, Stay]
    ) -> None:
        self._shop = shop
        holding = (each for holder in shop.holds for each in shop.options_of(holder))
        self.machines = {
            *shop.cleaning,
            *shop.awaited_at_first,
            *(shop.machine[each] for each in (*shop.tools, *holding)),
        }
        self.changeovers = {
            stay: clock.worked_by(stay.setup_end) - clock.worked_by(stay.setup_start)
            for machine in self.machines
            for clock in (shop.changeover_clock[machine],)
            for stay in queues[machine]
        }
        self._before: dict[Stay, list[Tie]] = defaultdict(list)
        self._after: dict[Stay, list[Tie]] = defaultdict(list)
        self._tools_back_at: dict[Stay, int] = {}
        if shop.tools:
            self._tie_by_tools(stay_of)
        if shop.has_holds:
            self._tie_by_holds(option, queues, stay_of)

    def free_from(self, stay: Stay) -> int:
        """When the stay's machine is empty and its tools are free."""
        moments = (
            tie.earlier.end if tie.is_to_end else tie.earlier.start for tie in self._before.get(stay, ())
        )
        return max([self._tools_back_at.get(stay, 0), *moments])

    def waiting_for(self, stay: Stay) -> list[Stay]:
        return [tie.later for tie in self._after.get(stay, ())]

    def latest(self, stay: Stay, is_end: bool) -> int:
        """The stay's latest end, or latest start, with which the work tied to it need not move."""
        ties = (tie for tie in self._after.get(stay, ()) if tie.is_to_end == is_end)
        return min((tie.later.setup_start for tie in ties), default=NEVER)

    def _add(self, tie: Tie) -> None:
        self._before[tie.later].append(tie)
        self._after[tie.earlier].append(tie)

    def _tie_by_tools(self, stay_of: Mapping[int, Stay]) -> None:
        last: dict[int, Stay] = {}
        unused = Tools(self._shop)
        for stay in sorted(dict.fromkeys(stay_of.values()), key=lambda stay: stay.start):
            for tool in self._shop.tools.get(stay.members[0], ()):
                if tool in last:
                    self._add(Tie(last[tool], stay, is_to_end=True))
                last[tool], self._tools_back_at[stay] = stay, unused.free_before(stay.members[0], 0)[0]

    def _tie_by_holds(
        self, option: list[int], queues: Sequence[list[Stay]], stay_of: Mapping[int, Stay]
    ) -> None:
        skipped = {operation for operation, chosen in enumerate(option) if chosen == NONE}
        holds = Holds(self._shop, option, (), (), skipped)
        for machine in self.machines:
            for before, stay in zip([None, *queues[machine]], queues[machine], strict=False):
                for follower, until_end in holds.awaited(machine, before.members if before else ()):
                    if stay_of[follower] is not stay:
                        self._add(Tie(stay_of[follower], stay, until_end))
