"""Brings together the lots of an order that other work has come between."""

from itertools import groupby

from core.solvers.instance import NONE
from core.solvers.placing.stay import Stay
from core.solvers.tidy.rearranging import Rearrangement
from core.solvers.tidy.trials import Trials

MOST_BETWEEN = 30  # Lots that are further apart would push too much other work.


def join_lots(plan: Rearrangement, trials: Trials) -> None:
    """Join parted lots: the later lots move up to the earlier ones, or else the earlier ones wait."""
    queues = (queue for machine, queue in enumerate(plan.queues) if plan.may_reorder(machine))
    pairs = [pair for queue in queues for pair in _parted_lots(plan, queue)]
    trials.try_each(pairs, lambda pair: _join(plan, *pair))


def _parted_lots(plan: Rearrangement, queue: list[Stay]) -> list[tuple[Stay, Stay]]:
    last_of: dict[int, Stay] = {}
    pairs = []
    for number, together in groupby(queue, key=plan.lots_number):
        lots = list(together)
        if number != NONE and number in last_of:
            pairs.append((last_of[number], lots[0]))
        last_of[number] = lots[-1]
    return pairs


def _join(plan: Rearrangement, earlier: Stay, later: Stay) -> bool:
    first, second = _lots_around(plan, earlier), _lots_around(plan, later)
    if not 1 < plan.place_of(second[0]) - plan.place_of(first[-1]) <= MOST_BETWEEN + 1:
        return False
    for lots, before in ((second, first[-1]), (first, plan.neighbours(second[0])[0])):
        plan.begin_move()
        if all(map(plan.may_move, lots)) and plan.move(lots, [each.members for each in lots], before, True):
            if not plan.overdue_ends():
                return True
            plan.take_back_move()
    return False


def _lots_around(plan: Rearrangement, stay: Stay) -> list[Stay]:
    """The stay, with the other lots of its operation that run straight before and after it."""
    queue = plan.queues[plan.machine_of(stay)]
    first = last = plan.place_of(stay)
    while first and plan.are_lots(queue[first - 1], stay):
        first -= 1
    while last + 1 < len(queue) and plan.are_lots(queue[last + 1], stay):
        last += 1
    return queue[first : last + 1]
