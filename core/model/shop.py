"""A shop problem and its schedule. Field names are the file's keys.

These classes also hold half-finished data; `validation` says whether a problem can be solved.
"""

from datetime import date, datetime
from functools import cached_property
from typing import Literal, get_args

from msgspec import Struct, field

from core.model.option import Option
from core.model.pieces import Piece, is_first_piece, lot_of, part_of
from core.model.progress import Fact, Lapse, LapsedRule, Progress
from core.model.quantities import steps_after_progress
from core.model.routing import MachineState, Step, StepKey, steps_by_job
from core.model.time import Clock, Duration, Limit, Moment, Period, TimeUnit

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
Idle = Literal["allowed", "not_between", "never"]
Extra = dict[str, str | float | bool]  # A planner's own columns, carried from import to export.
Attributes = dict[str, str | float]
Amounts = dict[str, float]  # By resource or material.
ChangeoverParts = Literal["sum", "longest"]
HoldsMachine = Literal["until_start", "until_end"]  # Of its followers.
Matrix = tuple[tuple[Duration | None, ...], ...]  # None: the one may never follow the other.
ELSEWHERE = ""  # The place of a mounted tool that is on no machine.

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
    "weighted_time_in_shop",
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


class SequenceEntry(Struct, frozen=True):
    """A place in a machine's locked queue."""

    job: str
    operation: str
    lot: Piece | None = None  # None: all its lots and parts, one after the other.


class Cleaning(Struct, frozen=True):
    """When an operation would pass one of the limits, the changeover before it lasts at least `time`."""

    time: Duration
    after_operations: int | None = None
    after_work: Duration | None = None
    operations_since: int = 0  # Since the last cleaning, at the plan's start.
    work_since: Duration = 0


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
    unlimited: bool = False
    batch_capacity: float | None = None
    needs: Amounts = {}
    one_of: tuple[str, ...] = ()
    initial_attributes: Attributes = {}
    changeover_parts: ChangeoverParts = "sum"
    changeover_pausable: bool = True
    changeover_needs: Amounts = {}
    variation: float | None = None  # None: the shop's.
    sequence: tuple[SequenceEntry, ...] = ()  # Its next open operations, in this order.
    efficiency: float = 1
    line: str | None = None
    cleaning: Cleaning | None = None

    @property
    def does_one_thing(self) -> bool:
        """Whether it works on one operation at a time, unlike an oven or a supplier."""
        return not self.unlimited and self.batch_capacity is None

    @property
    def line_key(self) -> tuple[str, str]:
        """Equal for the machines of one line. A machine with no line is a line by itself."""
        return ("machine", self.id) if self.line is None else ("line", self.line)


class Staffing(Struct, frozen=True):
    calendar: str | None = None  # None: always.
    capacity: int = 1
    overtime: tuple[Period, ...] = ()


class Absence(Struct, frozen=True, kw_only=True):
    begin: Moment = field(name="from")
    end: Limit = field(name="to")
    units: float | None = None  # None: all.


class Resource(Struct, frozen=True):
    id: str
    capacity: int = 1  # Without staffing only.
    staffing: tuple[Staffing, ...] = ()
    absences: tuple[Absence, ...] = ()
    mounted: bool = False  # One mould or die.


class Receipt(Struct, frozen=True):
    at: Moment
    quantity: float


class Material(Struct, frozen=True):
    id: str
    stock: float = 0
    receipts: tuple[Receipt, ...] = ()
    lead_time: Duration | None = None  # None: it cannot be bought.


