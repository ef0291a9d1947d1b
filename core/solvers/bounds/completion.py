"""Bounds on the measures that grow with the jobs' completions."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.bounds.bottleneck import Bottleneck
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.instance import NEVER

TAIL_THRESHOLDS = 12
MOST_SLICES = 2_000
MOST_CELLS = 4_000_000  # Slices of time × operations.


def makespan(relaxation: Relaxation) -> float:
    return _max_lateness(relaxation, np.zeros_like(relaxation.instance.jobs.due))


def max_tardiness(relaxation: Relaxation) -> float:
    return _max_lateness(relaxation, relaxation.instance.jobs.due)


def weighted_tardiness(relaxation: Relaxation) -> float:
    return _weighted_time_past(relaxation, relaxation.instance.jobs.due)


def weighted_flow_time(relaxation: Relaxation) -> float:
    return _weighted_time_past(relaxation, relaxation.instance.jobs.release)


def weighted_late_jobs(relaxation: Relaxation) -> float:
    jobs = relaxation.instance.jobs
    is_late = relaxation.routes.completion > jobs.due
    crowded_out = 0.0
    for bottleneck in relaxation.bottlenecks:
        if queue := _queue(relaxation, bottleneck, np.where(is_late, NEVER, jobs.due)):
            dates = np.unique(queue.due)
            dates = dates[:: -(-len(dates) // _slice_count(relaxation))]
            crowded_out = max(crowded_out, float(queue.weight_left(dates, dates).max()))
    return jobs.weight[is_late].sum() + crowded_out


def _max_lateness(relaxation: Relaxation, due: Ints) -> float:
    """A bound: all operations with at least some head and some tail must fit between the two."""
    routes, job = relaxation.routes, relaxation.instance.operations.job
    bound = float((routes.completion - due).max())
    for bottleneck in relaxation.bottlenecks:
        order = np.argsort(-routes.head[bottleneck.operations])
        operations, work = bottleneck.operations[order], bottleneck.work[order]
        head, tail = routes.head[operations], routes.tail[operations] - due[job[operations]]
        for least in np.unique(
            np.quantile(tail, np.arange(TAIL_THRESHOLDS) / TAIL_THRESHOLDS, method="lower")
        ):
            inside = tail >= least
            needed = work[inside].cumsum() + bottleneck.used_by(head[inside])
            needed[-1] += bottleneck.entries * inside.all()
            ends = bottleneck.capacity.reaches(needed)
            bound = max(bound, float((ends + np.minimum.accumulate(tail[inside])).max()))
    return bound


def _weighted_time_past(relaxation: Relaxation, due: Ints) -> float:
    """A bound: the time that no job can avoid, plus, slice by slice, the overdue jobs that cannot be done."""
    completion, weight = relaxation.routes.completion, relaxation.instance.jobs.weight
    waiting = 0.0
    for bottleneck in relaxation.bottlenecks:
        if queue := _queue(relaxation, bottleneck, np.maximum(due, completion)):
            first, last = queue.due.min(), bottleneck.capacity.reaches(queue.lost + queue.work.sum())
            if first < last:
                edges = np.unique(np.linspace(first, last, _slice_count(relaxation) + 1).astype(np.int64))
                waiting = max(waiting, float(queue.weight_left(edges[:-1], edges[1:] - 1) @ np.diff(edges)))
    return weight @ np.maximum(0, completion - due) + waiting


def _slice_count(relaxation: Relaxation) -> int:
    return min(MOST_SLICES, MOST_CELLS // relaxation.instance.operation_count)


class _Queue(NamedTuple):
    """The jobs that pass a bottleneck, by falling weight per unit of work."""

    bottleneck: Bottleneck
    lost: float
    work: Floats
    weight: Floats
    due: Ints  # At the bottleneck.

    def weight_left(self, due_by: Ints, moments: Ints) -> Floats:
        """Of the jobs due by each date, the least weight that is unfinished at the matching moment."""
        room = (self.bottleneck.capacity.by(moments) - self.lost) * (1 + 1e-10) + 1e-6
        work = (self.due <= due_by[:, None]) * self.work
        return np.clip(work.cumsum(axis=1) - room[:, None], 0, work) @ (self.weight / self.work)


def _queue(relaxation: Relaxation, bottleneck: Bottleneck, due: Ints) -> _Queue | None:
    instance, routes = relaxation.instance, relaxation.routes
    is_dated = due[instance.operations.job[bottleneck.operations]] != NEVER
    if not is_dated.any():
        return None
    operations = bottleneck.operations[is_dated]
    jobs, firsts = np.unique(instance.operations.job[operations], return_index=True)
    work, weight = np.add.reduceat(bottleneck.work[is_dated], firsts), instance.jobs.weight[jobs]
    due_here = due[jobs] - np.minimum.reduceat(routes.tail[operations], firsts)
    order = np.argsort(-weight / work)
    lost = float(bottleneck.used_by(routes.head[operations].min()))
    return _Queue(bottleneck, lost, work[order], weight[order], due_here[order])
