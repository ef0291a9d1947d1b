"""What promises and rush orders move, and what a breakdown seems to cost with and without a fair comparison.

A FILE that holds a plan begins with that plan.
"""

import argparse
import time

from msgspec.structs import replace

import core
from benchmarks.as_run import add_planning_flags, settings_of
from benchmarks.calibration import planned
from benchmarks.measuring import row, table
from core.model.time import DAY
from core.replan.progress import now_of
from core.replan.scenarios import completions_of
from core.solvers.solve import solve
from core.what_if.budget import Budget
from core.what_if.events import replan_after
from core.what_if.new_order.terms import allowed_completions
from core.what_if.promise import promise_within
from core.what_if.turns import count_changes

HOUR = 3600


def order_rows(problem, plan, options):
    """For each new order: a promise, a rush order for the promised date, and one for as soon as possible."""
    allowed = allowed_completions(problem, plan)

    def rushed(order):
        changed = core.rush_order(problem, order)
        return replan_after(problem, changed, plan, budget_of(options)).changed.result

    def cells(result):
        ends = completions_of(result.operations)
        harmed = sum(ends[name] > latest for name, latest in allowed.items())
        turns, shifts = count_changes(problem, plan, result.operations)
        return f"{(ends['New'] - now_of(problem)) / HOUR:.0f}", harmed, f"{turns}, {shifts}"

    for model in problem.jobs[:: len(problem.jobs) // options.cases + 1]:
        order = core.new_order(problem, "New", model.product or model.id, model.quantity)
        began = time.monotonic()
        if (answer := promise_within(problem, plan, order, budget_of(options))) is None:
            continue
        seconds = f"{time.monotonic() - began:.1f}"
        hours, _, moves = cells(answer.result)
        agrees = rushed(replace(order, due=answer.completion)).operations == answer.result.operations
        yield model.id, hours, moves, seconds, "yes" if agrees else "no", *cells(rushed(order))


def budget_of(options):
    return Budget(settings_of(options), solve=solve)


def loss_rows(problem, result, options):
    now, present = now_of(problem), result.objective[0]
    for machine in problem.machines[:: len(problem.machines) // options.cases + 1]:
        down = core.machine_down(problem, machine.id, now + DAY, now + DAY + 2 * HOUR)
        comparison = replan_after(problem, down, result.operations, Budget(settings_of(options)))
        if comparison.reference:
            old, new = (side.result.objective[0] for side in comparison)
            yield machine.id, f"{new - present:+,.0f}", f"{new - old:+,.0f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_planning_flags(parser)
    parser.add_argument("--cases", type=int, default=3, help="of each kind, for each plant")
    parser.add_argument("--breakdowns", action="store_true", help="also compare breakdowns")
    parser.set_defaults(variation=0)
    options = parser.parse_args()
    plants = [(path.stem, *planned(path, options)) for path in options.files]
    plants = [(name, core.from_plan(problem, result.operations), result) for name, problem, result in plants]
    promised = "Promised (h)", "Turns, shifts", "Seconds", "Rush agrees"
    table("Plant", "Like", *promised, "At once (h)", "Orders harmed", "Turns, shifts")
    for name, problem, result in plants:
        for cells in order_rows(problem, result.operations, options):
            row(name, *cells)
    if not options.breakdowns:
        return
    table("Plant", "Down for 2 h", "First goal against the plan before", "Compared fairly")
    for name, problem, result in plants:
        for cells in loss_rows(problem, result, options):
            row(name, *cells)


if __name__ == "__main__":
    main()
