"""A stock over time, kept in blocks so that neither a change nor a query walks through all its steps."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from operator import attrgetter

from core.solvers.instance import NEVER

BLOCK_STEPS = 64  # A block that grows to twice this is split.


@dataclass(slots=True)
class _Block:
    times: list[int]
    values: list[int]
    offset: int  # It is added to the values, and to `least`.
    least: int

    @property
    def begin(self) -> int:
        return self.times[0]


class Levels:
    def __init__(self, times: list[int], values: list[int]) -> None:
        """Each value holds from its time on. The first time is 0."""
        parts = (slice(first, first + BLOCK_STEPS) for first in range(0, len(times), BLOCK_STEPS))
        self._blocks = [_Block(times[part], values[part], 0, min(values[part])) for part in parts]

    def add(self, amount: int, begin: int) -> None:
        """Add the amount to the stock from `begin` on."""
        begin = max(begin, 0)
        number = self._block_at(begin)
        block = self._blocks[number]
        times, values = block.times, block.values
        step = bisect_left(times, begin)
        if step == len(times) or times[step] != begin:
            times.insert(step, begin)
            values.insert(step, values[step - 1])
        values[step:] = [value + amount for value in values[step:]]
        block.least = min(values)
        for later in self._blocks[number + 1 :]:
            later.offset += amount
        if len(times) == 2 * BLOCK_STEPS:
            halves = slice(BLOCK_STEPS), slice(BLOCK_STEPS, None)
            self._blocks[number : number + 1] = [
                _Block(times[half], values[half], block.offset, min(values[half])) for half in halves
            ]

    def enough_from(self, amount: int, earliest: int, until: int) -> int:
        """The first moment, from `earliest` on, after which the stock stays at least `amount` to `until`."""
        for number in range(self._block_at(until - 1), -1, -1):
            if until <= earliest:
                break
            block = self._blocks[number]
            if block.least + block.offset < amount:
                for step in range(bisect_left(block.times, until) - 1, -1, -1):
                    if block.values[step] + block.offset < amount:
                        return max(earliest, until)
                    until = block.times[step]
            until = block.begin
        return earliest

    def short_from(self, amount: int, moment: int) -> int:
        """When the first step with less than `amount` begins, from the step at `moment` on; or NEVER."""
        for block in self._blocks[self._block_at(moment) :]:
            if block.least + block.offset < amount:
                for step in range(max(0, bisect_right(block.times, moment) - 1), len(block.times)):
                    if block.values[step] + block.offset < amount:
                        return block.times[step]
        return NEVER

    def _block_at(self, moment: int) -> int:
        return max(0, bisect_right(self._blocks, moment, key=attrgetter("begin")) - 1)
