"""Finds times for work that is known to have begun, where nobody has said when.

It takes its usual time on its machine. So work that was ticked early leaves no room for other work to have
gone to plan meanwhile.
"""

from collections import defaultdict
from collections.abc import Collection

from msgspec.structs import replace

from core.evaluate.running import finish_of, option_of, placement_of
from core.evaluate.visit import Floor
from core.evaluate.working_time import WorkingTime
from core.model import Fact, StepKey
from core.model.time import WEEK
from core.replan.account.ledger import Ledger
from core.replan.account.reports import FASTEST


def guess_times(ledger: Ledger, running: Collection[StepKey], known_by: int) -> None:
    """Gives a start and an end to each of the ledger's untimed runs.

    `running` work is on its machine now, so it began last. Finished work had ended by `known_by`.
    """
    if not ledger.untimed:
        return
    position = {key: at for at, key in enumerate(ledger.problem.step_by_key)}
    keys = sorted(ledger.untimed, key=lambda key: (key in running, ledger.facts[key].start, position[key]))
    guess = _Guess(ledger, running)
    for key in keys:
        guess.push_later(key)
    for key in reversed(keys):
        guess.pull_earlier(key, ledger.now if ledger.facts[key].end is None else known_by)


class _Guess:
    def __init__(self, ledger: Ledger, running: Collection[StepKey]) -> None:
        self._ledger, self._running, self._problem = ledger, running, ledger.problem
        self._floor = Floor(self._problem, max(ledger.now, *(f.start for f in ledger.facts.values())) + WEEK)
        self._spans: dict[StepKey, tuple[int, int]] = {}
        self._free: dict[str, int] = {}  # By machine: where the work guessed so far ends, or else begins.
        self._next: dict[str, int] = {}
        self._timed: dict[str, list[Fact]] = defaultdict(list)
        for key, fact in sorted(ledger.facts.items(), key=lambda item: item[1].start):
            if key not in ledger.untimed and fact.assumed != "all" and self._is_exclusive(fact):
                self._timed[fact.machine].append(fact)

    def push_later(self, key: StepKey) -> None:
        """Moves the run from its planned start to after its leaders and the earlier work on its machine."""
        fact, step, facts = self._ledger.facts[key], self._problem.step_by_key[key], self._ledger.facts
        leaders = (self._problem.steps[key[0]][position] for position in step.leaders)
        ends = (
            self._spans[each.key][1] if each.key in self._spans else facts[each.key].end or 0
            for each in leaders
            if each.key in facts and not each.overlaps
        )
        start = max([fact.start, self._free.get(fact.machine, fact.start), *ends])
        start, end = self._span_from(fact, start)
        for other in self._timed[fact.machine]:
            other_end = finish_of(self._problem, other, self._ledger.now) if other.end is None else other.end
            if start < other_end and (other.start < end or key in self._running):
                start, end = self._span_from(fact, other_end)
        self._spans[key] = start, end
        if self._is_exclusive(fact):
            self._free[fact.machine] = end

    def pull_earlier(self, key: StepKey, latest: int) -> None:
        """Moves the run earlier until it ends by `latest`, and before the work that follows it."""
        fact, (start, end) = self._ledger.facts[key], self._spans[key]
        latest = min([latest, self._next.get(fact.machine, latest), *self._limits_from_followers(fact)])
        clock, seconds = self._clock(fact), self._seconds(fact)
        if end > latest:
            for other in reversed(self._timed[fact.machine]):
                if other.end is not None and other.start < latest <= other.end:
                    latest = other.start
            spells = clock.spells(0, latest)
            end = spells[-1][1] if spells and seconds else latest
            start = min(start, end, clock.begin_of(end, round(FASTEST * seconds)))
        if start != fact.start:
            fact = replace(fact, start=start, setup_start=None, setup_end=None)
        self._ledger.facts[key] = fact if fact.end is None else replace(fact, end=end)
        if self._is_exclusive(fact):
            self._next[fact.machine] = start

    def _limits_from_followers(self, fact: Fact) -> list[int]:
        steps, step = self._problem.steps[fact.job], self._problem.step_by_key[fact.key]
        followers = (each for each in steps if any(steps[at] is step for at in each.leaders))
        begun = [self._ledger.facts[each.key] for each in followers if each.key in self._ledger.facts]
        if step.overlaps and fact.end is not None:
            return [each.end for each in begun if each.end is not None]
        return [each.start for each in begun if each.assumed != "all" or each.key in self._ledger.untimed]

    def _span_from(self, fact: Fact, start: int) -> tuple[int, int]:
        clock, seconds = self._clock(fact), self._seconds(fact)
        if start == fact.start and fact.end is not None and self._is_whole(fact, clock, seconds):
            return start, fact.end
        if not seconds:
            return start, start
        first_second, end = clock.end_of(start, 1), clock.end_of(start, seconds)
        return (start, start + seconds) if first_second is None or end is None else (first_second - 1, end)

    def _is_whole(self, fact: Fact, clock: WorkingTime, seconds: int) -> bool:
        """Whether the guessed times give the run the working time that it needs. A batch may give it more."""
        given = clock.between(fact.start, fact.end or 0)
        return given == seconds or (given > seconds and not self._is_exclusive(fact))

    def _seconds(self, fact: Fact) -> int:
        """The working time for the units that the run is known to have made."""
        step = self._problem.step_by_key[fact.key]
        made = fact.quantity or 0
        if fact.end is None:
            made = 0 if fact.remaining_quantity is None else max(0, made - fact.remaining_quantity)
        share = made / step.quantity if step.quantity else 1
        return round(option_of(step, fact.machine).seconds_for(step.quantity) * max(0, share))

    def _clock(self, fact: Fact) -> WorkingTime:
        return self._floor.visit(placement_of(fact, fact.start), self._problem.step_by_key[fact.key]).working

    def _is_exclusive(self, fact: Fact) -> bool:
        return self._problem.machine_by_id[fact.machine].does_one_thing
