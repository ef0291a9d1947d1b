"""Takes a plan across to a problem in which an operation has been split into parts, or joined again."""

from collections.abc import Sequence

from msgspec.structs import replace

from core.language import tr
from core.model import Pin, Placement, Result, ShopProblem, StepKey
from core.model.pieces import lot_of
from core.solvers.adjust import Adjusted, Adjuster, Refused, Wish, with_pins
from core.solvers.adjust.effects import count_moved
from core.what_if.carrying import carried


def with_new_rows(
    result: Result, problem: ShopProblem, key: StepKey, machines: Sequence[str] = ()
) -> tuple[Result, Adjusted]:
    """The rows that take the place of `key` start when it did, on these machines or else on its own.

    Rows that are given several machines are pinned to them, so that planning keeps them apart.

    Gives the plan before with those rows laid over it, which is only for a repair to compare with, and the
    checked plan in which other work is pushed aside. Raises `Refused`.
    """
    old = next(placed for placed in result.operations if placed.key == key)
    known = {placed.key for placed in result.operations} - {key}
    siblings = (step.key for step in problem.steps[key[0]] if step.key[1] == key[1])
    rows = [each for each in siblings if lot_of(each[2]) == lot_of(key[2]) and each not in known]
    others = [
        placed for placed in result.operations if placed.key != key and placed.key in problem.step_by_key
    ]

    def beside_others(new: Sequence[Placement]) -> Result:
        placed = {each.key: each for each in (*others, *new)}
        return replace(
            result, operations=tuple(placed[each] for each in problem.step_by_key if each in placed)
        )

    # The rows first run one after the other where the old one did. Moving them from there is a move by hand.
    in_turn = carried(problem, beside_others([replace(old, lot=row[2]) for row in rows]))
    if in_turn is None:
        raise Refused(tr("No plan was found that keeps every rule with this change."))
    pushed = Adjusted(problem, in_turn, 0)
    pairs = zip(rows, machines, strict=False)
    if wishes := [
        Wish(row, name, old.start, alone=True, takes_turn=True) for row, name in pairs if name != old.machine
    ]:
        pushed = Adjuster(problem, in_turn).move_all(wishes)
    if len(set(machines)) > 1:
        unpinned = (
            pair for pair in zip(rows, machines, strict=True) if not pushed.problem.step_by_key[pair[0]].pin
        )
        pushed = pushed._replace(
            problem=with_pins(pushed.problem, {row: Pin(name) for row, name in unpinned})
        )
    before = beside_others([placed for placed in in_turn.operations if placed.key in rows])
    moved = count_moved(before.operations, pushed.result.operations, rows)
    return before, pushed._replace(others_moved=moved, moved=tuple(rows))
