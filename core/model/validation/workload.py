"""Whether the work is within the limits, and fits the shifts, people and ovens at all."""

from functools import cached_property
from typing import NamedTuple

from core.language import format_number, joined, marked_count, tr, tr_count
from core.model import limits
from core.model.amounts import PARTS, in_parts
from core.model.rewriting.rewriter import Rewriter, changes_quantities
from core.model.routing import Step, leader_positions, lot_count, lots_of, steps_by_job
from core.model.shop import Job, Machine, Operation, Option, ShopProblem
from core.model.staffing import (
    Crew,
    OrdinaryWeeks,
    crew_of,
    has_shifts,
    needs_in_parts,
    needs_on,
    staffed_stretches,
)
from core.model.time import WEEK, duration_text, number_text
from core.model.validation.extent import check_extent, check_routing_lengths
from core.model.validation.findings import Findings
from core.model.validation.places import WHOLE_PROBLEM, Spot
from core.model.validation.rates import most_parts
from core.model.validation.supplies import check_material_totals

_TOO_MANY_OPERATIONS = marked_count(
    "It has {count} operation; the limit is {most}.", "It has {count} operations; the limit is {most}."
)
_TOO_MANY_OPTIONS = marked_count(
    "It has {count} machine option; the limit is {most}.",
    "It has {count} machine options; the limit is {most}.",
)
_TOO_MANY_LINKS = marked_count(
    "It has {count} link between the parts of operations; the limit is {most}.",
    "It has {count} links between the parts of operations; the limit is {most}.",
)
_TOO_MANY_MACHINES = marked_count(
    "It has {count} machine; the limit is {most}.", "It has {count} machines; the limit is {most}."
)
_TOO_MANY_FAMILIES = marked_count(
    "It has {count} family in one changeover table; the limit is {most}.",
    "It has {count} families in one changeover table; the limit is {most}.",
)


def check_size(found: Findings, problem: ShopProblem) -> None:
    routings = [(problem.operations_of(job), lot_count(problem, job)) for job in problem.jobs]
    for index, (job, (routing, lots)) in enumerate(zip(problem.jobs, routings, strict=True)):
        if lots > 1 and lots * len(routing) > limits.MAX_OPERATIONS:
            message = tr_count(
                "It has {count} lot, which is past the limit of {most} operations.",
                "It has {count} lots, which is past the limit of {most} operations.",
                lots,
                most=format_number(limits.MAX_OPERATIONS),
            )
            found.add(
                Spot.of_item("jobs", index, job.id).at("lot_size"), message, tr("Enter a larger lot size.")
            )
            return
    operations, options, links = _counts(problem, routings)
    families = max((len(table.families) for table in problem.changeovers), default=0)
    for key, count, most, sentence in (
        ("jobs", operations, limits.MAX_OPERATIONS, _TOO_MANY_OPERATIONS),
        ("jobs", options, limits.MAX_OPTIONS, _TOO_MANY_OPTIONS),
        ("jobs", links, limits.MAX_LINKS, _TOO_MANY_LINKS),
        ("machines", len(problem.machines), limits.MAX_MACHINES, _TOO_MANY_MACHINES),
        ("changeovers", families, limits.MAX_FAMILIES_PER_TABLE, _TOO_MANY_FAMILIES),
    ):
        if count > most:
            message = tr_count(*sentence, count, most=format_number(most))
            found.add(Spot.of(WHOLE_PROBLEM, (key,)), message, tr("Plan it in smaller parts."))
    check_routing_lengths(found, problem)


def _counts(problem: ShopProblem, routings: list[tuple[tuple[Operation, ...], int]]) -> tuple[int, int, int]:
    """Steps, their options, and the links of orders with parts. Counting stops at too many steps."""
    steps = sum(len(routing) * lots for routing, lots in routings)
    options = links = 0
    for job, (routing, lots) in zip(problem.jobs, routings, strict=True):
        if steps > limits.MAX_OPERATIONS:
            break
        if not changes_quantities(job, routing):
            options += lots * sum(_way_count(problem, operation) for operation in routing)
            continue
        parts = most_parts(job, routing)
        steps += lots * (sum(parts) - len(routing))
        for count, operation, leaders in zip(parts, routing, leader_positions(routing), strict=True):
            options += lots * count * _way_count(problem, operation)
            links += lots * count * sum(parts[at] for at in leaders)
    return steps, options, links


