"""Issues in a product-mix problem."""

from core.language import format_number, marked, marked_as, tr
from core.model.issues import Issue
from core.model.limits import MAX_OPERATIONS
from core.model.mix import MixProblem, MixProduct
from core.model.validation.findings import REMOVE_ONE, Findings
from core.model.validation.places import Spot, field_name

MAX_UNITS = 4 * MAX_OPERATIONS


def mix_issues(problem: MixProblem) -> list[Issue]:
    found = Findings()
    found.names("lines", (line.id for line in problem.lines))
    found.names("products", (product.id for product in problem.products))
    if not problem.lines:
        found.add(
            Spot.of(marked("Lines"), ("lines",)), tr("There are no lines."), tr("Add at least one line.")
        )
    if not problem.products:
        spot = Spot.of(marked("Products"), ("products",))
        found.add(spot, tr("There are no products."), tr("Add at least one product."))
    for index, line in enumerate(problem.lines):
        for key in ("changeover", "overhead_rate"):
            found.number(Spot.of_item("lines", index, line.id), key, getattr(line, key))
    for index, product in enumerate(problem.products):
        _check_product(found, problem, product, Spot.of_item("products", index, product.id))
    budget = Spot.of(marked("Budget"), ("budget",))
    found.number(budget, "labour", problem.budget.labour)
    found.number(budget, "material", problem.budget.material, label=marked("Material budget"))
    found.number(budget, "capital", problem.budget.capital)
    for key in ("min_variety", "on_time_points", "points_lost_per_day"):
        found.number(Spot.of(marked("Goal"), ()), key, getattr(problem, key))
    found.number(Spot.of(marked("Goal"), ()), "profit_weight", problem.profit_weight, most=1)
    if not found.issues:
        _check_bounded(found, problem)
    return found.issues


def most_units(problem: MixProblem, product: MixProduct) -> float:
    """How many units the budgets and its own limit allow, if nothing else is made."""
    overhead = {line.id: line.overhead_rate for line in problem.lines}
    least_use = (
        (problem.budget.labour, min(option.duration for option in product.options)),
        (problem.budget.material, product.material),
        (problem.budget.capital, min(o.cost + o.duration * overhead[o.line] for o in product.options)),
        (product.max_quantity, 1),
    )
    limits = (limit / use for limit, use in least_use if limit is not None and use > 0)
    return min(limits, default=float("inf"))


def _check_product(found: Findings, problem: MixProblem, product: MixProduct, spot: Spot) -> None:
    for key in ("price", "material", "due", "late_penalty", "max_delay_days", "min_quantity", "max_quantity"):
        found.number(spot, key, getattr(product, key))
    if product.max_quantity is not None and product.max_quantity < product.min_quantity:
        most, least = field_name("max_quantity"), field_name("min_quantity")
        # Translators: both are titles of columns, in quotes. You may write "The value of {most}".
        message = tr("Its {most} is below its {least}.", most=most, least=least)
        found.add(spot.at("max_quantity"), message, tr("Correct one of the two."))
    if not product.options:
        found.add(spot.at("options"), tr("No line can make it."), tr("Give its time on at least one line."))
    lines = [line.id for line in problem.lines]
    for index, option in enumerate(product.options):
        here = spot.within(marked_as("production line", "line '{name}'"), option.line, "options", index)
        found.reference(here.at("line"), "line", option.line, lines)
        found.number(here, "duration", option.duration, label=marked("Time per unit"))
        found.number(here, "cost", option.cost)
        if option.duration == 0:
            found.add(here.at("duration"), tr("It takes no time."), tr("Enter a duration above 0."))
        if any(other.line == option.line for other in product.options[:index]):
            found.add(here.at("line"), tr("This line is listed twice."), tr(REMOVE_ONE))


def _check_bounded(found: Findings, problem: MixProblem) -> None:
    for index, product in enumerate(problem.products):
        if most_units(problem, product) > MAX_UNITS:
            found.add(
                Spot.of_item("products", index, product.id).at("max_quantity"),
                tr("Nothing keeps its quantity under {most} units.", most=format_number(MAX_UNITS)),
                # Translators: {field} is a column's title in quotes.
                tr(
                    "Set a budget or its {field}, or count in larger units.", field=field_name("max_quantity")
                ),
            )
