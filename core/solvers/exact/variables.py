"""The variables that rules and measures share.

`start` and `end` are times of day, and `worked` is the start counted in the operation's own working time.
On such a clock nothing pauses, so each machine is sequenced on its own: see `Stay`.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import (
    CpModel,
    Domain,
    IntervalVar,
    IntVar,
    LinearExpr,
    LinearExprT,
    LiteralT,
)

from core.model.arrays import Ints
from core.solvers.bounds.candidates import options_by_machine
from core.solvers.exact.stretches import Calendars
from core.solvers.instance import NONE, Instance


class StepVariables(NamedTuple):
    """One operation of the instance. If it is skipped, it starts and ends where its last leader ended."""

    index: int  # type: ignore[assignment]
    job: int
    earliest: int
    latest: int
    is_skippable: bool
    is_performed: IntVar
    ready: IntVar
    start: IntVar
    worked: IntVar
    duration: IntVar  # In a batch, that of the longest.
    end: IntVar


class Choice(NamedTuple):
    """One option of an operation."""

    option: int
    step: StepVariables
    machine: int
    duration: int
    is_chosen: IntVar


class Link(NamedTuple):
    """From a leader, directly or past skipped operations."""

    leader: StepVariables
    holds: LiteralT  # It is performed, and all between the two are skipped.


class Stay(NamedTuple):
    """A chosen option, in the working time of its machine. It includes the pauses for want of a crew."""

    choice: Choice
    occupies: IntVar  # It is chosen, and stands for its batch if it is in one.
    begin: IntVar
    end: LinearExprT
    length: LinearExprT  # 0 unless it `occupies`.
    is_fixed: bool  # Whether the length is the option's duration.


class ChangeoverTimes(NamedTuple):
    """Times of day, on a machine with setters."""

    is_needed: IntVar
    begin: IntVar
    end: IntVar
    worked: IntVar  # The begin, in the setters' working time on that machine.


class Variables:
    def __init__(self, model: CpModel, instance: Instance, latest: Ints) -> None:
        self.model = model
        self.instance = instance
        self.calendars = Calendars(instance)
        self.latest: list[int] = latest.tolist()  # By job.
        self.horizon = max(0, *self.latest)
        self.always = model.new_constant(1)
        self._skippable = set(instance.options.skips.tolist())
        self._is_batched = instance.machines.batch_capacity[instance.options.machine] != NONE
        self.steps = [
            self._step(operation, job) for operation, job in enumerate(instance.operations.job.tolist())
        ]
        self.choices = [choice for step in self.steps for choice in self._choices(step)]
        self.on_machine = [[self.choices[at] for at in options] for options in options_by_machine(instance)]
        self.links: list[list[Link]] = []  # By operation.
        for step in self.steps:
            self.links.append(self._links(step))
        self.completions = [self._completion(job) for job in range(instance.job_count)]
        # The rules fill in the rest, by option unless it says otherwise.
        self.batch_mates: dict[int, dict[int, IntVar]] = defaultdict(dict)  # Whether the two are together.
        self.leads_batch: dict[int, IntVar] = {}
        self.stays: dict[int, list[Stay]] = {}  # By machine, but for outside work.
        self.tool_has_moved: dict[int, IntVar] = {}  # A mounted tool comes from another machine.
        self.changeover: dict[int, IntVar] = {}  # Its length: 0 unless the option occupies its machine.
        self.changeover_times: dict[int, ChangeoverTimes] = {}
        self.setup_start: dict[int, IntVar] = {}  # A time of day, made when a rule first asks.
        self.lead_in: dict[int, IntVar] = {}  # The machine's working time from the changeover's begin on.
        self.loads: list[LinearExprT] = []  # By machine.
        self._by_calendar: dict[int, dict[int, IntVar]] = {}
        self._ends_from: dict[tuple[int, int], IntVar] = {}

    def choices_of(self, step: StepVariables) -> list[Choice]:
        return [self.choices[option] for option in self.instance.options_of(step.index)]

    def is_batched(self, choice: Choice) -> bool:
        return bool(self._is_batched[choice.option])

    def last_steps(self, job: int) -> list[StepVariables]:
        """The job's steps that no other follows."""
        instance = self.instance
        return [self.steps[each] for each in instance.operations_of(job) if not instance.followers_of(each)]

    def by_calendar(self, step: StepVariables) -> dict[int, IntVar]:
        """For each calendar, whether the operation works by it."""
        if step.index not in self._by_calendar:
            flags = defaultdict(list)
            for choice in self.choices_of(step):
                flags[self.calendars.of_option[choice.option]].append(choice.is_chosen)
            self._by_calendar[step.index] = {calendar: self.any_of(each) for calendar, each in flags.items()}
        return self._by_calendar[step.index]

    def ends_from(self, step: StepVariables, moment: int) -> IntVar:
        """Whether the operation ends at that moment or later."""
        if (step.index, moment) not in self._ends_from:
            flag = self._ends_from[step.index, moment] = self.flag()
            self.model.add(step.end >= moment).only_enforce_if(flag)
            self.model.add(step.end < moment).only_enforce_if(~flag)
        return self._ends_from[step.index, moment]

    def integer(self, least: int, most: int) -> IntVar:
        """An empty range makes the model infeasible, where CP-SAT would call it invalid."""
        if most < least:
            self.model.add_bool_or([])
        return self.model.new_int_var(least, max(least, most), "")

    def flag(self) -> IntVar:
        return self.model.new_bool_var("")

    def any_of(self, flags: Sequence[IntVar]) -> IntVar:
        if len(flags) == 1:
            return flags[0]
        flag = self.flag()
        self.model.add_max_equality(flag, flags or [0])
        return flag

    def all_of(self, literals: Sequence[LiteralT]) -> IntVar:
        if all(literal is self.always for literal in literals):
            return self.always
        flag = self.flag()
        self.model.add_min_equality(flag, literals)
        return flag

    def largest(self, values: Sequence[LinearExprT], most: int) -> IntVar:
        """A variable for the largest of values that lie from 0 to `most`. It is 0 if there are none."""
        largest = self.integer(0, most)
        self.model.add_max_equality(largest, values or [0])
        return largest

    def or_zero(self, value: LinearExprT, applies: LiteralT, most: int) -> LinearExprT:
        """The value where it `applies`, and 0 elsewhere."""
        if applies is self.always:
            return value
        result = self.integer(0, max(0, most))
        self.model.add(result == value).only_enforce_if(applies)
        self.model.add(result == 0).only_enforce_if(~applies)
        return result

    def span(self, begin: IntVar, end: IntVar, least: int, is_present: IntVar) -> IntervalVar:
        """An optional interval between two times of day."""
        length = self.model.new_int_var(least, max(least, self.horizon), "")
        return self.model.new_optional_interval_var(begin, length, end, is_present, "")

    def weighted(self, choices: list[Choice], values: list[int]) -> LinearExprT:
        """The sum of the values of those choices that are made."""
        return LinearExpr.weighted_sum([choice.is_chosen for choice in choices], values)

    def _step(self, operation: int, job: int) -> StepVariables:
        instance, options = self.instance, self.instance.options_of(operation)
        earliest, latest = max(0, int(instance.jobs.release[job])), self.latest[job]
        is_skippable = operation in self._skippable
        has_calendar = any(self.calendars.of_option[option] != NONE for option in options)
        start = self.integer(earliest, latest)
        return StepVariables(
            operation,
            job,
            earliest,
            latest,
            is_skippable,
            is_performed=self.flag() if is_skippable else self.always,
            ready=self.integer(earliest, self._latest_ready(operation, job) if is_skippable else latest),
            start=start,
            worked=self.integer(0, latest) if has_calendar else start,
            duration=self.model.new_int_var_from_domain(self._durations(options, is_skippable), ""),
            end=self.integer(earliest, latest),
        )

    def _durations(self, options: range, is_skippable: bool) -> Domain:
        table = self.instance.options
        durations = table.duration[options.start : options.stop].tolist() + ([0] if is_skippable else [])
        for option in (option for option in options if self._is_batched[option]):
            there = table.duration[table.machine == table.machine[option]]
            durations += there[there > table.duration[option]].tolist()
        return Domain.from_values(durations)

    def _latest_ready(self, operation: int, job: int) -> int:
        """An operation that is skipped may become ready only after its job is complete."""
        of_job, operations = self.instance.operations_of(job), self.instance.operations
        longest_wait = int(operations.wait_after[of_job.start : of_job.stop].max())
        return max(self.latest[job] + longest_wait, int(operations.not_before[operation]))

    def _choices(self, step: StepVariables) -> list[Choice]:
        options, table = self.instance.options_of(step.index), self.instance.options
        return [
            Choice(
                option,
                step,
                int(table.machine[option]),
                int(table.duration[option]),
                step.is_performed if len(options) == 1 else self.flag(),
            )
            for option in options
        ]

    def _links(self, step: StepVariables) -> list[Link]:
        ways = defaultdict(list)
        for leader in (self.steps[each] for each in self.instance.leaders_of(step.index)):
            ways[leader.index].append(leader.is_performed)
            if leader.is_skippable:
                for earlier, holds in self.links[leader.index]:
                    ways[earlier.index].append(self.all_of([~leader.is_performed, holds]))
        return [Link(self.steps[leader], self.any_of(flags)) for leader, flags in ways.items()]

    def _completion(self, job: int) -> IntVar:
        ends = [step.end for step in self.last_steps(job)]
        return ends[0] if len(ends) == 1 else self.largest(ends, self.latest[job])
