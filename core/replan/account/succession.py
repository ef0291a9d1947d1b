"""The changeovers and held machines that earlier work causes for work that is played forward."""

from collections import defaultdict
from collections.abc import Container, Mapping

from core.evaluate.changeovers import Changeovers
from core.evaluate.holds import holding_links
from core.evaluate.settled import other_set_ups
from core.evaluate.tools import follow_tools, tools_of
from core.evaluate.visit import Visit
from core.model import Progress, ShopProblem, Step, StepKey


class Succession:
    """Reads the replay's own `on_machine` and `left_out`, and so sees later bookings too."""

    def __init__(
        self, problem: ShopProblem, on_machine: Mapping[str, list[Visit]], left_out: Container[StepKey]
    ) -> None:
        self._problem, self._on_machine, self._left_out = problem, on_machine, left_out
        self._changeovers = Changeovers(problem)
        self._set_ups = other_set_ups(problem, problem.progress or Progress(0))
        self._first_places = follow_tools(problem, ())
        self._with_tool: dict[str, list[Visit]] = defaultdict(list)

    def book(self, visit: Visit) -> None:
        for tool in tools_of(self._problem, visit):
            self._with_tool[tool].append(visit)

    def changeover(self, visit: Visit, start: int) -> int | None:
        """The changeover's seconds for that start, without cleaning. None if the changeover is forbidden."""
        machine, before = visit.machine, self._last_before(visit.machine.id, start)
        at, state = self._set_ups.get(machine.id, (start, None))
        if before:
            state = before[0].step.state
        elif state is None or at >= start:
            state = self._problem.first_states(machine)[0]
        has_moved = any(
            self._place_of(tool, start) not in (None, machine.id) for tool in tools_of(self._problem, visit)
        )
        setup = visit.option.setup if visit.option else 0
        return self._changeovers.one_after(machine, state, visit.step.state, setup, has_moved)

    def holds_before(self, visit: Visit, start: int) -> list[tuple[Step, Step]]:
        """The steps in the visit's machine at `start`, each with another follower that it is held for."""
        if not self._problem.has_holds or visit.machine.unlimited:
            return []
        holders = {each.step.key for each in self._last_before(visit.machine.id, start)}
        return [
            (holder, follower)
            for order in sorted({key[0] for key in holders})
            for holder, follower in holding_links(self._problem, order, self._left_out)
            if holder.key in holders and follower.key != visit.step.key
        ]

    def _last_before(self, machine: str, start: int) -> list[Visit]:
        """The machine's last visit or batch before `start`. Empty if that work's order has been retired."""
        earlier = [each for each in self._on_machine[machine] if each.placed.start < start]
        last = max((each.placed.start for each in earlier), default=start)
        is_overtaken = machine in self._set_ups and last < self._set_ups[machine][0] < start
        return [] if is_overtaken else [each for each in earlier if each.placed.start == last]

    def _place_of(self, tool: str, start: int) -> str | None:
        earlier = (each.placed for each in self._with_tool[tool] if each.placed.start < start)
        last = max(earlier, key=lambda placed: placed.start, default=None)
        mounts = self._problem.progress.mounts if self._problem.progress else ()
        is_overtaken = last is None or any(each.resource == tool and last.start < each.at for each in mounts)
        return self._first_places.get(tool) if last is None or is_overtaken else last.machine
