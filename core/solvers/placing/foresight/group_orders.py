"""A short search for an order of groups of work in which no changeover is forbidden.

A set of groups is an integer with a bit for each. A group that may follow itself needs only one visit, which
does all its work. Its spare operations can separate two groups that may not follow each other.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.solvers.placing.shop import Shop

SPARE_STEPS = 60  # Steps allowed for backtracking, beyond twice the visits that are needed.
MOST_REMEMBERED = 20_000

State = frozenset[int]  # The families of a machine's last work. Empty before its first.
States = tuple[State, ...]  # By machine.
Counts = tuple[int, ...]  # By group.


class Group(NamedTuple):
    family: int
    machines: tuple[int, ...]  # Those with bans.
    is_bound: bool  # Whether it has no other machine.


class _Node(NamedTuple):
    states: States
    needed: int
    available: int


class GroupOrders:
    def __init__(self, shop: Shop, groups: list[Group], counts: Mapping[Group, int]) -> None:
        self._bans = shop.bans
        self.machines = sorted({machine for group in groups for machine in group.machines})
        # The groups that are hardest to reach go first: light colours before dark ones.
        self._groups = sorted(groups, key=lambda group: (*self._hardness(group, groups), -counts[group]))
        self._is_single = [
            group.is_bound and all(self._is_banned(on, group.family, group) for on in group.machines)
            for group in self._groups
        ]
        self._enough = None if any(self._is_single) else len(groups) + 1
        self._state_after = [frozenset((group.family,)) for group in self._groups]
        self._next: dict[tuple[int, State], int] = {}
        self._answers: dict[tuple[States, Counts], bool] = {}

    def counts(self, left: Mapping[Group, int]) -> Counts:
        """The operations left in each group, capped at the most that could ever separate other groups."""
        return tuple(min(left[group], self._enough or left[group]) for group in self._groups)

    def has_order(self, states: States, counts: Counts) -> bool:
        """Whether a legal order is found from these states. The search is short, so False is no proof."""
        if (states, counts) not in self._answers:
            if len(self._answers) > MOST_REMEMBERED:
                self._answers.clear()
            self._answers[states, counts] = self._search(states, counts)
        return self._answers[states, counts]

    def out_of_reach(self, states: States, counts: Counts) -> int:
        """The needed groups that no machine can reach through any sequence of the work that is left."""
        node, reached = self._root(states, counts), 0
        for place, state in enumerate(states):
            seen = fresh = self._may_follow(place, state) & node.available
            while fresh:
                group = _first(fresh)
                more = self._may_follow(place, self._state_after[group]) & node.available & ~seen
                seen, fresh = seen | more, fresh ^ 1 << group | more
            reached |= seen
        return node.needed & ~reached

    def _root(self, states: States, counts: Counts) -> _Node:
        available = sum(1 << group for group, count in enumerate(counts) if count)
        bound = sum(1 << at for at, group in enumerate(self._groups) if group.is_bound)
        return _Node(states, available & bound, available)

    def _search(self, states: States, counts: Counts) -> bool:
        root, left = self._root(states, counts), list(counts)
        if not root.needed or self.out_of_reach(states, counts):
            return not root.needed
        visits = sum(
            count if is_single else 1 for count, is_single in zip(counts, self._is_single, strict=True)
        )
        path, seen = [self._steps(root, left)], set()
        for _ in range(2 * visits + SPARE_STEPS):
            while path and (node := next(path[-1], None)) is None:
                path.pop()
            if not path or node is None or not node.needed:
                return bool(path)
            key = node if self._enough else (node, tuple(left))
            if key not in seen:
                seen.add(key)
                path.append(self._steps(node, left))
        return False

    def _steps(self, node: _Node, left: list[int]) -> Iterator[_Node]:
        """The next nodes: needed groups first, then groups that lead to a needed one, then any other.

        While the caller explores a node, that node's operation is taken out of `left`.
        """
        for place, group in self._moves(node):
            left[group] -= 1
            gone = 0 if left[group] else 1 << group
            done = gone if self._is_single[group] else 1 << group
            states = (*node.states[:place], self._state_after[group], *node.states[place + 1 :])
            yield _Node(states, node.needed & ~done, node.available & ~gone)
            left[group] += 1

    def _moves(self, node: _Node) -> Iterator[tuple[int, int]]:
        open_on = [self._may_follow(place, state) & node.available for place, state in enumerate(node.states)]
        anywhere = 0
        for groups in open_on:
            anywhere |= groups
        for group in _each(anywhere & node.needed):
            yield from ((place, group) for place, groups in enumerate(open_on) if groups >> group & 1)
        for leads_on in (True, False):
            for place, groups in enumerate(open_on):
                for group in _each(groups & ~node.needed):
                    state = self._state_after[group]
                    if state != node.states[place] and leads_on == bool(
                        self._may_follow(place, state) & node.needed
                    ):
                        yield place, group

    def _may_follow(self, place: int, state: State) -> int:
        if (place, state) not in self._next:
            machine = self.machines[place]
            self._next[place, state] = sum(
                1 << at
                for at, group in enumerate(self._groups)
                if machine in group.machines
                and not any(self._is_banned(machine, family, group) for family in state or (None,))
            )
        return self._next[place, state]

    def _is_banned(self, machine: int, family: int | None, group: Group) -> bool:
        bans = self._bans[machine]
        return (bans.first if family is None else bans.between[family])[group.family]

    def _hardness(self, group: Group, groups: list[Group]) -> tuple[int, int, int]:
        """A sort key: more banned predecessors first, then fewer banned successors, then fewer machines."""
        machine = group.machines[0]
        before = sum(self._is_banned(machine, other.family, group) for other in groups)
        after = sum(self._is_banned(machine, group.family, other) for other in groups)
        return -before, after, len(group.machines)


def _first(groups: int) -> int:
    return (groups & -groups).bit_length() - 1


def _each(groups: int) -> Iterator[int]:
    while groups:
        yield _first(groups)
        groups &= groups - 1
