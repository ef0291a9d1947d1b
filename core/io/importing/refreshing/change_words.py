"""What a refresh changes about an order, in a planner's words."""

from core.cells.values.durations import exact_duration_text
from core.cells.values.ids import text_of
from core.model import Job, Operation, ShopProblem
from core.model.time import limit_text, moment_text, number_text

_LABELS = {"not_before": "Earliest starts"}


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
        before, after = (text_of(job.extra.get(header, "none")) for job in (old, new))
        parts += [f"{header} {before} → {after}"] if before != after else []
    return "; ".join(parts)


def routing_difference(old: tuple[Operation, ...], new: tuple[Operation, ...], quantity: float) -> str:
    """Empty if they are the same."""
    before, after = ({operation.id: operation for operation in routing} for routing in (old, new))
    parts = [f"Operation {own.title} is gone" for name, own in before.items() if name not in after]
    for name, operation in after.items():
        was, now = _work(before.get(name), quantity), _work(operation, quantity)
        if name not in before:
            parts.append(f"Operation {operation.title} is new: {now}")
        elif was != now:
            parts.append(f"Operation {operation.title}: {was} → {now}")
        elif changed := _changed_fields(before[name], operation):
            parts.append(f"Operation {operation.title}: {', '.join(changed).lower()} changed")
    return "; ".join(parts) or ("The operations are in another order" if [*before] != [*after] else "")


def _changed_fields(old: Operation, new: Operation) -> list[str]:
    names = [name for name in Operation.__struct_fields__ if name not in ("options", "extra")]
    return [_label(name) for name in names if getattr(old, name) != getattr(new, name)]


def _work(operation: Operation | None, quantity: float) -> str:
    options = operation.options if operation else ()
    cycles = (own.per_cycle / own.cycle_size for own in options)
    efforts = zip(options, cycles, strict=True)
    seconds = (round(own.duration + (own.per_unit + each) * quantity + own.setup, 3) for own, each in efforts)
    times = zip(options, map(exact_duration_text, seconds), strict=True)
    return " or ".join(f"{option.machine} {time}" for option, time in times)


def _label(name: str) -> str:
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def _shown(name: str, job: Job, problem: ShopProblem) -> str:
    value, clock = getattr(job, name), (problem.time_unit, problem.start)
    if value in (None, (), {}) or (name == "release" and value == 0):
        return "none"
    if name in ("due", "deadline", "release"):
        return (moment_text if name == "release" else limit_text)(value, *clock)
    if name == "not_before":
        return ", ".join(f"{operation}: {moment_text(moment, *clock)}" for operation, moment in value.items())
    if isinstance(value, dict):
        return ", ".join(f"{key}: {text_of(own)}" for key, own in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    return value if isinstance(value, str) else number_text(value)
