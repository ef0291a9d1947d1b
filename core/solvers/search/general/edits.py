"""A move is a few edits: an operation's new place in the list, its option and its hold.

A place is a key: an operation that is not edited has its position as its key.
"""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.search.general.records import SKIPPED, Plan, Record, Shop

# Edits that go into the same gap keep the order in which they were made; what they drag stays closer still.
EDIT_SPACING = 1e-4
DRAG_SPACING = 1e-8


@inlined
def gap_key(plan: Plan, position: int) -> float:
    """A key just before the operation that is now at `position`."""
    return position - 0.5 + plan.focus[0].edit_count * EDIT_SPACING


@inlined
def key_of(plan: Plan, operation: int) -> float:
    step = plan.steps[operation]
    return float(step.position) if step.edit == NONE else plan.edits[step.edit].key


@inlined
def add_edit(plan: Plan, operation: int, key: float, option: int) -> bool:
    """False if the operation has been edited already, or there is no room."""
    focus, step = plan.focus[0], plan.steps[operation]
    if step.edit != NONE or focus.edit_count == len(plan.edits):
        return False
    step.edit = focus.edit_count
    edit = plan.edits[focus.edit_count]
    edit.operation, edit.key, edit.option = operation, key, option
    edit.hold = step.hold if option == step.option else 0
    focus.edit_count += 1
    return True


@inner
def drag_along(shop: Shop, plan: Plan) -> bool:
    """Take along whatever must stay before or behind an edited operation. False if that cannot be done."""
    index = 0
    while index < plan.focus[0].edit_count:
        operation, key = plan.edits[index].operation, plan.edits[index].key
        job = shop.jobs[plan.steps[operation].job]
        is_first, is_last = operation == job.first, operation == job.last
        earlier = job.last_after - job.first_after if is_first else 1
        later = job.last_follower - job.first_follower if is_last else 1
        for number in range(earlier + later):
            if number < earlier:
                other = shop.jobs[shop.related[job.first_after + number]].last if is_first else operation - 1
                side = -1
            else:
                follower = job.first_follower + number - earlier
                other = shop.jobs[shop.related[follower]].first if is_last else operation + 1
                side = 1
            if side * (key_of(plan, other) - key) > 0:
                continue
            if plan.focus[0].whole_jobs:
                return False
            if not add_edit(plan, other, key + side * DRAG_SPACING, plan.steps[other].option):
                return False
        index += 1
    return True


@inner
def apply_edits(shop: Shop, plan: Plan) -> None:
    """Write the trial list, and give the steps their new options."""
    focus, steps, edits = plan.focus[0], plan.steps, plan.edits[: plan.focus[0].edit_count]
    _sort_by_key(plan)
    begin, end = math.ceil(edits[0].key), math.ceil(edits[-1].key)
    for edit in edits:
        begin, end = min(begin, steps[edit.operation].position), max(end, steps[edit.operation].position + 1)
    focus.changed_from, focus.changed_to = begin, end
    read = write = begin
    for index in range(len(edits) + 1):
        until = math.ceil(edits[index].key) if index < len(edits) else end
        for operation in plan.order[read:until]:
            if steps[operation].edit == NONE:
                plan.trial[write] = operation
                write += 1
        read = until
        if index < len(edits):
            plan.trial[write] = edits[index].operation
            write += 1
    exchange_options(shop, plan)


@inlined
def _sort_by_key(plan: Plan) -> None:
    edits = plan.edits
    for index in range(1, plan.focus[0].edit_count):
        edit = edits[index]
        operation, option, hold, key = edit.operation, edit.option, edit.hold, edit.key
        while index > 0 and edits[index - 1].key > key:
            edits[index] = edits[index - 1]
            index -= 1
        edit = edits[index]
        edit.operation, edit.option, edit.hold, edit.key = operation, option, hold, key


@inner
def exchange_options(shop: Shop, plan: Plan) -> None:
    """Swap options and holds between the steps and the edits. A second call undoes the first."""
    for edit in plan.edits[: plan.focus[0].edit_count]:
        step = plan.steps[edit.operation]
        step.hold, edit.hold = edit.hold, step.hold
        if edit.option != step.option:
            step.option, edit.option = edit.option, step.option
            take_option(shop, step)
            if shop.traits[0].has_skips:
                mark_skipped(shop, plan, shop.jobs[step.job])


@inlined
def take_option(shop: Shop, step: Record) -> None:
    option = shop.options[step.option]
    step.machine, step.duration, step.row = option.machine, option.duration, option.row
    step.flags, step.cost_rate = step.own_flags | option.flags, option.cost_rate


@inlined
def mark_skipped(shop: Shop, plan: Plan, job: Record) -> None:
    """A skipped step ends with the one before it, and passes that one's wait on."""
    for step in plan.steps[job.first : job.last + 1]:
        step.flags &= ~SKIPPED
    wait = plan.steps[job.first].lag
    for step in plan.steps[job.first : job.last + 1]:
        step.lag = 0 if step.flags & SKIPPED else wait
        if not step.flags & SKIPPED:
            wait, option = step.wait_after, shop.options[step.option]
            for skipped in shop.related[option.first_skip : option.last_skip]:
                plan.steps[skipped].flags |= SKIPPED


@inlined
def forget_edits(plan: Plan) -> None:
    for edit in plan.edits[: plan.focus[0].edit_count]:
        plan.steps[edit.operation].edit = NONE
    plan.focus[0].edit_count = 0


@inlined
def undo_edits(shop: Shop, plan: Plan) -> None:
    exchange_options(shop, plan)
    for position in range(plan.focus[0].changed_from, plan.focus[0].changed_to):
        plan.trial[position] = plan.order[position]


@inner
def keep_edits(plan: Plan) -> None:
    for position in range(plan.focus[0].changed_from, plan.focus[0].changed_to):
        plan.order[position] = plan.trial[position]
        plan.steps[plan.trial[position]].position = position
    link_machines(plan)


@inlined
def link_machines(plan: Plan) -> None:
    """Within the window. Each machine's first step there still knows what came before the window."""
    focus, steps = plan.focus[0], plan.steps
    for track in plan.tracks:
        track.first, track.last = NONE, track.last_outside
    for operation in plan.order[focus.low : focus.cut]:
        step = steps[operation]
        if not step.flags & SKIPPED:
            track = plan.tracks[step.machine]
            step.before, step.behind = track.last, NONE
            if track.last == track.last_outside:
                track.first = operation
            else:
                steps[track.last].behind = operation
            track.last = signed(operation)
