"""No stock falls below zero before more can be bought."""

from collections import defaultdict

from ortools.sat.python.cp_model import IntVar, LinearExprT

from core.solvers.exact.variables import Variables

Change = tuple[LinearExprT, int, IntVar]  # When, by how much, and whether it happens.


def stocks(variables: Variables) -> None:
    instance, materials = variables.instance, variables.instance.materials
    by_material: dict[int, list[Change]] = defaultdict(list)
    for step in variables.steps:
        arrival = step.end + int(instance.operations.wait_after[step.index])
        for material, taken, made in instance.uses_of(step.index):
            changes = (step.start, -taken, step.is_performed), (arrival, made, step.is_performed)
            by_material[material] += [change for change in changes if change[1]]
    for material, changes_by_work in by_material.items():
        rows = slice(materials.first_receipt[material], materials.first_receipt[material + 1])
        receipts = zip(
            materials.receipt_at[rows].tolist(), materials.receipt_amount[rows].tolist(), strict=True
        )
        every = [*((at, amount, variables.always) for at, amount in receipts), *changes_by_work]
        wanted, free_from = -sum(min(amount, 0) for _, amount, _ in every), int(materials.free_from[material])
        if free_from <= variables.horizon:
            every.append((free_from, wanted, variables.always))
        else:  # What frozen work takes later must be left for it, unless it can be bought by then.
            every = [each for each in every if not isinstance(each[0], int) or each[0] < free_from]
        if free_from > 0 and wanted > materials.receipt_amount[rows.start]:
            times, amounts, happens = zip(*every, strict=True)
            most = sum(max(amount, 0) for amount in amounts)
            variables.model.add_reservoir_constraint_with_active(times, amounts, happens, 0, most)
