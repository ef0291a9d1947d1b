"""The CP-SAT model of a shop, and plans in and out of it."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel

from core.model.arrays import Ints
from core.solvers.exact import aligned_clocks, changeover_times, ordering, routing, sequencing, shifts, tools
from core.solvers.exact.batches import batches
from core.solvers.exact.changeover_lengths import changeover_lengths
from core.solvers.exact.holding import held_machines
from core.solvers.exact.materials import stocks
from core.solvers.exact.objective import levels
from core.solvers.exact.resources import resources
from core.solvers.exact.variables import Stay, Variables
from core.solvers.instance import NONE, Instance
from core.solvers.solution import Solution

# Releases and deadlines are in the variables' ranges. A rule may read what those above it have filled in.
RULES = (
    routing.one_option_each,
    routing.skips,
    routing.readiness,
    routing.sequence_past_skips,
    routing.overlap,
    routing.max_waits,
    routing.same_line,
    routing.pins,
    shifts.durations,
    batches,
    sequencing.one_at_a_time,
    tools.tool_moves,
    changeover_lengths,
    changeover_times.setters,
    changeover_times.changeovers_wait_for_jobs,
    changeover_times.unbroken_changeovers,
    changeover_times.no_waiting_after_changeovers,
    sequencing.loads_and_idling,
    held_machines,
    tools.tools_held_for_changeovers,
    resources,
    stocks,
    ordering.locked_queues,
    ordering.fifo,
    ordering.same_order,
    aligned_clocks.precedences,
    aligned_clocks.resources,
)


class ShopModel:
    def __init__(self, instance: Instance, latest: Ints) -> None:
        self.model = CpModel()
        self._variables = Variables(self.model, instance, latest)
        for add_rule in RULES:
            add_rule(self._variables)
        self.levels = levels(self._variables)

    def hint_decisions(self, solution: Solution) -> None:
        """Hint the solution's machines and starts, from which every other variable follows."""
        hints = {}  # By index, since the only option of an operation shares its variable with others.
        for choice in self._variables.choices:
            step, is_chosen = choice.step, solution.option[choice.step.index] == choice.option
            hints[choice.is_chosen.index] = int(is_chosen)
            if is_chosen:
                hints[step.start.index] = int(solution.start[step.index])
        self._hint(list(hints), list(hints.values()))

    def hint_everything(self, values: Sequence[int]) -> None:
        self._hint(range(len(values)), values)

    def solution(self, values: Sequence[int]) -> Solution:
        variables = self._variables
        rows = [(NONE, 0, 0, 0, 0)] * len(variables.steps)
        changeovers = {
            (machine, values[stay.choice.step.start.index]): self._changeover(stay, values)
            for machine, stays in variables.stays.items()
            for stay in stays
            if values[stay.occupies.index]
        }
        for choice in (choice for choice in variables.choices if values[choice.is_chosen.index]):
            start, end = values[choice.step.start.index], values[choice.step.end.index]
            setup_start, setup_end = changeovers.get((choice.machine, start), (start, start))
            rows[choice.step.index] = (choice.option, setup_start, start, end, setup_end)
        return Solution(*np.array(rows, dtype=np.int64).T.copy())

    def _changeover(self, stay: Stay, values: Sequence[int]) -> tuple[int, int]:
        """The begin and end of the stay's changeover."""
        variables, choice = self._variables, stay.choice
        if times := variables.changeover_times.get(choice.option):
            return values[times.begin.index], values[times.end.index]
        length = variables.changeover.get(choice.option)
        worked = values[stay.begin.index] - (0 if length is None else values[length.index])
        clock = variables.calendars.clock(variables.instance.machines.calendar[choice.machine])
        return clock.start_of(worked), values[choice.step.start.index]

    def _hint(self, indices: Sequence[int], values: Sequence[int]) -> None:
        self.model.clear_hints()
        self.model.proto.solution_hint.vars.extend(indices)
        self.model.proto.solution_hint.values.extend(values)
