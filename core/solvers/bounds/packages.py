"""A bound on how far apart the completions within a package lie."""

from collections import defaultdict

from core.solvers.bounds.candidates import takes_one_at_a_time
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.instance import NONE


def package_spread(relaxation: Relaxation) -> float:
    """A bound: on each machine, all but one of a package's last operations run within its spread."""
    instance = relaxation.instance
    last_operations = defaultdict(list)
    is_alone = takes_one_at_a_time(instance)[instance.options.machine]
    for job, package in enumerate(instance.jobs.package):
        last, *others = (each for each in instance.operations_of(job) if not instance.followers_of(each))
        is_sure = not others and relaxation.is_certain[last] and is_alone[instance.options_of(last)].all()
        if package != NONE and is_sure:
            last_operations[package].append(last)
    total = 0.0
    for package, operations in last_operations.items():
        options = [option for operation in operations for option in instance.options_of(operation)]
        machines = len(set(instance.options.machine[options].tolist()))
        within = sorted(relaxation.shortest[operations].tolist())[:-machines]
        total += instance.package_weight[package] * max([-(-sum(within) // machines), *within[:1]])
    return total
