"""A no-wait flow line, searched as its last machine alone, with the forced gaps there as changeovers."""

import dataclasses

import numpy as np

from core.solvers.instance import NEVER, NONE, Instance
from core.solvers.run import Run
from core.solvers.search.paths import fast_path
from core.solvers.search.paths.plans import solution_from_starts
from core.solvers.search.paths.shape import waits
from core.solvers.solution import Solution


class NoWaitSearcher:
    """Lets the fast path that suits that one machine and the goal do the search."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        duration = instance.options.duration.reshape(instance.job_count, -1)
        steps = duration + waits(instance).reshape(duration.shape)
        # How long before its job's last start each operation starts.
        self._ahead = np.cumsum(steps[:, ::-1], axis=1)[:, ::-1] - duration[:, -1:]
        last_machine = self._as_last_machine()
        make = fast_path(last_machine)
        assert make is not None
        self._searcher = make(run, last_machine, worker)
        self.iterations_per_slice = self._searcher.iterations_per_slice

    def step(self, iterations: int, progress: float) -> None:
        self._searcher.step(iterations, progress)

    def best_cost(self) -> tuple[float, ...] | None:
        return self._searcher.best_cost()

    def best(self) -> Solution:
        start = self._searcher.best().start[:, None] - self._ahead
        return solution_from_starts(self._instance, np.arange(start.size), start.reshape(-1))

    def adopt(self, solution: Solution) -> None:
        """Do nothing, as the paths for one machine do."""

    def _as_last_machine(self) -> Instance:
        """The one-machine instance, with a family for each job.

        Only fields that the paths read are updated.
        """
        real, count = self._instance, self._instance.job_count
        jobs, machines = np.arange(count), real.machines
        duration, family = real.options.duration.reshape(count, -1), real.jobs.family
        gaps, first = np.zeros((1, count, count), np.int64), np.zeros((1, count), np.int64)
        for stage, machine in enumerate(real.options.machine[: duration.shape[1]]):
            ahead = self._ahead[:, stage]
            free_before_end = duration[:, -1] + ahead - duration[:, stage]
            changeover = machines.changeover[machines.table[machine]][np.ix_(family, family)]
            gaps = np.maximum(gaps, changeover + ahead - free_before_end[:, None])
            first = np.maximum(first, machines.initial[machine, family] + ahead)
        one_each = np.arange(count + 1)
        return dataclasses.replace(
            real,
            jobs=real.jobs._replace(first_operation=one_each, family=jobs),
            operations=real.operations._replace(
                job=jobs, first_option=one_each, pinned_start=np.full(count, NEVER)
            ),
            options=real.options._replace(machine=0 * jobs, duration=duration[:, -1].copy()),
            machines=machines._replace(
                idle=np.zeros(1, np.int64),
                needs_job=np.zeros(1, bool),
                table=np.zeros(1, np.int64),
                changeover=gaps,
                initial=first,
                calendar=np.full(1, NONE),
            ),
            features=frozenset(),
            same_order=False,
            fifo=False,
        )
