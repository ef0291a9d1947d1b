"""Every method, by name."""

from core.language import joined, marked, marked_as, tr
from core.model import InputError, Issue, Problem
from core.model.issues import suggest
from core.solvers.method import Method, beyond_the_placer
from core.solvers.published.methods import PUBLISHED_METHODS


def _lacks_nothing(problem: Problem) -> list[str]:
    """The `lacks` of a method that accepts every problem.

    Under a rule that one of its solvers does not handle, it still gives checked plans, but no proof.
    """
    return []


def _rule(name: str, title: str, summary: str) -> Method:
    function = "core.solvers.dispatch.rules:run_rule"
    return Method(name, title, summary, function, beyond_the_placer, runs_kernels=False)


GENERAL_METHODS = (
    Method(
        "auto",
        marked_as("planning method", "Automatic"),
        marked("Gives a plan at once, and improves it until time is up or it is proven best."),
        "core.solvers.auto:run_auto",
        _lacks_nothing,
    ),
    Method(
        "search",
        marked_as("planning method", "Search"),
        marked("Keeps improving the plan, on all processor cores. Suits large shops."),
        "core.solvers.search.driver:run_search",
        beyond_the_placer,
    ),
    Method(
        "exact",
        marked_as("planning method", "Exact"),
        marked("Finds the best plan and proves it. Suits small shops."),
        "core.solvers.auto:run_exact_alone",
        _lacks_nothing,
        runs_kernels=False,
    ),
    _rule("edd", marked("Earliest due date first"), marked("The waiting order that is due first goes next.")),
    _rule("spt", marked("Shortest first"), marked("The shortest waiting operation goes next.")),
    _rule("lpt", marked("Longest first"), marked("The longest waiting operation goes next.")),
    _rule(
        "list",
        marked("In list order"),
        marked("Orders are planned in the sequence in which they are listed."),
    ),
    _rule(
        "atcs",
        marked("Due dates and changeovers"),
        marked("Balances how urgent each order is against its changeover time."),
    ),
)
METHODS = {method.name: method for method in (*GENERAL_METHODS, *PUBLISHED_METHODS)}


def find_method(name: str) -> Method:
    if name not in METHODS:
        known = tr("The methods are: {methods}.", methods=joined(METHODS))
        message = tr("There is no method '{method}'.", method=name)
        raise InputError(Issue(tr("Method"), message, f"{suggest(name, METHODS)} {known}"))
    return METHODS[name]
