"""Places an operation, or a block that maximum waits tie together, where it ends first."""

from collections.abc import Sequence
from typing import Protocol

from core.solvers.instance import NEVER, NONE
from core.solvers.placing.fitting import is_in_time
from core.solvers.placing.slot import Slot
from core.solvers.placing.timeline import Timeline

MOST_PUSHES = 60


class Judge(Protocol):
    """Decides which slots may be taken, and is told of those that were."""

    def accepts(self, slot: Slot) -> bool: ...

    def note(self, slot: Slot) -> None:
        """Record that the slot has been taken."""


def best_slot(
    timeline: Timeline, operation: int, options: Sequence[int], changeover_weight: int, judge: Judge | None
) -> Slot | None:
    """The slot among these options that ends first, changeovers weighed in.

    None if the judge accepts none.
    """
    shop, ready = timeline.shop, timeline.ready(operation)
    if shop.has_skips:
        pinned, skips_of = shop.instance.operations.pinned, shop.instance.skips_of
        options = [option for option in options if not pinned[skips_of(option)].any()] or options
    if shop.queued:
        all_options = shop.options_of(operation)
        options = (
            [*filter(timeline.has_its_turn, options)]
            or [*filter(timeline.has_its_turn, all_options)]
            or options
        )
    best, least = None, NEVER
    for option in options:
        slot = timeline.slot_in_last_batch(option, ready) if shop.has_batches else None
        if slot is None and max(ready, timeline.free[shop.machine[option]]) + shop.duration[option] >= least:
            continue
        slot = slot or timeline.slot((option,), ready)
        value = slot.times.end + changeover_weight * slot.changeover
        if value < least and (judge is None or judge.accepts(slot)):
            best, least = slot, value
    return best


def place_block(
    timeline: Timeline,
    block: range,
    given: Sequence[int] = (),
    changeover_weight: int = 0,
    judge: Judge | None = None,
    is_forced: bool = False,
) -> bool:
    """Place the block's operations, holding leaders back so that the maximum waits are kept.

    `given` has an option for each operation, or NONE. If the judge accepts no slot for one of them, nothing
    is placed and the result is False, unless the block `is_forced`.
    """
    ruled_out: set[int] = set()  # Options on a line where a later operation of the block could not go.
    for attempt in range(MOST_PUSHES + 1):
        is_last_try = attempt == MOST_PUSHES
        if len(block) > 1:
            timeline.begin_trial()
        for operation in block:
            if timeline.is_reserved(operation) or operation in timeline.skipped:
                continue
            options = _options_for(timeline, operation, given)
            allowed = [each for each in options if each not in ruled_out] if ruled_out else options
            slot = best_slot(timeline, operation, allowed, changeover_weight, judge) if allowed else None
            if slot is None and is_forced:
                is_last_try = True  # A rule is broken, and holding work back will not mend that.
                slot = best_slot(timeline, operation, options, changeover_weight, None)
            if slot is None:
                break
            timeline.place(slot)
            if judge is not None:
                judge.note(slot)
        else:
            is_final = len(block) == 1 or is_last_try or not _hold_back(timeline, block)
            timeline.end_trial(keep=is_final)
            if is_final:
                return True
            continue
        on_its_line = _line_taken_by_trial(timeline, operation, block)
        timeline.end_trial(keep=False)
        if on_its_line <= ruled_out:
            break
        ruled_out |= on_its_line
    return False


def _options_for(timeline: Timeline, operation: int, given: Sequence[int]) -> Sequence[int]:
    """The given option if there is one and it keeps the operation's line; otherwise all its options."""
    option = given[operation] if given else NONE
    if option != NONE and (timeline.shop.lines is None or timeline.keeps_its_line(option)):
        return (option,)
    return timeline.shop.options_of(operation)


def _line_taken_by_trial(timeline: Timeline, operation: int, block: range) -> set[int]:
    """The options, of the block's placed operations, that lie on the line to which they tie this one."""
    shop, lines = timeline.shop, timeline.shop.lines
    if lines is None:
        return set()
    tied = (each for each in lines.group_of(operation) if each in block and timeline.option[each] != NONE)
    return {
        option
        for each in tied
        for option in shop.options_of(each)
        if lines.of_option[option] == lines.of_option[timeline.option[each]]
    }


def _hold_back(timeline: Timeline, block: range) -> bool:
    has_changed = hold_back_leaders(timeline, block)
    return (timeline.shop.has_holds and hold_back_for_holds(timeline, block)) or has_changed


def hold_back_for_holds(timeline: Timeline, operations: range) -> bool:
    """Delay the next work on each machine that one of these operations holds for too long.

    If that next work is pinned, the holder is sent behind it instead. True if anything is held back.
    """
    shop, succession, has_changed = timeline.shop, timeline.succession, False
    if not shop.holds:
        return False
    for holder in operations:
        assert succession is not None
        if timeline.option[holder] == NONE or not (behind := succession.behind.get(holder)):
            continue
        machine, first = shop.machine[behind[0]], shop.operation[behind[0]]
        release = succession.holds.release(machine, (timeline.option[holder],), behind, unplaced=0)
        if not timeline.is_reserved(first):
            if release > timeline.setup_start[first]:
                timeline.setup_from[first], has_changed = release, True
        elif not timeline.is_reserved(holder):
            changeover = shop.changeover_between(machine, (timeline.option[holder],), behind)
            if release > timeline.setup_start[first] or not is_in_time(
                shop, behind, timeline.start[first], changeover, release
            ):
                timeline.start_from[holder], has_changed = timeline.start[first], True
    return has_changed


def hold_back_leaders(timeline: Timeline, operations: range) -> bool:
    """Make a leader end later where one of these operations exceeds its maximum wait. True if any can."""
    has_changed = False
    for operation in operations:
        if timeline.option[operation] == NONE:
            continue
        for leader in timeline.leaders(operation):
            most = timeline.shop.max_wait[leader]
            if most != NEVER and timeline.start[operation] - most > timeline.end[leader]:
                has_changed |= not timeline.is_reserved(leader)
                timeline.end_from[leader] = max(timeline.end_from[leader], timeline.start[operation] - most)
    return has_changed
