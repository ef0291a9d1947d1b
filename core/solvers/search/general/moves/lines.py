"""Operations that must share a line form a ring of `line_mate`s. When one changes its line, all do."""

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below
from core.solvers.search.general.moves.edits import add_edit
from core.solvers.search.general.records import Plan, Shop, Step


@inlined
def is_on_line(shop: Shop, option: int, line: int) -> bool:
    """Whether the option is on that line. Every option is on the line NONE."""
    return line == NONE or _line_of(shop, option) == line


@inlined
def _line_of(shop: Shop, option: int) -> int:
    return shop.machines[shop.options[option].machine].line


@inner
def line_for(shop: Shop, plan: Plan, operation: int, lead: int, lead_option: int) -> int:
    """The line that this move has chosen for a mate of the operation, or NONE.

    `lead` counts as being on `lead_option`, even if its edit is not written yet.
    """
    line, mate = NONE, plan.steps[operation].line_mate
    while mate != operation:
        step = plan.steps[mate]
        if mate == lead:
            return _line_of(shop, lead_option)
        if step.edit != NONE:
            line = _line_of(shop, plan.edits[step.edit].option)
        mate = step.line_mate
    return line


@inner
def keep_lines(shop: Shop, plan: Plan) -> bool:
    """Move the mates of each operation that changes its line to that line too. False if one cannot go."""
    for index in range(plan.focus[0].edit_count):
        edit = plan.edits[index]
        step, line = plan.steps[edit.operation], _line_of(shop, edit.option)
        mate = step.line_mate if line != _line_of(shop, step.option) else edit.operation
        while mate != edit.operation:
            if not _send_to_line(shop, plan, mate, line):
                return False
            mate = plan.steps[mate].line_mate
    return True


@inlined
def _send_to_line(shop: Shop, plan: Plan, operation: int, line: int) -> bool:
    """Give the operation an option on that line, keeping its place in the list. False if it cannot."""
    step = plan.steps[operation]
    if is_on_line(shop, step.option if step.edit == NONE else plan.edits[step.edit].option, line):
        return True
    option = _any_option_on(shop, plan, step, line)
    if option == NONE:
        return False
    if step.edit == NONE:
        if not add_edit(plan, operation, step.position, option):
            return False
        plan.edits[step.edit].key = step.position
    plan.edits[step.edit].option, plan.edits[step.edit].hold = option, 0
    return True


@inlined
def _any_option_on(shop: Shop, plan: Plan, step: Step, line: int) -> int:
    chosen, count = NONE, 0
    for option in range(step.first_option, step.last_option):
        if is_on_line(shop, option, line):
            count += 1
            chosen = chosen if below(plan.random, count) else option
    return chosen
