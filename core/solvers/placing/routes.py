"""Follows each job along its routing: which operations can be placed next."""

from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise

from core.solvers.instance import NEVER, NONE
from core.solvers.placing.shop import Shop
from core.solvers.placing.timeline import Timeline


class Blocks(Enum):
    """Which operations are placed together."""

    NONE = auto()
    BY_WAITS = auto()  # Those that maximum waits tie together.
    WHOLE_ORDERS = auto()


class Routes:
    """Tracks which blocks of operations are ready. A block is named by its first operation, its head."""

    def __init__(self, timeline: Timeline, blocks: Blocks) -> None:
        self._timeline = timeline
        shop = self._shop = timeline.shop
        instance = shop.instance
        self._block_end = block_ends(shop) if blocks is Blocks.BY_WAITS and shop.has_max_waits else {}
        if blocks is Blocks.WHOLE_ORDERS:
            self._block_end = {head: end for head, end in pairwise(shop.first_operation) if end > head + 1}
        self._head = list(range(instance.operation_count))
        for head, end in self._block_end.items():
            self._head[head:end] = [head] * (end - head)
        self._behind = _with_skipped(shop) if shop.has_skips else shop.followers
        self._awaited = [0] * instance.operation_count
        for operation, behind in enumerate(self._behind):
            for each in behind:
                self._awaited[self._head[each]] += self._head[each] != self._head[operation]
        self._to_place = (instance.jobs.first_operation[1:] - instance.jobs.first_operation[:-1]).tolist()
        self._jobs_awaited = (instance.jobs.first_after[1:] - instance.jobs.first_after[:-1]).tolist()
        self._later_jobs: dict[int, list[int]] = defaultdict(list)
        for job, count in enumerate(self._jobs_awaited):
            if count:
                for earlier in instance.after_of(job):
                    self._later_jobs[earlier].append(job)
        self._starved: dict[int, None] = {}

    def block(self, head: int) -> range:
        return range(head, self._block_end.get(head, head + 1))

    def first_open(self, head: int) -> int:
        """The block's first operation that is neither pinned to a start nor skipped."""
        return next(filter(self._is_open, self.block(head))) if head in self._block_end else head

    def is_alone(self, operation: int) -> bool:
        return self._head[operation] == operation and operation not in self._block_end

    def first_arrivals(self) -> list[int]:
        free_jobs = (job for job, count in enumerate(self._jobs_awaited) if not count)
        return self._past_fixed([head for job in free_jobs for head in self._roots(job)])

    def arrivals_after(self, head: int) -> list[int]:
        """The heads that can be placed now that this one has been."""
        arrivals = self._past_fixed(self._successors(head))
        if self._starved and any(map(self._may_be_awaited, self.block(head))):
            arrivals, self._starved = [*arrivals, *self._starved], {}
        return arrivals

    def must_wait_its_turn(self, head: int, given: Sequence[int] = ()) -> bool:
        """Whether locked queues keep the block from all its machines, or from its `given` options.

        If so, it arrives again whenever an entry of a queue is placed.
        """
        if not self._shop.queued or self._has_its_turn(head, given):
            return False
        self._starved[head] = None
        return True

    def stocked_from(self, head: int, earliest: int) -> int:
        """When the block has its materials. If NEVER, it arrives again after work that makes a material."""
        if not (uses := self._shop.uses):
            return earliest
        block = self.block(head)
        stocks, open_ones = self._timeline.stocks, [each for each in block if self._is_open(each)]
        makes_its_own = any(made for each in block[:-1] for *_, made in uses.get(each, ()))
        if stocks.enough_from(open_ones[:1] if makes_its_own else open_ones, earliest) == NEVER:
            self._starved[head] = None
            return NEVER
        return stocks.enough_from(open_ones[:1], earliest)

    def give_up_waiting(self) -> int:
        """A head to place although its material or its turn will never come; or NONE."""
        head = next(filter(self._has_its_turn, self._starved), next(iter(self._starved), NONE))
        self._starved.pop(head, None)
        return head

    def _may_be_awaited(self, operation: int) -> bool:
        return operation in self._shop.queued or any(made for *_, made in self._shop.uses.get(operation, ()))

    def _has_its_turn(self, head: int, given: Sequence[int] = ()) -> bool:
        block = self.block(head)
        for operation in filter(self._is_open, block):
            is_given = given and given[operation] != NONE
            options = (given[operation],) if is_given else self._shop.options_of(operation)
            if not any(self._timeline.has_its_turn(option, block) for option in options):
                return False
        return True

    def _is_open(self, operation: int) -> bool:
        return not self._timeline.is_reserved(operation) and operation not in self._timeline.skipped

    def _roots(self, job: int) -> list[int]:
        operations = range(self._shop.first_operation[job], self._shop.first_operation[job + 1])
        return [each for each in operations if self._head[each] == each and not self._awaited[each]]

    def _past_fixed(self, pending: list[int]) -> list[int]:
        """These heads, with each wholly pinned or skipped block replaced by the blocks that it lets in."""
        arrivals = []
        for head in pending:  # The list grows while it is read.
            if any(map(self._is_open, self.block(head))):
                arrivals.append(head)
            else:
                pending += self._successors(head)
        return arrivals

    def _successors(self, head: int) -> list[int]:
        successors, block = [], self.block(head)
        for operation in block:
            for each in self._behind[operation]:
                if (other := self._head[each]) != head:
                    self._awaited[other] -= 1
                    if not self._awaited[other]:
                        successors.append(other)
        job = self._shop.job[head]
        self._to_place[job] -= len(block)
        if not self._to_place[job] and job in self._later_jobs:
            successors += self._after_job(job)
        return successors

    def _after_job(self, job: int) -> list[int]:
        timeline, roots = self._timeline, []
        operations = self._shop.instance.operations_of(job)
        completion = max(timeline.end[each] for each in operations if timeline.option[each] != NONE)
        for later in self._later_jobs[job]:
            timeline.job_ready[later] = max(timeline.job_ready[later], completion)
            self._jobs_awaited[later] -= 1
            if not self._jobs_awaited[later]:
                roots += self._roots(later)
        return roots


def _with_skipped(shop: Shop) -> list[list[int]]:
    """For each operation, those that wait for it: its followers, and any that its options may skip."""
    skips_of = shop.instance.skips_of
    return [
        list({*followers, *(each for option in shop.options_of(operation) for each in skips_of(option))})
        for operation, followers in enumerate(shop.followers)
    ]


def block_ends(shop: Shop) -> dict[int, int]:
    """For each block that maximum waits tie together: its head, and the operation after its last.

    Leaders are numbered before followers, so such a range holds all that lies between any two of its members.
    """
    skippable = set(shop.instance.options.skips.tolist())
    ends: dict[int, int] = {}
    head = NONE
    for operation, most in enumerate(shop.max_wait):
        is_inside = operation < ends.get(head, 0)
        if shop.followers[operation] and (most != NEVER or (is_inside and operation in skippable)):
            head = head if is_inside else operation
            ends[head] = max(ends.get(head, 0), max(shop.followers[operation]) + 1)
    return ends
