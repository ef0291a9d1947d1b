"""Cutting overtime down, held against the placer and the checker. No search runs here."""

import random

import pytest

from core.advice.findings import Findings
from core.advice.overtime.cutting import Cutter
from core.advice.overtime.descent import Descent
from core.advice.overtime.free_time import possible_overtime
from core.advice.remedies import combined, overtime_seconds
from core.advice.trials import Bench
from core.evaluate.layout import Layout
from core.model.remedy_terms import RemedyTerms
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.busy_shops import H, day_shop
from tests.support.cases import job, work


def busy_line(seed, machine=None, first=None, second=None, **keys):
    """Two weeks of orders for a saw and two mills, which have a fifth more work than time."""
    draw = random.Random(seed)
    jobs = [
        job(
            f"O{n}",
            work("Saw", draw.randint(3, 6), **first or {}),
            work(f"Mill {n % 2}", draw.randint(7, 12), **second or {}),
            due=18 + 24 * (n // 2 + 1 + 2 * ((n // 2 + 4) // 5)),
            quantity=4,
        )
        for n in range(1, 17)
    ]
    return day_shop(jobs, [{"id": name} | (machine or {}) for name in ("Saw", "Mill 0", "Mill 1")], **keys)


def descent_in(problem):
    plan = solve(problem, Settings(method="edd")).operations
    bench = Bench(problem, Settings(time_limit=10_000), None, solve)
    bench.is_cheap = lambda retimings: False  # As in a plant.
    findings = Findings(problem, bench.as_it_is((), plan), RemedyTerms())
    allowed = possible_overtime(Layout(problem, plan), RemedyTerms(), max(each.due for each in problem.jobs))
    return bench, findings, Descent(bench, findings, allowed), allowed


@pytest.mark.parametrize("seed", [0, 3])
def test_sizes_go_down_from_all_that_is_allowed_and_no_half_hour_is_needless(seed):
    bench, findings, descent, allowed = descent_in(busy_line(seed))
    widest = descent.with_all_overtime(findings.baseline)
    sizes = list(descent.sizes_from(widest))
    hours, gains = [overtime_seconds(each.remedies) for each in sizes], list(map(findings.gain, sizes))
    assert len(sizes) > 1 and hours == sorted(set(hours), reverse=True)
    assert gains[0] == findings.gain(widest) > gains[-1] > 0
    assert hours[0] < overtime_seconds(allowed) / 3
    for trial in sizes:
        for part in trial.remedies:
            others = [each for each in trial.remedies if each != part]
            assert bench.retimed(combined(others, part.ladders()[0][:1]), trial, set(trial.late)) is None


PEOPLE = {"resources": [{"id": "Crew", "staffing": [{"calendar": "days", "capacity": 2}]}]}
RULES = {
    "people": {"machine": {"needs": {"Crew": 1}}, **PEOPLE},
    "people's hours only": {"machine": {"needs": {"Crew": 0.5}, "calendar": None}, **PEOPLE},
    "no pause": {"first": {"pausable": False}},
    "overlap": {"first": {"send_ahead_share": 0.5}},
    "waits": {"first": {"wait_after": 1, "max_wait_after": 100}},
    "no buffer": {"first": {"holds_machine": "until_start"}},
    "cleaning": {"machine": {"cleaning": {"time": 1, "after_operations": 2}}},
    "a mould": {"second": {"needs": {"Mould": 1}}, "resources": [{"id": "Mould", "mounted": True}]},
}


@pytest.mark.parametrize("rule", RULES)
def test_the_cutters_own_times_pass_the_checker_and_lose_no_order(rule):
    bench, findings, descent, _ = descent_in(busy_line(3, **RULES[rule]))
    widest = descent.with_all_overtime(findings.baseline)
    cutter = Cutter(widest, findings.present.tardiness, bench.require_time)
    cutter.trim()
    assert overtime_seconds(cutter.remedies) < overtime_seconds(widest.remedies) - H
    assert bench.as_it_is(cutter.remedies, cutter.plan()).late.keys() == widest.late.keys()
