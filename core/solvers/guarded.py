"""`solve` for the commands and the API. Kernels run in a child process, which can always be ended."""

import atexit
import gc
import os
import sys
from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from core.model import Problem, Result
from core.solvers.kernel_mode import chosen_mode
from core.solvers.processes.child import Child, ChildDied, Link
from core.solvers.processes.pulse import signs_of_life
from core.solvers.processes.watch import STOP, Watch
from core.solvers.registry import find_method
from core.solvers.settings import OnProgress, Settings, Stop, check_settings, core_count


class _Worker(NamedTuple):
    """A process that solves one problem after another, so that only the first solve pays for its start."""

    child: Child
    surroundings: object


# By process, since a fork must not use its parent's. A list's `pop` and `append` are safe between threads.
_idle_workers: defaultdict[int, list[_Worker]] = defaultdict(list)


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    stop: Stop | None = None,
) -> Result:
    """The best plan found by the time limit, a proof or `stop`. Raises `InputError` for bad input.

    `on_progress` is called from any thread, one call at a time. If the search hangs or crashes, the result
    is its best plan so far, and the `message` says so.
    """
    settings = settings or Settings()
    check_settings(settings)
    if _needs_worker(settings):
        watch = Watch(problem, settings, on_progress, stop)
        try:
            return _solve_in_worker(problem, settings, watch)
        except ChildDied as error:
            if watch.has_begun_solving:
                return watch.result_after(error)
            # Solve here instead: this computer may start no process, or the caller should see the error.

    from core.solvers.solve import solve as solve_here

    return solve_here(problem, settings, on_progress, stop)


def get_ready(settings: Settings) -> None:
    """Start the process of a coming solve, so that it loads the solvers while the caller reads its file."""
    if _needs_worker(settings):
        with suppress(ChildDied):  # The solve tries again.
            _idle_workers[os.getpid()].append(_take_worker())


def is_debugged() -> bool:
    """Whether kernels are to run in the caller's own process."""
    return chosen_mode() == "python" or bool(os.environ.get("LINEWRIGHT_DEBUG"))


def _needs_worker(settings: Settings) -> bool:
    return find_method(settings.method).runs_kernels and not is_debugged()


def _solve_in_worker(problem: Problem, settings: Settings, watch: Watch) -> Result:
    worker = _take_worker()
    try:
        worker.child.send((problem, settings))
        result = watch.result_from(worker.child)
    except BaseException:
        worker.child.close()
        raise
    _idle_workers[os.getpid()].append(worker)
    return result


def _take_worker() -> _Worker:
    """An idle worker that is alive and has the present environment and cores, or else a new one."""
    surroundings = (_settings_in_environment(), core_count())
    with suppress(IndexError):
        while True:
            worker = _idle_workers[os.getpid()].pop()
            if worker.surroundings == surroundings and worker.child.is_alive:
                return worker
            worker.child.close()
    return _Worker(Child(f"{__name__}:_serve"), surroundings)


def _settings_in_environment() -> dict[str, str]:
    """The environment variables that affect a solve."""
    prefixes = ("LINEWRIGHT_CACHE", "LINEWRIGHT_KERNELS", "LINEWRIGHT_PROCESSOR", "NUMBA_", "PYTHON")
    return {name: value for name, value in os.environ.items() if name.startswith(prefixes)}


@atexit.register
def end_idle_workers() -> None:
    for worker in _idle_workers.pop(os.getpid(), []):
        worker.child.close()


def _serve(link: Link) -> None:
    from core.solvers.solve import solve as solve_here

    gc.set_threshold(100_000)  # At its usual pace, the collector walks a large problem again and again.
    while True:
        task = link.receive()
        if task == STOP:  # A late stop for a solve that has already ended.
            continue
        with signs_of_life(link) as stop:
            link.send(solve_here(task[0], task[1], link.send, stop))
        del task
        if sys.platform == "win32":  # Windows cannot remove or rename a process's working folder.
            os.chdir(sys.prefix)