def _way_count(problem: ShopProblem, operation: Operation) -> int:
    """Each person who could work a machine is an option of its own."""
    if not problem.resources:
        return len(operation.options)
    machines = (problem.machine_by_id.get(option.machine) for option in operation.options)
    return sum(len(operation.choices_on(machine)) or 1 if machine else 1 for machine in machines)


def check_workload(found: Findings, problem: ShopProblem) -> None:
    """Checks that each operation can run at all. The problem must have no other issue."""
    workload = _Workload(found, problem)
    for index, machine in enumerate(problem.machines):
        workload.check_setters(machine, Spot.of_item("machines", index, machine.id).at("changeover_needs"))
    for index, job in enumerate(problem.jobs):
        workload.add(job, Spot.of_item("jobs", index, job.id).at("quantity"))
    busiest = max(workload.by_machine.values())
    if not found.issues and busiest > workload.most:
        message = tr_count(
            "The work reaches past the horizon limit of {count} year.",
            "The work reaches past the horizon limit of {count} years.",
            workload.most // limits.YEAR,
        )
        found.add(
            Spot.of(WHOLE_PROBLEM, ("jobs",)),
            message,
            tr("Check the time unit, or plan it in smaller parts."),
        )
    check_material_totals(found, problem)
    if not found.issues:
        check_extent(found, problem, busiest)


class _Way(NamedTuple):
    """An option together with one choice of the people who work it."""

    option: Option
    machine: Machine
    weekly: int  # Working seconds in an ordinary week.
    longest: float  # Its longest stretch of working time.


