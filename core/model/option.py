"""A machine that can do an operation, with its time. Field names are the file's keys."""

import math

from msgspec import Struct

from core.model.time import Duration, Effort, whole_seconds


class Option(Struct, frozen=True):
    machine: str
    duration: Effort = 0
    per_unit: Effort = 0
    cost_rate: float | None = None
    skips: tuple[str, ...] = ()
    setup: Duration = 0
    per_cycle: Effort = 0
    cycle_size: float = 1

    @property
    def goes_by_quantity(self) -> bool:
        """Whether more units take longer."""
        return bool(self.per_unit or self.per_cycle)

    def seconds_for(self, quantity: float) -> int:
        """The working time for that quantity. Only a step's options allow for efficiency and yield."""
        effort = self.duration + self.per_unit * quantity
        if self.per_cycle and self.cycle_size > 0:
            effort += self.per_cycle * math.ceil(quantity / self.cycle_size * (1 - 1e-12))
        return (whole_seconds(effort) or 1) if effort > 0 else 0
