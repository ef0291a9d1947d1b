"""The same shop with time running backwards.

A plan that is packed against its end, and then against its beginning again, never gets longer, and the gaps
in its resources close. Moves that are hard to find one way are often easy the other way.
"""

import dataclasses

import numpy as np

from core.model import features
from core.model.arrays import Ints
from core.solvers.instance import MAKESPAN, Instance, owners
from core.solvers.search.general.walker import Genes, Walker

REVERSIBLE = frozenset(
    {
        features.RESOURCES,
        features.MACHINE_NEEDS,
        features.SHARED_ATTENTION,
        features.SKILLS,
        features.ORDER_LINKS,
        features.BRANCHES,
        features.LOTS,
        features.UNBROKEN_WORK,
    }
)


def is_reversible(instance: Instance) -> bool:
    return instance.features <= REVERSIBLE and np.flatnonzero(instance.levels).tolist() == [MAKESPAN]


def mirrored(instance: Instance) -> Instance:
    """The instance in reverse: jobs, operations and options are numbered from the other end.

    Only the fields that the `REVERSIBLE` rules read are changed.
    """
    jobs, operations, options = instance.jobs, instance.operations, instance.options
    last_job, last = instance.job_count - 1, instance.operation_count - 1
    awaited = np.argsort(-jobs.after, kind="stable")
    return dataclasses.replace(
        instance,
        jobs=jobs._replace(
            first_operation=_reversed(jobs.first_operation),
            first_after=np.searchsorted(last_job - jobs.after[awaited], np.arange(last_job + 2)),
            after=last_job - owners(jobs.first_after)[awaited],
        ),
        operations=operations._replace(
            job=last_job - operations.job[::-1],
            first_option=_reversed(operations.first_option),
            first_leader=_reversed(operations.first_follower),
            leaders=last - operations.followers[::-1],
            first_follower=_reversed(operations.first_leader),
            followers=last - operations.leaders[::-1],
        ),
        options=options._replace(
            machine=options.machine[::-1],
            duration=options.duration[::-1],
            first_need=_reversed(options.first_need),
            need_resource=options.need_resource[::-1],
            need_units=options.need_units[::-1],
            need_shared=options.need_shared[::-1],
        ),
        steps=instance.steps[::-1],
    )


def mirrored_genes(walker: Walker) -> Genes:
    """The walker's current plan, as the walker of the other direction needs it."""
    order = np.argsort(-walker.times["end"][::-1], kind="stable")
    option = len(walker.instance.options.machine) - 1 - walker.steps["option"][::-1]
    return Genes(order, option, 0 * order, 0 * order)


def _reversed(first: Ints) -> Ints:
    return first[-1] - first[::-1]
