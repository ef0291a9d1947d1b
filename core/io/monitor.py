"""Progress and cancelling for long reads and writes."""

from collections.abc import Callable

# Called often with the share that is done, from 0 to 1. It cancels the work by raising `Cancelled`.
Monitor = Callable[[float], None]


class Cancelled(Exception):
    pass


def unmonitored(share: float) -> None:
    pass
