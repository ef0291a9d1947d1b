"""Resources and materials as arrays, with their amounts scaled down to the smallest whole numbers."""

import numpy as np

from core.model import ShopProblem
from core.model.amounts import PARTS, in_parts
from core.model.arrays import Ints
from core.model.staffing import on_duty
from core.solvers.flatten.columns import firsts, flags, ints, or_never
from core.solvers.instance import NONE, Materials, Resources


def resource_arrays(problem: ShopProblem, horizon: int) -> Resources:
    duties = [on_duty(problem, resource, horizon) for resource in problem.resources]
    machine_index = {machine.id: index for index, machine in enumerate(problem.machines)}
    places = {
        tool: machine_index.get(on, len(machine_index)) for tool, on in problem.first_tool_places().items()
    }
    return Resources(
        staffed=flags(bool(resource.staffing) for resource in problem.resources),
        first_change=firsts(map(len, duties)),
        change_at=ints(moment for duty in duties for moment, _ in duty),
        available=ints(parts for duty in duties for _, parts in duty),
        mounted=flags(resource.mounted for resource in problem.resources),
        first_place=ints(places.get(resource.id, NONE) for resource in problem.resources),
    )


def material_arrays(problem: ShopProblem) -> Materials:
    rows = []
    for material in problem.materials:
        by_moment = {0: in_parts(material.stock)}
        for receipt in material.receipts:
            moment = max(receipt.at, 0)
            by_moment[moment] = by_moment.get(moment, 0) + in_parts(receipt.quantity)
        rows.append(sorted(by_moment.items()))
    return Materials(
        free_from=ints(or_never(material.lead_time) for material in problem.materials),
        first_receipt=firsts(map(len, rows)),
        receipt_at=ints(moment for row in rows for moment, _ in row),
        receipt_amount=ints(parts for row in rows for _, parts in row),
    )


def scale_down(count: int, *amounts: tuple[Ints, Ints]) -> None:
    """Divide the amounts of each of `count` things, in place, by what divides them all and one unit."""
    divisor = np.full(count, PARTS)
    for thing, values in amounts:
        np.gcd.at(divisor, thing, values)
    for thing, values in amounts:
        values //= divisor[thing]
