"""Issues in a routing, and in what an order says about its operations."""

from core.language import format_number, joined, marked, tr, tr_count
from core.model.pieces import lot_of, part_of, piece_text
from core.model.routing import lot_count, pieces_of
from core.model.shop import Job, LotPin, Operation, Pin, ShopProblem
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot
from core.model.validation.rates import check_cycles, check_yield_and_parts, skippable
from core.model.validation.succession import check_lines, check_operation
from core.model.validation.supplies import check_needs


def check_routing(
    found: Findings, problem: ShopProblem, operations: tuple[Operation, ...], owner: Spot
) -> None:
    ids = [operation.id for operation in operations]
    found.names("operations", ids, owner)
    position_of = {name: index for index, name in enumerate(ids)}
    may_be_skipped = skippable(operations)
    check_lines(found, problem, operations, owner)
    for index, operation in enumerate(operations):
        spot = owner.operation(index, operation.id)
        _links(found, operation, spot, position_of)
        check_needs(found, problem, operation.needs, operation.one_of or (), spot)
        _options(found, problem, operation, spot)
        check_yield_and_parts(found, operation, may_be_skipped, spot)
        check_operation(found, problem, operation, spot)
        found.number(spot, "load", operation.load)
        for key in ("consumes", "produces"):
            for material, amount in getattr(operation, key).items():
                found.reference(spot.at(key), "material", material, problem.material_by_id)
                found.amount(spot.at(key), material, amount)
        for position, option in enumerate(operation.options):
            for skipped in option.skips:
                found.reference(
                    spot.at("options", position, "skips"), "later operation", skipped, ids[index + 1 :]
                )


def check_piece(
    found: Findings, problem: ShopProblem, job: Job, operation: str, piece: int | None, spot: Spot
) -> None:
    """Checks that `piece` names a lot and a part that the operation has."""
    issues_before = len(found.issues)
    check_lot(found, problem, job, lot_of(piece), spot)
    has_parts = job.splits or any(each.parts != 1 for each in problem.operations_of(job))
    if len(found.issues) > issues_before or not (has_parts or part_of(piece)):
        return
    rows = [each for each in pieces_of(problem, job, operation) if lot_of(each) == lot_of(piece)]
    if len(rows) == 1 and piece not in rows:
        message = tr(
            "It names {lot_or_part}, but the operation does not run in parts.", lot_or_part=piece_text(piece)
        )
        found.add(spot.at("lot"), message, tr("Leave the part empty."))
    elif rows and piece not in rows:
        message = tr_count(
            "It must name the operation's {count} part.",
            "It must name one of the operation's {count} parts.",
            len(rows),
        )
        found.add(spot.at("lot"), message, tr("Enter a part from 1 to {most}.", most=len(rows)))


def check_lot(found: Findings, problem: ShopProblem, job: Job, lot: int | None, spot: Spot) -> None:
    count = 0 if problem.lot_size_of(job) is None else lot_count(problem, job)
    if not count and lot is not None:
        found.add(
            spot.at("lot"),
            tr("It names lot {lot}, but the order has no lots.", lot=lot),
            tr("Leave the lot empty."),
        )
    elif count and not 1 <= (lot or 0) <= count:
        if lot is None:
            message = tr_count(
                "It names no lot, and the order has {count} lot.",
                "It names no lot, and the order has {count} lots.",
                count,
            )
        else:
            message = tr_count(
                "It names lot {lot}, and the order has {count} lot.",
                "It names lot {lot}, and the order has {count} lots.",
                count,
                lot=lot,
            )
        found.add(spot.at("lot"), message, tr("Enter a lot from 1 to {most}.", most=format_number(count)))


def check_named_operations(
    found: Findings, problem: ShopProblem, job: Job, owner: Spot, farthest: int
) -> None:
    """Checks the order's pins and earliest starts."""
    operations = {operation.id: operation for operation in problem.operations_of(job)}
    pins: list[tuple[str, Pin | LotPin, Spot]] = [
        (name, pin, owner.within(marked("pin on '{name}'"), name, "pins", name))
        for name, pin in job.pins.items()
    ]
    for index, own in enumerate(job.lot_pins):
        pins.append(
            (own.operation, own, owner.within(marked("pin on '{name}'"), own.operation, "lot_pins", index))
        )
        check_piece(found, problem, job, own.operation, own.lot, pins[-1][2])
    for name, pin, spot in pins:
        found.reference(spot, "operation", name, operations)
        found.moment(spot, "start", pin.start, farthest)
        allowed = [option.machine for option in operations[name].options] if name in operations else []
        if allowed and pin.machine is not None and pin.machine not in allowed:
            message = tr("The operation cannot run on '{machine}'.", machine=pin.machine)
            found.add(
                spot.at("machine"), message, tr("Pin it to one of: {machines}.", machines=joined(allowed))
            )
    for name, moment in job.not_before.items():
        spot = owner.within(marked("earliest start of '{name}'"), name, "not_before", name)
        found.reference(spot, "operation", name, operations)
        found.moment(spot, "time", moment, farthest, marked("Not before"))


def _links(found: Findings, operation: Operation, spot: Spot, position_of: dict[str, int]) -> None:
    found.duration(spot, "wait_after", operation.wait_after)
    found.positive(spot, "send_ahead", operation.send_ahead)
    found.positive(spot, "send_ahead_share", operation.send_ahead_share, 1)
    overlaps = [value is not None for value in (operation.send_ahead, operation.send_ahead_share)]
    if all(overlaps):
        found.add(
            spot.at("send_ahead"),
            tr("It sends ahead both a number of units and a share."),
            tr("Keep one of them."),
        )
    if operation.max_wait_after is not None:
        found.duration(spot, "max_wait_after", operation.max_wait_after)
        if 0 <= operation.max_wait_after < operation.wait_after and not any(overlaps):
            message = tr("Its longest wait is shorter than its least wait.")
            found.add(spot.at("max_wait_after"), message, tr("Correct one of the two."))
    for leader in operation.after or ():
        found.reference(spot.at("after"), "operation", leader, position_of)
        if position_of.get(leader, -1) >= position_of[operation.id]:
            message = tr(
                "It follows '{operation}', which is not listed before it, so they could form a cycle.",
                operation=leader,
            )
            found.add(spot.at("after"), message, tr("List each operation after those that it follows."))


def _options(found: Findings, problem: ShopProblem, operation: Operation, owner: Spot) -> None:
    if not operation.options:
        found.add(owner.at("options"), tr("It has no machine."), tr("Give it a machine and a duration."))
    seen = set()
    for index, option in enumerate(operation.options):
        spot = owner.within(marked("machine '{name}'"), option.machine, "options", index)
        found.reference(spot.at("machine"), "machine", option.machine, problem.machine_by_id)
        found.duration(spot, "duration", option.duration)
        found.duration(spot, "per_unit", option.per_unit)
        found.duration(spot, "setup", option.setup)
        check_cycles(found, option, spot)
        found.number(spot, "cost_rate", option.cost_rate)
        if option.duration == 0 and not option.goes_by_quantity:
            found.add(
                spot.at("duration"), tr("It takes no time."), tr("Enter a duration or a time per unit.")
            )
        if option.machine in seen:
            found.add(spot.at("machine"), tr("This machine is listed twice."), tr(REMOVE_ONE))
        seen.add(option.machine)
