"""Every method, by name."""

from core.model import InputError, Issue, MixProblem, Problem
from core.model.issues import suggest
from core.solvers.method import Method
from core.solvers.published.methods import PUBLISHED_METHODS


def _lacks_nothing(problem: Problem) -> list[str]:
    return []


def _shops_only(problem: Problem) -> list[str]:
    return ["product-mix problems"] if isinstance(problem, MixProblem) else []


def _rule(name: str, title: str, summary: str) -> Method:
    return Method(name, title, summary, "core.solvers.dispatch.rules:run_rule", _shops_only)


GENERAL_METHODS = (
    Method(
        "auto",
        "Automatic",
        "A plan at once, improved until time is up or it is proven best.",
        "core.solvers.auto:run_auto",
        _lacks_nothing,
    ),
    Method(
        "search",
        "Search",
        "Keeps improving the plan, on all cores. Suits large shops.",
        "core.solvers.search.driver:run_search",
        _shops_only,
    ),
    Method(
        "exact",
        "Exact",
        "Finds the best plan and proves it. Suits small shops.",
        "core.solvers.auto:run_exact_alone",
        _lacks_nothing,
    ),
    _rule("edd", "Earliest due date first", "The waiting order that is due first goes next."),
    _rule("spt", "Shortest first", "The shortest waiting operation goes next."),
    _rule("lpt", "Longest first", "The longest waiting operation goes next."),
    _rule("list", "In list order", "Orders go in the order in which they are listed."),
    _rule("atcs", "Due dates and changeovers", "Weighs each order's urgency against its changeover."),
)
METHODS = {method.name: method for method in (*GENERAL_METHODS, *PUBLISHED_METHODS)}


def find_method(name: str) -> Method:
    if name not in METHODS:
        remedy = f"{suggest(name, METHODS)} The methods are: {', '.join(METHODS)}."
        raise InputError(Issue("Method", f"There is no method '{name}'.", remedy))
    return METHODS[name]
