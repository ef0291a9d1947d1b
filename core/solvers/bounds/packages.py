"""A bound on how far apart the completions within a package lie."""

from collections import defaultdict

from core.solvers.bounds.relaxation import Relaxation
from core.solvers.instance import NONE


def package_spread(relaxation: Relaxation) -> float:
    """On each machine, all but one of a package's last operations run within its spread."""
    instance = relaxation.instance
    last_operations = defaultdict(list)
    for package, stop in zip(instance.jobs.package, instance.jobs.first_operation[1:], strict=True):
        if package != NONE and relaxation.is_certain[stop - 1]:
            last_operations[package].append(stop - 1)
    total = 0.0
    for package, operations in last_operations.items():
        options = [option for operation in operations for option in instance.options_of(operation)]
        machines = len(set(instance.options.machine[options].tolist()))
        within = sorted(relaxation.shortest[operations].tolist())[:-machines]
        total += instance.package_weight[package] * max([-(-sum(within) // machines), *within[:1]])
    return total