class Operation(Struct, frozen=True):
    id: str
    options: tuple[Option, ...] = ()
    wait_after: Duration = 0
    pausable: bool = True
    needs: Amounts = {}
    extra: Extra = {}
    name: str = ""
    after: tuple[str, ...] | None = None  # None: the operation listed before it.
    max_wait_after: Duration | None = None
    send_ahead: float | None = None
    send_ahead_share: float | None = None
    family: str | None = None
    attributes: Attributes = {}
    load: float = 1
    one_of: tuple[str, ...] | None = None  # None: its machine's.
    consumes: Amounts = {}
    produces: Amounts = {}
    yield_: float = field(default=1, name="yield")
    parts: int = 1
    same_line: bool = False
    holds_machine: HoldsMachine | None = None

    @property
    def title(self) -> str:
        """Its id and its name, as a planner knows it."""
        return f"{self.id} {self.name}" if self.name and self.name != self.id else self.id

    def choices_on(self, machine: Machine) -> tuple[str, ...]:
        """The resources of which it needs one."""
        return machine.one_of if self.one_of is None else self.one_of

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
    lot_size: float | None = None
    attributes: Attributes = {}


class Pin(Struct, frozen=True):
    """A pinned operation must be performed: no option may skip it.

    With lots or parts, the machine holds for all of them and the start for the first.
    """

    machine: str | None = None
    start: Moment | None = None


class LotPin(Struct, frozen=True):
    """Replaces the operation's pin for one lot or part."""

    operation: str
    lot: Piece
    machine: str | None = None
    start: Moment | None = None


class Split(Struct, frozen=True):
    """The parts of one order's operation, in place of its routing's `parts`."""

    operation: str
    quantities: tuple[float, ...]  # Good units. If the order changes, they keep their proportions.
    lot: int | None = None  # None: each lot.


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
    lot_size: float | None = None
    not_before: dict[str, Moment] = {}
    attributes: Attributes = {}
    lot_pins: tuple[LotPin, ...] = ()
    splits: tuple[Split, ...] = ()

    def pin_on(self, operation: str, lot: int | None = None) -> Pin | None:
        for own in self.lot_pins:
            if own.operation == operation and own.lot == lot:
                return Pin(own.machine, own.start)
        pin = self.pins.get(operation)
        return pin if pin is None or is_first_piece(lot) else Pin(pin.machine)


class Package(Struct, frozen=True):
    id: str
    weight: float = 1


class ChangeoverTable(Struct, frozen=True):
    families: tuple[str, ...]
    matrix: Matrix
    machines: tuple[str, ...] | None = None  # None: every machine.
    initial: tuple[Duration, ...] = ()


class AttributeChangeover(Struct, frozen=True):
    """It has `time`; or `up` and `down`; or `values` and `matrix`."""

    attribute: str
    machines: tuple[str, ...] | None = None  # None: every machine.
    time: Duration | None = None
    up: Duration | None = None
    down: Duration | None = None
    values: tuple[str | float, ...] = ()
    matrix: Matrix = ()
    initial: Duration = 0


class Rules(Struct, frozen=True):
    max_makespan: Limit | None = None
    same_order: bool = False
    fifo: bool = False
    margin_days: float = 0  # Work that starts when needed is to end this many working days before it is due.


class Placement(Struct, frozen=True, gc=False):
    """Where and when one operation runs."""

    job: str
    operation: str
    machine: str
    setup_start: Moment
    start: Moment
    end: Moment
    lot: Piece | None = None
    with_: str | None = field(default=None, name="with")  # The resource chosen from a `one_of`.
    setup_end: Moment | None = None  # None: `start`.

    @property
    def key(self) -> StepKey:
        return self.job, self.operation, self.lot

    @property
    def lot_number(self) -> int | None:
        return lot_of(self.lot)

    @property
    def part(self) -> int | None:
        return part_of(self.lot)

    @property
    def changeover_end(self) -> int:
        return self.start if self.setup_end is None else self.setup_end


