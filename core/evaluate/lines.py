"""The line that work which is done, running or frozen sets for its followers."""

from collections.abc import Iterable

from core.model import Machine, ShopProblem, Step
from core.model.sequences import sequences


def line_set_by(problem: ShopProblem, step: Step, settled: Iterable[Machine]) -> tuple[str, str] | None:
    """`settled` are the machines of its settled leaders. They set no line that the step could not keep."""
    lines = {machine.line_key for machine in settled}
    if not step.operation.same_line or len(lines) != 1:
        return None
    queued = [machine for machine, keys in sequences(problem).items() if step.key in keys]
    pinned = [step.pin.machine] if step.pin and step.pin.machine else []
    allowed = queued or pinned or [option.machine for option in step.operation.options]
    line = lines.pop()
    return line if any(problem.machine_by_id[name].line_key == line for name in allowed) else None
