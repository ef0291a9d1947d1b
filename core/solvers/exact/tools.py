"""Mounted tools: each is on one machine at a time, and must be mounted again after it has been elsewhere."""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python.cp_model import IntervalVar

from core.solvers.bounds.candidates import may_lose_setups, options_by_tool
from core.solvers.exact.changeover_times import setup_start
from core.solvers.exact.circuits import circuit
from core.solvers.exact.duty import duty_periods
from core.solvers.exact.variables import Choice, Variables
from core.solvers.instance import NONE


def tool_moves(variables: Variables) -> None:
    """Track each tool from use to use, but only where a set-up may depend on where it was."""
    moves = defaultdict(list)
    for tool, options in options_by_tool(variables.instance).items():
        if not may_lose_setups(variables.instance, tool, options):
            continue
        uses = [variables.choices[option] for option in options]
        ways_in = circuit(variables, [use.step.index for use in uses], [use.is_chosen for use in uses])
        for head, use in enumerate(uses):
            for tail, follows in ways_in[head].items():
                if tail != NONE:
                    variables.model.add(uses[tail].step.end <= use.step.start).only_enforce_if(follows)
                if _comes_from_elsewhere(variables, tool, None if tail == NONE else uses[tail], use):
                    moves[use.option].append(follows)
    variables.tool_has_moved = {option: variables.any_of(flags) for option, flags in moves.items()}


def tools_held_for_changeovers(variables: Variables) -> None:
    for tool, options in options_by_tool(variables.instance).items():
        uses = (variables.choices[option] for option in options)
        spans = [
            variables.span(setup_start(variables, use), use.step.end, use.duration, use.is_chosen)
            for use in uses
        ]
        variables.model.add_no_overlap([*spans, *_absences(variables, tool)])


def _absences(variables: Variables, tool: int) -> Iterator[IntervalVar]:
    """The intervals in which the tool is not available, such as while running work still has it."""
    for begin, end, units in duty_periods(variables.instance, tool, [NONE], variables.horizon).get(
        (NONE,), ()
    ):
        if not units:
            yield variables.model.new_fixed_size_interval_var(begin, end - begin, "")


def _comes_from_elsewhere(variables: Variables, tool: int, before: Choice | None, use: Choice) -> bool:
    place = int(variables.instance.resources.first_place[tool]) if before is None else before.machine
    return place not in (NONE, use.machine)
