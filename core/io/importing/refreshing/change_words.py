"""What a refresh changes about an order, in a planner's words."""

from core.cells.values.durations import exact_duration_text
from core.cells.values.ids import text_of
from core.io.importing.errors_and_notes import alternatives
from core.language import joined, marked, marked_as, tr, tr_as
from core.model import Job, Operation, ShopProblem
from core.model.time import limit_text, moment_text, number_text

# The fields of orders and operations that a list can change.
_LABELS = {
    "operations": marked("Operations"),
    "product": marked("Product"),
    "quantity": marked("Quantity"),
    "family": marked("Family"),
    "release": marked_as("an order's earliest start", "Release"),
    "due": marked_as("label before a due date", "Due"),
    "deadline": marked("Deadline"),
    "weight": marked_as("an order's importance", "Weight"),
    "package": marked("Package"),
    "after": marked_as("label before the work that must come first", "After"),
    "lot_size": marked("Lot size"),
    "not_before": marked("Earliest starts"),
    "attributes": marked("Attributes"),
    "splits": marked_as("how operations are split into parts", "Splits"),
    "wait_after": marked("Wait after"),
    "pausable": marked("May pause"),
    "needs": marked("People and tools"),
    "name": marked("Name"),
    "max_wait_after": marked("Longest wait after"),
    "send_ahead": marked("Send ahead (pieces)"),
    "send_ahead_share": marked("Send ahead (%)"),
    "load": marked("Load for each piece"),
    "one_of": marked("Who does it"),
    "consumes": marked("Materials used"),
    "produces": marked("Materials made"),
    "yield_": marked("Yield"),
    "parts": marked("Split into"),
    "same_line": marked("Same line"),
    "holds_machine": marked("Holds machine"),
}


def summary(job: Job, problem: ShopProblem) -> str:
    names = [name for name in ("product", "quantity", "due") if getattr(job, name) != getattr(Job(""), name)]
    return "; ".join(f"{_label(name)} {_shown(name, job, problem)}" for name in names)


def differences(old: Job, new: Job, problem: ShopProblem) -> str:
    parts = [
        f"{_label(name)} {_shown(name, old, problem)} → {_shown(name, new, problem)}"
        for name in Job.__struct_fields__
        if name != "extra" and getattr(old, name) != getattr(new, name)
    ]
    for header in old.extra | new.extra:
        before, after = (text_of(job.extra.get(header, _none())) for job in (old, new))
        parts += [f"{header} {before} → {after}"] if before != after else []
    return "; ".join(parts)


def routing_difference(old: tuple[Operation, ...], new: tuple[Operation, ...], quantity: float) -> str:
    """How the two routings differ, in words. Empty if they are the same."""
    before, after = ({operation.id: operation for operation in routing} for routing in (old, new))
    parts = [
        tr("Operation {operation} is gone", operation=own.title)
        for name, own in before.items()
        if name not in after
    ]
    for name, operation in after.items():
        was, now = _work(before.get(name), quantity), _work(operation, quantity)
        if name not in before:
            parts.append(tr("Operation {operation} is new: {work}", operation=operation.title, work=now))
        elif was != now:
            parts.append(
                tr(
                    "Operation {operation}: {before} → {after}",
                    operation=operation.title,
                    before=was,
                    after=now,
                )
            )
        elif changed := _changed_fields(before[name], operation):
            parts.append(
                tr(
                    "Operation {operation} has changed in: {fields}",
                    operation=operation.title,
                    fields=joined(changed),
                )
            )
    return "; ".join(parts) or (tr("The operations are in another sequence") if [*before] != [*after] else "")


def _changed_fields(old: Operation, new: Operation) -> list[str]:
    names = [name for name in Operation.__struct_fields__ if name not in ("options", "extra")]
    return [_label(name) for name in names if getattr(old, name) != getattr(new, name)]


def _work(operation: Operation | None, quantity: float) -> str:
    options = operation.options if operation else ()
    cycles = (own.per_cycle / own.cycle_size for own in options)
    efforts = zip(options, cycles, strict=True)
    seconds = (round(own.duration + (own.per_unit + each) * quantity + own.setup, 3) for own, each in efforts)
    times = zip(options, map(exact_duration_text, seconds), strict=True)
    return alternatives(f"{option.machine} {time}" for option, time in times)


def _label(name: str) -> str:
    return tr(_LABELS[name]) if name in _LABELS else name


def _none() -> str:
    return tr_as("in place of a value that is not set", "none")


def _shown(name: str, job: Job, problem: ShopProblem) -> str:
    value, clock = getattr(job, name), (problem.time_unit, problem.start)
    if value in (None, (), {}) or (name == "release" and value == 0):
        return _none()
    if name in ("due", "deadline", "release"):
        return (moment_text if name == "release" else limit_text)(value, *clock)
    if name == "not_before":
        return joined(f"{operation}: {moment_text(moment, *clock)}" for operation, moment in value.items())
    if isinstance(value, dict):
        return joined(f"{key}: {text_of(own)}" for key, own in value.items())
    if isinstance(value, tuple):
        return joined(map(str, value))
    return value if isinstance(value, str) else number_text(value)
