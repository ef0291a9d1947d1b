"""A shop's lists of named things."""

from typing import Any

from core.editing.kinds import YES_NO, Choice, Kind, Name, Names, Number, Rate
from core.editing.table import Column, Row
from core.editing.tables import names
from core.editing.tables.names import ids_of
from core.editing.tables.shapes import NamedTable
from core.editing.time_kinds import Instant
from core.model import Calendar, Job, Machine, Package, Product, Resource, ShopProblem
from core.model.calendar import weekly_pattern
from core.model.time import duration_text

IDLE = Choice({"allowed": "Allowed", "not_between": "Only before it starts", "never": "Never"})


def name_column(title: str, *synonyms: str) -> Column:
    return Column("id", title, Kind(), required=True, synonyms=("name", *synonyms))


def _weight(note: str) -> Column:
    return Column("weight", "Weight", Number(), note, default=1, shows_default=True)


def _steps(problem: ShopProblem, product: Product) -> str:
    return " → ".join(operation.id for operation in product.operations) or "None yet"


class Orders(NamedTable):
    key, title, noun = "jobs", "Orders", "order"
    note = "What has to be made. An order follows its product's routing, unless it has its own."
    has_own_columns = True
    kept_elsewhere = ("operations", "pins")

    def blank(self, problem: Any) -> Row:
        return Job("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Order", "job", "order no", "order number", "order id", "work order"),
            Column(
                "product", "Product", Name(ids_of("products"), "products"), synonyms=("item", "article"),
                hint=lambda _, job: "Own routing" if job.operations else "",
            ),
            Column("quantity", "Quantity", Number(), default=1, shows_default=True, synonyms=("qty",)),
            Column(
                "due", "Due", Instant(is_limit=True),
                "The order is late after this. A date alone means the end of that day.",
                synonyms=("due date",),
            ),
            Column(
                "release", "Release", Instant(), "Work cannot begin before this.", default=0,
                synonyms=("release date", "earliest start"),
            ),
            _weight("How much the order matters: an hour late with weight 2 counts as two."),
            Column(
                "deadline", "Deadline", Instant(is_limit=True), "No plan may finish the order after this.",
            ),
            Column(
                "family", "Family", Name(names.families), "Changeovers are from one family to another.",
                hint=lambda shop, job: shop.family_of(job) if shop.changeovers else "",
            ),
            Column("package", "Package", Name(names.packages), "Orders that should finish together."),
            Column(
                "after", "After", Names(ids_of("jobs"), offered=_other_orders),
                "The orders that must be finished before this one begins.", default=(),
            ),
        ]  # fmt: skip


class Products(NamedTable):
    key, title, noun = "products", "Products", "product"
    note = "Products of one family need no changeover between them."
    has_own_columns = True
    kept_elsewhere = ("operations",)

    def blank(self, problem: Any) -> Row:
        return Product("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Product", "item", "article"),
            Column(
                "family", "Family", Name(names.families), "Left blank, the product is a family of its own.",
                hint=lambda _, product: product.id,
            ),
            Column("steps", "Routing", Kind(), "Change it under Routings.", hint=_steps, read_only=True),
        ]  # fmt: skip


class Machines(NamedTable):
    key, title, noun = "machines", "Machines", "machine"
    note = "Each machine does one thing at a time. With no calendar it works round the clock."
    has_own_columns = True
    kept_elsewhere = ("downtime", "overtime")

    def blank(self, problem: Any) -> Row:
        return Machine("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Machine", "work centre", "work center"),
            Column("group", "Group", Name(names.groups), "Machines of one kind or department."),
            Column(
                "calendar", "Calendar", Name(ids_of("calendars"), "calendars"), "Its shifts and holidays.",
                hint=lambda *_: "Round the clock",
            ),
            Column("cost_rate", "Cost", Rate(), "While it runs or changes over.", default=0),
            Column(
                "idle", "Standing idle", IDLE, "Whether it may wait for work during working time.",
                default="allowed", shows_default=True,
            ),
            Column(
                "changeover_needs_job", "Changeover needs order", YES_NO,
                "Yes if a changeover cannot begin until the order has arrived.", default=False,
                shows_default=True,
            ),
            Column("initial_family", "Set up for", Name(names.families), "Its family when the plan starts."),
        ]  # fmt: skip


class Calendars(NamedTable):
    key, title, noun = "calendars", "Calendars", "calendar"
    note = "A calendar is a week of shifts, with its holidays. Pick each machine's under Machines."
    kept_elsewhere = ("shifts", "closed")

    def blank(self, problem: Any) -> Row:
        return Calendar("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Calendar"),
            Column(
                "week", "Working week", Kind(), "Change it under Shifts.", read_only=True,
                hint=lambda _, calendar: duration_text(weekly_pattern(calendar)[0], "h"),
            ),
            Column(
                "used", "Machines", Kind(), "Change it under Machines.", read_only=True,
                hint=lambda shop, week: ", ".join(m.id for m in shop.machines if m.calendar == week.id),
            ),
        ]  # fmt: skip


class Resources(NamedTable):
    key, title, noun = "resources", "Resources", "resource"
    note = (
        "Operators or tools that machines share. Each gets a column under Routings, for how many are needed."
    )

    def blank(self, problem: Any) -> Row:
        return Resource("")

    def columns(self, problem: Any) -> list[Column]:
        note = "How many can be in use at once."
        capacity = Column("capacity", "Available", Number(whole=True), note, default=1, shows_default=True)
        return [name_column("Resource"), capacity]


class Packages(NamedTable):
    key, title, noun = "packages", "Packages", "package"
    note = "Orders that should finish together. Pick each order's package under Orders."

    def blank(self, problem: Any) -> Row:
        return Package("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Package"),
            _weight("How much it matters that its orders finish together."),
            Column(
                "orders", "Orders", Kind(), "Change it under Orders.", read_only=True,
                hint=lambda shop, package: ", ".join(j.id for j in shop.jobs if j.package == package.id),
            ),
        ]  # fmt: skip


def _other_orders(problem: ShopProblem, job: Job) -> list[str]:
    return [other.id for other in problem.jobs if other.id != job.id]
