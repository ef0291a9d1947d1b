"""The work that remains, as a problem without progress and on the same time axis.

Settled work becomes downtime, machine states, releases and stocks. Where it still affects a rule or a
measure, a stand-in takes its place. The two problems' objectives then differ by a constant.
"""

from collections import defaultdict
from functools import cached_property
from itertools import groupby, pairwise

from msgspec.structs import asdict, replace

from core.evaluate.settled import Settled
from core.evaluate.staffing import holds_by_resource, usage
from core.model import (
    Absence,
    Job,
    Machine,
    Material,
    Receipt,
    Resource,
    ShopProblem,
    ShopSchedule,
    Step,
    StepKey,
)
from core.model.amounts import in_wholes
from core.model.quantities import counted_orders
from core.model.routing import MachineState, steps_by_job
from core.model.sequences import sequences
from core.model.shop import HoldsMachine, SequenceEntry
from core.solvers.remaining.open_route import OpenRoute, line_name, live_pin, open_name
from core.solvers.remaining.stand_ins import MARK, StandIns


class OpenWork(ShopProblem, frozen=True, kw_only=True, dict=True):
    """A shop problem with the facts about the past that no file format can hold."""

    states: dict[str, tuple[MachineState, ...]]  # By machine.
    parts: dict[tuple[str, str], tuple[float, str]]  # By job and operation: a quantity, and its true id.
    tool_places: dict[str, str]
    holds: dict[str, tuple[tuple[StepKey, HoldsMachine], ...]]  # By machine.

    @cached_property
    def steps(self) -> dict[str, tuple[Step, ...]]:
        return {job: tuple(map(self._as_part, steps)) for job, steps in steps_by_job(self).items()}

    def first_states(self, machine: Machine) -> tuple[MachineState, ...]:
        """A stand-in's machine gets a state that no table or rule knows, so it has no changeover."""
        return self.states.get(machine.id, (MachineState(MARK, MARK, {}),))

    def first_tool_places(self) -> dict[str, str]:
        return self.tool_places

    def first_holds(self) -> dict[str, tuple[tuple[StepKey, HoldsMachine], ...]]:
        return self.holds

    def _as_part(self, step: Step) -> Step:
        if step.key[:2] not in self.parts:
            return step
        quantity, operation = self.parts[step.key[:2]]
        return replace(step, quantity=quantity, state=step.state._replace(operation=operation))