ShopSchedule = tuple[Placement, ...]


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
    attribute_changeovers: tuple[AttributeChangeover, ...] = ()
    materials: tuple[Material, ...] = ()
    rules: Rules = Rules()
    objective: tuple[dict[str, float], ...]
    previous: ShopSchedule = ()  # What `plan_change` is measured against.
    progress: Progress | None = None
    variation: float = 0  # The standard deviation of an operation's time, as a share of that time.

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

    @cached_property
    def resource_by_id(self) -> dict[str, Resource]:
        return {resource.id: resource for resource in self.resources}

    @cached_property
    def mounted_tools(self) -> frozenset[str]:
        return frozenset(resource.id for resource in self.resources if resource.mounted)

    @cached_property
    def material_by_id(self) -> dict[str, Material]:
        return {material.id: material for material in self.materials}

    @cached_property
    def steps(self) -> dict[str, tuple[Step, ...]]:
        """Each job's steps. Check the size limits first: a tiny lot size makes very many."""
        return steps_after_progress(self, steps_by_job(self))

    @cached_property
    def step_by_key(self) -> dict[StepKey, Step]:
        return {step.key: step for steps in self.steps.values() for step in steps}

    @cached_property
    def work_before_start(self) -> int:
        """How long before the start the oldest recorded work, or changeover under way, began."""
        if self.progress is None:
            return 0
        begun = (f.start if f.setup_start is None else f.setup_start for f in self.progress.facts)
        changing = (placed.setup_start for placed in self.previous if placed.start >= self.progress.now)
        return -min([0, *begun, *changing])

    @property
    def routing_owners(self) -> tuple[Product | Job, ...]:
        return (*self.products, *self.jobs)

    @cached_property
    def has_holds(self) -> bool:
        """Whether any operation holds its machine after its end."""
        return any(operation.holds_machine for owner in self.routing_owners for operation in owner.operations)

    @property
    def times_vary(self) -> bool:
        return any(self.variation_on(machine) for machine in self.machines)

    def variation_on(self, machine: Machine) -> float:
        return self.variation if machine.variation is None else machine.variation

    @cached_property
    def fact_by_key(self) -> dict[StepKey, Fact]:
        return {fact.key: fact for fact in self.progress.facts} if self.progress else {}

    @cached_property
    def stopped_steps(self) -> frozenset[StepKey]:
        """The steps with a run that began and was then stopped."""
        runs = self.progress.part_runs if self.progress else ()
        return frozenset(run.key for run in runs if run.took_time)

    @cached_property
    def lapsed(self) -> dict[tuple[LapsedRule, StepKey], Lapse]:
        return {(each.rule, each.key): each for each in self.progress.lapses} if self.progress else {}

    def latest_end_of(self, job: Job, limit: int | None) -> int | None:
        """The order's deadline or the shop's latest finish, or what holds instead once that has lapsed."""
        for lapse in self.lapsed.values():
            if (lapse.rule, lapse.job) == ("deadline", job.id):
                return None if limit is None or lapse.until is None else max(limit, lapse.until)
        return limit

    def lot_size_of(self, job: Job) -> float | None:
        product = self.product_by_id.get(job.product or "")
        return product.lot_size if job.lot_size is None and product else job.lot_size

    def first_states(self, machine: Machine) -> tuple[MachineState, ...]:
        """What the machine is set up for before its first operation."""
        return (MachineState(machine.initial_family, None, machine.initial_attributes),)

    def first_tool_places(self) -> dict[str, str]:
        """The machine that each mounted tool was last on. One that is not listed loses no set-up at first.

        A tool that is chosen from several must be mounted when it is first chosen.
        """
        if not self.mounted_tools:
            return {}
        lists = [machine.one_of for machine in self.machines]
        lists += [operation.one_of or () for owner in self.routing_owners for operation in owner.operations]
        return {name: ELSEWHERE for names in lists for name in names if name in self.mounted_tools}

    def first_holds(self) -> dict[str, tuple[tuple[StepKey, HoldsMachine], ...]]:
        """For each machine that is full at the start, the steps for which it is held. No file has any."""
        return {}

    def operations_of(self, job: Job) -> tuple[Operation, ...]:
        if job.operations or job.product not in self.product_by_id:
            return job.operations
        return self.product_by_id[job.product].operations

    def family_of(self, job: Job) -> str:
        product = self.product_by_id.get(job.product or "")
        return job.family or (product.family if product else None) or job.product or job.id
