"""The line that work which is done, running or frozen sets for its followers."""

from collections.abc import Iterable

from core.model import Machine, ShopProblem, Step
from core.model.sequences import sequences

Line = tuple[str, str]  # A machine's `line_key`.


def line_set_by(problem: ShopProblem, step: Step, settled: Iterable[Machine]) -> Line | None:
    """The line of the step's `settled` leaders' machines, or None if the order cannot stay on it."""
    lines = {machine.line_key for machine in settled}
    if not step.operation.same_line or len(lines) != 1 or ("line", step.key) in problem.lapsed:
        return None
    line = lines.pop()
    return line if all(_can_run_on(problem, each, line) for each in _tied_to(problem, step)) else None


def _tied_to(problem: ShopProblem, step: Step) -> list[Step]:
    """The step, and all work that has not begun and must share its line."""
    steps = problem.steps[step.job.id]
    links = [
        {follower.key, steps[leader].key}
        for follower in steps
        if follower.operation.same_line and follower.lot_number == step.lot_number
        for leader in follower.leaders
        if follower.key not in problem.fact_by_key and steps[leader].key not in problem.fact_by_key
    ]
    tied = {step.key}
    while more := {key for link in links if link & tied for key in link} - tied:
        tied |= more
    return [each for each in steps if each.key in tied]


def _can_run_on(problem: ShopProblem, step: Step, line: Line) -> bool:
    queued = [machine for machine, keys in sequences(problem).items() if step.key in keys]
    pinned = [step.pin.machine] if step.pin and step.pin.machine else []
    allowed = queued or pinned or [option.machine for option in step.operation.options]
    return any(problem.machine_by_id[name].line_key == line for name in allowed)
