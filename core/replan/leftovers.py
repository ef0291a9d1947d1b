"""Keeps machines' set-ups, cleaning counts and mounted tools when the orders that caused them are removed."""

from collections.abc import Collection

from msgspec.structs import replace

from core.evaluate.past_cleaning import cleaning_after
from core.evaluate.settled import Settled
from core.language import marked, tr
from core.model import Fact, Machine, Mount, Progress, SetUp, ShopProblem
from core.model.routing import MachineState
from core.model.staffing import needs_on

STILL_FULL = marked(
    "Order '{order}' is still in '{machine}', but the plan now takes that machine as empty. Enter a breakdown"
    " for as long as it stays full."
)


def with_leftovers(problem: ShopProblem, gone: Collection[str]) -> ShopProblem:
    """Records the state in which the `gone` orders leave each machine and tool. It does not remove them."""
    progress = problem.progress
    if progress is None:
        return problem
    real = (run for run in progress.runs if run.took_time and run.key in problem.step_by_key)
    runs = sorted((run for run in real if run.job in gone), key=lambda run: run.start)
    set_ups, machines = {each.machine: each for each in progress.set_ups}, dict(problem.machine_by_id)
    last_runs, remembering = {run.machine: run for run in runs}, _machines_that_remember(problem)
    settled = Settled(problem) if any(machines[name].cleaning for name in last_runs) else None
    for name, run in last_runs.items():
        if name in remembering and (name not in set_ups or set_ups[name].at <= run.start):
            set_ups[name] = _set_up_after(run, machines[name], settled)
            machines[name] = _left_set_up(problem, machines[name], problem.step_by_key[run.key].state)
    progress = replace(progress, set_ups=tuple(set_ups.values()), mounts=_mounts(problem, progress, runs))
    return replace(problem, machines=tuple(machines.values()), progress=progress)


def full_machine_lines(problem: ShopProblem, settled: Settled, orders: Collection[str]) -> dict[str, str]:
    """A warning for each of these unfinished orders that still occupies a machine, such as a tank."""
    held = (
        (machine.id, holder.job.id) for machine in problem.machines for holder, _ in settled.holds_on(machine)
    )
    return {order: tr(STILL_FULL, order=order, machine=machine) for machine, order in held if order in orders}


def _machines_that_remember(problem: ShopProblem) -> set[str]:
    """The machines whose next run depends on their last one. The others keep the state that was typed."""
    operations = [each for owner in problem.routing_owners for each in owner.operations]
    names = {
        option.machine for each in operations for option in each.options if option.setup or each.holds_machine
    }
    names.update(machine.id for machine in problem.machines if machine.cleaning)
    for covered in (
        *(t.machines for t in problem.changeovers),
        *(r.machines for r in problem.attribute_changeovers),
    ):
        names.update(problem.machine_by_id if covered is None else covered)
    return {name for name in names if not problem.machine_by_id[name].unlimited}


def _set_up_after(run: Fact, machine: Machine, settled: Settled | None) -> SetUp:
    set_up = SetUp(run.machine, run.start, run.operation)
    if settled is None:
        return set_up
    rows = (placed for placed in settled.placed.values() if placed.machine == run.machine)
    count = cleaning_after(settled.floor, machine, rows, begun_by=run.start)
    return (
        replace(set_up, operations_since=count.operations_since, work_since=count.work_since)
        if count
        else set_up
    )


def _left_set_up(problem: ShopProblem, machine: Machine, state: MachineState) -> Machine:
    rules = (r for r in problem.attribute_changeovers if r.machines is None or machine.id in r.machines)
    names = {rule.attribute for rule in rules}
    attributes = {name: value for name, value in state.attributes.items() if name in names}
    return replace(machine, initial_family=state.family, initial_attributes=attributes)


def _mounts(problem: ShopProblem, progress: Progress, runs: list[Fact]) -> tuple[Mount, ...]:
    mounts = list(progress.mounts)
    for run in runs:
        needs, _ = needs_on(
            problem.step_by_key[run.key].operation, problem.machine_by_id[run.machine], run.with_
        )
        mounts += [Mount(name, run.machine, run.start) for name in needs if name in problem.mounted_tools]
    return tuple({mount.resource: mount for mount in sorted(mounts, key=lambda mount: mount.at)}.values())
