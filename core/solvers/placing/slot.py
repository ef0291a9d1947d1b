"""Where an operation or a batch would go."""

from typing import NamedTuple

from core.solvers.placing.fitting import Times
from core.solvers.placing.shop import Members


class Slot(NamedTuple):
    """Sorts by its end."""

    times: Times
    changeover: int
    members: Members
    pins_passed: int = 0  # Pinned work on that machine that it would have to follow.
    joins: bool = False  # Whether it goes into the machine's last batch.
    is_forbidden: bool = False  # It may not follow what the machine did last.
    awaited: tuple[int, ...] = ()  # The machine is still held for these, which are not placed yet.
