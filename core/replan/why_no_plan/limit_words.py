"""Each hard limit in a planner's words, and what it takes to loosen it.

The sentences are in the rules' entries. Every one may use `name`, `operation`, `lot_or_part` and `step`.
A kind of limit that says more has a function here.
"""

from collections.abc import Callable, Mapping

from core.evaluate.settled import Settled
from core.language import joined, listed, tr
from core.model import ChangeoverTable, ShopProblem
from core.model.amounts import in_parts
from core.model.features import FEATURES
from core.model.pieces import piece_text
from core.model.routing import step_name
from core.model.time import limit_text, moment_text, number_text, span_text
from core.replan.why_no_plan.bans import grids_of, names_in
from core.replan.why_no_plan.hard_limits import Ban, HardLimit, operation_of
from core.solvers.bounds.shortfalls import amount_text

_WORDS = {rule.limit.kind: rule.limit for rule in FEATURES if rule.limit}
_Filling = tuple[str, Mapping[str, str]]  # The variant of the sentence, if any, and its placeholders.


def reason_text(problem: ShopProblem, limit: HardLimit) -> str:
    reason = _sentence("reason", _WORDS[limit.kind].reason, limit, _REASONS, problem)
    return f"{reason} {_buying_text(problem, limit)}" if limit.kind == "material" else reason


def change_text(problem: ShopProblem, changed: ShopProblem, limit: HardLimit) -> str:
    described = problem if limit.kind == "absence" else changed  # The changed shop no longer has the absence.
    return _sentence("change", _WORDS[limit.kind].change, limit, _CHANGES, described)


def _sentence(
    use: str,
    usual: str,
    limit: HardLimit,
    fillers: Mapping[str, Callable[[ShopProblem, HardLimit], _Filling]],
    problem: ShopProblem,
) -> str:
    variant, values = fillers[limit.kind](problem, limit) if limit.kind in fillers else ("", {})
    name, operation = limit.subject, limit.operation
    variants, case = _WORDS[limit.kind].variants, f"{use}, {variant}" if variant else use
    cases = [f"{case}, product", f"{use}, product", case] if limit.is_of_product else [case]
    return tr(
        next((variants[each] for each in cases if each in variants), usual),
        name=name,
        operation=operation,
        lot_or_part=piece_text(limit.lot),
        step=step_name((name, operation, limit.lot)),
        **values,
    )


def _at(problem: ShopProblem, seconds: int | None) -> str:
    return moment_text(seconds or 0, problem.time_unit, problem.start)


def _by(problem: ShopProblem, seconds: int | None) -> str:
    return limit_text(seconds or 0, problem.time_unit, problem.start)


def _deadline(problem: ShopProblem, limit: HardLimit) -> _Filling:
    return "", {"moment": _by(problem, problem.job_by_id[limit.subject].deadline)}


def _latest_finish(problem: ShopProblem, _: HardLimit) -> _Filling:
    return "", {"moment": _by(problem, problem.rules.max_makespan)}


def _freeze(problem: ShopProblem, _: HardLimit) -> _Filling:
    return "", {"moment": _at(problem, problem.progress.frozen_until if problem.progress else None)}


def _pin(problem: ShopProblem, limit: HardLimit) -> _Filling:
    pin = problem.job_by_id[limit.subject].pin_on(limit.operation, limit.lot)
    machine, start = (pin.machine, pin.start) if pin else (None, None)
    values = {"machine": machine or "", "moment": _at(problem, start)}
    if start is None:
        return "" if machine is None else "machine", values
    return "start" if machine is None else "both", values


def _unpinning(_: ShopProblem, limit: HardLimit) -> _Filling:
    return "" if limit.lot is None else "piece", {}


def _queue(problem: ShopProblem, limit: HardLimit) -> _Filling:
    entries = problem.machine_by_id[limit.subject].sequence
    return "", {"orders": joined(f"'{entry.job}'" for entry in entries)}


def _max_wait(problem: ShopProblem, limit: HardLimit) -> _Filling:
    most = operation_of(problem, limit).max_wait_after or 0
    return "" if most else "at once", {"duration": span_text(most, problem.time_unit)}


def _batch(problem: ShopProblem, limit: HardLimit) -> _Filling:
    return "", {"capacity": number_text(problem.machine_by_id[limit.subject].batch_capacity or 0)}


def _resource(problem: ShopProblem, limit: HardLimit) -> _Filling:
    """Shift by shift, where they differ."""
    resource = problem.resource_by_id[limit.subject]
    units = dict.fromkeys([crew.capacity for crew in resource.staffing] or [resource.capacity])
    return "shifts" if resource.staffing else "mounted" if resource.mounted else "", {
        "units": listed(map(number_text, units), "or")
    }


def _hold(problem: ShopProblem, limit: HardLimit) -> _Filling:
    return operation_of(problem, limit).holds_machine or "", {}


def _ban(problem: ShopProblem, limit: HardLimit) -> _Filling:
    assert isinstance(limit, Ban)
    at, row, column = limit.cell
    grid = grids_of(problem)[at]
    before, after = (
        each if isinstance(each, str) else number_text(each)
        for each in (names_in(grid)[row], names_in(grid)[column])
    )
    values = {
        "before": before,
        "after": after,
        "duration": span_text(grid.matrix[row][column] or 0, problem.time_unit),
        "machines": joined(f"'{name}'" for name in grid.machines or ()),
    }
    variant = "" if grid.machines is None else "machines"
    if isinstance(grid, ChangeoverTable):
        return variant, values
    return f"attribute {variant}".strip(), values | {"attribute": grid.attribute}


def _absence(problem: ShopProblem, limit: HardLimit) -> _Filling:
    now = problem.progress.now if problem.progress else 0
    absences = problem.resource_by_id[limit.subject].absences
    first, *later = sorted(absences, key=lambda each: (each.end <= now, each.begin))
    values = {"begin": _at(problem, first.begin), "end": _by(problem, first.end)}
    return "often" if any(each.end > now for each in later) else "", values


def _supply(problem: ShopProblem, limit: HardLimit) -> _Filling:
    opening, *later = Settled(problem).stocks().changes(limit.subject)
    values = {"stock": amount_text(opening.parts)}
    if first := next((change for change in later if change.parts > 0), None):
        return "receipt", values | {"quantity": amount_text(first.parts), "moment": _at(problem, first.at)}
    return "", values


def _buying_text(problem: ShopProblem, limit: HardLimit) -> str:
    can_buy_from = Settled(problem).stocks().can_buy_from(problem.material_by_id[limit.subject])
    sentence = _WORDS["material"].variants["not bought" if can_buy_from is None else "bought"]
    return tr(sentence, moment=_at(problem, can_buy_from))


def _extra_supply(changed: ShopProblem, limit: HardLimit) -> _Filling:
    extra = changed.material_by_id[limit.subject].receipts[-1]
    return "", {"quantity": amount_text(in_parts(extra.quantity)), "moment": _at(changed, extra.at)}


_REASONS = {
    "deadline": _deadline, "max_makespan": _latest_finish, "freeze": _freeze, "pin": _pin, "sequence": _queue,
    "max_wait": _max_wait, "batch": _batch, "resource": _resource, "absence": _absence, "material": _supply,
    "holds_machine": _hold, "forbidden": _ban,
}  # fmt: skip
_CHANGES = _REASONS | {"pin": _unpinning, "material": _extra_supply}
