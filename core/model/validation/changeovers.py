"""Issues in changeover tables and attribute rules."""

from collections.abc import Iterator, Sequence

from core.language import marked, tr
from core.model.shop import (
    AttributeChangeover,
    Attributes,
    ChangeoverTable,
    Job,
    Matrix,
    Product,
    ShopProblem,
)
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot


def check_changeovers(found: Findings, problem: ShopProblem, farthest: int) -> None:
    for index, table in enumerate(problem.changeovers):
        spot = Spot.of(marked("Changeover table {number}"), ("changeovers", index), index + 1)
        _machines(found, problem, table.machines, spot)
        _table(found, table, spot)
    for index, rule in enumerate(problem.attribute_changeovers):
        # Translators: {name} is an attribute, such as colour.
        spot = Spot.of(marked("Changeover by '{name}'"), ("attribute_changeovers", index), rule.attribute)
        _machines(found, problem, rule.machines, spot)
        _attribute_rule(found, rule, spot, farthest)
    _measured_attributes(found, problem)


def _machines(found: Findings, problem: ShopProblem, machines: tuple[str, ...] | None, spot: Spot) -> None:
    for machine in machines or ():
        found.reference(spot.at("machines"), "machine", machine, problem.machine_by_id)


def _table(found: Findings, table: ChangeoverTable, spot: Spot) -> None:
    size = len(table.families)
    found.names("families", table.families, spot)
    remedy = marked("Give one row and one column for each family.")
    if _matrix(found, table.families, table.matrix, spot, remedy) and len(table.initial) not in (0, size):
        message = tr(
            "The number of initial times is {times}, but the number of families is {families}.",
            times=len(table.initial),
            families=size,
        )
        found.add(spot.at("initial"), message, tr("Give one time for each family."))
    for seconds in table.initial:
        found.duration(spot, "initial", seconds)


def _matrix(found: Findings, names: Sequence[object], matrix: Matrix, spot: Spot, remedy: str) -> bool:
    """Checks the times, and returns whether the matrix has the right size. `remedy` is a marked text."""
    size = len(names)
    if len(matrix) != size or any(len(row) != size for row in matrix):
        found.add(spot.at("matrix"), tr("Its matrix is not {size} by {size}.", size=size), tr(remedy))
        return False
    for name, row in zip(names, matrix, strict=True):
        times = [each or 0 for each in set(row)]
        # Translators: the row of a changeover table, for the changeovers from this family or value.
        here = spot.within(marked("from '{name}'"), name)
        found.duration(here, "matrix", min(times) if min(times) < 0 else max(times))
    return True


def _attribute_rule(found: Findings, rule: AttributeChangeover, spot: Spot, farthest: int) -> None:
    if not rule.attribute.strip():
        found.add(
            spot.at("attribute"), tr("It names no attribute."), tr("Enter an attribute, such as colour.")
        )
    kinds = [
        rule.time is not None,
        rule.up is not None or rule.down is not None,
        bool(rule.values or rule.matrix),
    ]
    if sum(kinds) != 1:
        remedy = tr("Give one of: a time for any change; times for up and down; values with a matrix.")
        found.add(
            spot.at("time"),
            tr("It has more than one kind of time.") if any(kinds) else tr("It has no time."),
            remedy,
        )
    for key in ("time", "up", "down", "initial"):
        found.duration(spot, key, getattr(rule, key) or 0)
    times = (rule.time, rule.up, rule.down, rule.initial, *(each for row in rule.matrix for each in row))
    if max(each or 0 for each in times) > farthest:
        found.too_long(spot, farthest)
    if len(set(rule.values)) < len(rule.values):
        found.add(spot.at("values"), tr("A value is listed twice."), tr(REMOVE_ONE))
    _matrix(found, rule.values, rule.matrix, spot, marked("Give one row and one column for each value."))


def _measured_attributes(found: Findings, problem: ShopProblem) -> None:
    """An attribute must be a number if a changeover depends on whether it rises or falls."""
    measured = {r.attribute for r in problem.attribute_changeovers if r.up is not None or r.down is not None}
    for attributes, spot in _all_attributes(problem) if measured else ():
        for name in measured & attributes.keys():
            if isinstance(attributes[name], str):
                message = tr(
                    "Its {attribute} is '{value}', but a changeover asks if that rises or falls.",
                    attribute=name,
                    value=attributes[name],
                )
                found.add(spot.at(name), message, tr("Enter a number."))


def _all_attributes(problem: ShopProblem) -> Iterator[tuple[Attributes, Spot]]:
    for index, machine in enumerate(problem.machines):
        yield (
            machine.initial_attributes,
            Spot.of_item("machines", index, machine.id).at("initial_attributes"),
        )
    for key in ("products", "jobs"):
        owners: Sequence[Product | Job] = getattr(problem, key)
        for index, owner in enumerate(owners):
            spot = Spot.of_item(key, index, owner.id)
            yield owner.attributes, spot.at("attributes")
            for position, operation in enumerate(owner.operations):
                here = spot.operation(position, operation.id).at("attributes")
                yield operation.attributes, here
