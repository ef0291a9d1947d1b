"""Issues in changeover tables and attribute rules."""

from collections.abc import Iterator, Sequence

from core.model.limits import YEAR
from core.model.shop import (
    AttributeChangeover,
    Attributes,
    ChangeoverTable,
    Job,
    Matrix,
    Product,
    ShopProblem,
)
from core.model.validation.findings import Findings, Spot


def check_changeovers(found: Findings, problem: ShopProblem, farthest: int) -> None:
    for index, table in enumerate(problem.changeovers):
        spot = Spot(f"Changeover table {index + 1}", ("changeovers", index))
        _machines(found, problem, table.machines, spot)
        _table(found, table, spot)
    for index, rule in enumerate(problem.attribute_changeovers):
        spot = Spot(f"Changeover by '{rule.attribute}'", ("attribute_changeovers", index))
        _machines(found, problem, rule.machines, spot)
        _attribute_rule(found, rule, spot, farthest)
    _measured_attributes(found, problem)


def _machines(found: Findings, problem: ShopProblem, machines: tuple[str, ...] | None, spot: Spot) -> None:
    for machine in machines or ():
        found.reference(spot.at("machines"), "machine", machine, problem.machine_by_id)


def _table(found: Findings, table: ChangeoverTable, spot: Spot) -> None:
    size = len(table.families)
    found.names("family", (*spot.path, "families"), table.families, f"{spot.place}, ")
    if _matrix(found, "family", table.families, table.matrix, spot) and len(table.initial) not in (0, size):
        message = f"It has {len(table.initial)} initial times for {size} families."
        found.add(spot.at("initial"), message, "Give one for each family.")
    for seconds in table.initial:
        found.duration(spot, "initial", seconds)


def _matrix(found: Findings, noun: str, names: Sequence[object], matrix: Matrix, spot: Spot) -> bool:
    """Whether it has the right size."""
    size = len(names)
    if len(matrix) != size or any(len(row) != size for row in matrix):
        remedy = f"Give one row and one column for each {noun}."
        found.add(spot.at("matrix"), f"Its matrix is not {size} by {size}.", remedy)
        return False
    for name, row in zip(names, matrix, strict=True):
        times = [each or 0 for each in set(row)]
        found.duration(spot.within(f"from '{name}'"), "matrix", min(times) if min(times) < 0 else max(times))
    return True


def _attribute_rule(found: Findings, rule: AttributeChangeover, spot: Spot, farthest: int) -> None:
    if not rule.attribute.strip():
        found.add(spot.at("attribute"), "It names no attribute.", "Enter one, such as colour.")
    kinds = [
        rule.time is not None,
        rule.up is not None or rule.down is not None,
        bool(rule.values or rule.matrix),
    ]
    if sum(kinds) != 1:
        remedy = "Give one of: a time for any change; times for up and down; values with a matrix."
        found.add(
            spot.at("time"), "It has more than one kind of time." if any(kinds) else "It has no time.", remedy
        )
    for key in ("time", "up", "down", "initial"):
        found.duration(spot, key, getattr(rule, key) or 0)
    times = (rule.time, rule.up, rule.down, rule.initial, *(each for row in rule.matrix for each in row))
    if max(each or 0 for each in times) > farthest:
        found.add(spot, f"It takes over {farthest // YEAR:,} years.", "Check its numbers and their unit.")
    if len(set(rule.values)) < len(rule.values):
        found.add(spot.at("values"), "A value is listed twice.", "Remove one of the two.")
    _matrix(found, "value", rule.values, rule.matrix, spot)


def _measured_attributes(found: Findings, problem: ShopProblem) -> None:
    """What can rise or fall must be a number."""
    measured = {r.attribute for r in problem.attribute_changeovers if r.up is not None or r.down is not None}
    for attributes, spot in _all_attributes(problem) if measured else ():
        for name in measured & attributes.keys():
            if isinstance(attributes[name], str):
                message = f"Its {name} is '{attributes[name]}', but a changeover asks if that rises or falls."
                found.add(spot.at(name), message, "Enter a number.")


def _all_attributes(problem: ShopProblem) -> Iterator[tuple[Attributes, Spot]]:
    for index, machine in enumerate(problem.machines):
        yield (
            machine.initial_attributes,
            Spot(f"Machine '{machine.id}'", ("machines", index, "initial_attributes")),
        )
    for noun, key in (("Product", "products"), ("Order", "jobs")):
        owners: Sequence[Product | Job] = getattr(problem, key)
        for index, owner in enumerate(owners):
            spot = Spot(f"{noun} '{owner.id}'", (key, index))
            yield owner.attributes, spot.at("attributes")
            for position, operation in enumerate(owner.operations):
                here = spot.within(f"operation '{operation.id}'", "operations", position, "attributes")
                yield operation.attributes, here
