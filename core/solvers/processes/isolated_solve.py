"""`solve` in a process of its own, for the window, which must stay alive and responsive."""

import os
import pkgutil
from collections.abc import Callable
from functools import cache
from typing import Any

from msgspec.structs import replace

from core.language import marked
from core.model import Problem, Result, ShopProblem
from core.model.bilingual import sentence, sentences
from core.solvers.processes.child import Child, ChildDied, Link, NoAnswer, NoStart
from core.solvers.processes.pulse import signs_of_life
from core.solvers.processes.watch import POLL_SECONDS, Watch
from core.solvers.settings import OnProgress, Settings, Stop

SECONDS_TO_OBEY_STOP = 0.8
MOST_SILENT_SECONDS = 60
OPERATIONS_PER_SILENT_SECOND = 1_000


def solve_isolated(
    problem: Problem, settings: Settings, on_progress: OnProgress | None = None, stop: Stop | None = None
) -> Result:
    """Like `solve`. If the process dies or hangs, the result is its last plan or one that is made here.

    Its `message` then says so.
    """
    watch = Watch(problem, settings, on_progress, stop)
    try:
        with Child(f"{__name__}:_serve", problem, settings) as child:
            return watch.result_from(child, patience_for(problem), SECONDS_TO_OBEY_STOP)
    except ChildDied as error:
        if isinstance(error, NoAnswer) and not watch.has_begun_solving:
            return _solve_here(problem, settings, on_progress, stop, error)
        return watch.result_after(error)


def patience_for(problem: Problem) -> float:
    """How many seconds of silence to allow. Reading and checking a large shop send no signs of life."""
    jobs = problem.jobs if isinstance(problem, ShopProblem) else ()
    return MOST_SILENT_SECONDS + sum(len(job.operations) for job in jobs) / OPERATIONS_PER_SILENT_SECOND


def _solve_here(
    problem: Problem, settings: Settings, on_progress: OnProgress | None, stop: Stop | None, error: NoAnswer
) -> Result:
    from core.solvers.solve import solve

    how = marked("Planning was done without its own process.")
    if not isinstance(error, NoStart) and isinstance(problem, ShopProblem):
        # Whatever ended or held up that process must not get into this one.
        settings = replace(settings, method="edd", parameters={})
        how = marked("Planning was done by a quick rule.")
    result = solve(problem, settings, on_progress, stop)
    advice = sentence(marked("To find the cause, choose Help > Check this computer."))
    return replace(result, message=sentences(result.message, sentence(how), error.cause, advice))


def call_isolated(function: str, *arguments: Any, while_waiting: Callable[[], None]) -> Any:
    """The value of the function "module:name". An error raised by `while_waiting` ends its process."""
    with Child(f"{__name__}:_call", function, arguments) as child:
        while (answer := child.receive(POLL_SECONDS)) is None:
            while_waiting()
    return answer[0]


def _call(link: Link, function: str, arguments: tuple[Any, ...]) -> None:
    link.send((pkgutil.resolve_name(function)(*arguments),))


@cache
def give_way_to_window() -> None:
    if hasattr(os, "nice"):  # Windows favours the window in front by itself.
        os.nice(5)


def _serve(link: Link, problem: Problem, settings: Settings) -> None:
    from core.solvers.solve import solve  # The caller's process need not load the solvers.

    give_way_to_window()
    with signs_of_life(link) as stop:
        link.send(solve(problem, settings, link.send, stop))
