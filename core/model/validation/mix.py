"""Issues in a product-mix problem."""

from core.model.issues import Issue
from core.model.limits import MAX_OPERATIONS
from core.model.mix import MixProblem, MixProduct
from core.model.validation.findings import Findings, Spot

MAX_UNITS = 4 * MAX_OPERATIONS


def mix_issues(problem: MixProblem) -> list[Issue]:
    found = Findings()
    found.names("Line", ("lines",), (line.id for line in problem.lines))
    found.names("Product", ("products",), (product.id for product in problem.products))
    for key, items in (("lines", problem.lines), ("products", problem.products)):
        if not items:
            found.add(Spot(key.title(), (key,)), "There are none.", "Add at least one.")
    for index, line in enumerate(problem.lines):
        for key in ("changeover", "overhead_rate"):
            found.number(Spot(f"Line '{line.id}'", ("lines", index)), key, getattr(line, key))
    for index, product in enumerate(problem.products):
        _check_product(found, problem, product, Spot(f"Product '{product.id}'", ("products", index)))
    for key in ("labour", "material", "capital"):
        found.number(Spot("Budget", ("budget",)), key, getattr(problem.budget, key))
    for key in ("min_variety", "on_time_points", "points_lost_per_day"):
        found.number(Spot("Goal", ()), key, getattr(problem, key))
    found.number(Spot("Goal", ()), "profit_weight", problem.profit_weight, most=1)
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
        found.add(spot.at("max_quantity"), "Its max_quantity is below its min_quantity.", "Correct one.")
    if not product.options:
        found.add(spot.at("options"), "No line can make it.", "Give its time on at least one line.")
    lines = [line.id for line in problem.lines]
    for index, option in enumerate(product.options):
        here = spot.within(f"line '{option.line}'", "options", index)
        found.reference(here.at("line"), "line", option.line, lines)
        found.number(here, "duration", option.duration)
        found.number(here, "cost", option.cost)
        if option.duration == 0:
            found.add(here.at("duration"), "It takes no time.", "Enter a duration above 0.")
        if any(other.line == option.line for other in product.options[:index]):
            found.add(here.at("line"), "This line is listed twice.", "Remove one of the two.")


def _check_bounded(found: Findings, problem: MixProblem) -> None:
    for index, product in enumerate(problem.products):
        if most_units(problem, product) > MAX_UNITS:
            found.add(
                Spot(f"Product '{product.id}'", ("products", index, "max_quantity")),
                f"Nothing keeps its quantity under {MAX_UNITS:,} units.",
                "Set a budget or a max_quantity, or count in batches.",
            )
