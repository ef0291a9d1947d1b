"""The shop as far as it has been read."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, cast

from msgspec.structs import replace

from core.cells.values.ids import Names
from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Findings
from core.io.importing.phrase import Complaint
from core.io.importing.tables.table import Column, Table
from core.io.monitor import Monitor
from core.model import AttributeChangeover, Operation, Option, Shift, ShopProblem
from core.model.shop import Extra
from core.model.time import SECONDS_PER, TimeUnit, whole_seconds

ANY, INITIAL, SAME = "*", "<initial>", "<same>"  # Stand for a family in a changeover rule.
ONLY_LINE = "Line"
POOL = "Operators"  # The people who are needed where a file gives only their number.


class Spot(NamedTuple):
    table: Table
    row: int
    column: Column

    def error(self, complaint: Complaint, remedy: str) -> None:
        self.table.error(self.row, self.column, complaint, remedy)

    @property
    def place(self) -> str:
        return self.table.sheet.place(self.row, self.column.index)


@dataclass(eq=False)
class Record:
    """An order, product or machine: where it is first named, and what its rows say about it."""

    spot: Spot
    values: dict[str, Any] = field(default_factory=dict)
    spots: dict[str, Spot] = field(default_factory=dict)
    extra: Extra = field(default_factory=dict)
    operations: tuple[Operation, ...] = ()
    not_before: dict[str, Any] = field(default_factory=dict)  # By operation.
    has_steps: bool = False  # Even if they were faulty.
    takes_no_time: bool = False
    is_partly_done: bool = False  # Whether its quantity or its times are only what is left.
    is_listed: bool = False  # On a sheet of orders.


class Work(NamedTuple):
    fixed: float = 0
    per_piece: float = 0
    setup: float = 0  # Only if it is a changeover. Otherwise it is part of `fixed`.
    per_cycle: float = 0  # If pieces are made in whole cycles. `per_piece` is then each one's share of this.

    def on(self, machine: str) -> Option:
        option = Option(machine, self.fixed, self.per_piece, setup=whole_seconds(self.setup))
        if not (self.per_cycle and self.per_piece):
            return option
        size = round(self.per_cycle / self.per_piece, 9)
        return replace(option, per_unit=0, per_cycle=self.per_cycle, cycle_size=size)


class Example(NamedTuple):
    """A row whose time can be worked out for the planner."""

    spot: Spot  # That of its time.
    owner: Record
    work: Work


class ChangeoverRule(NamedTuple):
    machine: str | None
    before: str
    after: str
    seconds: float
    spot: Spot


class Person(NamedTuple):
    """A person, a team or a tool."""

    name: str
    headcount: int
    shift: str | None
    skills: tuple[str, ...]
    spot: Spot | None


class Draft:
    def __init__(self, findings: Findings, monitor: Monitor, base: ShopProblem | None) -> None:
        """`base` is the open project, when only its orders are being read anew."""
        self.wants_only_names = False  # As proposing does, which then needs no operations built.
        self.lacks_hours = False  # Whether the window is going to ask when the shop works.
        self.findings, self.monitor, self.base = findings, monitor, base
        self.order_names = Names(job.id for job in base.jobs) if base else Names()
        self.product_names = Names(base.product_by_id) if base else Names()
        self.machine_names = Names(base.machine_by_id) if base else Names()
        self.family_names = (
            Names(name for table in base.changeovers for name in table.families) if base else Names()
        )
        self.orders: dict[str, Record] = {}
        self.products: dict[str, Record] = {}
        self.machines: dict[str, Record] = {}  # Those on a sheet of machines.
        self.order_fields: set[str] = set()  # The meanings and other headers that were read for orders.
        self.left_out_orders: set[str] = set()  # The keys of those that have finished or filtered rows.
        self.left_off_the_list: set[str] = set()  # The same, on a sheet of orders.
        self.statuses: dict[str, str] = {}  # Why: finished, cancelled or on_hold.
        self.examples: list[Example] = []
        self.has_key = False
        self.has_faulty_shifts = False
        self.has_setups = False
        self.has_times_for_lots = False  # As under "Hours per batch".
        self.time_unit: TimeUnit | None = None  # That of the operations' times.
        self.outside: dict[str, bool] = {}  # Suppliers, and whether they count working days.
        self.attribute_rules: list[AttributeChangeover] = []
        self.named_shifts: dict[str, list[Shift]] = {}
        self.materials: dict[str, Record] = {}
        self.material_names = Names()
        self.receipts: list[tuple[str, Any, float]] = []  # Each with its material, its moment and its amount.
        self.people: list[Person] = []
        self.mounted: set[str] = set()  # The keys of the tools that are moulds or dies.
        self.needed: dict[str, None] = {}  # The people and tools that routings name.
        self.has_components = False  # Whether routings name materials.
        self.own_values: list[set[str]] = []  # The keys in each of the planner's own columns.
        self.row_owners: dict[Table, dict[int, Record | None]] = {}  # Of the tables of orders and routings.
        self.changeovers: list[ChangeoverRule] = []
        self.shifts: list[tuple[str | None, Shift]] = []  # Each with its machine, or None for all.
        self.holidays: list[tuple[str | None, date]] = []
        self.downtime: list[tuple[str, date, date]] = []
        self.first_date: Spot | None = None  # What calls for a start.

    def note_unit(self, column: Column) -> None:
        """The first column of times that has been read gives the plan its unit."""
        unit = column.unit if column.meaning != "rate" else None
        if self.time_unit is None and (unit in SECONDS_PER or column.meaning == "per_piece"):
            self.time_unit = cast(TimeUnit, unit or "min")

    def any_machine(self) -> tuple[str, ...]:
        """The machines for work that names none: those that are listed, or else a single line."""
        known = [own.id for own in self.base.machines if not own.unlimited] if self.base else []
        listed = list(self.machines) or ([] if ONLY_LINE in known else known)
        return tuple(map(self.machine_names.add, listed or [ONLY_LINE]))

    def machines_called(self, name: str) -> list[str]:
        """The machine, or the members of the group, of that name."""
        if machine := self.machine_names.find(name):
            return [machine]
        key = name_key(name)
        groups = {machine.id: machine.group for machine in self.base.machines} if self.base else {}
        groups |= {own: record.values.get("group") for own, record in self.machines.items()}
        return [own for own, group in groups.items() if group and name_key(group) == key]
