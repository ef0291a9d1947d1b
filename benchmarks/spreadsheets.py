"""Rows in and out: `python -m benchmarks.spreadsheets [ROWS]`, by default 50,000.

The longest silence is the most time between two reports of progress, and so the longest wait after Cancel.
"""

import csv
import logging
import random
import sys
import time
from datetime import timedelta
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from core.cli.frame import collect_less_often
from core.io.files import export_plan, read_valid_project
from core.io.importing import Choice, ImportOptions
from core.io.importing.interpret import interpret
from core.io.importing.sources.files import Files
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.spreadsheets import MONDAY

STEPS, MACHINES = 5, 40
ORDERS = int(sys.argv[1] if sys.argv[1:] else 50_000) // STEPS


def routing_rows():
    rng = random.Random(1)
    yield ["Order", "Step", "Machine", "Duration (min)", "Due", "Weight", "Customer"]
    for order in range(ORDERS):
        about = [
            MONDAY + timedelta(hours=rng.randint(24, 3_000)),
            rng.randint(1, 5),
            f"Customer {order % 300}",
        ]
        for step, machine in enumerate(rng.sample(range(MACHINES), STEPS), 1):
            yield [f"{order:06}", 10 * step, f"Machine {machine}", rng.randint(5, 240), *about]


def write_inputs(folder):
    with (folder / "orders.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(routing_rows())
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in routing_rows():
        sheet.append(row)
    book.save(folder / "orders.xlsx")


def timed(label, work, *arguments):
    began, reports = time.perf_counter(), [time.process_time()]
    outcome = work(*arguments, lambda _: reports.append(time.process_time()))
    reports.append(time.process_time())
    silence = max(later - earlier for earlier, later in pairwise(reports))
    seconds = time.perf_counter() - began, reports[-1] - reports[0], silence
    print(f"| {label} | {' | '.join(f'{each:.1f} s' for each in seconds)} |", flush=True)
    return outcome


def answer_in_the_window(path):
    """A column is set aside while a question is open, and then that last question is answered."""
    files, options = Files([path]), ImportOptions(start=MONDAY, is_attended=True, use_remembered=False)

    def read(recipe, monitor):
        return interpret(files, options, monitor, recipe=recipe)

    reading = timed("Open .csv in the window", read, None)
    (last,) = reading.findings.questions
    aside = Choice("meaning", "unused", "orders", "Weight")
    reading = timed("An answer", read, reading.recipe.with_choice(aside))
    assert timed("The last answer", read, reading.recipe.with_answer(last, "always")).problem


def main(folder):
    logging.disable(logging.WARNING)
    collect_less_often()  # As the commands do.
    write_inputs(folder)
    print(f"| {ORDERS * STEPS:,} rows | Time | CPU time | Longest silence |\n|---|--:|--:|--:|")
    for suffix in (".csv", ".xlsx"):
        path, options = folder / f"orders{suffix}", ImportOptions(start=MONDAY)
        problem = timed(f"Import {suffix}", read_valid_project, path, options).problem
    answer_in_the_window(folder / "orders.csv")
    result = solve(problem, Settings(method="edd", time_limit=600))
    assert len(result.operations) == ORDERS * STEPS
    for suffix in (".csv", ".xlsx"):
        timed(f"Export {suffix}", export_plan, folder / f"plan{suffix}", problem, result)
    reopened = timed("Reopen the export", read_valid_project, folder / "plan.xlsx", None)
    assert reopened.problem == problem and set(reopened.result.operations) == set(result.operations)


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
