"""The advice on a plant that is too busy, against overtime on every machine.

The plant's work is made longer by --busier. Each remedy is set against overtime on every machine, on as
many of the first days as give the same hours. That is searched for 0.2 of the advice's time, from the same
plan; the first row shows what that search saves by itself. "Needless" counts the parts that the placer can
drop with no further order late.
"""

import argparse
import math
import time
from pathlib import Path

from msgspec.structs import replace

from benchmarks.measuring import row, table, warm
from core.advice.advising import advise
from core.advice.overtime.free_time import possible_overtime
from core.advice.remedies import HOUR, combined, overtime_seconds, with_remedies
from core.advice.trials import Bench, late_orders
from core.evaluate.layout import Layout
from core.io.advice_words import title_of
from core.io.files import read_valid_project
from core.model.remedy_terms import RemedyTerms
from core.model.time import DAY
from core.solvers.guarded import solve
from core.solvers.settings import Settings
from tests.support.busy_shops import ONLY_OVERTIME, sawn_and_milled
from tests.support.cases import DATA

TERMS = RemedyTerms()


def busier(problem, factor):
    def longer(owner):
        operations = (replace(each, options=tuple(map(slower, each.options))) for each in owner.operations)
        return replace(owner, operations=tuple(operations))

    def slower(option):
        return replace(
            option, duration=60 * round(factor * option.duration / 60), per_unit=factor * option.per_unit
        )

    return replace(
        problem, jobs=tuple(map(longer, problem.jobs)), products=tuple(map(longer, problem.products))
    )


def first_days(overtime, seconds):
    """The last day's overtime is shortened on every machine alike."""
    taken = []
    for day in sorted({each.begin // DAY for each in overtime}):
        periods = [each for each in overtime if each.begin // DAY == day]
        share = min(1, (seconds - overtime_seconds(taken)) / overtime_seconds(periods))
        if share > 0:
            taken += [
                replace(p, end=p.begin + 60 * math.ceil(share * (p.end - p.begin) / 60)) for p in periods
            ]
    return combined(taken)


def needless_parts(problem, offer):
    bench = Bench(problem, Settings(time_limit=10_000), None, solve)
    trial = bench.as_it_is(offer.remedies, offer.result.operations)
    assert trial is not None, "Every offer has a valid plan."
    fewer = (tuple(each for each in offer.remedies if each != part) for part in offer.remedies)
    return sum(bench.retimed(each, trial, set(offer.late)) is not None for each in fewer)


def against_enumeration(seeds):
    table("Seed", "Cheapest cure (h)", "Advice (h)")
    for seed in seeds:
        problem, fewest = sawn_and_milled(seed)
        settings = Settings(time_limit=10_000, iterations=300, workers=1)
        plan = solve(problem, Settings(method="list")).operations
        cures = [each for each in advise(problem, plan, ONLY_OVERTIME, settings).offers if not each.late]
        row(seed, fewest, min((overtime_seconds(each.remedies) / HOUR for each in cures), default="none"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=DATA / "large/plant-300.json", metavar="FILE")
    parser.add_argument("--busier", type=float, default=1.3)
    parser.add_argument("--seconds", type=float, default=30, help="for the advice; the plan gets 0.4 of it")
    parser.add_argument("--needless", action="store_true", help="also try each remedy without each part")
    parser.add_argument(
        "--tiny", type=int, nargs=2, metavar=("FROM", "TO"), help="seeds of tiny shops instead"
    )
    options = parser.parse_args()
    if options.tiny:
        against_enumeration(range(*options.tiny))
        return
    problem = busier(read_valid_project(options.file).problem, options.busier)
    warm(problem)
    planning = Settings(time_limit=0.4 * options.seconds)
    plan = solve(problem, planning).operations

    began, moments = time.monotonic(), []

    def note(so_far):
        if so_far.offers:
            moments.append(time.monotonic() - began)

    advice = advise(problem, plan, TERMS, Settings(time_limit=options.seconds), note)
    baseline = advice.by_planning.result.operations if advice.by_planning else plan
    late = late_orders(problem, baseline)
    print(
        f"{len(advice.late)} orders are late, and {len(late)} after as many searches as the remedies get.\n"
    )
    table("Remedy", "Cost", "Saved", "Saved by the same hours on every machine", "Needless")
    last_due = max((problem.job_by_id[name].due for name in late), default=0)
    allowed = possible_overtime(Layout(problem, baseline), TERMS, last_due)
    bench = Bench(problem, Settings(time_limit=10_000), None, solve)
    present = bench.as_it_is((), baseline)

    def saved_by(blanket):
        start = present and bench.retimed(blanket, present)
        settings = Settings(time_limit=0.2 * options.seconds, start_from=start.plan if start else baseline)
        longer = with_remedies(problem, blanket)
        return len(late) - len(late_orders(longer, solve(longer, settings).operations))

    row("None", 0, 0, saved_by(()), "")
    for offer in sorted(advice.offers, key=lambda each: each.cost):
        seconds = overtime_seconds(offer.remedies)
        by_blanket = saved_by(first_days(allowed, seconds)) if seconds else ""
        needless = needless_parts(problem, offer) if options.needless else ""
        row(title_of(offer), f"{offer.cost:,.0f}", offer.gain, by_blanket, needless)
    if moments:
        print(f"\nThe first remedy came after {moments[0]:.1f} s.")


if __name__ == "__main__":
    main()
