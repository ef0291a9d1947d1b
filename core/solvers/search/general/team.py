"""Lets the workers of a run improve one large plan together.

Their windows follow each other along the list. Each pass of a window is a sweep. It takes the part of the
list ahead of it from the previous sweep, which another worker makes. So two workers make twice the sweeps.
"""

import itertools
from typing import NamedTuple

import numpy as np

from core.solvers.run import is_better
from core.solvers.search.general.best_plans import BestPlan
from core.solvers.search.general.walker import Genes, Walker


class _Sweep(NamedTuple):
    genes: Genes
    has_whole_routes: bool
    done: int  # It will change nothing more before this position.


class Team:
    """The sweeps and the best plan that workers share. Each entry is replaced whole, so no lock is needed."""

    def __init__(self) -> None:
        self.numbers = itertools.count()
        self.sweeps: dict[int, _Sweep] = {}
        self.best: tuple[tuple[float, ...], Genes] | None = None  # With its cost.


class Teams:
    """A worker that turns to searching as for a busy shop leaves the first team, and joins the second."""

    def __init__(self) -> None:
        self.usual, self.busy = Team(), Team()


class Teammate:
    def __init__(self, team: Team, walker: Walker) -> None:
        self._team, self._walker = team, walker
        self._number, self._waits, self._is_following = next(team.numbers), 0, True

    def share(self, best: BestPlan) -> None:
        """The worker's best plan and the team's both become the better of the two."""
        shared = self._team.best
        if shared is None or is_better(best.cost, shared[0]):
            self._team.best = best.cost, best.genes
        elif is_better(shared[0], best.cost):
            best.cost, best.genes = shared

    def report(self, done: int) -> None:
        walker = self._walker
        self._team.sweeps[self._number] = _Sweep(walker.genes(), bool(walker.focus.whole_routes), done)

    def begin_sweep(self) -> None:
        self.report(done=len(self._walker.steps))
        self._team.sweeps.pop(self._number - 1, None)
        self._number, self._is_following = next(self._team.numbers), True

    def stop_following(self) -> None:
        """Ignore the sweep ahead for the rest of this sweep, as after a jump to another plan."""
        self._is_following = False

    def has_room_until(self, position: int) -> bool:
        """Whether the sweep ahead has passed that position.

        After too many waits it is no longer followed, since its worker may have left for good.
        """
        ahead = self._ahead()
        has_room = ahead is None or ahead.done >= min(position, len(self._walker.steps))
        self._waits = 0 if has_room else self._waits + 1
        if self._waits > self._walker.parameters.most_team_waits:
            self.stop_following()
        return has_room

    def take_over_from(self, position: int) -> None:
        """Keep the list up to there, and arrange the rest as the sweep ahead has it.

        Every leader stays before its followers, since it does so in both lists.
        """
        walker, ahead = self._walker, self._ahead()
        if ahead is None or ahead.has_whole_routes != walker.focus.whole_routes:
            return
        current, is_kept = walker.genes(), walker.steps["position"] < position
        order = np.append(current.order[:position], ahead.genes.order[~is_kept[ahead.genes.order]])
        columns = (np.where(is_kept, *pair) for pair in zip(current[1:], ahead.genes[1:], strict=True))
        walker.go_to(Genes(order, *columns), ahead.has_whole_routes)

    def _ahead(self) -> _Sweep | None:
        return self._team.sweeps.get(self._number - 1) if self._is_following else None
