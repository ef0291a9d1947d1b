"""Pieces that several generators build with. Times go in as minutes."""

from collections.abc import Iterable, Sequence
from random import Random

from core.model import ChangeoverTable, InputError, Issue, Machine, Operation, Option
from core.model.limits import MAX_OPERATIONS, MAX_OPTIONS
from core.model.shop import Idle

MINUTE = 60
MOST_CHANGEOVER_CELLS = 10_000_000
Span = tuple[int, int]


def require_size(operations: int, options: int, changeover_cells: int = 0) -> None:
    """Refuse before building: a problem past the limits would take minutes and gigabytes to find out."""
    for noun, count, limit in (
        ("operations", operations, MAX_OPERATIONS),
        ("machine choices", options, MAX_OPTIONS),
        ("changeover times", changeover_cells, MOST_CHANGEOVER_CELLS),
    ):
        if count > limit:
            message = f"The problem would have {count:,} {noun}; the limit is {limit:,}."
            raise InputError(Issue("Generator", message, "Choose fewer orders or machines."))


def require_span(noun: str, least: int, most: int) -> Span:
    if least > most:
        message = f"The shortest {noun} ({least}) is above the longest ({most})."
        raise InputError(Issue("Generator", message, "Correct one of the two."))
    return least, most


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))


def stage_machines(stages: int, per_stage: int, idle: Idle = "allowed") -> list[tuple[Machine, ...]]:
    return [
        tuple(Machine(name, stage, idle=idle) for name in numbered(f"{stage}-M", per_stage))
        for stage in numbered("S", stages)
    ]


def on_identical(name: str, machines: Iterable[Machine], minutes: int) -> Operation:
    return Operation(name, tuple(Option(machine.id, minutes * MINUTE) for machine in machines))


def on_unrelated(random: Random, name: str, machines: Iterable[Machine], span: Span) -> Operation:
    return Operation(name, tuple(Option(each.id, random.randint(*span) * MINUTE) for each in machines))


def through_stages(random: Random, stages: Sequence[Sequence[Machine]], span: Span) -> tuple[Operation, ...]:
    names = numbered("S", len(stages))
    return tuple(
        on_identical(n, stage, random.randint(*span)) for n, stage in zip(names, stages, strict=True)
    )


def random_changeovers(
    random: Random, families: tuple[str, ...], machines: Iterable[Machine], span: Span, initial: bool = False
) -> ChangeoverTable:
    choices = [minutes * MINUTE for minutes in range(span[0], span[1] + 1)]
    rows = [random.choices(choices, k=len(families)) for _ in families]
    for index, row in enumerate(rows):
        row[index] = 0
    first = random.choices(choices, k=len(families)) if initial else []
    return ChangeoverTable(families, tuple(map(tuple, rows)), tuple(m.id for m in machines), tuple(first))
