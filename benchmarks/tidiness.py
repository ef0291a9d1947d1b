"""How sensible plans look where the goals do not care, as counts before and after tidying.

A project's own plan is taken if it has one. With no FILE, plants that the tests have are run.
"""

import argparse
import time
from pathlib import Path
from unittest import mock

from msgspec.structs import replace

from benchmarks.measuring import row, table
from core.evaluate import checked_result
from core.io.files import read_valid_project
from core.replan.progress import from_plan
from core.solvers.settings import Settings
from core.solvers.solve import solve
from core.solvers.tidy.finishing import tidied
from tests.support.cases import DATA
from tests.support.untidiness import changed_people, hand_overs, needless_waits, parted_lots

OWN = ("works/metal-200", "works/food-200", "large/plant-300")
COUNTS = {"Needless waits": needless_waits, "Parted lots": parted_lots, "Hand-overs": hand_overs}


def untidied(problem, settings):
    with (
        mock.patch("core.solvers.solve.tidied", lambda problem, result, *_: result),
        mock.patch("core.solvers.fewest_changes.unchanged_plan", return_value=None),
    ):
        return solve(problem, settings)


def cells(project, options):
    problem = project.problem
    if options.variation:
        problem = replace(problem, variation=options.variation / 100)
    settings = Settings(iterations=options.iterations, workers=1, time_limit=3_600)
    plan = (project.result or untidied(problem, settings)).operations
    before, began = checked_result(problem, plan), time.process_time()
    after = tidied(problem, before, settings)
    seconds = time.process_time() - began
    counts = (f"{count(problem, plan)} → {count(problem, after.operations)}" for count in COUNTS.values())
    goals = " → ".join(", ".join(f"{level:,.0f}" for level in each.objective) for each in (before, after))
    replans = [planner(from_plan(problem, plan), settings) for planner in (untidied, solve)]
    moved = " → ".join(f"{each.measures['plan_change']:g}" for each in replans)
    people = " → ".join(str(changed_people(plan, each.operations)) for each in replans)
    return *counts, goals, f"{seconds:.1f} s", moved, people


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    own = [DATA / f"{name}.json" for name in OWN]
    parser.add_argument("files", nargs="*", type=Path, default=own, metavar="FILE")
    parser.add_argument("--iterations", type=int, default=150_000)
    parser.add_argument("--variation", type=float, default=0, metavar="PERCENT")
    options = parser.parse_args()
    table("Plant", *COUNTS, "Goals", "CPU time", "Moved by a replan with no news", "People changed by it")
    for path in options.files:
        row(path.stem, *cells(read_valid_project(path), options))


if __name__ == "__main__":
    main()
