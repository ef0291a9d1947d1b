"""Issues in the rules on what a machine can do next: mounted tools, lines, held machines and cleaning."""

from collections.abc import Iterable, Mapping

from core.language import format_number, marked_as, tr
from core.model.routing import leader_positions
from core.model.shop import Cleaning, Machine, Operation, Resource, ShopProblem
from core.model.validation.findings import REMOVE_ONE, Findings, wrong_value_text
from core.model.validation.places import Spot, field_name
from core.model.validation.rates import skippable


def check_mounted(found: Findings, resource: Resource, spot: Spot) -> None:
    if resource.mounted and (resource.capacity != 1 or resource.staffing):
        found.add(
            spot.at("mounted"),
            tr("A mounted tool is one mould or die, so it has a capacity of 1 and no staffing."),
            tr("List each copy as a tool of its own, and let the operation choose one of them."),
        )


def check_machine(found: Findings, problem: ShopProblem, machine: Machine, spot: Spot, farthest: int) -> None:
    if machine.line is not None and not machine.line.strip():
        found.add(spot.at("line"), tr("Its line has no name."), tr("Enter a name, or leave the line out."))
    if machine.cleaning is not None:
        _check_cleaning(
            found,
            machine.cleaning,
            spot.within(marked_as("part of a machine's data", "cleaning"), None, "cleaning"),
            farthest,
        )
        if machine.unlimited:
            message = tr(
                "It does any number of operations at once, so it has no changeovers and no cleaning."
            )
            found.add(spot.at("cleaning", "time"), message, tr(REMOVE_ONE))
    _check_whole_tools(found, problem, machine.needs, spot)
    for tool in _mounted(problem, machine.changeover_needs):
        message = tr("'{tool}' is a mounted tool, so it is not needed for changeovers alone.", tool=tool)
        found.add(
            spot.at("changeover_needs"), message, tr("Enter it as a need of the operations that use it.")
        )


def check_operation(found: Findings, problem: ShopProblem, operation: Operation, spot: Spot) -> None:
    if not (operation.holds_machine or problem.mounted_tools):
        return
    _check_whole_tools(found, problem, operation.needs, spot)
    for machine in _machines(problem, operation):
        if operation.holds_machine and machine.idle != "allowed":
            message = tr(
                "It holds '{machine}' after its work is done, but that machine may not idle.",
                machine=machine.id,
            )
            found.add(spot.at("holds_machine"), message, tr("Remove one of the two rules."))
        tools = _mounted(problem, [*operation.needs, *machine.needs, *operation.choices_on(machine)])
        if tools and machine.batch_capacity is not None:
            message = tr(
                "It needs the mounted tool '{tool}' on '{machine}', which is a batch machine.",
                tool=tools[0],
                machine=machine.id,
            )
            found.add(
                spot.at("needs"), message, tr("Make it an ordinary tool, or remove the batch capacity.")
            )
        elif len(tools) > len(set(tools)):
            message = tr("It needs the same mounted tool twice on '{machine}'.", machine=machine.id)
            found.add(spot.at("needs"), message, tr("Name the tool for the machine or the operation, once."))


def check_lines(found: Findings, problem: ShopProblem, routing: tuple[Operation, ...], owner: Spot) -> None:
    """Work that must stay on one line needs a machine there. What can be skipped is not checked."""
    if not any(operation.same_line for operation in routing):
        return
    skipped = skippable(routing)
    lines = [{machine.line_key for machine in _machines(problem, each)} for each in routing]
    for index, (operation, leaders) in enumerate(zip(routing, leader_positions(routing), strict=True)):
        if not operation.same_line or operation.id in skipped:
            continue
        for leader in (at for at in leaders if routing[at].id not in skipped and lines[at] and lines[index]):
            lines[index] &= lines[leader]
            if not lines[index]:
                found.add(
                    owner.operation(index, operation.id).at("same_line"),
                    tr(
                        "It must stay on the line of '{operation}', but has no machine on that line.",
                        operation=routing[leader].id,
                    ),
                    tr("Give the machines of one line the same 'Line', or let this operation change lines."),
                )


def _check_cleaning(found: Findings, cleaning: Cleaning, spot: Spot, farthest: int) -> None:
    if not 0 < cleaning.time <= farthest:
        message = tr("It takes no time.") if cleaning.time <= 0 else tr("It takes too long.")
        found.add(spot.at("time"), message, tr("Enter how long one cleaning takes."))
    if cleaning.after_operations is None and cleaning.after_work is None:
        remedy = tr("Enter after how many operations, or after how much work.")
        found.add(spot.at("after_operations"), tr("It does not say when to clean."), remedy)
    found.positive(spot, "after_operations", cleaning.after_operations)
    if cleaning.after_work == 0:
        found.add(
            spot.at("after_work"),
            wrong_value_text(field_name("after_work"), 0),
            tr("Enter a time above 0, or leave it empty."),
        )
    found.duration(spot, "after_work", cleaning.after_work or 0)
    found.number(spot, "operations_since", cleaning.operations_since)
    found.duration(spot, "work_since", cleaning.work_since)


def _check_whole_tools(found: Findings, problem: ShopProblem, needs: Mapping[str, float], spot: Spot) -> None:
    for tool in _mounted(problem, needs):
        if needs[tool] not in (0, 1):
            message = tr(
                "It needs {quantity} of '{tool}', but that is one mounted tool.",
                quantity=format_number(needs[tool], "g"),
                tool=tool,
            )
            found.add(spot.at("needs"), message, tr("Enter 1."))


def _mounted(problem: ShopProblem, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in problem.mounted_tools]


def _machines(problem: ShopProblem, operation: Operation) -> list[Machine]:
    known = problem.machine_by_id
    return [known[option.machine] for option in operation.options if option.machine in known]
