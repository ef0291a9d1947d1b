"""Rules about one machine at a time, in its working time."""

from collections import defaultdict
from itertools import permutations

import numpy as np
from ortools.sat.python.cp_model import LinearExpr, LinearExprT

from core.solvers.bounds.candidates import changeover_range
from core.solvers.exact.shifts import same_moment
from core.solvers.exact.variables import Choice, Variables
from core.solvers.instance import IDLE_ALLOWED, IDLE_NEVER, NONE


def machines(variables: Variables) -> None:
    for machine, choices in enumerate(variables.on_machine):
        if choices:
            _Machine(variables, machine, choices).add_rules()


class _Machine:
    def __init__(self, variables: Variables, machine: int, choices: list[Choice]) -> None:
        self.variables, self.model = variables, variables.model
        self.machine, self.choices = machine, choices
        instance = variables.instance
        self.table = instance.machines
        self.families = instance.jobs.family[np.array([choice.step.job for choice in choices])]
        least, most = changeover_range(instance, machine, self.families)
        self.least: list[int] = least.tolist()
        self.most: list[int] = most.tolist()
        self.idle = self.table.idle[machine]

    def add_rules(self) -> None:
        self._one_at_a_time()
        self._changeovers()
        load = self._load()
        self.variables.loads.append(load)
        if self.idle != IDLE_ALLOWED:
            self._no_idling(load)
        if self.table.needs_job[self.machine]:
            self._changeovers_wait_for_jobs()

    def _one_at_a_time(self) -> None:
        self.model.add_no_overlap(
            self.model.new_optional_fixed_size_interval_var(
                choice.step.worked - least, least + choice.duration, choice.is_chosen, ""
            )
            for choice, least in zip(self.choices, self.least, strict=True)
        )

    def _changeovers(self) -> None:
        if self.least == self.most:
            times = [least * choice.is_chosen for choice, least in zip(self.choices, self.least, strict=True)]
        else:
            times = self._changeovers_between_neighbours()
        for choice, time, most in zip(self.choices, times, self.most, strict=True):
            if most:
                changeover = self.variables.changeover[choice.option] = self.variables.integer(0, most)
                self.model.add(changeover == time)
                self.model.add(choice.step.worked >= changeover)

    def _changeovers_between_neighbours(self) -> list[LinearExprT]:
        """A circuit through the chosen operations, from and to a node that stands for the empty machine."""
        model, flag, empty = self.model, self.variables.flag, len(self.choices)
        matrix = self.table.changeover[self.table.table[self.machine]]
        times = matrix[np.ix_(self.families, self.families)].tolist()
        initial = self.table.initial[self.machine, self.families].tolist()
        is_unused = flag()
        arcs = [(empty, empty, is_unused)]
        ways_in = defaultdict(list)
        for node, choice in enumerate(self.choices):
            is_first = flag()
            arcs += [(empty, node, is_first), (node, empty, flag()), (node, node, ~choice.is_chosen)]
            model.add_implication(is_unused, ~choice.is_chosen)
            ways_in[node].append(initial[node] * is_first)
        for (tail, before), (head, after) in permutations(enumerate(self.choices), 2):
            if before.step.job == after.step.job and before.step.index > after.step.index:
                continue
            follows = flag()
            arcs.append((tail, head, follows))
            ways_in[head].append(times[tail][head] * follows)
            free = before.worked_at_end + times[tail][head]
            timing = after.step.worked >= free if self.idle == IDLE_ALLOWED else after.step.worked == free
            model.add(timing).only_enforce_if(follows)
        model.add_circuit(arcs)
        return [LinearExpr.sum(ways_in[node]) for node in range(empty)]

    def _changeover(self, choice: Choice) -> LinearExprT:
        return self.variables.changeover.get(choice.option, 0)

    def _load(self) -> LinearExprT:
        processing = self.variables.weighted(self.choices, [choice.duration for choice in self.choices])
        return processing + LinearExpr.sum([self._changeover(choice) for choice in self.choices])

    def _no_idling(self, load: LinearExprT) -> None:
        """Work that does not overlap, within a span as long as itself, has no gaps."""
        horizon = self.variables.horizon
        begin = self.variables.integer(0, 0 if self.idle == IDLE_NEVER else horizon)
        end = self.variables.integer(0, horizon)
        self.model.add(end == begin + load)
        for choice in self.choices:
            setup_start = choice.step.worked - self._changeover(choice)
            self.model.add(setup_start >= begin).only_enforce_if(choice.is_chosen)
            self.model.add(choice.worked_at_end <= end).only_enforce_if(choice.is_chosen)

    def _changeovers_wait_for_jobs(self) -> None:
        variables, calendar = self.variables, int(self.table.calendar[self.machine])
        for choice in (choice for choice in self.choices if choice.option in variables.changeover):
            step = choice.step
            setup_start = step.worked - self._changeover(choice)
            if calendar != NONE:
                worked, setup_start = setup_start, variables.integer(step.earliest, step.latest)
                same_moment(variables, step, calendar, setup_start, worked, choice.is_chosen)
                self.model.add(setup_start == step.earliest).only_enforce_if(~choice.is_chosen)
            self.model.add(setup_start >= step.ready).only_enforce_if(choice.is_chosen)
