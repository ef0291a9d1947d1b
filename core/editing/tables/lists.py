"""A shop's lists of named things."""

from typing import ClassVar

from core.cells import shop_columns as catalogue
from core.editing.sheet_column import SheetColumn, computed_column
from core.editing.tables.shapes import Changes, NamedTable
from core.editing.tables.working_time import new_calendar
from core.language import joined, marked, tr
from core.model import Calendar, Job, Machine, Package, Product, ShopProblem
from core.model.calendar import weekly_pattern
from core.model.routing import is_chain
from core.model.time import duration_text

ShopList = NamedTable[ShopProblem]


def _counts_quantities(problem: ShopProblem) -> bool:
    """Whether an order needs its quantity. It does not if all are 1 and no routing depends on quantities."""
    operations = [operation for owner in problem.routing_owners for operation in owner.operations]
    return (
        any(job.quantity != 1 for job in problem.jobs)
        or any(machine.batch_capacity is not None for machine in problem.machines)
        or any(each.consumes or each.produces for each in operations)
        or any(option.goes_by_quantity for each in operations for option in each.options)
        or not operations
    )


class Orders(ShopList):
    key, listed, new = "jobs", catalogue.ORDERS, Job("")
    title, add_prompt = marked("Orders"), marked("Add an order…")
    note = marked("What has to be made. An order follows its product's routing, unless it has its own.")
    changes: ClassVar[Changes] = {
        "product": {"hint": lambda _, job: tr("Own routing") if job.operations else ""},
        "quantity": {"is_needed": _counts_quantities},
        "family": {"hint": lambda shop, job: shop.family_of(job) if shop.changeovers else ""},
        "after": {"offered": lambda shop, job: [other.id for other in shop.jobs if other.id != job.id]},
        "lot_size": {"hint": lambda shop, job: shop.lot_size_of(job) or ""},
    }

    def inherited(self, problem: ShopProblem, row: Job, attribute: str) -> str | float:
        product = problem.product_by_id.get(row.product or "")
        return product.attributes.get(attribute, "") if product else ""


class Products(ShopList):
    key, listed, new = "products", catalogue.PRODUCTS, Product("")
    title, add_prompt = marked("Products"), marked("Add a product…")
    note = marked("The settings of each product, such as its family. Its operations are under Routings.")
    changes: ClassVar[Changes] = {"family": {"hint": lambda _, product: product.id}}

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            computed_column("steps", marked("Routing"), marked("Change this under Routings."), _routing),
        ]


class Machines(ShopList):
    key, listed, new = "machines", catalogue.MACHINES, Machine("")
    title, add_prompt = marked("Machines"), marked("Add a machine…")
    note = marked("The machines that do the work. A machine with no calendar works round the clock.")


class Calendars(ShopList):
    key, listed, new = "calendars", catalogue.CALENDARS, Calendar("")
    title, add_prompt = marked("Calendars"), marked("Add a calendar…")
    note = marked("A calendar is a week of shifts, with its holidays. Machines and crews follow a calendar.")

    def blank(self, problem: ShopProblem) -> Calendar:
        return new_calendar(problem, "")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            computed_column(
                "week", marked("Working week"), marked("Change this under Shifts."), _working_week
            ),
            computed_column(
                "used", marked("Used by"), marked("Change this under Machines, or under Staffing."), _users
            ),
        ]


class Packages(ShopList):
    key, listed, new = "packages", catalogue.PACKAGES, Package("")
    title, add_prompt = marked("Packages"), marked("Add a package…")
    note = marked(
        "A package is a group of orders that should finish together. Pick each order's package under Orders."
    )

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            computed_column("orders", marked("Orders"), marked("Change this under Orders."), _orders_in),
        ]


def _routing(_: ShopProblem, product: Product) -> str:
    titles = [operation.title for operation in product.operations]
    return (" → ".join(titles) if is_chain(product.operations) else joined(titles)) or tr("No operations yet")


def _working_week(_: ShopProblem, calendar: Calendar) -> str:
    return duration_text(weekly_pattern(calendar)[0], "h")


def _users(problem: ShopProblem, calendar: Calendar) -> str:
    people = (r.id for r in problem.resources if any(crew.calendar == calendar.id for crew in r.staffing))
    return joined([*(machine.id for machine in problem.machines if machine.calendar == calendar.id), *people])


def _orders_in(problem: ShopProblem, package: Package) -> str:
    return joined(job.id for job in problem.jobs if job.package == package.id)
