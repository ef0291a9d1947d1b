"""Every method, by name."""

from core.model import InputError, Issue, Problem
from core.model.issues import suggest
from core.solvers.method import Method, beyond_the_placer
from core.solvers.published.methods import PUBLISHED_METHODS


def _falls_back(problem: Problem) -> list[str]:
    """Its parts each list what they handle. With any other rule it gives checked plans, and no proof."""
    return []


def _rule(name: str, title: str, summary: str) -> Method:
    function = "core.solvers.dispatch.rules:run_rule"
    return Method(name, title, summary, function, beyond_the_placer, runs_kernels=False)


GENERAL_METHODS = (
    Method(
        "auto",
        "Automatic",
        "A plan at once, improved until time is up or it is proven best.",
        "core.solvers.auto:run_auto",
        _falls_back,
    ),
    Method(
        "search",
        "Search",
        "Keeps improving the plan, on all cores. Suits large shops.",
        "core.solvers.search.driver:run_search",
        beyond_the_placer,
    ),
    Method(
        "exact",
        "Exact",
        "Finds the best plan and proves it. Suits small shops.",
        "core.solvers.auto:run_exact_alone",
        _falls_back,
        runs_kernels=False,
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
