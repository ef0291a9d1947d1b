"""Repairs in a process of their own, which is kept from one move to the next and is never waited for."""

from collections.abc import Collection

from core.model import Result, StepKey
from core.solvers.adjust.outcome import Adjusted
from core.solvers.processes.child import Child, Link, spare
from core.solvers.processes.pulse import signs_of_life
from core.solvers.settings import Settings

MOST_SILENT_SECONDS = 60


class RepairProcess:
    """Asks for repairs and collects them. Its methods raise `ChildDied` if the process fails."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._asked = 0

    def ask(
        self, before: Result, pushed: Adjusted, held: Collection[StepKey], settings: Settings | None
    ) -> None:
        """Start a repair, and give up any earlier one."""
        if self._child is None or not self._child.is_alive:
            self.close()
            self._child = Child(f"{__name__}:_serve")
            spare.renew()  # This process is kept, so the next solve needs another spare.
        self._asked += 1
        self._child.send((self._asked, before, pushed, tuple(held), settings))

    def answer(self) -> tuple[Result, int] | None:
        """The repaired plan and how many other operations have moved, once the last repair has ended."""
        while self._child is not None and (message := self._child.receive(0, MOST_SILENT_SECONDS)):
            if isinstance(message, tuple) and message[0] == self._asked:  # The others are signs of life.
                return message[1:]
        return None

    def close(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.close()


def _serve(link: Link) -> None:
    from core.solvers.adjust.repair import repair  # Only this process loads the search.

    while True:
        number, before, pushed, held, settings = link.receive()
        if not link.has_message:
            with signs_of_life(link) as next_request:
                repaired = repair(before, pushed, held, settings, next_request)
            link.send((number, repaired.result, repaired.others_moved))