class _Workload:
    def __init__(self, found: Findings, problem: ShopProblem) -> None:
        self._found, self._problem = found, problem
        self._weeks = OrdinaryWeeks(problem)
        self._ways: dict[int, list[_Way]] = {}
        self._longest: dict[tuple[str, Crew], float] = {}
        self._rewriter = Rewriter(problem)
        self.most = limits.MAX_CALENDAR_SECONDS // 2 if has_shifts(problem) else limits.MAX_SECONDS
        self.by_machine = dict.fromkeys(problem.machine_by_id, 0.0)

    def check_setters(self, machine: Machine, spot: Spot) -> None:
        needs = needs_in_parts(machine.changeover_needs)
        if needs and not (
            self._has(needs) and self._weeks.pattern(machine, crew_of(self._problem, needs))[0]
        ):
            message = tr(
                "Its changeovers need {resources}, but there are never enough on duty while it works.",
                resources=_names(needs),
            )
            self._found.add(spot, message, tr("Add staffing on the machine's shifts, or lower the need."))

    def add(self, job: Job, spot: Spot) -> None:
        route = 0.0
        for operation, quantity, rows in self._largest_rows(job):
            if quantity > limits.MAX_NUMBER:
                message = tr(
                    "With its yields, operation '{operation}' must make {quantity} units.",
                    operation=operation.id,
                    quantity=format_number(quantity, ",.0f"),
                )
                self._found.add(spot, message, tr("Check the yields of the operations that follow it."))
                return
            ways = self._fitting_ways(operation, quantity, spot)
            if not ways:
                continue
            elapsed = [way.option.seconds_for(quantity) * WEEK / way.weekly for way in ways]
            route += operation.wait_after + max(elapsed) + max(way.option.setup for way in ways)
            quickest = ways[elapsed.index(min(elapsed))].machine
            if not quickest.unlimited:
                self.by_machine[quickest.id] += rows * min(elapsed) / len(operation.options)
        if route > self.most:
            self._found.too_long(spot, self.most)

    def _largest_rows(self, job: Job) -> list[tuple[Operation, float, int]]:
        """For each operation: its rewritten form, its largest step's quantity, and its number of steps."""
        routing = self._problem.operations_of(job)
        if not self._rewriter.changes(job, routing):
            lots = lots_of(self._problem, job)  # No lot is larger than the first.
            return [(operation, lots[0][1], len(lots)) for operation in routing]
        rows: dict[str, list[Step]] = {operation.id: [] for operation in routing}
        for step in self._steps[job.id]:
            rows[step.operation.id].append(step)
        largest = [(max(steps, key=lambda step: step.starts_with), len(steps)) for steps in rows.values()]
        return [(step.operation, step.quantity, count) for step, count in largest]

    @cached_property
    def _steps(self) -> dict[str, tuple[Step, ...]]:
        return self._problem.steps if self._problem.progress is None else steps_by_job(self._problem)

    def _fitting_ways(self, operation: Operation, quantity: float, spot: Spot) -> list[_Way]:
        """The ways in which the operation can run. If there are none, it adds an issue that says why."""
        load = operation.load * quantity
        staffed = self._staffed_ways(operation)
        roomy = [
            w
            for w in staffed
            if w.machine.batch_capacity is None or in_parts(load) <= in_parts(w.machine.batch_capacity)
        ]
        shortest = min((way.option.seconds_for(quantity) for way in roomy), default=1)
        if not staffed:
            machines = [self._problem.machine_by_id[option.machine] for option in operation.options]
            wanted = [
                each for m in machines for each in (*operation.needs, *m.needs, *operation.choices_on(m))
            ]
            message = tr(
                "Operation '{operation}' needs {resources}, but there are never enough on duty "
                "while its machine works.",
                operation=operation.id,
                resources=_names(wanted),
            )
            self._found.add(spot, message, tr("Add staffing on the machine's shifts, or lower the need."))
        elif not roomy:
            oven = max((way.machine for way in staffed), key=lambda machine: machine.batch_capacity or 0)
            capacity = oven.batch_capacity or 0
            message = tr(
                "Operation '{operation}' is a load of {load}, but '{machine}' holds {capacity}.",
                operation=operation.id,
                load=number_text(load),
                machine=oven.id,
                capacity=number_text(capacity),
            )
            self._found.add(
                spot,
                message,
                tr(
                    "Give the order a lot size of {quantity} or less.",
                    quantity=format_number(capacity / operation.load, ".6g"),
                ),
            )
        elif shortest == 0:
            self._found.add(
                spot,
                tr("Operation '{operation}' takes no time.", operation=operation.id),
                tr("Enter a quantity above 0."),
            )
        elif not operation.pausable and all(way.option.seconds_for(quantity) > way.longest for way in roomy):
            takes = duration_text(shortest, self._problem.time_unit)
            message = tr(
                "Operation '{operation}' takes {duration} and may not pause, so it fits no shift.",
                operation=operation.id,
                duration=takes,
            )
            self._found.add(spot, message, tr("Let it pause, lengthen a shift, or split the order."))
        else:
            return roomy
        return []

    def _staffed_ways(self, operation: Operation) -> list[_Way]:
        if id(operation) not in self._ways:
            ways = self._ways[id(operation)] = []
            for option in operation.options:
                machine = self._problem.machine_by_id[option.machine]
                for chosen in operation.choices_on(machine) or (None,):
                    needs, _ = needs_on(operation, machine, chosen)
                    crew = crew_of(self._problem, needs) if needs else ()
                    weekly, ordinary = self._weeks.pattern(machine, crew)
                    # An operation's own need for more than there is gives "infeasible", with a proof.
                    if weekly and (not (chosen or machine.needs) or self._has(needs)):
                        ways.append(
                            _Way(option, machine, weekly, self._longest_stretch(machine, crew, ordinary))
                        )
        return self._ways[id(operation)]

    def _has(self, needs: dict[str, int]) -> bool:
        """Whether each needed resource without staffing has enough units."""
        resources = ((self._problem.resource_by_id[name], parts) for name, parts in needs.items())
        return all(resource.staffing or parts <= resource.capacity * PARTS for resource, parts in resources)

    def _longest_stretch(self, machine: Machine, crew: Crew, ordinary: int | None) -> float:
        if ordinary is None:
            return float("inf")
        if (machine.id, crew) not in self._longest:
            staffing = (each for name, _ in crew for each in self._problem.resource_by_id[name].staffing)
            ends = [
                end
                for _, end in (*machine.overtime, *(period for each in staffing for period in each.overtime))
            ]
            stretches = staffed_stretches(self._problem, machine, crew, max(0, *ends) + WEEK) if ends else []
            self._longest[machine.id, crew] = max([ordinary, *(end - begin for begin, end in stretches)])
        return self._longest[machine.id, crew]


def _names(resources: dict[str, int] | list[str]) -> str:
    return joined(f"'{name}'" for name in dict.fromkeys(resources))
