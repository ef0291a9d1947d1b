"""A shop's lists of named things."""

from typing import ClassVar

from core.cells import shop_columns as catalogue
from core.editing.sheet_column import SheetColumn, worked_out
from core.editing.tables.shapes import Changes, NamedTable
from core.editing.tables.working_time import new_calendar
from core.model import Calendar, Job, Machine, Package, Product, ShopProblem
from core.model.calendar import weekly_pattern
from core.model.routing import is_chain
from core.model.time import duration_text

ShopList = NamedTable[ShopProblem]


def _counts_quantities(problem: ShopProblem) -> bool:
    """False only for a shop whose routings take the same for any quantity, and whose orders are all of 1."""
    operations = [operation for owner in problem.routing_owners for operation in owner.operations]
    return (
        any(job.quantity != 1 for job in problem.jobs)
        or any(machine.batch_capacity is not None for machine in problem.machines)
        or any(each.consumes or each.produces for each in operations)
        or any(option.goes_by_quantity for each in operations for option in each.options)
        or not operations
    )


class Orders(ShopList):
    key, title, noun, listed, new = "jobs", "Orders", "order", catalogue.ORDERS, Job("")
    note = "What has to be made. An order follows its product's routing, unless it has its own."
    changes: ClassVar[Changes] = {
        "product": {"hint": lambda _, job: "Own routing" if job.operations else ""},
        "quantity": {"is_needed": _counts_quantities},
        "family": {"hint": lambda shop, job: shop.family_of(job) if shop.changeovers else ""},
        "after": {"offered": lambda shop, job: [other.id for other in shop.jobs if other.id != job.id]},
        "lot_size": {"hint": lambda shop, job: shop.lot_size_of(job) or ""},
    }

    def inherited(self, problem: ShopProblem, row: Job, attribute: str) -> str | float:
        product = problem.product_by_id.get(row.product or "")
        return product.attributes.get(attribute, "") if product else ""


class Products(ShopList):
    key, title, noun, listed, new = "products", "Products", "product", catalogue.PRODUCTS, Product("")
    note = "What decides each product's changeovers. Its operations are under Routings."
    changes: ClassVar[Changes] = {"family": {"hint": lambda _, product: product.id}}

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            worked_out("steps", "Routing", "Change it under Routings.", _routing),
        ]


class Machines(ShopList):
    key, title, noun, listed, new = "machines", "Machines", "machine", catalogue.MACHINES, Machine("")
    note = "What does the work. With no calendar, a machine works round the clock."


class Calendars(ShopList):
    key, title, noun, listed, new = "calendars", "Calendars", "calendar", catalogue.CALENDARS, Calendar("")
    note = "A calendar is a week of shifts, with its holidays. Machines and crews work by it."

    def blank(self, problem: ShopProblem) -> Calendar:
        return new_calendar(problem, "")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            worked_out("week", "Working week", "Change it under Shifts.", _working_week),
            worked_out("used", "Used by", "Change it under Machines, or under Staffing.", _users),
        ]


class Packages(ShopList):
    key, title, noun, listed, new = "packages", "Packages", "package", catalogue.PACKAGES, Package("")
    note = "Orders that should finish together. Pick each order's package under Orders."

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            worked_out("orders", "Orders", "Change it under Orders.", _orders_in),
        ]


def _routing(_: ShopProblem, product: Product) -> str:
    between = " → " if is_chain(product.operations) else ", "
    return between.join(operation.title for operation in product.operations) or "None yet"


def _working_week(_: ShopProblem, calendar: Calendar) -> str:
    return duration_text(weekly_pattern(calendar)[0], "h")


def _users(problem: ShopProblem, calendar: Calendar) -> str:
    people = (r.id for r in problem.resources if any(crew.calendar == calendar.id for crew in r.staffing))
    return ", ".join(
        [*(machine.id for machine in problem.machines if machine.calendar == calendar.id), *people]
    )


def _orders_in(problem: ShopProblem, package: Package) -> str:
    return ", ".join(job.id for job in problem.jobs if job.package == package.id)
