"""Brings ready work forward into the time in which a machine would stand. No other work moves for it."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from core.solvers.instance import NEVER
from core.solvers.placing.routes import block_ends
from core.solvers.placing.shop import Members
from core.solvers.placing.stay import Stay
from core.solvers.tidy.rearranging import Rearrangement
from core.solvers.tidy.trials import Trials

MOST_PASSES = 4
MOST_GAPS_TRIED = 200
MOST_TRIES_FOR_A_BLOCK = 4


class Gap(NamedTuple):
    members: Members  # The options with which the work would run there.
    before: Stay | None
    end_by: int
    is_in_place: bool = False  # It is the gap straight before the work.


def fill_idle_time(plan: Rearrangement, trials: Trials) -> None:
    ends = block_ends(plan.shop)
    inside = {operation for head, end in ends.items() for operation in range(head + 1, end)}
    blocks = [range(head, ends.get(head, head + 1)) for head in range(len(plan.start)) if head not in inside]
    for _ in range(MOST_PASSES):
        blocks.sort(key=lambda block: plan.start[block.start])
        if not trials.try_each(blocks, partial(_bring_block_forward, plan)):
            return


def _bring_block_forward(plan: Rearrangement, block: range) -> bool:
    """Bring forward a block, whose operations are tied together by maximum waits. True if any has moved."""
    plan.end_from.clear()
    for _ in range(MOST_TRIES_FOR_A_BLOCK):
        plan.begin_move()
        for stay in dict.fromkeys(plan.stay_of[each] for each in block if each in plan.stay_of):
            if plan.may_move(stay):
                _bring_forward(plan, stay)
        if not (overdue := plan.overdue_ends()):
            return bool(plan.moved)
        plan.end_from |= overdue
        plan.take_back_move()
    return False


def _bring_forward(plan: Rearrangement, stay: Stay) -> None:
    """Move the stay into the gap where it ends first. Lots that follow it directly must go along."""
    ready = max(map(plan.limits.ready, stay.operations))
    if ready >= stay.start:
        return
    machine, (left, right) = plan.machine_of(stay), plan.neighbours(stay)
    lots, may_leave = [stay], plan.may_reorder(machine) and not plan.are_lots(left, stay)
    while may_leave and right is not None and plan.are_lots(stay, right):
        lots.append(right)
        may_leave, right = plan.may_move(right), plan.neighbours(right)[1]
    saved = plan.changeovers_added(lots, left, right) if plan.pays_for_changeovers else NEVER
    gaps = []
    for members in _alternatives(plan, stay, keeps_machine=len(lots) > 1 or not may_leave):
        if plan.shop.machine[members[0]] == machine and _idles_before(plan, left, stay):
            gaps.append(Gap(members, left, NEVER, is_in_place=True))
        if may_leave:
            gaps += _other_gaps(plan, stay, members, ready, saved)
    if not gaps:
        return
    for gap in _soonest_first(plan, stay, gaps):
        moving = [stay] if gap.is_in_place else lots
        if plan.move(moving, [gap.members, *(each.members for each in moving[1:])], gap.before, False):
            return


def _idles_before(plan: Rearrangement, left: Stay | None, stay: Stay) -> bool:
    """Whether the stay's machine has working time to spare between `left` and the stay."""
    clock = plan.shop.clock[plan.machine_of(stay)]
    return clock.worked_by(stay.start) - clock.worked_by(left.end if left else 0) > plan.changeover(
        left, stay
    )


def _soonest_first(plan: Rearrangement, stay: Stay, gaps: list[Gap]) -> list[Gap]:
    """The gaps where the stay fits with its people and materials and ends sooner, the earliest end first."""
    ends: list[tuple[int, bool, int, Gap]] = []
    plan.book(stay, -1)
    for members, gaps_of_members in groupby(gaps, key=attrgetter("members")):
        earliest = plan.earliest_start(stay, members)
        if earliest >= stay.start:
            continue
        for gap in gaps_of_members:
            if gap.end_by > earliest:
                times = plan.times_behind(gap.before, stay, members, earliest)
                if times.start < stay.start and times.end < stay.end and times.end <= gap.end_by:
                    ends.append((times.end, members != stay.members, len(ends), gap))
    plan.book(stay, 1)
    return [gap for *_, gap in sorted(ends)]


def _alternatives(plan: Rearrangement, stay: Stay, keeps_machine: bool) -> list[Members]:
    """The stay's present options, and those with another person or machine that are no slower or dearer."""
    shop, current = plan.shop, stay.members[0]
    instance, machine = shop.instance, shop.machine[current]
    if len(stay.members) > 1 or (shop.has_skips and instance.skips_of(current)):
        return [stay.members]
    keeps_machine |= plan.pays_for_machines
    return [
        stay.members if option == current else [option]
        for option in shop.options_of(stay.operations[0])
        if shop.duration[option] <= shop.duration[current]
        and plan.may_change_to(current, option)
        and (
            shop.machine[option] == machine or (not keeps_machine and plan.may_reorder(shop.machine[option]))
        )
        and not (shop.has_skips and instance.skips_of(option))
    ]


def _other_gaps(
    plan: Rearrangement, stay: Stay, members: Members, ready: int, most_added: int
) -> Iterator[Gap]:
    """The earlier gaps that are long enough, and where the stay adds at most `most_added` of changeover."""
    shop, machine = plan.shop, plan.shop.machine[members[0]]
    queue, clock = plan.queues[machine], shop.clock[machine]
    needed = max(shop.duration[each] for each in members)
    first = bisect_right(queue, ready, key=attrgetter("start"))
    before = queue[first - 1] if first else None
    for behind in queue[first : first + MOST_GAPS_TRIED]:
        free = max(ready, before.end) if before else ready
        if behind is stay or free >= stay.start:
            return
        if behind.start - free >= needed and clock.worked_by(behind.start) - clock.worked_by(free) >= needed:
            entering = shop.changeover_between(machine, before.members if before else (), members)
            leaving = shop.changeover_between(machine, members, behind.members)
            until = clock.worked_by(behind.start) - leaving
            begin = max(clock.worked_by(free), clock.worked_by(before.end if before else 0) + entering)
            is_cheap = entering + leaving - plan.changeover(before, behind) <= most_added
            if is_cheap and until - begin >= needed and not plan.are_lots(before, behind):
                yield Gap(members, before, clock.start_of(until))
        before = behind
    if machine != plan.machine_of(stay) and first + MOST_GAPS_TRIED >= len(queue):
        yield Gap(members, before, NEVER)
