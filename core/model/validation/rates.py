"""Issues in efficiency, yield, cycles and parts."""

from core.language import format_number, marked, tr, tr_count
from core.model import limits
from core.model.routing import lot_count
from core.model.shop import Job, Machine, Operation, Option, ShopProblem
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot


def check_efficiency(found: Findings, machine: Machine, spot: Spot) -> None:
    if not limits.LEAST_SHARE <= machine.efficiency <= limits.MAX_EFFICIENCY:
        least, most = limits.LEAST_SHARE * 100, limits.MAX_EFFICIENCY * 100
        found.add(
            spot.at("efficiency"),
            tr("Its efficiency cannot be {percent} %.", percent=format_number(machine.efficiency * 100, "g")),
            tr(
                "Enter {least} to {most} %. In a JSON file, 85 % is written as 0.85.",
                least=format_number(least, "g"),
                most=format_number(most),
            ),
        )


def check_cycles(found: Findings, option: Option, spot: Spot) -> None:
    if option.per_cycle == 0 and option.cycle_size == 1:
        return
    found.duration(spot, "per_cycle", option.per_cycle)
    if not limits.LEAST_CYCLE_SIZE <= option.cycle_size <= limits.MAX_NUMBER:
        found.add(
            spot.at("cycle_size"),
            tr("One cycle cannot make {quantity} units.", quantity=format_number(option.cycle_size, "g")),
            tr("Enter the units that one cycle makes, such as the number of a mould's cavities."),
        )
    elif option.cycle_size != 1 and not option.per_cycle:
        found.add(
            spot.at("per_cycle"),
            tr("It has a number of units per cycle, but no time per cycle."),
            tr("Enter the time of one cycle, or leave both empty."),
        )


def check_yield_and_parts(found: Findings, operation: Operation, skipped: set[str], spot: Spot) -> None:
    """`skipped` are the operations of its routing that a machine can skip."""
    if not limits.LEAST_SHARE <= operation.yield_ <= 1:
        found.add(
            spot.at("yield_"),
            tr("Its yield cannot be {percent} %.", percent=format_number(operation.yield_ * 100, "g")),
            tr(
                "Enter {least} to 100 %. In a JSON file, 95 % is written as 0.95.",
                least=format_number(limits.LEAST_SHARE * 100, "g"),
            ),
        )
    if operation.parts != 1:
        _check_parts(found, operation, operation.parts, skipped, spot.at("parts"))


def check_splits(found: Findings, problem: ShopProblem, job: Job, owner: Spot) -> None:
    operations = {operation.id: operation for operation in problem.operations_of(job)}
    skipped = skippable(problem.operations_of(job))
    lots = 0 if problem.lot_size_of(job) is None else lot_count(problem, job)
    seen = set()
    for index, split in enumerate(job.splits):
        spot = owner.within(marked("split of '{name}'"), split.operation, "splits", index)
        found.reference(spot.at("operation"), "operation", split.operation, operations)
        if split.operation in operations:
            count = len(split.quantities)
            _check_parts(found, operations[split.operation], count, skipped, spot.at("quantities"))
        if not all(0 < each <= limits.MAX_NUMBER for each in split.quantities):
            remedy = tr(
                "Enter quantities above 0 and up to {most}.", most=format_number(limits.MAX_NUMBER, ",.0f")
            )
            found.add(spot.at("quantities"), tr("One of its parts has an impossible quantity."), remedy)
        if split.lot is not None and not 1 <= split.lot <= lots:
            message = tr("The order has no lot {lot}.", lot=split.lot)
            found.add(spot.at("lot"), message, tr("Enter one of its lots, or leave the lot empty."))
        if (split.operation, split.lot) in seen:
            found.add(spot.at("operation"), tr("This operation is split twice."), tr(REMOVE_ONE))
        seen.add((split.operation, split.lot))


def skippable(routing: tuple[Operation, ...]) -> set[str]:
    return {name for operation in routing for option in operation.options for name in option.skips}


def most_parts(job: Job, routing: tuple[Operation, ...]) -> list[int]:
    """For each operation, the most parts that one lot can run in. An invalid number counts as 1."""
    counts = {operation.id: operation.parts for operation in routing}
    for split in job.splits:
        counts[split.operation] = max(counts.get(split.operation, 1), len(split.quantities))
    return [counts[each.id] if 1 <= counts[each.id] <= limits.MAX_PARTS else 1 for each in routing]


def _check_parts(found: Findings, operation: Operation, count: int, skipped: set[str], spot: Spot) -> None:
    if not 1 <= count <= limits.MAX_PARTS:
        remedy = tr(
            "Enter 1 to {most} parts. For many small amounts, give the order a lot size.",
            most=limits.MAX_PARTS,
        )
        found.add(
            spot, tr_count("It cannot run in {count} part.", "It cannot run in {count} parts.", count), remedy
        )
    elif count > 1 and (operation.id in skipped or any(option.skips for option in operation.options)):
        message = tr("An operation that runs in parts cannot skip other operations, or be skipped.")
        found.add(spot, message, tr("Remove the parts or the skips."))