class Remaining:
    """Builds the remaining `problem`, and converts plans between it and the whole problem."""

    def __init__(self, whole: ShopProblem, settled: Settled) -> None:
        self._whole, self._settled, self._stand_ins = whole, settled, StandIns()
        completions = ((job.id, settled.completion(job)) for job in whole.jobs)
        self._finished = {job_id: end for job_id, end in completions if end is not None}
        # These orders need an `OpenRoute`, since their steps are no longer those of their product.
        self._changed = {key[0] for key in settled.placed} | counted_orders(whole.progress)
        self._changed |= {key[0] for rule, key in whole.lapsed if rule in ("pin", "hold")}
        steps = [step for job in whole.jobs if job.id in self._changed for step in settled.open_steps(job)]
        self._renamed: dict[StepKey, StepKey] = {
            step.key: (step.job.id, open_name(step.key), None) for step in steps if step.lot is not None
        }
        jobs = [self._rest_of(job) for job in whole.jobs if job.id not in self._finished]
        self.is_empty = not jobs
        jobs += [*self._stand_ins_for_resources(), *self._stand_ins_for_extremes(jobs)]
        parts = {key: (quantity, key[1]) for key, quantity in self._stand_ins.quantities.items()}
        self.problem = replace(
            OpenWork(**asdict(whole), states={}, parts={}, tool_places={}, holds={}),
            machines=(
                *map(self._machine, whole.machines),
                *(
                    Machine(p.machine, line=self._stand_ins.lines.get(p.machine))
                    for p in self._stand_ins.placed
                ),
            ),
            resources=self._resources(),
            jobs=tuple(jobs),
            materials=self._materials(),
            rules=replace(whole.rules, max_makespan=None),
            previous=self._open_part(whole.previous),
            progress=None,
            states={machine.id: tuple(settled.states_of(machine)) for machine in whole.machines},
            parts=parts | {self.key_of(step.key)[:2]: (step.quantity, step.operation.id) for step in steps},
            tool_places=settled.tool_places(),
            holds={machine.id: held for machine in whole.machines if (held := self._holds_on(machine))},
        )

    def key_of(self, key: StepKey) -> StepKey:
        """The key that an open step of the whole problem has in the remaining one."""
        return self._renamed.get(key, key)

    def part_of(self, schedule: ShopSchedule) -> ShopSchedule:
        """Convert a plan for the whole problem into one for the remaining problem."""
        return (*self._open_part(schedule), *self._stand_ins.placed)

    def whole_plan(self, schedule: ShopSchedule) -> ShopSchedule:
        """Convert a plan for the remaining problem into one for the whole, with the settled work."""
        placed = {each.key: each for each in schedule} | self._settled.placed
        for key, renamed in self._renamed.items():
            if renamed in placed:
                placed[key] = replace(placed[renamed], operation=key[1], lot=key[2])
        return tuple(placed[key] for key in self._whole.step_by_key if key in placed)

    def _open_part(self, schedule: ShopSchedule) -> ShopSchedule:
        open_ones = (
            (each, self._renamed.get(each.key)) for each in schedule if each.key not in self._settled.placed
        )
        return tuple(replace(each, operation=key[1], lot=None) if key else each for each, key in open_ones)

    def _machine(self, machine: Machine) -> Machine:
        settled = self._settled
        queue = sequences(self._whole).get(machine.id, ())
        waiting = (key for key in queue if key not in settled.placed and key not in settled.left_out)
        return replace(
            machine,
            sequence=tuple(SequenceEntry(*self.key_of(key)) for key in waiting),
            downtime=((0, settled.free[machine.id]), *machine.downtime),
            idle=settled.idle_rule(machine),
            initial_family=settled.states_of(machine)[0].family,
            cleaning=settled.cleaning_of(machine),
            line=line_name(machine) if self._stand_ins.lines else machine.line,
        )

    def _holds_on(self, machine: Machine) -> tuple[tuple[StepKey, HoldsMachine], ...]:
        links = ((holder.operation.holds_machine, each) for holder, each in self._settled.holds_on(machine))
        return tuple((self.key_of(follower.key), until) for until, follower in links if until)

    def _resources(self) -> tuple[Resource, ...]:
        """The resources, with each mounted tool absent until settled work is done with it.

        A stand-in would not do, because it would seem to move the tool to its own machine.
        """
        whole, back_at = self._whole, dict[str, int]()
        if whole.mounted_tools:
            for visit in self._settled.at_work():
                for tool in whole.mounted_tools.intersection(visit.needs):
                    back_at[tool] = max(back_at.get(tool, 0), visit.placed.end)
        return tuple(
            replace(each, absences=(Absence(begin=0, end=back_at[each.id]),)) if each.id in back_at else each
            for each in whole.resources
        )

    def _materials(self) -> tuple[Material, ...]:
        if not self._whole.materials:
            return ()
        stocks, materials = self._settled.stocks(), []
        for material in self._whole.materials:
            opening, *later = stocks.changes(material.id)
            receipts = tuple(Receipt(change.at, in_wholes(change.parts)) for change in later)
            materials.append(
                Material(material.id, in_wholes(opening.parts), receipts, stocks.can_buy_from(material))
            )
        return tuple(materials)

    def _rest_of(self, job: Job) -> Job:
        now = self._settled.now
        limits = [limit for limit in (job.deadline, self._whole.rules.max_makespan) if limit is not None]
        deadline = self._whole.latest_end_of(job, min(limits, default=None))
        ends = (self._finished[earlier] for earlier in job.after if earlier in self._finished)
        after = tuple(earlier for earlier in job.after if earlier not in self._finished)
        job = replace(job, deadline=deadline, release=max([job.release, *ends]), after=after)
        if job.id in self._changed:
            return OpenRoute(self._whole, self._settled, self._stand_ins, job).job()
        return replace(
            job,
            pins={name: live_pin(pin, now) for name, pin in job.pins.items()},
            lot_pins=tuple(
                replace(lot_pin, start=None) if (lot_pin.start or 0) < now else lot_pin
                for lot_pin in job.lot_pins
            ),
        )

    def _stand_ins_for_resources(self) -> list[Job]:
        """Stand-in orders that hold what settled work holds of each resource, one for each steady spell."""
        settled, holders = self._settled, []
        holds = holds_by_resource(settled.floor, settled.at_work()) if self._whole.resources else {}
        for resource in (each for each in self._whole.resources if not each.mounted):
            steps = usage(settled.floor, resource, holds[resource.id], settled.until)
            levels = [(max(step.at, settled.now), min(step.held, step.available)) for step in steps]
            spells = [next(same) for _, same in groupby(levels, key=lambda level: level[1])]
            for (begin, held), (end, _) in pairwise(spells):
                if held and begin < end:
                    holders.append(self._stand_ins.job(begin, end, {resource.id: held}))
        return holders

    def _stand_ins_for_extremes(self, open_jobs: list[Job]) -> list[Job]:
        """Stand-in orders for the finished orders that may decide a measure which is not a sum.

        They are the last to finish, the one that was most late, and the first and last of each open package.
        """
        used = {measure for level in self._whole.objective for measure in level}
        done = [(end, self._whole.job_by_id[job_id]) for job_id, end in self._finished.items() if end > 0]
        late = [(end - job.due, end) for end, job in done if job.due is not None]
        holders = []
        if "makespan" in used and done:
            holders.append(self._stand_ins.job(0, max(end for end, _ in done)))
        if "max_tardiness" in used and late:
            lateness, end = max(late)
            holders.append(replace(self._stand_ins.job(0, end), due=end - lateness))
        ends = defaultdict(list)
        if "package_spread" in used:
            for end, job in done:
                ends[job.package].append(end)
        for package in dict.fromkeys(job.package for job in open_jobs if job.package and job.package in ends):
            extremes = sorted({min(ends[package]), max(ends[package])})
            holders += [replace(self._stand_ins.job(0, end), package=package) for end in extremes]
        return holders
