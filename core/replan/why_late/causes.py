"""What an order's time can go to."""

from typing import Literal, NamedTuple

from core.evaluate.visit import Visit

Cause = Literal[
    "not_begun", "release", "earlier_orders", "not_before", "material", "machine", "own_work", "changeover",
    "setter", "shift", "downtime", "off_duty", "resource", "batch", "overlap", "max_wait", "held", "past",
    "wait_after", "outside", "work", "occupied", "tool", "mounting", "cleaning", "forbidden", "same_line",
]  # fmt: skip


class Reason(NamedTuple):
    cause: Cause
    awaited: Visit | None = None
    name: str | None = None  # Of the machine, supplier, person, tool or material.


Piece = tuple[Reason, int]  # With its seconds.
