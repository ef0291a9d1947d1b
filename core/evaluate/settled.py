"""The part of any plan that progress has fixed: done and running work, and frozen work that can stay."""

from collections.abc import Container, Sequence
from functools import cached_property
from itertools import groupby
from typing import Literal

from msgspec.structs import replace

from core.evaluate.frozen import work_to_freeze
from core.evaluate.holds import holding_links, release_by
from core.evaluate.lines import line_set_by
from core.evaluate.past_cleaning import cleaning_after
from core.evaluate.running import fact_ends, placement_of
from core.evaluate.staffing import overloads
from core.evaluate.stock import Stocks
from core.evaluate.tools import follow_tools, tools_of
from core.evaluate.visit import Floor, Visit
from core.evaluate.visit_rules import broken_by
from core.model import Cleaning, Job, Machine, Placement, Progress, ShopProblem, ShopSchedule, Step, StepKey
from core.model.features import format_of
from core.model.quantities import totals
from core.model.routing import MachineState, performed_leaders
from core.model.sequences import may_go_next, sequences

State = Literal["done", "running", "frozen"]


class Settled:
    """On each machine and in each route, settled work comes before all other work.

    Release 1.0 counted no work before the plan's start, and froze nothing for a changeover under way.
    """

    def __init__(self, problem: ShopProblem, as_in_release_1: bool = False) -> None:
        self.now = problem.progress.now if problem.progress else 0
        self.placed: dict[StepKey, Placement] = {}
        self.state: dict[StepKey, State] = {}
        self.left_out: set[StepKey] = set()  # Skipped, or passed.
        self.passed: list[Step] = []  # Unreported, though an operation that follows has begun.
        self.last_on: dict[str, list[Placement]] = {}  # The one that starts last, or its batch.
        self.free: dict[str, int] = {machine.id: self.now for machine in problem.machines}
        self.set_up: dict[str, MachineState] = {}  # Where work that is no fact was the last on a machine.
        self._problem, self._as_in_release_1 = problem, as_in_release_1
        if problem.progress is not None:
            self._take_facts(problem.progress)
            self._take_set_ups(problem.progress)
            if problem.has_holds:
                self._freeze_around_holds(problem.progress)
            else:
                self._freeze(problem.progress)

    @cached_property
    def floor(self) -> Floor:
        return Floor(self._problem, self.until)

    @cached_property
    def until(self) -> int:
        """No work that is or may be settled ends later."""
        return max([self.now, *(placed.end for placed in (*self.placed.values(), *self._problem.previous))])

    def open_steps(self, job: Job) -> list[Step]:
        steps = self._problem.steps[job.id]
        return [step for step in steps if step.key not in self.placed and step.key not in self.left_out]

    def route(self, job: Job) -> list[tuple[Step, Placement]]:
        return [
            (step, self.placed[step.key]) for step in self._problem.steps[job.id] if step.key in self.placed
        ]

    def completion(self, job: Job) -> int | None:
        """None while it has open operations."""
        return None if self.open_steps(job) else max((placed.end for _, placed in self.route(job)), default=0)

    def leaders(self, job: Job) -> dict[StepKey, list[Step]]:
        """For each of its steps, the settled and open ones that it follows."""
        steps = self._problem.steps[job.id]
        positions = performed_leaders(steps, lambda at: steps[at].key not in self.left_out)
        return {step.key: [steps[at] for at in before] for step, before in zip(steps, positions, strict=True)}

    def visit(self, key: StepKey) -> Visit:
        """Without its leaders, its batch and its changeover: a `Layout` has those."""
        return self.floor.visit(self.placed[key], self._problem.step_by_key[key], is_settled=True)

    def stocks(self) -> Stocks:
        """What settled work leaves of each material."""
        return Stocks(self.floor, map(self.visit, self.placed), self.passed)

    def states_of(self, machine: Machine) -> Sequence[MachineState]:
        """What the machine is set up for once its settled work is done."""
        last = self.last_on.get(machine.id, [])
        if self.was_emptied(machine.id):
            return (self.set_up[machine.id],)
        states = [self._problem.step_by_key[placed.key].state for placed in last]
        return states or self._problem.first_states(machine)

    def tool_places(self) -> dict[str, str]:
        """As the problem's `first_tool_places`, once settled work is done."""
        return follow_tools(self._problem, map(self.visit, self.placed))

    def cleaning_of(self, machine: Machine, with_frozen: bool = True) -> Cleaning | None:
        """The machine's cleaning, with the count that its settled work leaves."""
        if machine.cleaning is None or self._problem.progress is None:
            return machine.cleaning
        own = (placed for placed in self.placed.values() if placed.machine == machine.id)
        counted = (placed for placed in own if with_frozen or self.state[placed.key] != "frozen")
        return cleaning_after(self.floor, machine, counted)

    def line_for(self, step: Step) -> tuple[str, str] | None:
        """The `line_key` that its settled leaders bind an open step to, if any."""
        if not step.operation.same_line:
            return None
        leaders = (self.placed.get(each.key) for each in self.leaders(step.job)[step.key])
        machines = (self._problem.machine_by_id[placed.machine] for placed in leaders if placed)
        return line_set_by(self._problem, step, machines)

    def holds_on(self, machine: Machine) -> list[tuple[Step, Step]]:
        """The settled work that is still in the machine, with each open follower that it waits for.

        `free` already allows for followers that are settled.
        """
        return [link for link in self._last_holds(machine.id) if link[1].key not in self.placed]

    def was_emptied(self, machine: str) -> bool:
        """Whether work with no row in the plan has run on the machine since its last settled row."""
        last = self.last_on.get(machine)
        return machine in self.set_up and not (last and self.state[last[0].key] == "frozen")

    def idle_rule(self, machine: Machine) -> str:
        """The idle rule for open work. A machine that is at work must go on; one that stopped may wait."""
        steps = self._problem.step_by_key
        for rule, key in self._problem.lapsed:
            if rule == "idle" and key in steps and steps[key].operation.option_on(machine.id):
                return "allowed"
        last = self.last_on.get(machine.id)
        if machine.idle != "not_between" or last is None:
            return machine.idle
        has_stopped = self.floor.working_time(machine).between(last[-1].end, self.now) > 0
        return "not_between" if has_stopped else "never"

    def is_kept_by(self, schedule: ShopSchedule) -> bool:
        """Whether the schedule has settled work where it is, and all other work behind it."""
        return all(
            placed == self.placed[placed.key]
            if placed.key in self.placed
            else placed.setup_start >= self.free.get(placed.machine, self.now)
            for placed in schedule
        )

    def add(self, placed: Placement, state: State) -> None:
        key, machine = placed.key, self._problem.machine_by_id[placed.machine]
        self.placed[key], self.state[key] = placed, state
        self.left_out.discard(key)
        if placed.end > vars(self).get("until", placed.end):  # Working times were worked out for less.
            del self.until
            vars(self).pop("floor", None)
        if not machine.unlimited:
            self.free[machine.id] = max(self.free[machine.id], placed.end)
            last = self.last_on.get(machine.id)
            if last and machine.batch_capacity is not None and last[0].start == placed.start:
                last.append(placed)
            elif last is None or (last[0].start, last[0].end) <= (placed.start, placed.end):
                self.last_on[machine.id] = [placed]
        option = self._problem.step_by_key[key].operation.option_on(machine.id)
        skipped = ((placed.job, name, placed.lot) for name in (option.skips if option else ()))
        self.left_out.update(key for key in skipped if key not in self.placed)

    def _take_facts(self, progress: Progress) -> None:
        counted = progress.facts
        if self._as_in_release_1:
            counted = tuple(replace(fact, start=max(fact.start, 0)) for fact in counted)
        for fact, end in zip(progress.facts, fact_ends(self._problem, counted, self.now), strict=True):
            self.add(placement_of(fact, end), "running" if fact.end is None else "done")
        counted_keys = {run.key for run in progress.part_runs}
        begun = self.placed.keys() | {k for k, made in totals(progress.part_runs, "quantity").items() if made}
        for job_id in dict.fromkeys(run.job for run in progress.runs):
            steps, behind = self._problem.steps[job_id], set[int]()
            for position, step in reversed(list(enumerate(steps))):
                is_known = step.key in self.placed or step.key in self.left_out or step.key in counted_keys
                if position in behind and not is_known:
                    self.left_out.add(step.key)
                    self.passed.append(step)
                if step.key in begun or (position in behind and step.key not in counted_keys):
                    behind.update(step.leaders)

    def _take_set_ups(self, progress: Progress) -> None:
        for machine, (at, state) in other_set_ups(self._problem, progress).items():
            if machine not in self.last_on or self.last_on[machine][0].start < at:
                self.set_up[machine] = state

    def _holds_of(self, together: Sequence[Placement]) -> list[tuple[Step, Step]]:
        """Each of these that holds its machine, with each follower that is not past."""
        keys = {placed.key for placed in together}
        links: list[tuple[Step, Step]] = []
        passed = {step.key for step in self.passed}
        for job in dict.fromkeys(placed.job for placed in together):
            skipped = {step.key for step in self._problem.steps[job] if step.key in self.left_out} - passed
            links += holding_links(self._problem, job, skipped)
        return [(holder, each) for holder, each in links if holder.key in keys and each.key not in passed]

    def _last_holds(self, machine: str) -> list[tuple[Step, Step]]:
        if not self._problem.has_holds or self.was_emptied(machine):
            return []
        return self._holds_of(self.last_on.get(machine, ()))

    def _freeze_around_holds(self, progress: Progress) -> None:
        """Work stays frozen only if what was in its machine is sure to have left in time.

        Two orders may swap machines at one instant, so that is known only once all else is frozen.
        """
        fields = ("placed", "state", "left_out", "free")
        facts, last_on = {name: getattr(self, name) for name in fields}, self.last_on
        barred: set[StepKey] = set()
        while True:
            vars(self).update({name: value.copy() for name, value in facts.items()})
            self.last_on = {machine: list(last) for machine, last in last_on.items()}
            blocked = {
                placed.key
                for before, together in self._freeze(progress, barred)
                for placed in together
                if not self._has_left(before, together)
            }
            if not blocked:
                break
            barred |= blocked
        for machine in self.last_on:
            for holder, follower in self._last_holds(machine):
                if placed := self.placed.get(follower.key):
                    self.free[machine] = max(self.free[machine], release_by(holder, placed))

    def _has_left(self, before: Sequence[Placement], together: Sequence[Placement]) -> bool:
        """Whether settled followers have taken all that was in the machine, by when these begin."""
        for holder, follower in self._holds_of(before):
            placed = self.placed.get(follower.key)
            if placed is None or (
                placed not in together and release_by(holder, placed) > together[0].setup_start
            ):
                return False
        return True

    def _freeze(
        self, progress: Progress, barred: Container[StepKey] = ()
    ) -> list[tuple[list[Placement], list[Placement]]]:
        """Freezes the work that can stay, including work whose changeover is under way.

        If an operation cannot stay, no later one on its machine is frozen. Returns a pair for each frozen
        operation or batch: what was on its machine before it, and its own placements.
        """
        problem = self._problem
        wanted = work_to_freeze(problem, progress, self.placed, with_awaited=not self._as_in_release_1)
        if not wanted:
            return []
        frozen, tool_places = [], self.tool_places() if problem.mounted_tools else {}
        stocks, thawed = self.stocks(), set[str]()
        at_work = self.at_work()
        wanted.sort(key=lambda placed: (placed.start, placed.machine))
        for (_, name), placements in groupby(wanted, key=lambda placed: (placed.start, placed.machine)):
            machine = problem.machine_by_id[name]
            keyed = {each.key: each for each in placements if each.key not in self.left_out}
            visits = [self.floor.visit(each, problem.step_by_key[key]) for key, each in keyed.items()]
            for together in [visits] if machine.batch_capacity and visits else [[each] for each in visits]:
                tools = tools_of(problem, together[0])
                together[0].moved_tool = next((t for t in tools if tool_places.get(t, name) != name), None)
                is_barred = name in thawed or together[0].step.key in barred
                if is_barred or not self._can_stay(together, stocks, at_work):
                    thawed.update(() if machine.unlimited else [name])
                    continue
                before = [] if self.was_emptied(name) else list(self.last_on.get(name, ()))
                frozen.append((before, [visit.placed for visit in together]))
                tool_places |= dict.fromkeys(tools, name)
                for visit in together:
                    visit.is_settled = True
                    self.add(visit.placed, "frozen")
                    stocks.add(visit)
                at_work += together
        return frozen

    def at_work(self) -> list[Visit]:
        """The settled work that ends after now, with its batches and the changeovers that it is given."""
        visits = [self.visit(key) for key, placed in self.placed.items() if placed.end > self.now]
        for visit in visits:
            changing = self.floor.changeover_time(visit.machine)
            visit.changeover = changing.between(visit.placed.setup_start, visit.placed.changeover_end)
            if visit.machine.batch_capacity is not None:
                place = visit.machine, visit.placed.start
                visit.batch = [each for each in visits if (each.machine, each.placed.start) == place]
        return visits

    def _can_stay(self, together: list[Visit], stocks: Stocks, at_work: list[Visit]) -> bool:
        placed, machine = together[0].placed, together[0].machine
        free, last = self.free[machine.id], self.last_on.get(machine.id)
        if placed.start < free or placed.setup_start < (
            free if free > self.now else last[-1].end if last else -self._problem.work_before_start
        ):
            return False
        if not self._keeps_locked_queues(machine, together):
            return False
        self.floor.run_after(self.states_of(machine), together)
        self.floor.clean_before(together, self.cleaning_of(machine))
        near = [each for each in at_work if each.placed.end > placed.setup_start]
        return (
            all(self._is_next(visit) and not any(broken_by(self.floor, visit)) for visit in together)
            and stocks.covers(together)
            and not (_holds_any(together) and any(overloads(self.floor, near + together, placed.end)))
        )

    def _keeps_locked_queues(self, machine: Machine, together: list[Visit]) -> bool:
        """Whether freezing these agrees with the locked queues, which come before the freeze."""
        if not sequences(self._problem):
            return True
        keys = [visit.step.key for visit in together]
        return may_go_next(self._problem, machine.id, keys, self.placed.keys() | self.left_out)

    def _is_next(self, visit: Visit) -> bool:
        """Whether its leaders are settled, and its pins and deadlines allow it. Also sets its leaders."""
        job, step, problem = visit.job, visit.step, self._problem
        leaders = self.leaders(job)[step.key]
        awaited = [] if leaders else [self.completion(problem.job_by_id[earlier]) for earlier in job.after]
        if step.key in self.placed or None in awaited or any(each.key not in self.placed for each in leaders):
            return False
        visit.follow(
            [self.visit(each.key) for each in leaders], max([0, job.release, *filter(None, awaited)])
        )
        skips = visit.option.skips if visit.option else ()
        return (
            (step.pin is None or step.pin.start in (None, visit.placed.start))
            and not any(job.pin_on(name, step.lot) for name in skips)
            and all(
                limit is None or visit.placed.end <= limit
                for limit in (job.deadline, problem.rules.max_makespan)
            )
        )


def other_set_ups(problem: ShopProblem, progress: Progress) -> dict[str, tuple[int, MachineState]]:
    """By machine, the start and the state of its last run that was stopped, or whose order has left."""
    runs = []
    for each in progress.set_ups:
        state = problem.first_states(problem.machine_by_id[each.machine])[0]
        runs.append((each.at, each.machine, state._replace(operation=each.operation)))
    for run in progress.part_runs:
        if run.took_time and run.key in problem.step_by_key:
            runs.append((run.start, run.machine, problem.step_by_key[run.key].state))
    return {machine: (at, state) for at, machine, state in sorted(runs, key=lambda run: run[0])}


def settled_under(problem: ShopProblem, schedule: ShopSchedule) -> Settled:
    """The settled work to check the schedule against. A plan from release 1.0 is read as it was then."""
    settled = Settled(problem)
    if problem.progress is None or settled.is_kept_by(schedule) or format_of(problem) > 1:
        return settled
    earlier = Settled(problem, as_in_release_1=True)
    return earlier if earlier.is_kept_by(schedule) else settled


def _holds_any(visits: list[Visit]) -> bool:
    return any(visit.needs or visit.machine.changeover_needs for visit in visits)
