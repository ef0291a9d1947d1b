"""A move is a few edits: an operation's new place in the list, its option, its hold and its batch.

A place is given as a sort key. An operation that is not edited has its position as its key.
"""

import math

from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.memory import copy_items
from core.solvers.search.general.records import (
    BATCHED,
    SKIPPED,
    TIES,
    Edit,
    Job,
    Plan,
    Shop,
    Step,
)

# Edits into the same gap keep the order in which they were made. What they drag along stays closer still.
EDIT_SPACING = 1e-4
DRAG_SPACING = 1e-9


@inlined
def is_movable(plan: Plan, operation: int) -> bool:
    return plan.focus[0].low <= plan.steps[operation].position < plan.focus[0].high


@inlined
def key_of(plan: Plan, operation: int) -> float:
    step = plan.steps[operation]
    return float(step.position) if step.edit == NONE else plan.edits[step.edit].key


@inner
def add_edit(plan: Plan, operation: int, position: int, option: int) -> bool:
    """Send the operation to just before `position`. False if it is edited already, or may not move."""
    focus, step = plan.focus[0], plan.steps[operation]
    if step.edit != NONE or focus.edit_count == len(plan.edits) or not is_movable(plan, operation):
        return False
    step.edit = focus.edit_count
    edit = plan.edits[focus.edit_count]
    edit.operation, edit.key, edit.option = (
        operation,
        position - 0.5 + focus.edit_count * EDIT_SPACING,
        option,
    )
    edit.hold, edit.joins = step.hold if option == step.option else 0, step.joins
    focus.edit_count += 1
    return True


@inner
def drag_along(shop: Shop, plan: Plan) -> bool:
    """Add edits for whatever must stay before or behind an edited operation. False if that is impossible."""
    focus, steps, index = plan.focus[0], plan.steps, 0
    while index < focus.edit_count:
        edit = plan.edits[index]
        step = steps[edit.operation]
        for link in range(step.first_leader, step.last_follower):
            other, side = steps[shop.links[link]], -1 if link < step.first_follower else 1
            is_tied = (other if side < 0 else step).flags & TIES and other.edit == NONE and not focus.is_loose
            if side * (key_of(plan, shop.links[link]) - edit.key) > 0 and not is_tied:
                continue
            if focus.whole_routes or not add_edit(plan, shop.links[link], 0, other.option):
                return False
            # Their old positions keep those that are dragged together in order.
            plan.edits[other.edit].key = (
                _past_batch(shop, plan, edit, side) + (other.position - step.position) * DRAG_SPACING
            )
        index += 1
    return True


@inlined
def _past_batch(shop: Shop, plan: Plan, edit: Edit, side: int) -> float:
    """The edit's key, or the nearest key on that side that does not split the edited operation's batch."""
    option, key = shop.options[edit.option], edit.key
    position = math.ceil(key) - (side < 0)
    while option.flags & BATCHED and plan.focus[0].low <= position < plan.focus[0].high:
        if shop.options[plan.steps[plan.order[position]].option].batch_kind != option.batch_kind:
            break
        key, position = position + side * 0.25, position + side
    return key


@inlined
def changes_nothing(plan: Plan) -> bool:
    """Whether each edited operation keeps its option and its neighbours on the machine."""
    for index in range(plan.focus[0].edit_count):
        edit = plan.edits[index]
        step = plan.steps[edit.operation]
        if edit.option != step.option or edit.hold != step.hold or edit.key < key_of(plan, step.before):
            return False
        if is_movable(plan, step.behind) and edit.key > key_of(plan, step.behind):
            return False
        if step.flags & BATCHED and edit.joins != step.joins:
            return False
    return True


