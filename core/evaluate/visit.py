"""One step's stay on its machine, with all that the rules ask about it."""

from collections.abc import Sequence
from itertools import groupby

from msgspec import Struct

from core.evaluate.changeovers import Changeovers
from core.evaluate.cleaning import counted_on, is_due
from core.evaluate.rates import work_seconds
from core.evaluate.report import Violation, step_violation
from core.evaluate.working_time import WorkingTime
from core.model import Cleaning, Job, Machine, Operation, Option, Placement, ShopProblem, Step
from core.model.routing import MachineState
from core.model.staffing import Crew, Needs, crew_of, needs_in_parts, needs_on
from core.model.time import duration_text, limit_text, moment_text, whole_seconds


class Visit(Struct, eq=False):
    placed: Placement
    step: Step
    job: Job
    operation: Operation
    machine: Machine
    option: Option | None  # None if the operation cannot run on that machine.
    working: WorkingTime  # Its machine's, while its crew is on duty.
    needs: Needs
    machines_needs: Needs  # The part of `needs` that a batch holds once.
    seconds: int  # The working time that it takes: in a batch, that of the longest.
    is_settled: bool = False  # By progress: it must stay as it is, and no other rule applies to it.
    leaders: Sequence["Visit"] = ()
    ready: int = 0
    changeover: int = 0  # In a batch, that of the whole batch.
    batch: Sequence["Visit"] = ()  # On a batch machine, all that start together, itself included.
    moved_tool: str | None = None  # A mounted tool that comes to it from another machine.
    is_forbidden: bool = False  # Whether it may not follow what was before it on its machine.
    family_before: str | None = None  # Only where it is forbidden.
    is_cleaned_before: bool = False  # Whether its changeover is lengthened to a cleaning.
    held_for: Sequence["Visit"] = ()  # The followers for which its machine stays occupied.

    @property
    def name(self) -> str:
        return self.step.name

    @property
    def is_first(self) -> bool:
        return not self.leaders

    @property
    def leads_batch(self) -> bool:
        """Whether it runs alone or is first in its batch. A batch's changeover and cost count there."""
        return not self.batch or self.batch[0] is self

    @property
    def handover(self) -> int:
        """When its followers could start if it had no wait after it."""
        if self.option is None or not self.step.overlaps:
            return self.placed.end
        step, share = self.step, self.operation.send_ahead_share
        seconds = work_seconds(step, self.machine, step.units_sent_ahead if share is None else step.quantity)
        seconds = seconds if share is None else max(1, whole_seconds(share * seconds))
        moment = self.working.end_of(self.placed.start, seconds)
        return self.placed.end if moment is None else min(moment, self.placed.end)

    def follow(self, leaders: Sequence["Visit"], job_ready: int) -> None:
        self.leaders = leaders
        ready = 0 if leaders else job_ready
        for leader in leaders:
            handover = leader.handover if leader.step.overlaps else leader.placed.end
            if (moment := handover + leader.operation.wait_after) > ready:
                ready = moment
        self.ready = max(ready, self.step.not_before) if self.job.not_before else ready

    def broken(self, rule: str, sentence: str, /, **values: object) -> Violation:
        """`sentence` is a marked text. {step} and {machine} are filled with this visit's own."""
        return step_violation(rule, self.step.key, sentence, machine=self.machine.id, **values)


class Floor:
    """A problem's working times and changeovers up to `until`, and its times in words."""

    def __init__(self, problem: ShopProblem, until: int) -> None:
        self.problem = problem
        self.now = problem.progress.now if problem.progress else None
        self._until, self._machines = until, problem.machine_by_id
        self._changeovers = Changeovers(problem)
        self._working: dict[str | tuple[str, Crew], WorkingTime] = {}

    def working_time(self, machine: Machine, needs: Needs | None = None) -> WorkingTime:
        crew = crew_of(self.problem, needs) if needs else ()
        key = (machine.id, crew) if crew else machine.id
        if key not in self._working:
            self._working[key] = WorkingTime(self.problem, machine, self._until, crew)
        return self._working[key]

    def changeover_time(self, machine: Machine) -> WorkingTime:
        """The working time of its changeovers."""
        needs = machine.changeover_needs
        return self.working_time(machine, needs_in_parts(needs) if needs else None)

    def visit(self, placed: Placement, step: Step, is_settled: bool = False) -> Visit:
        machine, operation = self._machines[placed.machine], step.operation
        option = operation.option_on(placed.machine)
        needs, machines_needs = needs_on(operation, machine, placed.with_)
        working = (not needs and self._working.get(placed.machine)) or self.working_time(machine, needs)
        seconds = work_seconds(step, machine, step.quantity)
        return Visit(
            placed,
            step,
            step.job,
            operation,
            machine,
            option,
            working,
            needs,
            machines_needs,
            seconds,
            is_settled,
        )

    def run_all(
        self, machine: Machine, visits: list[Visit], states: Sequence[MachineState]
    ) -> Sequence[MachineState]:
        """Give the machine's visits, which are in order of time, their batches and usual changeovers."""
        if machine.batch_capacity is not None:
            for _, together in groupby(visits, key=lambda visit: visit.placed.start):
                states = self.run_after(states, list(together))
            return states
        one_after = self._changeovers.one_after
        for visit in visits:
            state, setup = visit.step.state, visit.option.setup if visit.option else 0
            changeover = one_after(machine, states[0], state, setup, visit.moved_tool is not None)
            visit.changeover, visit.is_forbidden = changeover or 0, changeover is None
            if changeover is None:
                visit.family_before = states[0].family
            states = (state,)
        return states

    def run_after(self, befores: Sequence[MachineState], together: list[Visit]) -> tuple[MachineState, ...]:
        """Sets the changeover of the machine's next operation or batch. Returns its states after that."""
        machine = together[0].machine
        if together[0].moved_tool is not None and machine.batch_capacity is None:
            return tuple(self.run_all(machine, together, befores))
        afters = [(visit.step.state, visit.option.setup if visit.option else 0) for visit in together]
        changeover = self._changeovers.between_batches(machine, befores, afters)
        for visit in together:
            visit.changeover, visit.is_forbidden = changeover or 0, changeover is None
            visit.family_before = befores[0].family if changeover is None else None
        if machine.batch_capacity is not None:
            longest = max(visit.seconds for visit in together)
            for visit in together:
                visit.batch, visit.seconds = together, longest
        return tuple(state for state, _ in afters)

    def clean_before(self, visits: Sequence[Visit], cleaning: Cleaning | None) -> Cleaning | None:
        """Lengthens the changeover of each visit before which cleaning is due. Returns the new count."""
        if cleaning is None:
            return None
        for first in (visit for visit in visits if visit.leads_batch):
            usual = first.changeover
            if usual < cleaning.time and is_due(cleaning, first.seconds):
                for visit in first.batch or (first,):
                    visit.changeover, visit.is_cleaned_before = cleaning.time, True
            cleaning = counted_on(cleaning, usual, first.seconds)
        return cleaning

    def at(self, seconds: int) -> str:
        return moment_text(seconds, self.problem.time_unit, self.problem.start)

    def by(self, seconds: int) -> str:
        return limit_text(seconds, self.problem.time_unit, self.problem.start)

    def span(self, seconds: int) -> str:
        return duration_text(seconds, self.problem.time_unit)
