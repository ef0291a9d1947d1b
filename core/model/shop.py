"""A shop problem and its schedule. Field names are the file's keys.

These classes also hold half-finished data; `validation` says whether a problem can be solved.
"""

from datetime import date, datetime
from functools import cached_property
from typing import Literal, get_args

from msgspec import Struct, field

from core.model.time import Clock, Duration, Effort, Limit, Moment, Period, TimeUnit, whole_seconds

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
Idle = Literal["allowed", "not_between", "never"]
Extra = dict[str, str | float | bool]  # A planner's own columns, carried from import to export.

MEASURES = (
    "makespan",
    "weighted_tardiness",
    "weighted_earliness",
    "max_tardiness",
    "weighted_late_jobs",
    "weighted_late_work",
    "weighted_flow_time",
    "package_spread",
    "changeover_time",
    "operating_cost",
    "plan_change",
)
COUNTING_MEASURES = ("weighted_late_jobs", "plan_change")  # The rest scale with the time unit.


class Shift(Struct, frozen=True, kw_only=True):
    days: tuple[Weekday, ...] = WEEKDAYS
    begin: Clock = field(name="from")
    end: Clock = field(name="to")


class Calendar(Struct, frozen=True):
    id: str
    shifts: tuple[Shift, ...] = ()
    closed: tuple[date, ...] = ()


class Machine(Struct, frozen=True):
    id: str
    group: str | None = None
    calendar: str | None = None
    downtime: tuple[Period, ...] = ()
    overtime: tuple[Period, ...] = ()
    cost_rate: float = 0
    idle: Idle = "allowed"
    changeover_needs_job: bool = False
    initial_family: str | None = None
    extra: Extra = {}


class Resource(Struct, frozen=True):
    id: str
    capacity: int = 1


class Option(Struct, frozen=True):
    machine: str
    duration: Effort = 0
    per_unit: Effort = 0
    cost_rate: float | None = None
    skips: tuple[str, ...] = ()

    def seconds_for(self, quantity: float) -> int:
        effort = self.duration + self.per_unit * quantity
        return (whole_seconds(effort) or 1) if effort > 0 else 0


class Operation(Struct, frozen=True):
    id: str
    options: tuple[Option, ...] = ()
    wait_after: Duration = 0
    pausable: bool = True
    needs: dict[str, int] = {}
    extra: Extra = {}

    def option_on(self, machine: str) -> Option | None:
        for option in self.options:
            if option.machine == machine:
                return option
        return None


class Product(Struct, frozen=True):
    id: str
    operations: tuple[Operation, ...] = ()
    family: str | None = None
    extra: Extra = {}


class Pin(Struct, frozen=True):
    """A pinned operation must be performed: no option may skip it."""

    machine: str | None = None
    start: Moment | None = None


class Job(Struct, frozen=True):
    id: str
    operations: tuple[Operation, ...] = ()
    product: str | None = None
    quantity: float = 1
    family: str | None = None
    release: Moment = 0
    due: Limit | None = None
    deadline: Limit | None = None
    weight: float = 1
    package: str | None = None
    after: tuple[str, ...] = ()
    pins: dict[str, Pin] = {}
    extra: Extra = {}


class Package(Struct, frozen=True):
    id: str
    weight: float = 1


class ChangeoverTable(Struct, frozen=True):
    families: tuple[str, ...]
    matrix: tuple[tuple[Duration, ...], ...]
    machines: tuple[str, ...] | None = None  # None: every machine.
    initial: tuple[Duration, ...] = ()


class Rules(Struct, frozen=True):
    max_makespan: Limit | None = None
    same_order: bool = False
    fifo: bool = False


class Placement(Struct, frozen=True, gc=False):
    """Where and when one operation runs."""

    job: str
    operation: str
    machine: str
    setup_start: Moment
    start: Moment
    end: Moment


ShopSchedule = tuple[Placement, ...]


class Fact(Struct, frozen=True):
    """An operation that has begun: done if it has an `end`, else running."""

    job: str
    operation: str
    machine: str
    start: Moment
    end: Moment | None = None
    setup_start: Moment | None = None
    remaining_quantity: float | None = None


class Progress(Struct, frozen=True):
    """What has happened by `now`. Work that `previous` starts before `frozen_until` stays put."""

    now: Moment
    facts: tuple[Fact, ...] = ()
    frozen_until: Moment | None = None


class ShopProblem(Struct, frozen=True, kw_only=True, dict=True):
    name: str = ""
    time_unit: TimeUnit
    start: datetime | None = None
    calendars: tuple[Calendar, ...] = ()
    machines: tuple[Machine, ...]
    resources: tuple[Resource, ...] = ()
    products: tuple[Product, ...] = ()
    jobs: tuple[Job, ...]
    packages: tuple[Package, ...] = ()
    changeovers: tuple[ChangeoverTable, ...] = ()
    rules: Rules = Rules()
    objective: tuple[dict[str, float], ...]
    previous: ShopSchedule = ()  # What `plan_change` is measured against.
    progress: Progress | None = None

    @cached_property
    def machine_by_id(self) -> dict[str, Machine]:
        return {machine.id: machine for machine in self.machines}

    @cached_property
    def product_by_id(self) -> dict[str, Product]:
        return {product.id: product for product in self.products}

    @cached_property
    def job_by_id(self) -> dict[str, Job]:
        return {job.id: job for job in self.jobs}

    @cached_property
    def calendar_by_id(self) -> dict[str, Calendar]:
        return {calendar.id: calendar for calendar in self.calendars}

    def operations_of(self, job: Job) -> tuple[Operation, ...]:
        if job.operations or job.product not in self.product_by_id:
            return job.operations
        return self.product_by_id[job.product].operations

    def family_of(self, job: Job) -> str:
        product = self.product_by_id.get(job.product or "")
        return job.family or (product.family if product else None) or job.product or job.id
