"""Progress and cancelling for long reads and writes."""

from collections.abc import Callable

# Called often with the share that is done, from 0 to 1. It cancels the work by raising `Cancelled`.
Monitor = Callable[[float], None]


class Cancelled(Exception):
    pass


def unmonitored(share: float) -> None:
    pass


def part_of(monitor: Monitor, begin: float, end: float) -> Monitor:
    """For a stage that makes up the share from `begin` to `end` of the whole."""
    return lambda share: monitor(begin + min(share, 1) * (end - begin))