@inner
def apply_edits(shop: Shop, plan: Plan) -> None:
    """Write the trial list, and give the steps their new options and positions."""
    focus, steps, edits, count = plan.focus[0], plan.steps, plan.edits, plan.focus[0].edit_count
    _sort_by_key(plan)
    begin, end, relinked_to = math.ceil(edits[0].key), math.ceil(edits[count - 1].key), 0
    for index in range(count):
        step = steps[edits[index].operation]
        begin, end = min(begin, step.position), max(end, step.position + 1)
        if shop.traits[0].has_skips and edits[index].option != step.option:
            for other in range(step.first, step.last + 1):  # What it skips may be on another branch.
                begin = min(begin, steps[other].position)
        if plan.kept[step.behind].cause == edits[index].operation:
            relinked_to = max(relinked_to, steps[step.behind].position + 1)
    focus.changed_from, focus.changed_to, focus.relinked_to = begin, end, max(end, relinked_to)
    read = write = begin
    for index in range(count + 1):
        until = math.ceil(edits[index].key) if index < count else end
        for position in range(read, until):
            operation = plan.order[position]
            if steps[operation].edit == NONE:
                plan.trial[write], steps[operation].position = operation, write
                write += 1
        read = until
        if index < count:
            plan.trial[write], steps[edits[index].operation].position = edits[index].operation, write
            write += 1
    _exchange_options(shop, plan)


@inlined
def _sort_by_key(plan: Plan) -> None:
    edits = plan.edits
    for index in range(1, plan.focus[0].edit_count):
        edit = edits[index]
        operation, option, hold, joins, key = edit.operation, edit.option, edit.hold, edit.joins, edit.key
        while index > 0 and edits[index - 1].key > key:
            copy_items(edits, index - 1, edits, index, 1)
            index -= 1
        edit = edits[index]
        edit.operation, edit.option, edit.hold, edit.joins, edit.key = operation, option, hold, joins, key


@inner
def _exchange_options(shop: Shop, plan: Plan) -> None:
    """Swap the options, holds and joins of the edits with those of the steps. A second call undoes it."""
    plan.focus[0].keeps_options = True
    for index in range(plan.focus[0].edit_count):
        edit = plan.edits[index]
        step = plan.steps[edit.operation]
        step.joins, edit.joins = edit.joins, step.joins
        if edit.option != step.option or edit.hold != step.hold:
            step.option, edit.option = edit.option, step.option
            step.hold, edit.hold = edit.hold, step.hold
            take_option(shop, plan, step)
            plan.focus[0].keeps_options = False
            if shop.traits[0].has_skips:
                mark_skipped(shop, plan, shop.jobs[step.job])


@inlined
def take_option(shop: Shop, plan: Plan, step: Step) -> None:
    option = shop.options[step.option]
    step.machine, step.duration, step.row = option.machine, option.duration, option.row
    step.setup, step.calendar = option.setup, option.calendar
    step.flags = step.own_flags | option.flags | plan.focus[0].forced_flags
    step.earliest = max(step.release, step.hold if step.pinned_start == NEVER else step.pinned_start)


@inner
def mark_skipped(shop: Shop, plan: Plan, job: Job) -> None:
    for operation in range(job.first, job.last + 1):
        plan.steps[operation].flags &= ~SKIPPED
    for operation in range(job.first, job.last + 1):
        if plan.steps[operation].flags & SKIPPED:
            continue
        option = shop.options[plan.steps[operation].option]
        for link in range(option.first_skip, option.last_skip):
            plan.steps[shop.links[link]].flags |= SKIPPED


@inlined
def forget_edits(plan: Plan) -> None:
    for index in range(plan.focus[0].edit_count):
        plan.steps[plan.edits[index].operation].edit = NONE
    plan.focus[0].edit_count = 0


@inlined
def undo_edits(shop: Shop, plan: Plan) -> None:
    _exchange_options(shop, plan)
    for position in range(plan.focus[0].changed_from, plan.focus[0].changed_to):
        plan.trial[position], plan.steps[plan.order[position]].position = plan.order[position], position


@inlined
def keep_order(plan: Plan) -> None:
    focus = plan.focus[0]
    copy_items(
        plan.trial, focus.changed_from, plan.order, focus.changed_from, focus.changed_to - focus.changed_from
    )
