"""Issues in efficiency, yield, cycles and parts."""

from core.model import limits
from core.model.routing import lot_count
from core.model.shop import Job, Machine, Operation, Option, ShopProblem
from core.model.validation.findings import Findings, Spot


def check_efficiency(found: Findings, machine: Machine, spot: Spot) -> None:
    if not limits.LEAST_SHARE <= machine.efficiency <= limits.MAX_EFFICIENCY:
        least, most = limits.LEAST_SHARE * 100, limits.MAX_EFFICIENCY * 100
        found.add(
            spot.at("efficiency"),
            f"Its efficiency cannot be {machine.efficiency * 100:g} %.",
            f"Enter {least:g} to {most:,} %. In a JSON file, 85 % is written as 0.85.",
        )


def check_cycles(found: Findings, option: Option, spot: Spot) -> None:
    if option.per_cycle == 0 and option.cycle_size == 1:
        return
    found.duration(spot, "per_cycle", option.per_cycle)
    if not limits.LEAST_CYCLE_SIZE <= option.cycle_size <= limits.MAX_NUMBER:
        found.add(
            spot.at("cycle_size"),
            f"One cycle cannot make {option.cycle_size:g} units.",
            "Enter the units that one cycle makes, such as the number of a mould's cavities.",
        )
    elif option.cycle_size != 1 and not option.per_cycle:
        found.add(
            spot.at("per_cycle"),
            "It has a number of units per cycle, but no time per cycle.",
            "Enter the time of one cycle, or leave both empty.",
        )


def check_yield_and_parts(found: Findings, operation: Operation, skipped: set[str], spot: Spot) -> None:
    """`skipped` are the operations of its routing that a machine can skip."""
    if not limits.LEAST_SHARE <= operation.yield_ <= 1:
        found.add(
            spot.at("yield_"),
            f"Its yield cannot be {operation.yield_ * 100:g} %.",
            f"Enter {limits.LEAST_SHARE * 100:g} to 100 %. In a JSON file, 95 % is written as 0.95.",
        )
    if operation.parts != 1:
        _check_parts(found, operation, operation.parts, skipped, spot.at("parts"))


def check_splits(found: Findings, problem: ShopProblem, job: Job, owner: Spot) -> None:
    operations = {operation.id: operation for operation in problem.operations_of(job)}
    skipped = skippable(problem.operations_of(job))
    lots = 0 if problem.lot_size_of(job) is None else lot_count(problem, job)
    seen = set()
    for index, split in enumerate(job.splits):
        spot = owner.within(f"split of '{split.operation}'", "splits", index)
        found.reference(spot.at("operation"), "operation", split.operation, operations)
        if split.operation in operations:
            count = len(split.quantities)
            _check_parts(found, operations[split.operation], count, skipped, spot.at("quantities"))
        if not all(0 < each <= limits.MAX_NUMBER for each in split.quantities):
            remedy = f"Enter quantities above 0 and up to {limits.MAX_NUMBER:,.0f}."
            found.add(spot.at("quantities"), "One of its parts has an impossible quantity.", remedy)
        if split.lot is not None and not 1 <= split.lot <= lots:
            message = f"The order has no lot {split.lot}."
            found.add(spot.at("lot"), message, "Enter one of its lots, or leave the lot empty.")
        if (split.operation, split.lot) in seen:
            found.add(spot.at("operation"), "This operation is split twice.", "Remove one of the two.")
        seen.add((split.operation, split.lot))


def skippable(routing: tuple[Operation, ...]) -> set[str]:
    return {name for operation in routing for option in operation.options for name in option.skips}


def most_parts(job: Job, routing: tuple[Operation, ...]) -> list[int]:
    """For each operation, the most rows that one lot can have. A count that is refused is 1."""
    counts = {operation.id: operation.parts for operation in routing}
    for split in job.splits:
        counts[split.operation] = max(counts.get(split.operation, 1), len(split.quantities))
    return [counts[each.id] if 1 <= counts[each.id] <= limits.MAX_PARTS else 1 for each in routing]


def _check_parts(found: Findings, operation: Operation, count: int, skipped: set[str], spot: Spot) -> None:
    if not 1 <= count <= limits.MAX_PARTS:
        remedy = f"Enter 1 to {limits.MAX_PARTS} parts. For many small amounts, give the order a lot size."
        found.add(spot, f"It cannot run in {count:,} parts.", remedy)
    elif count > 1 and (operation.id in skipped or any(option.skips for option in operation.options)):
        message = "An operation that runs in parts cannot skip other operations, or be skipped."
        found.add(spot, message, "Remove the parts or the skips.")
