"""How far the work that is settled has brought a machine towards its next cleaning."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from msgspec.structs import replace

from core.evaluate.cleaning import counted_on
from core.evaluate.running import placement_of
from core.evaluate.visit import Floor, Visit
from core.model import Cleaning, Fact, Machine, Placement
from core.model.routing import MachineState


def cleaning_after(
    floor: Floor, machine: Machine, settled: Iterable[Placement], begun_by: float = math.inf
) -> Cleaning | None:
    """The machine's cleaning count after its `settled` work. A cleaning that was due is taken as done.

    Only work that had begun by that moment counts.
    """
    problem, cleaning = floor.problem, machine.cleaning
    if cleaning is None or problem.progress is None:
        return cleaning
    runs = [(placed, _is_timed(problem.fact_by_key.get(placed.key))) for placed in settled]
    frozen = {placed for placed, _ in runs if placed.key not in problem.fact_by_key}
    runs += [
        (placement_of(run, run.end or run.start), _is_timed(run))
        for run in problem.progress.part_runs
        if run.machine == machine.id and run.took_time and run.key in problem.step_by_key
    ]
    states: Sequence[MachineState] = problem.first_states(machine)
    set_ups = [each for each in problem.progress.set_ups if each.machine == machine.id]
    if left := max(set_ups, key=lambda each: each.at, default=None):
        cleaning = replace(cleaning, operations_since=left.operations_since, work_since=left.work_since)
        states = [states[0]._replace(operation=left.operation)]
        runs = [run for run in runs if run[0].start > left.at or run[0] in frozen]
    runs = sorted((run for run in runs if run[0].start <= begun_by), key=lambda run: run[0].start)
    for _, same_start in groupby(runs, key=lambda run: run[0].start):
        together, are_timed = zip(*same_start, strict=True)
        visits = [floor.visit(placed, problem.step_by_key[placed.key]) for placed in together]
        states = floor.run_after(states, visits)
        changeover = max(_given_changeover(floor, each) for each in visits)
        seconds = max(each.working.between(each.placed.start, each.placed.end) for each in visits)
        cleaning = counted_on(cleaning, changeover if any(are_timed) else visits[0].changeover, seconds)
    return cleaning


def _is_timed(fact: Fact | None) -> bool:
    """Whether its changeover is known. Frozen work has no fact, and has its changeover from the plan."""
    return fact is None or fact.setup_start is not None


def _given_changeover(floor: Floor, visit: Visit) -> int:
    return floor.changeover_time(visit.machine).between(visit.placed.setup_start, visit.placed.changeover_end)
