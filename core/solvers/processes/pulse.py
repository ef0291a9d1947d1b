"""The signs of life that a solve in a child process sends, by which its parent tells work from a hang."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from core.solvers.processes.link import Link

PULSE = "pulse"
KERNELS_BEGIN = "kernels begin"
PULSE_SECONDS = 0.25

_listeners: list[Link] = []


class StopWithPulse:
    """A `stop` that sends a pulse when it is asked.

    Methods ask often, so that shows they are still at work.
    """

    def __init__(self, link: Link) -> None:
        self._link = link
        self._next_pulse_at = 0.0

    def is_set(self) -> bool:
        if (now := time.monotonic()) >= self._next_pulse_at:
            self._next_pulse_at = now + PULSE_SECONDS
            self._link.send(PULSE)
        return self._link.has_message


@contextmanager
def signs_of_life(link: Link) -> Iterator[StopWithPulse]:
    """Gives the `stop` of a solve that the parent stops with any message."""
    link.send(PULSE)
    _listeners.append(link)
    try:
        yield StopWithPulse(link)
    finally:
        _listeners.remove(link)


def announce_kernels() -> None:
    """Tell the parent, if there is one, that compiled code may run from now on."""
    for link in _listeners:
        link.send(KERNELS_BEGIN)
