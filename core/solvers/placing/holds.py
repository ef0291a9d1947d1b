"""Until when work stays in its tank, or on a machine with no buffer."""

from collections.abc import Container, Iterator, Sequence

from core.solvers.instance import HOLDS_UNTIL_END, NEVER, NONE
from core.solvers.placing.shop import Members, Shop


class Holds:
    """Answers when machines are released. It reads the caller's lists, so it follows a changing plan."""

    def __init__(
        self,
        shop: Shop,
        option: Sequence[int],
        start: Sequence[int],
        end: Sequence[int],
        skipped: Container[int],
    ) -> None:
        self._shop, self._option, self._start, self._end, self._skipped = shop, option, start, end, skipped

    def followers(self, operation: int) -> list[int]:
        """The operation's followers, with each skipped one replaced by its own followers."""
        followers = self._shop.followers[operation]
        if not self._shop.has_skips:
            return followers
        found, pending = {}, list(followers)
        for each in pending:  # The list grows while it is read.
            if each in self._skipped:
                pending += [later for later in self._shop.followers[each] if later not in pending]
            else:
                found[each] = True
        return list(found)

    def awaited(self, machine: int, befores: Members) -> Iterator[tuple[int, bool]]:
        """The operations that the machine is held for after `befores`, each with whether it must end.

        `befores` is empty for the machine's first work.
        """
        shop = self._shop
        if not befores:
            yield from (
                each for each in shop.awaited_at_first.get(machine, ()) if each[0] not in self._skipped
            )
        for holder in map(shop.operation.__getitem__, befores):
            if holder in shop.holds:
                yield from ((each, shop.holds[holder] == HOLDS_UNTIL_END) for each in self.followers(holder))

    def still_awaited(self, machine: int, befores: Members) -> list[int]:
        """The operations that the machine is held for, and that are not placed yet."""
        return [each for each, _ in self.awaited(machine, befores) if self._option[each] == NONE]

    def release(self, machine: int, befores: Members, members: Members = (), unplaced: int = NEVER) -> int:
        """When the machine is free for `members`. An unplaced follower counts as the time `unplaced`."""
        release = 0
        for follower, until_end in self.awaited(machine, befores):
            if all(self._shop.operation[option] != follower for option in members):
                moment = (self._end if until_end else self._start)[follower]
                release = max(release, unplaced if self._option[follower] == NONE else moment)
        return release

    def least_release(self, holders: Members, end: int, members: Members) -> int:
        """The earliest `release` after holders that end at `end`, if their followers need not wait."""
        shop, machine = self._shop, self._shop.machine[holders[0]]
        release = max(end, self.release(machine, holders, members, unplaced=0))
        for holder in shop.holds.keys() & map(shop.operation.__getitem__, holders):
            if shop.overlaps[holder]:
                continue
            for follower in self.followers(holder):
                if self._option[follower] == NONE and not shop.has_skips:
                    least = min(map(shop.duration.__getitem__, shop.options_of(follower)))
                    stay = least if shop.holds[holder] == HOLDS_UNTIL_END else 0
                    release = max(release, end + shop.wait_after[holder] + stay)
        return release
