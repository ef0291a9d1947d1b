"""The ways to do each step: a machine, with the person or tool chosen. Each becomes an option."""

from typing import NamedTuple

from core.model import Machine, Operation, Option, ShopProblem, Step
from core.model.amounts import PARTS, in_parts
from core.model.sequences import sequences
from core.model.staffing import Crew, Needs, OrdinaryWeeks, crew_of, needs_on
from core.solvers.flatten.columns import ints


class Way(NamedTuple):
    number: int
    option: Option
    machine: Machine
    chosen: str | None
    needs: Needs
    shared: Needs
    crew: Crew

    @property
    def cost_rate(self) -> float:
        return self.machine.cost_rate if self.option.cost_rate is None else self.option.cost_rate


class Ways:
    """Orders for one product share its ways, so most columns are worked out once and then spread."""

    def __init__(self, problem: ShopProblem, steps: tuple[Step, ...]) -> None:
        self._problem = problem
        self.weeks = OrdinaryWeeks(problem)
        self.distinct: list[Way] = []
        self._by_operation: dict[int, list[Way]] = {}
        self._is_manned: dict[int, bool] = {}  # By way.
        self._can_rule_out = bool(problem.resources) or any(each.batch_capacity for each in problem.machines)
        self._queued_on = {key: machine for machine, keys in sequences(problem).items() for key in keys}
        self.by_step = [self._of_step(step) for step in steps]
        self.of_option = ints([way.number for ways in self.by_step for way in ways])

    def _of_step(self, step: Step) -> list[Way]:
        """The ways that its pin or queue allows. Those that can never work are dropped if others remain."""
        ways, pin = self._by_operation.get(id(step.operation)) or self._added(step.operation), step.pin
        if (machine := self._queued_on.get(step.key, pin and pin.machine)) is not None:
            ways = [way for way in ways if way.machine.id == machine]
        return (self._can_rule_out and [way for way in ways if self._is_workable(step, way)]) or ways

    def _added(self, operation: Operation) -> list[Way]:
        problem, first = self._problem, len(self.distinct)
        for option in operation.options:
            machine = problem.machine_by_id[option.machine]
            choices = operation.choices_on(machine)
            for chosen in dict.fromkeys(choices) if choices else (None,):
                needs, shared = needs_on(operation, machine, chosen)
                crew = crew_of(problem, needs) if needs else ()
                self.distinct.append(Way(len(self.distinct), option, machine, chosen, needs, shared, crew))
        return self._by_operation.setdefault(id(operation), self.distinct[first:])

    def _is_workable(self, step: Step, way: Way) -> bool:
        capacity = way.machine.batch_capacity
        if capacity is not None and in_parts(step.load) > in_parts(capacity):
            return False
        if way.number not in self._is_manned:
            self._is_manned[way.number] = not way.needs or self._has_its_resources(way)
        return self._is_manned[way.number]

    def _has_its_resources(self, way: Way) -> bool:
        resources = [(self._problem.resource_by_id[name], parts) for name, parts in way.needs.items()]
        is_ever_staffed = bool(self.weeks.pattern(way.machine, way.crew)[0] or way.machine.overtime) or any(
            staffing.overtime for each, _ in resources for staffing in each.staffing
        )
        return is_ever_staffed and all(
            each.staffing or parts <= each.capacity * PARTS for each, parts in resources
        )
