"""The order in which work takes a machine or a tool, as a circuit."""

from collections.abc import Sequence
from itertools import permutations

from ortools.sat.python.cp_model import IntVar

from core.solvers.exact.variables import Variables
from core.solvers.instance import NONE, Instance

# By node, whether it directly follows each other node, or NONE: the start of the plan.
Arcs = dict[int, dict[int, IntVar]]


def circuit(variables: Variables, operations: Sequence[int], is_present: Sequence[IntVar]) -> Arcs:
    """Add a circuit through the present nodes, and one more node that stands for the start of the plan."""
    flag, empty = variables.flag, len(operations)
    is_unused = flag()
    arcs = [(empty, empty, is_unused)]
    ways_in: Arcs = {node: {NONE: flag()} for node in range(empty)}
    for node, is_there in enumerate(is_present):
        arcs += [(empty, node, ways_in[node][NONE]), (node, empty, flag()), (node, node, ~is_there)]
        variables.model.add_implication(is_unused, ~is_there)
    no_later = [_with_all_leaders(variables.instance, operation) for operation in operations]
    for tail, head in permutations(range(empty), 2):
        if operations[head] not in no_later[tail]:
            ways_in[head][tail] = flag()
            arcs.append((tail, head, ways_in[head][tail]))
    variables.model.add_circuit(arcs)
    return ways_in


def _with_all_leaders(instance: Instance, operation: int) -> set[int]:
    found, pending = {operation}, [operation]
    while pending:
        fresh = set(instance.leaders_of(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found
