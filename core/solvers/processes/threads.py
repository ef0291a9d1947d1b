"""Several parts of one run, each in a thread."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from core.solvers.run import Run, Stopped


def run_together(run: Run, tasks: Sequence[Callable[[], None]]) -> None:
    """Run the tasks in threads, the first in this one.

    An error in one stops the others, and is raised here.
    """

    def guarded(task: Callable[[], None]) -> None:
        try:
            with suppress(Stopped):
                task()
        except BaseException:
            run.abandon()
            raise

    with ThreadPoolExecutor(max(1, len(tasks) - 1), thread_name_prefix="planning") as pool:
        others = [pool.submit(guarded, task) for task in tasks[1:]]
        guarded(tasks[0])
        for other in others:
            guarded(other.result)
