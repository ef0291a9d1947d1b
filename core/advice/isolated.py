"""`advise` in a process of its own, for the window. Each message is the advice so far, or a sign of life."""

from core.advice.offers import Advice
from core.model import ShopProblem, ShopSchedule
from core.model.remedy_terms import RemedyTerms
from core.solvers.processes.child import Child, Link
from core.solvers.processes.isolated_solve import give_way_to_window, patience_for
from core.solvers.processes.pulse import signs_of_life
from core.solvers.processes.watch import Watch
from core.solvers.settings import Settings, Update

SERVE = f"{__name__}:serve"


class AdviceWatch(Watch):
    """For a caller that polls, and so must never wait."""

    def __init__(self, problem: ShopProblem, settings: Settings) -> None:
        super().__init__(problem, settings, None, None)
        self._patience_before_kernels = patience_for(problem)

    def next_advice(self, child: Child) -> Advice | None:
        """None if there is no news. Raises `ChildDied` if the process has ended or hangs."""
        while True:
            patience = self._patience() if self.has_reached_kernels else self._patience_before_kernels
            message = child.receive(0, patience)
            if message is None:
                return None
            if isinstance(message, Advice):
                self._hear(Update(seconds=message.used * self._time_limit))
                return message
            self._hear(message)


def serve(
    link: Link, problem: ShopProblem, plan: ShopSchedule, terms: RemedyTerms, settings: Settings
) -> None:
    from core.advice.advising import advise  # The window's process need not load the solvers.
    from core.solvers.solve import solve

    give_way_to_window()
    with signs_of_life(link) as stop:
        link.send(advise(problem, plan, terms, settings, link.send, stop, solve))
