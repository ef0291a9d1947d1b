"""How late an operation may end, by what waits for it: followers, later orders and users of its parts."""

from collections import defaultdict
from collections.abc import Sequence

from core.solvers.instance import NEVER, NONE
from core.solvers.placing.shop import Shop
from core.solvers.placing.stock_levels import StockLevels


class LatestEnds:
    """Answers how late work may end. It reads the caller's lists, so it follows a changing plan."""

    def __init__(
        self,
        shop: Shop,
        option: list[int],
        setup_start: list[int],
        start: list[int],
        end: list[int],
        aims: Sequence[int],
    ) -> None:
        self._shop, self._option, self._aims = shop, option, aims
        self._setup_start, self._start, self._end = setup_start, start, end
        self.leaders: list[list[int]] = []  # A skipped leader is replaced by its own leaders.
        self.followers: dict[int, list[int]] = defaultdict(list)
        for operation, direct in enumerate(shop.leaders):
            passed_on = ([each] if option[each] != NONE else self.leaders[each] for each in direct)
            self.leaders.append(list({each for group in passed_on for each in group}))
            if option[operation] != NONE:
                for leader in self.leaders[operation]:
                    self.followers[leader].append(operation)
        self._later_jobs: dict[int, list[int]] = defaultdict(list)
        for job in range(shop.instance.job_count):
            for earlier in shop.instance.after_of(job):
                self._later_jobs[earlier].append(job)

    def end_by(self, operation: int, duration: int, stocks: StockLevels) -> int:
        """The operation's latest end, or NEVER if nothing limits it. A batch gives its longest `duration`."""
        shop, job = self._shop, self._shop.job[operation]
        limits = [self._end_for(operation, follower, duration) for follower in self.followers[operation]]
        limits += [
            self._needed_at(each) for later in self._later_jobs[job] for each in self._performed(later)
        ]
        if operation in shop.uses:
            limits.append(stocks.needed_from(operation, self._end[operation]))
        end_by = min([max(self._aims[job], self._completion(job)), *limits])
        if end_by == NEVER and len(self._performed(job)) > 1:  # It must not end after the rest of its order.
            return self._completion(job)
        return end_by if end_by == NEVER else min(end_by, int(shop.instance.jobs.deadline[job]))

    def waiting_for(self, operation: int) -> list[int]:
        """The operation's followers, and all operations of the orders that must follow its order."""
        later_jobs = self._later_jobs[self._shop.job[operation]]
        return [*self.followers[operation], *(each for job in later_jobs for each in self._performed(job))]

    def slack_of(self, job: int) -> int:
        """How long before its aim the order is complete."""
        return self._aims[job] - self._completion(job)

    def start_within_waits(self, operation: int) -> int:
        """The latest start that the maximum waits after its leaders allow."""
        limits = (self._end[leader] + self._shop.max_wait[leader] for leader in self.leaders[operation])
        return min(limits, default=NEVER)

    def ready(self, operation: int) -> int:
        shop, job = self._shop, self._shop.job[operation]
        leaders = self.leaders[operation]
        return max(
            int(shop.instance.jobs.release[job]),
            shop.not_before[operation],
            *(shop.handover_of(self._option[each], self._start[each], self._end[each]) for each in leaders),
            *map(self._completion, shop.instance.after_of(job)),
        )

    def _performed(self, job: int) -> list[int]:
        operations = range(self._shop.first_operation[job], self._shop.first_operation[job + 1])
        return [operation for operation in operations if self._option[operation] != NONE]

    def _completion(self, job: int) -> int:
        return max(self._end[operation] for operation in self._performed(job))

    def _needed_at(self, operation: int) -> int:
        """When the order must be at this operation's machine: at the changeover, or else at the start."""
        needs_job = self._shop.needs_job[self._shop.machine[self._option[operation]]]
        return self._setup_start[operation] if needs_job else self._start[operation]

    def _end_for(self, leader: int, follower: int, duration: int) -> int:
        shop, wait = self._shop, self._shop.wait_after[leader]
        handover_by = self._needed_at(follower) - wait
        if not shop.overlaps[leader]:
            return handover_by
        leader_option, follower_option = self._option[leader], self._option[follower]
        clock, follower_clock = shop.option_clock[leader_option], shop.option_clock[follower_option]
        begun_by = clock.worked_by(max(0, handover_by)) - shop.handover[leader_option]
        for_first_part = clock.end_of(begun_by + duration)
        tail = shop.instance.tail(leader, follower_option)
        last_part_at = follower_clock.worked_by(self._end[follower]) - tail
        return min(for_first_part, follower_clock.end_of(last_part_at) - wait)
