"""One piece of work in a `StandingPlan`."""

from dataclasses import dataclass

from core.solvers.placing.shop import Members


@dataclass(eq=False)
class Stay:
    """An operation or a batch on its machine, with the changeover before it."""

    members: Members
    operations: list[int]
    setup_start: int
    setup_end: int
    start: int
    end: int
