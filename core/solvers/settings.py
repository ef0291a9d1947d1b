"""The settings of a solve, and the progress updates that it sends."""

import os
from collections.abc import Callable
from typing import Protocol

from msgspec import Struct

from core.language import format_number, marked, tr
from core.model import InputError, Issue, Result, Schedule

ParameterValue = str | int | float | bool


class Settings(Struct, frozen=True, kw_only=True):
    """How to solve. With one worker, a seed and an iteration limit that is reached, results repeat."""

    method: str = "auto"
    time_limit: float = 10
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None  # None: all cores.
    parameters: dict[str, ParameterValue] = {}
    start_from: Schedule | None = None  # It may be out of date, or incomplete.
    afresh: bool = False  # A replan goes for the other goals first, however much that moves.


class Update(Struct, frozen=True, kw_only=True):
    """News from a running solve. `seconds` count against the time limit."""

    seconds: float
    result: Result | None = None  # Set when there is a better plan, which has passed the checker.
    bound: float | None = None
    note: str = ""  # In a planner's words; stands until the next note or plan.
    generation: tuple[int, float, float] | None = None  # Number, best and mean of a population method.


OnProgress = Callable[[Update], None]


class Stop(Protocol):
    """A `threading.Event` is one."""

    def is_set(self) -> bool: ...


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_settings(settings: Settings) -> None:
    for message, value, least, most in (
        (marked("The time limit cannot be {value}."), settings.time_limit, 0, 1e8),
        (marked("The iteration limit cannot be {value}."), settings.iterations, 0, 2**62),
        (marked("The number of workers cannot be {value}."), settings.workers, 1, 256),
        # Translators: the number from which a search draws its random choices.
        (marked("The seed cannot be {value}."), settings.seed, -(2**63), 2**63),
    ):
        if value is not None and not least <= value <= most:
            remedy = tr(
                "Enter a number from {least} to {most}.",
                least=format_number(least),
                most=format_number(most, ",.0f"),
            )
            raise InputError(Issue(tr("Settings"), tr(message, value=format_number(value, "")), remedy))
