"""A shop problem as flat arrays in ticks: what every solver reads.

An operation here is a step of the model, so each lot has its own; they are numbered job by job, and a leader
before its followers. An option is a machine together with the person or tool chosen for it.
A `first_x` array has one more entry than its owners, so the items of owner
`i` are `first_x[i]` up to `first_x[i + 1]`.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.model import MEASURES, ShopProblem, Step
from core.model.arrays import Flags, Floats, Ints
from core.model.features import Feature
from core.model.time import whole_seconds

NEVER = 1 << 60  # No due date, deadline or pinned start.
NONE = -1
IDLE_ALLOWED, IDLE_NOT_BETWEEN, IDLE_NEVER = range(3)
HOLDS_NOT, HOLDS_UNTIL_START, HOLDS_UNTIL_END = range(3)
(
    MAKESPAN,
    TARDINESS,
    EARLINESS,
    MAX_TARDINESS,
    LATE_JOBS,
    LATE_WORK,
    FLOW_TIME,
    PACKAGE_SPREAD,
    CHANGEOVER_TIME,
    OPERATING_COST,
    PLAN_CHANGE,
    TIME_IN_SHOP,
) = range(len(MEASURES))
LATENESS = [TARDINESS, MAX_TARDINESS, LATE_JOBS, LATE_WORK]  # What a delay past a due date raises.


def owners(first: Ints) -> Ints:
    """The owner of each item, from a `first_x` array."""
    return np.repeat(np.arange(len(first) - 1, dtype=np.int64), np.diff(first))


class Jobs(NamedTuple):
    first_operation: Ints
    family: Ints  # That of its first operation.
    release: Ints  # May be negative; work never starts before 0.
    due: Ints
    deadline: Ints  # Includes max_makespan.
    weight: Floats
    package: Ints
    first_after: Ints
    after: Ints


class Operations(NamedTuple):
    job: Ints
    first_option: Ints  # A pinned machine leaves only its own option.
    wait_after: Ints
    pausable: Flags
    pinned: Flags  # Must not be skipped.
    pinned_start: Ints
    previous_machine: Ints  # NONE if the previous plan lacks the operation.
    previous_start: Ints
    family: Ints  # Equal for operations that changeovers treat alike. The last index is "none".
    repeat: Ints  # A fixed set-up is saved after an operation with the same number.
    not_before: Ints
    first_leader: Ints  # A skipped operation passes its leaders on to its followers.
    leaders: Ints
    first_follower: Ints
    followers: Ints
    max_wait: Ints  # From its end to each follower's start, or NEVER.
    # Followers start after its option's `handover`, and end after its end, each plus its wait.
    overlaps: Flags
    send_ahead: Floats  # Units; see `Instance.tail`.
    batch_family: Ints  # Only operations with the same number may share a batch.
    load: Ints
    first_use: Ints  # Materials: taken at its start, and added at its end plus its wait.
    use_material: Ints
    use_taken: Ints
    use_made: Ints
    turn: Ints  # Its place in a locked queue, or NONE. It then has options on that machine only.
    same_line: Flags  # It runs on the line of each leader.
    holds: Ints  # Until when it holds its machine: a HOLDS_ constant. HOLDS_NOT if it has no followers.


class Options(NamedTuple):
    machine: Ints
    duration: Ints
    cost_rate: Floats
    first_skip: Ints
    skips: Ints
    chosen: Ints  # The resource picked from a `one_of`, or NONE. A machine's options are adjacent.
    calendar: Ints  # Its machine's working time while its crew is on duty, as in `Machines.calendar`.
    setup: Ints
    handover: Ints  # The work done when followers may start: without overlap, its duration.
    per_unit: Floats  # In seconds.
    first_need: Ints  # With the machine's needs and the one chosen.
    need_resource: Ints
    need_units: Ints
    need_shared: Ints  # Units that a batch holds only once: as many as its neediest member has.
    first_tool: Ints  # Those of its needs that are mounted.
    tools: Ints


class Machines(NamedTuple):
    idle: Ints
    needs_job: Flags
    table: Ints
    changeover: Ints  # [table, from family, to family]: the family table and the attribute rules together.
    initial: Ints  # [machine, family]
    calendar: Ints  # Index into `Instance.calendars`, or NONE for a machine that always works.
    initial_repeat: Ints  # The `repeat` that it is set up for, or NONE.
    longest_part: Flags  # Whether the longer of `changeover` and the set-up counts, not their sum.
    unlimited: Flags
    batch_capacity: Ints  # NONE for a machine that takes one operation at a time.
    changeover_pausable: Flags
    has_setter: Flags  # If set, it may wait between changeover and start, even if it needs 0 setters.
    changeover_needs: Ints  # [machine, resource]
    changeover_calendar: Ints  # Its working time while its setters are on duty.
    line: Ints  # Equal for the machines of one line.
    forbidden: Flags  # Indexed like `changeover`, which is 0 where this is set.
    forbidden_first: Flags  # Likewise for `initial`.
    cleaning_time: Ints  # 0 for a machine that is not cleaned.
    cleaning_operations: Ints  # The most operations between two cleanings, or NEVER.
    cleaning_work: Ints  # The most work between two cleanings, or NEVER.
    operations_since: Ints  # Since its last cleaning, at the start.
    work_since: Ints
    first_awaited: Ints  # A machine that is full at the start stays held for its `awaited` operations.
    awaited: Ints
    awaits_end: Flags  # By awaited operation: whether it must end, not just start. It may take over.


class Resources(NamedTuple):
    """Units are scaled to whole numbers, resource by resource."""

    staffed: Flags  # Held in working time only. Other resources are held over breaks too.
    first_change: Ints
    change_at: Ints  # Each resource's first is 0.
    available: Ints  # The units that are available from each change on.
    mounted: Flags  # Held from the changeover's start. A move between machines forces a set-up.
    first_place: Ints  # Its machine at the start. NONE: wherever it is needed. The machine count: on none.


class Materials(NamedTuple):
    """Amounts are scaled to whole numbers, material by material."""

    free_from: Ints  # From then on a shortage is allowed, or NEVER.
    first_receipt: Ints
    receipt_at: Ints  # Rising. Each material's first is its stock, at 0.
    receipt_amount: Ints  # Negative where frozen work will take some.


@dataclass(frozen=True, eq=False)
class Instance:
    problem: ShopProblem
    tick: int  # Seconds.
    horizon: int  # Calendars are expanded this far.
    horizon_is_safe: bool  # Whether some best plan, if any plan exists, is sure to end by the horizon.
    jobs: Jobs
    operations: Operations
    options: Options
    machines: Machines
    calendars: tuple[Ints, ...]  # Each has a row [begin, end) for every stretch of working time.
    capacity: Ints  # By resource, the most that is ever available.
    resources: Resources
    materials: Materials
    steps: tuple[Step, ...]  # By operation.
    features: frozenset[Feature]
    package_weight: Floats
    levels: Floats  # [level, measure]. This times the measures, in ticks, is the objective as reported.
    same_order: bool
    fifo: bool

    @property
    def job_count(self) -> int:
        return len(self.jobs.weight)

    @property
    def operation_count(self) -> int:
        return len(self.operations.job)

    @property
    def machine_count(self) -> int:
        return len(self.machines.idle)

    @property
    def gains_by_delay(self) -> bool:
        """Whether a goal can improve when work starts later."""
        return any(map(self.uses, (EARLINESS, PACKAGE_SPREAD, TIME_IN_SHOP)))

    def operations_of(self, job: int) -> range:
        return range(self.jobs.first_operation[job], self.jobs.first_operation[job + 1])

    def options_of(self, operation: int) -> range:
        return range(self.operations.first_option[operation], self.operations.first_option[operation + 1])

    def skips_of(self, option: int) -> list[int]:
        return self.options.skips[
            self.options.first_skip[option] : self.options.first_skip[option + 1]
        ].tolist()

    def after_of(self, job: int) -> list[int]:
        return self.jobs.after[self.jobs.first_after[job] : self.jobs.first_after[job + 1]].tolist()

    def leaders_of(self, operation: int) -> list[int]:
        first = self.operations.first_leader
        return self.operations.leaders[first[operation] : first[operation + 1]].tolist()

    def followers_of(self, operation: int) -> list[int]:
        first = self.operations.first_follower
        return self.operations.followers[first[operation] : first[operation + 1]].tolist()

    def needs_of(self, option: int) -> list[tuple[int, int, int]]:
        """The option's needs: each resource, its units, and how many of those a batch holds only once."""
        options = self.options
        rows = slice(options.first_need[option], options.first_need[option + 1])
        columns = options.need_resource, options.need_units, options.need_shared
        return list(zip(*(column[rows].tolist() for column in columns), strict=True))

    def has_bans(self) -> Flags:
        """By machine: whether any changeover on it is forbidden."""
        machines = self.machines
        by_table = np.asarray(machines.forbidden.any(axis=(1, 2)))
        return by_table[machines.table] | machines.forbidden_first.any(axis=1)

    def tools_of(self, option: int) -> list[int]:
        first = self.options.first_tool
        return self.options.tools[first[option] : first[option + 1]].tolist()

    def awaited_on(self, machine: int) -> list[tuple[int, bool]]:
        """The operations that the machine is held for at the start, each with whether it must end."""
        machines = self.machines
        rows = slice(machines.first_awaited[machine], machines.first_awaited[machine + 1])
        return list(zip(machines.awaited[rows].tolist(), machines.awaits_end[rows].tolist(), strict=True))

    def uses_of(self, operation: int) -> list[tuple[int, int, int]]:
        """Each material, with the amount taken and the amount made."""
        operations = self.operations
        rows = slice(operations.first_use[operation], operations.first_use[operation + 1])
        columns = operations.use_material, operations.use_taken, operations.use_made
        return list(zip(*(column[rows].tolist() for column in columns), strict=True))

    def locked_queues(self) -> dict[int, list[int]]:
        """By machine with a locked queue: the operations of that queue, in order."""
        operations = self.operations
        entries = np.flatnonzero(operations.turn != NONE)
        queues: dict[int, list[int]] = {}
        for entry in entries[np.argsort(operations.turn[entries])].tolist():
            queues.setdefault(int(self.options.machine[operations.first_option[entry]]), []).append(entry)
        return queues

    def tail(self, leader: int, option: int) -> int:
        """How long a follower on this option must still work after an overlapping leader's end and wait."""
        return whole_seconds(self.options.per_unit[option] * self.operations.send_ahead[leader]) // self.tick

    def uses(self, measure: int) -> bool:
        return bool(self.levels[:, measure].any())
