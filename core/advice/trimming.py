"""Takes from a set of remedies all that its orders can do without."""

from collections.abc import Iterator, Sequence, Set

from msgspec.structs import replace

from core.advice.overtime.cutting import Cutter
from core.advice.remedies import (
    OVERTIME_STEP,
    Overtime,
    Remedies,
    Remedy,
    combined,
    overtime_seconds,
    postponed,
)
from core.advice.trials import Bench, Trial, late_orders
from core.model import Placement

MOST_TRIED_ONE_BY_ONE = 10
MOST_ROUNDS_OF_CUTS = 6  # New times hand people on differently, which can show more time to spare.
TRIALS_PER_PERIOD = 3


class Trimmer:
    """No further order may become late, and lateness in all may not rise above that of the `present` plan."""

    def __init__(self, bench: Bench, trial: Trial, late_before: Set[str], present: Trial) -> None:
        self._bench, self.trial, self._worst_goal = bench, trial, max(present.goal, trial.goal)
        self._most_tardiness = max(present.tardiness, trial.tardiness)
        self._may_be_late = trial.late.keys() | (postponed(trial.remedies) & late_before)
        self._in_vain: set[Remedies] = set()

    def trim(self, last: Sequence[Remedy] = ()) -> Trial:
        """With the order of work as it is. Those that overlap one of `last` are tried last."""
        self.trial = without_idle_overtime(self._bench, self.trial)

        def is_last(remedy: Remedy) -> bool:
            return any(map(remedy.overlaps, last))

        others = [each for each in self.trial.remedies if not isinstance(each, Overtime)]
        self._reduce(sorted(others, key=is_last))
        is_cut = self._cut_overtime(last)
        periods = [each for each in self.trial.remedies if isinstance(each, Overtime)]
        if not is_cut or self._bench.is_cheap(TRIALS_PER_PERIOD * len(periods)):
            self._reduce(sorted(periods, key=is_last))
        self.trial = without_idle_overtime(self._bench, self.trial)
        return self.trial

    def _cut_overtime(self, last: Sequence[Remedy]) -> bool:
        """All periods at once, in the time of a few trials. False if the placer does not bear it out."""
        for _ in range(MOST_ROUNDS_OF_CUTS if overtime_seconds(self.trial.remedies) else 0):
            cutter = Cutter(self.trial, self._most_tardiness, self._bench.require_time)
            cutter.trim(last)
            if cutter.remedies == self.trial.remedies:
                break
            cut = plan_after_cuts(self._bench, self.trial, cutter)
            if cut is not None and len(self.trial.remedies) > MOST_TRIED_ONE_BY_ONE:
                # An order that is late after all is given up, since trying each period takes too long.
                self._may_be_late |= cut.late.keys()
            if not self._keeps(cut):
                return False
        return True

    def searches_for_less(self) -> bool:
        """Whether a search finds another order of work that needs one part less, or less of one."""
        return any(self.searches_with(remedies) for remedies in self._smaller_sets())

    def searches_with(self, remedies: Remedies) -> bool:
        if remedies in self._in_vain:
            return False
        is_found = self._keeps(self._bench.searched(remedies, self.trial, self._may_be_late))
        if not is_found:
            self._in_vain.add(remedies)
        return is_found

    def _smaller_sets(self) -> Iterator[Remedies]:
        remedies = self.trial.remedies
        by_length = sorted(remedies, key=lambda each: overtime_seconds([each]))
        if len(remedies) > 2:
            yield combined(by_length[len(remedies) // 2 :])
        for remedy in by_length:
            yield self._without([remedy])
        for remedy in remedies:
            others = self._without([remedy])
            yield from (combined(others, ladder[:1]) for ladder in remedy.ladders() if ladder)

    def _reduce(self, parts: list[Remedy]) -> None:
        """Many are first dropped by halves, since most of them are then needless."""
        if len(parts) <= MOST_TRIED_ONE_BY_ONE:
            for remedy in parts:
                self._reduce_one(remedy)
            return
        for half in (parts[: len(parts) // 2], parts[len(parts) // 2 :]):
            if not self._takes(self._without(half), half[0]):
                self._reduce(half)

    def _reduce_one(self, remedy: Remedy) -> None:
        """Overtime that cannot be shorter cannot go either, which spares a trial."""
        shorter = remedy.ladders()[0][:1] if isinstance(remedy, Overtime) else []
        is_tight = bool(shorter) and not self._takes(combined(self._without([remedy]), shorter), remedy)
        if not is_tight:
            remedy = shorter[0] if shorter else remedy
            if self._takes(self._without([remedy]), remedy):
                return
        for way in range(1 if is_tight else 0, len(remedy.ladders())):
            remedy = self._shrunk(remedy, way)

    def _shrunk(self, remedy: Remedy, way: int) -> Remedy:
        """By halving, after one trial of the smallest cut, which most often fails."""
        ladder, others = remedy.ladders()[way], self._without([remedy])
        low, high, at = 0, len(ladder), 0
        while low < high:
            if self._takes(combined(others, [ladder[at]]), remedy):
                remedy, low = ladder[at], at + 1
            else:
                high = at
            at = (low + high) // 2
        return remedy

    def _without(self, parts: Sequence[Remedy]) -> Remedies:
        return tuple(each for each in self.trial.remedies if each not in parts)

    def _takes(self, remedies: Remedies, changed: Remedy | None = None) -> bool:
        if self._keeps(self._bench.retimed(remedies, self.trial, self._may_be_late)):
            return True
        # New times can be worse than the search's. Less of the overtime that is worked always needs them.
        trial = self.trial
        return not isinstance(changed, Overtime) and self._keeps(
            self._bench.as_it_is(remedies, trial.plan, trial.searches)
        )

    def _keeps(self, trial: Trial | None) -> bool:
        if trial is None or trial.goal > self._worst_goal or not trial.late.keys() <= self._may_be_late:
            return False
        self.trial = trial
        return True


def plan_after_cuts(bench: Bench, trial: Trial, cutter: Cutter) -> Trial | None:
    """The placer's times, or the cutter's own if they pass the checker and are better."""
    remedies, plan = cutter.remedies, cutter.plan()
    placed = bench.retimed(remedies, trial.with_plan(plan))
    if placed is not None and placed.late.keys() <= late_orders(placed.problem, plan).keys():
        return placed
    return bench.as_it_is(remedies, plan, trial.searches) or placed


def without_idle_overtime(bench: Bench, trial: Trial) -> Trial:
    """The same plan, with only the hours that it works and the people that it then needs."""
    on_machine: dict[str, list[Placement]] = {machine.id: [] for machine in trial.problem.machines}
    for placed in trial.plan:
        on_machine[placed.machine].append(placed)
    worked = (
        _worked_part(trial, each, on_machine[each.machine]) if isinstance(each, Overtime) else each
        for each in trial.remedies
    )
    remedies = combined(each for each in worked if each is not None)
    return (
        trial if remedies == trial.remedies else bench.as_it_is(remedies, trial.plan, trial.searches) or trial
    )


def _worked_part(trial: Trial, overtime: Overtime, work: list[Placement]) -> Overtime | None:
    begin, end, machine = overtime.begin, overtime.end, trial.problem.machine_by_id[overtime.machine]
    spells: list[tuple[int, int]] = []
    needed: set[str | None] = set()
    for placed in work:
        if max(placed.setup_start, begin) < min(placed.changeover_end, end):
            spells.append((placed.setup_start, placed.changeover_end))
            needed.update(machine.changeover_needs)
        if max(placed.start, begin) < min(placed.end, end):
            spells.append((placed.start, placed.end))
            needed.update(
                machine.needs, trial.problem.step_by_key[placed.key].operation.needs, [placed.with_]
            )
    if not spells:
        return None
    idle_before = max(0, min(since for since, _ in spells) - begin)
    idle_after = max(0, end - max(until for _, until in spells))
    return replace(
        overtime,
        begin=begin + idle_before - idle_before % OVERTIME_STEP,
        end=end - idle_after + idle_after % OVERTIME_STEP,
        people=tuple(name for name in overtime.people if name in needed),
    )
