"""The rule of tanks and of machines with no buffer: work stays on its machine until its followers take it."""

from collections.abc import Container, Iterator

from core.model import Placement, ShopProblem, Step, StepKey
from core.model.routing import performed_leaders


def holding_links(problem: ShopProblem, job: str, skipped: Container[StepKey]) -> Iterator[tuple[Step, Step]]:
    """Each of the order's steps that holds its machine, with each follower that it is held for."""
    steps = problem.steps[job]
    if not any(step.operation.holds_machine for step in steps):
        return
    leaders = performed_leaders(steps, lambda at: steps[at].key not in skipped)
    for follower, positions in zip(steps, leaders, strict=True):
        for holder in (steps[at] for at in positions if follower.key not in skipped):
            if _still_holds(problem, holder, follower):
                yield holder, follower


def release_by(holder: Step, follower: Placement) -> int:
    """When this follower no longer needs the holder's machine."""
    return follower.end if holder.operation.holds_machine == "until_end" else follower.start


def _still_holds(problem: ShopProblem, holder: Step, follower: Step) -> bool:
    until = holder.operation.holds_machine
    if until is None or ("hold", holder.key) in problem.lapsed:
        return False
    return until == "until_end" or follower.key not in problem.stopped_steps
