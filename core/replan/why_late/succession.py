"""Finds where forbidden changeovers, lines and mounted tools delay an operation in a plan."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

from core.evaluate.changeovers import Changeovers
from core.evaluate.layout import Layout
from core.evaluate.visit import Visit
from core.model import Option
from core.model.features import FORBIDDEN_CHANGEOVERS, features_in
from core.model.routing import MachineState


class Succession:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def is_banned(self, visit: Visit, moment: int) -> bool:
        """Whether the visit may not follow the last work that had ended on its machine by then."""
        if not self._has_bans:
            return False
        befores = self._states_at(visit, moment)
        return self._changeovers.between_batches(visit.machine, befores, [(visit.step.state, 0)]) is None

    def mounts_again(self, visit: Visit) -> bool:
        """Whether its changeover is longer because its tool has been on another machine."""
        if visit.moved_tool is None or visit.option is None:
            return False
        before = self._states_at(visit, visit.placed.setup_start)[0]
        return visit.changeover > self._changeovers.between(
            visit.machine, before, visit.step.state, visit.option.setup
        )

    def other_line(self, visit: Visit, since: int) -> tuple[int, str] | None:
        """The first start and machine on a line that the visit may not use, where it would end sooner."""
        if not (visit.operation.same_line and visit.leaders):
            return None
        machines, line = self._layout.problem.machine_by_id, visit.machine.line_key
        options = (each for each in visit.operation.options if machines[each.machine].line_key != line)
        starts = ((self._first_gap(visit, each, since), each.machine) for each in options)
        return min(((start, machine) for start, machine in starts if start is not None), default=None)

    def _first_gap(self, visit: Visit, option: Option, start: int) -> int | None:
        layout, seconds = self._layout, option.setup + option.seconds_for(visit.step.quantity)
        working, is_supplier = (
            layout.working_time[option.machine],
            layout.problem.machine_by_id[option.machine].unlimited,
        )
        queue = [] if is_supplier else layout.by_machine[option.machine]
        for other in queue:
            if working.between(start, other.placed.setup_start) >= seconds:
                break
            start = max(start, layout.held_until(other))
        end = working.end_of(start, seconds)
        return start if end is not None and end < visit.placed.end else None

    def _states_at(self, visit: Visit, moment: int) -> Sequence[MachineState]:
        there = self._layout.by_machine[visit.machine.id]
        if not (ended := bisect_right(there, moment, key=lambda each: each.placed.end)):
            set_up = self._layout.settled.set_up.get(visit.machine.id)
            return [set_up] if set_up else self._layout.problem.first_states(visit.machine)
        return [each.step.state for each in there[ended - 1].batch or [there[ended - 1]]]

    @cached_property
    def _has_bans(self) -> bool:
        return FORBIDDEN_CHANGEOVERS in features_in(self._layout.problem)

    @cached_property
    def _changeovers(self) -> Changeovers:
        return Changeovers(self._layout.problem)
