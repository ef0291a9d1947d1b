"""Whether the work that is left can still be put in an order with no forbidden changeover.

Families that the bans treat alike are one class. Operations of one class that can use the same machines are
one group. Most shops have few groups, so an order for them is soon found. Routings and times are ignored, but
an operation passes to a group with fewer machines once its line is chosen.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence

import numpy as np

from core.solvers.instance import NEVER
from core.solvers.placing.foresight.group_orders import Group, GroupOrders
from core.solvers.placing.shop import Members, Shop


class Campaigns:
    """Tracks the groups that are left to place. Pinned and skippable operations are left out.

    `last` is the timeline's list of each machine's last work.
    """

    def __init__(
        self, shop: Shop, last: Sequence[Members], options_of: Callable[[int], Sequence[int]]
    ) -> None:
        self._shop, self._last = shop, last
        machines = shop.instance.machines
        bans = [*machines.forbidden, *machines.forbidden.transpose(0, 2, 1), machines.forbidden_first.T]
        _, examples, classes = np.unique(
            np.packbits(np.hstack(bans), axis=1), axis=0, return_index=True, return_inverse=True
        )
        self._like: list[int] = examples[classes.reshape(-1)].tolist()  # By family, the first of its class.
        skippable = set(shop.instance.options.skips.tolist())
        self._group_of: dict[int, Group] = {}
        self._on_line: dict[tuple[int, int], Group | None] = {}  # By operation and line.
        for operation in range(len(shop.job)):
            if operation not in skippable and shop.pinned_start[operation] == NEVER:
                self._enter(operation, options_of(operation))
        self._line_chosen_by: dict[int, int] = {}  # By the first of the operations that share a line.
        self._left = Counter(self._group_of.values())
        groups = dict.fromkeys([*self._left, *filter(None, self._on_line.values())])
        self._orders = {
            machine: orders
            for orders in (GroupOrders(shop, part, self._left) for part in _sharing_machines(groups))
            for machine in orders.machines
        }

    def book(self, members: Members, sign: int = 1) -> None:
        """Take these members off the work that is left. A `sign` of -1 puts them back."""
        shop, lines = self._shop, self._shop.lines
        for option in members[::sign]:
            operation = shop.operation[option]
            if lines is None or not (tied := lines.group_of(operation)):
                self._count(self._group_of.get(operation), -sign)
                continue
            line = lines.of_option[option]
            if self._line_chosen_by.setdefault(tied[0], operation) == operation:
                for each in tied:
                    self._count(self._group_of.get(each), -sign)
                    self._count(self._on_line.get((each, line)), sign)
                if sign < 0:
                    del self._line_chosen_by[tied[0]]
            self._count(self._on_line.get((operation, line)), -sign)

    def can_go_on_after(self, members: Members, joins: bool) -> bool:
        shop, operation = self._shop, self._shop.operation[members[0]]
        tied = (shop.lines and shop.lines.group_of(operation)) or (operation,)
        machines = [self._group_of[each].machines[0] for each in tied if each in self._group_of]
        affected = dict.fromkeys(self._orders.get(each) for each in (*machines, shop.machine[members[0]]))
        return all(self._has_order_after(orders, members, joins) for orders in affected if orders)

    def _has_order_after(self, orders: GroupOrders, members: Members, joins: bool) -> bool:
        """Whether the work that is left has a legal order after these members.

        If no order is known even before them, it is enough that they put no more groups out of reach.
        """
        machine = self._shop.machine[members[0]]
        now = tuple(self._state_of(self._last[each]) for each in orders.machines)
        new_state = self._state_of([*self._last[machine], *members] if joins else members)
        then = tuple(
            new_state if on == machine else state for on, state in zip(orders.machines, now, strict=True)
        )
        self.book(members)
        left_then = orders.counts(self._left)
        self.book(members, -1)
        if orders.has_order(then, left_then):
            return True
        left_now = orders.counts(self._left)
        return not orders.has_order(now, left_now) and (
            orders.out_of_reach(then, left_then).bit_count() <= orders.out_of_reach(now, left_now).bit_count()
        )

    def _enter(self, operation: int, options: Sequence[int]) -> None:
        lines = self._shop.lines
        if group := self._group_for(operation, options):
            self._group_of[operation] = group
        if group and lines is not None and lines.group_of(operation):
            for line in dict.fromkeys(lines.of_option[option] for option in options):
                on_it = [option for option in options if lines.of_option[option] == line]
                self._on_line[operation, line] = self._group_for(operation, on_it)

    def _group_for(self, operation: int, options: Sequence[int]) -> Group | None:
        """The group of an operation with these options. None if none of their machines has bans."""
        shop = self._shop
        machines = {shop.machine[option] for option in options}
        with_bans = tuple(sorted(machines & shop.bans.keys()))
        is_bound = len(with_bans) == len(machines)
        return Group(self._like[shop.family[operation]], with_bans, is_bound) if with_bans else None

    def _count(self, group: Group | None, change: int) -> None:
        if group is not None:
            self._left[group] += change

    def _state_of(self, members: Members) -> frozenset[int]:
        shop = self._shop
        return frozenset(self._like[shop.family[shop.operation[option]]] for option in members)


def _sharing_machines(groups: Collection[Group]) -> list[list[Group]]:
    """Split the groups into sets that share no machine, each of which can be ordered by itself."""
    linked: dict[int, frozenset[int]] = {}
    for group in groups:
        together = frozenset(group.machines).union(*(linked.get(each, ()) for each in group.machines))
        linked |= dict.fromkeys(together, together)
    parts = defaultdict(list)
    for group in groups:
        parts[linked[group.machines[0]]].append(group)
    return list(parts.values())
