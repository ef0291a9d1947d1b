"""Issues in the rules on what a machine can do next: mounted tools, lines, held machines and cleaning."""

from collections.abc import Iterable, Mapping

from core.model.routing import leader_positions
from core.model.shop import Cleaning, Machine, Operation, Resource, ShopProblem
from core.model.validation.findings import Findings, Spot
from core.model.validation.rates import skippable


def check_mounted(found: Findings, resource: Resource, spot: Spot) -> None:
    if resource.mounted and (resource.capacity != 1 or resource.staffing):
        found.add(
            spot.at("mounted"),
            "A mounted tool is one mould or die, so it has a capacity of 1 and no staffing.",
            "List each copy as a tool of its own, and let the operation choose one of them.",
        )


def check_machine(found: Findings, problem: ShopProblem, machine: Machine, spot: Spot, farthest: int) -> None:
    if machine.line is not None and not machine.line.strip():
        found.add(spot.at("line"), "Its line has no name.", "Enter a name, or leave the line out.")
    if machine.cleaning is not None:
        _check_cleaning(found, machine.cleaning, spot.within("cleaning", "cleaning"), farthest)
        if machine.unlimited:
            message = "It does any number of operations at once, so it has no changeovers and no cleaning."
            found.add(spot.at("cleaning", "time"), message, "Remove one of the two.")
    _check_whole_tools(found, problem, machine.needs, spot)
    for tool in _mounted(problem, machine.changeover_needs):
        message = f"'{tool}' is a mounted tool, so it is not needed for changeovers alone."
        found.add(spot.at("changeover_needs"), message, "Enter it as a need of the operations that use it.")


def check_operation(found: Findings, problem: ShopProblem, operation: Operation, spot: Spot) -> None:
    if not (operation.holds_machine or problem.mounted_tools):
        return
    _check_whole_tools(found, problem, operation.needs, spot)
    for machine in _machines(problem, operation):
        if operation.holds_machine and machine.idle != "allowed":
            message = f"It holds '{machine.id}' after its work is done, but that machine may not idle."
            found.add(spot.at("holds_machine"), message, "Remove one of the two rules.")
        tools = _mounted(problem, [*operation.needs, *machine.needs, *operation.choices_on(machine)])
        if tools and machine.batch_capacity is not None:
            message = f"It needs the mounted tool '{tools[0]}' on '{machine.id}', which is a batch machine."
            found.add(spot.at("needs"), message, "Make it an ordinary tool, or remove the batch capacity.")
        elif len(tools) > len(set(tools)):
            message = f"It needs the same mounted tool twice on '{machine.id}'."
            found.add(spot.at("needs"), message, "Name the tool for the machine or the operation, once.")


def check_lines(found: Findings, problem: ShopProblem, routing: tuple[Operation, ...], owner: Spot) -> None:
    """A pair that may be skipped is left to the solvers."""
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
                    owner.within(f"operation '{operation.id}'", "operations", index, "same_line"),
                    f"It must stay on the line of '{routing[leader].id}', but has no machine on that line.",
                    "Give the machines of one line the same Line, or let this operation change lines.",
                )


def _check_cleaning(found: Findings, cleaning: Cleaning, spot: Spot, farthest: int) -> None:
    if not 0 < cleaning.time <= farthest:
        message = "It takes no time." if cleaning.time <= 0 else "It takes too long."
        found.add(spot.at("time"), message, "Enter how long one cleaning takes.")
    if cleaning.after_operations is None and cleaning.after_work is None:
        remedy = "Enter after how many operations, or after how much work."
        found.add(spot.at("after_operations"), "It does not say when to clean.", remedy)
    found.positive(spot, "after_operations", cleaning.after_operations)
    if cleaning.after_work == 0:
        found.add(spot.at("after_work"), "Its after_work is 0.", "Enter a time above 0, or leave it empty.")
    found.duration(spot, "after_work", cleaning.after_work or 0)
    found.number(spot, "operations_since", cleaning.operations_since)
    found.duration(spot, "work_since", cleaning.work_since)


def _check_whole_tools(found: Findings, problem: ShopProblem, needs: Mapping[str, float], spot: Spot) -> None:
    for tool in _mounted(problem, needs):
        if needs[tool] not in (0, 1):
            message = f"It needs {needs[tool]:g} of '{tool}', but that is one mounted tool."
            found.add(spot.at("needs"), message, "Enter 1.")


def _mounted(problem: ShopProblem, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in problem.mounted_tools]


def _machines(problem: ShopProblem, operation: Operation) -> list[Machine]:
    known = problem.machine_by_id
    return [known[option.machine] for option in operation.options if option.machine in known]
