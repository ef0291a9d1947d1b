"""Lets the same person carry on at a machine, and keeps the people of a published plan. No time changes."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise
from operator import attrgetter

from core.solvers.instance import NONE
from core.solvers.placing.fitting import fit
from core.solvers.placing.stay import Stay
from core.solvers.solution import to_solution
from core.solvers.tidy.rearranging import Rearrangement
from core.solvers.tidy.trials import Trials

MOST_PASSES = 3
MOST_EXCHANGED = 60  # Stays that two people trade in one move.
PRICE_OF_A_PUBLISHED_CHANGE = 1_000  # In hand-overs; more than one move can save.


class People:
    """Reassigns people and tools.

    In one move, two of them trade as much work as it takes to pass on a stay.
    """

    def __init__(self, plan: Rearrangement) -> None:
        self._plan, instance = plan, plan.shop.instance
        self._chosen: list[int] = instance.options.chosen.tolist()
        self._machines_of: dict[int, set[int]] = defaultdict(set)
        for person, machine in zip(self._chosen, plan.shop.machine, strict=True):
            self._machines_of[person].add(machine)
        self._published: dict[Stay, int] = {}
        if any(plan.is_published) and max(self._chosen) != NONE:
            previous = to_solution(instance, instance.problem.previous).option.tolist()
            for operation, stay in plan.stay_of.items():
                if plan.is_published[operation] and self._chosen[previous[operation]] != NONE:
                    self._published[stay] = self._chosen[previous[operation]]

    def restore_published(self) -> None:
        """Give published work back to its people: all at once if it fits, since trades may form a ring."""
        changed = {
            stay: person for stay, person in self._published.items() if self._person_of(stay) != person
        }
        if changed and not self._give(changed):
            for stay, person in changed.items():
                self._trade([stay], person, takes_whole_runs=False)

    def lessen_hand_overs(self, trials: Trials) -> None:
        for _ in range(MOST_PASSES):
            pairs = [
                pair for queue in self._plan.queues for pair in pairwise(queue) if self._hands_over(*pair)
            ]
            if not trials.try_each(pairs, lambda pair: self._avoid_hand_over(*pair)):
                return

    def _avoid_hand_over(self, earlier: Stay, later: Stay) -> bool:
        return self._hands_over(earlier, later) and any(
            self._trade(self._run_around(stay), self._person_of(other), takes_whole_runs)
            for stay, other in ((later, earlier), (earlier, later))
            for takes_whole_runs in (False, True)
        )

    def _person_of(self, stay: Stay) -> int:
        return self._chosen[stay.members[0]]

    def _hands_over(self, earlier: Stay | None, later: Stay | None) -> bool:
        if earlier is None or later is None:
            return False
        return NONE != self._person_of(earlier) != self._person_of(later) != NONE

    def _run_around(self, stay: Stay) -> list[Stay]:
        """The unbroken run of stays, around this one, that its person does on its machine."""
        queue = self._plan.queues[self._plan.machine_of(stay)]
        first = last = self._plan.place_of(stay)
        while first and self._person_of(queue[first - 1]) == self._person_of(stay):
            first -= 1
        while last + 1 < len(queue) and self._person_of(queue[last + 1]) == self._person_of(stay):
            last += 1
        return queue[first : last + 1]

    def _trade(self, stays: list[Stay], person: int, takes_whole_runs: bool) -> bool:
        other = {person: self._person_of(stays[0]), self._person_of(stays[0]): person}
        traded, pending = dict.fromkeys(stays, person), list(stays)
        for stay in pending:  # The list grows while it is read.
            if len(pending) > MOST_EXCHANGED:
                return False
            for rival in self._work_during(stay, traded[stay]):
                for each in self._run_around(rival) if takes_whole_runs else [rival]:
                    if each not in traded:
                        traded[each] = other[self._person_of(each)]
                        pending.append(each)
        return self._give(traded)

    def _work_during(self, stay: Stay, person: int) -> list[Stay]:
        found = []
        for queue in (self._plan.queues[machine] for machine in sorted(self._machines_of[person])):
            first = bisect_right(queue, stay.start, key=attrgetter("end"))
            last = bisect_left(queue, stay.end, key=attrgetter("start"))
            found += [each for each in queue[first:last] if self._person_of(each) == person]
        return found

    def _give(self, people: dict[Stay, int]) -> bool:
        """Give each stay to its new person, if all can work those times and the plan gets tidier."""
        plan, price = self._plan, self._price_of(people)
        plan.begin_move()
        for stay in people:
            plan.lift(stay)
        if (
            all(self._takes_over(stay, person) for stay, person in people.items())
            and self._price_of(people) < price
        ):
            return True
        plan.take_back_move()
        return False

    def _takes_over(self, stay: Stay, person: int) -> bool:
        plan, shop, members = self._plan, self._plan.shop, []
        for operation, current in zip(stay.operations, stay.members, strict=True):
            on_machine = (
                each for each in shop.options_of(operation) if shop.machine[each] == shop.machine[current]
            )
            option = next((each for each in on_machine if self._chosen[each] == person), NONE)
            if option == NONE or not plan.may_change_to(current, option):
                return False
            handover = shop.handover_of(option, stay.start, stay.end)
            if handover > shop.handover_of(current, stay.start, stay.end):
                return False
            members.append(option)
        if fit(shop, members, stay.start, loads=plan.loads)[:2] != (stay.end, stay.start):
            return False
        plan.set_members(stay, members)
        plan.put(stay, stay.setup_start, stay.setup_end, stay.start, stay.end)
        return True

    def _price_of(self, stays: dict[Stay, int]) -> int:
        """The price of the hand-overs at those stays, and of their changes from the published plan."""
        pairs = set()
        for stay in stays:
            before, behind = self._plan.neighbours(stay)
            pairs |= {(before, stay), (stay, behind)}
        changes = sum(
            self._published.get(stay, self._person_of(stay)) != self._person_of(stay) for stay in stays
        )
        return sum(self._hands_over(*pair) for pair in pairs) + PRICE_OF_A_PUBLISHED_CHANGE * changes
