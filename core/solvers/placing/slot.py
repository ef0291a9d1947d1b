"""Where an operation or a batch would go."""

from typing import NamedTuple

from core.solvers.placing.fitting import Times
from core.solvers.placing.shop import Members


class Slot(NamedTuple):
    """A place on a machine. Slots sort by their ends."""

    times: Times
    changeover: int
    members: Members
    pins_passed: int = 0  # How many pins on that machine it would have to go behind.
    joins: bool = False  # Whether it goes into the machine's last batch.
    is_forbidden: bool = False  # It may not follow what the machine did last.
    awaited: tuple[int, ...] = ()  # Unplaced operations for which the machine is still held.
