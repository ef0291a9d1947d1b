"""Small plans that between them have every sign of the chart, and every column of the results."""

from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Fact, Pin, Progress
from core.model.sequences import with_sequences
from core.solvers.adjust import with_pins
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import case, job, shop
from tests.support.heat_shop import heat_shop
from tests.support.plans import HOUR, long_weekend

# The room that each has in a window of 1366 by 768.
PAGE_SIZE, TAB_SIZE, SIDE_SIZE = (920, 440), (920, 150), (268, 410)


def shown(qtbot, widget, size):
    qtbot.addWidget(widget)
    widget.setFixedSize(*size)
    with qtbot.waitExposed(widget):
        widget.show()
    return widget


def by_rule(problem):
    return problem, solve(problem, Settings(method="edd"))


def under_way():
    """On Friday at 09:00: done, assumed, running, frozen and late work, with dates and closed time."""
    problem, result = long_weekend()
    first, second, third, _ = result.operations
    facts = (
        Fact(first.job, first.operation, first.machine, first.start, first.end),
        Fact(second.job, second.operation, second.machine, second.start, second.end, assumed="all"),
        Fact(third.job, third.operation, third.machine, third.start),
    )
    problem = replace(problem, progress=Progress(27 * HOUR, facts, 31 * HOUR))
    return problem, checked_result(problem, result.operations)


def steered():
    """Lots, a batch, a supplier, people and a material, with a pin and a locked queue."""
    problem, result = heat_shop()
    problem = with_pins(problem, {("D", "bake", None): Pin("Oven", 4 * HOUR)})
    problem = with_sequences(problem, {"Saw 1": [("A", "cut", 1)]})
    return problem, checked_result(problem, result.operations)


def process_plant():
    """A tank, a cleaning, a mould that is moved, rates, downtime, and an order that feeds another."""
    cycles = {"machine": "Press 1", "duration": 0, "per_cycle": 0.01, "cycle_size": 4}
    moulded = {"options": [cycles], "needs": {"Mould": 1}, "yield": 0.9}
    pressed = {"options": [{"machine": "Press 2", "duration": 1, "setup": 1}], "needs": {"Mould": 1}}
    brewed = {"options": [{"machine": "Tank", "duration": 1}], "holds_machine": "until_end"}
    orders = [
        job("A", moulded, quantity=900, due=1, weight=2, extra={"Rush": True}),
        job("B", pressed, due=9, deadline=40, release=1, extra={"Rush": False}),
        job("C", brewed, {"Filler": 2}, due=20),
        job("D", {"Filler": 1}, due=30, after=["C"]),
    ]
    machines = [
        {"id": "Press 1", "efficiency": 0.5},
        {"id": "Press 2", "downtime": [[12, 14]]},
        "Tank",
        {"id": "Filler", "cleaning": {"time": 2, "after_operations": 1, "after_work": 9}},
    ]
    mould, goal = {"id": "Mould", "mounted": True}, [{"weighted_tardiness": 1}]
    return by_rule(shop(orders, machines, goal, resources=[mould], format=3, start="2027-03-01T06:00"))


PLANS = {
    "under-way": under_way,
    "steered": steered,
    "process": process_plant,
    "packages": lambda: case("packages-1"),
    "skips": lambda: case("operating-cost-53"),
    "mix": lambda: case("product-mix"),
}
