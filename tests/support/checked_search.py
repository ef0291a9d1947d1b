"""Searches that test the plan's invariants at every move. In `in_mode`, they can test every index too."""

import itertools

import pytest
from msgspec.structs import replace

from core.evaluate import check
from core.solvers.dispatch.rules import dispatch
from core.solvers.placing.shop import Shop
from core.solvers.run import Run
from core.solvers.search.general.parameters import DEFAULTS, Parameters
from core.solvers.search.general.searcher import GeneralSearcher
from core.solvers.settings import Settings
from core.solvers.solution import to_schedule
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.strategies import random_shop

SLICES = 10


def dispatched_start(run):
    """The plan of one rule, valid or not. Trying all the first plans would take longer than the search."""
    start = dispatch(Shop(run.instance), "edd")
    run.offer(start)
    return start


def checked_search(problem, moves, parameters=DEFAULTS):
    """The best cost, which the checker has confirmed. It is None only if dispatch found no plan either."""
    run = Run(problem, Settings(time_limit=600))
    searcher = GeneralSearcher(run, run.instance, 0, dispatched_start(run), parameters=parameters)
    searcher.check_each_move()
    for step in range(10):
        searcher.step(moves // 10, step / 10)
    assert searcher.mismatches == 0
    if searcher.best_cost() is None:
        assert run.best is None or problem.rules.same_order  # Under that rule, lots keep their order.
    else:
        report = check(problem, to_schedule(run.instance, searcher.best()))
        assert report.violations == ()
        assert searcher.best_cost() == pytest.approx(report.objective)
    return searcher.best_cost()


def narrow_windows(size):
    """They meet the edge of a batch or of tied work far more often than the usual ones."""
    sizes = {"least_window": size, "least_pool_window": size, "window_in_routes": 3}
    return Parameters(window_per_machine=0, pool_window_per_machine=0, **sizes)


def mixed_shop(seed, least_orders=50):
    """Up to three times that many orders under a mix of all rules. Every fourth keeps all its hard limits."""
    rules = {"real": True, "format_3": FORMAT_3_RULES if seed % 3 else ()}
    shops = (random_shop(1000 * seed + each, 3 * least_orders, 4, **rules) for each in itertools.count())
    shop = next(shop for shop in shops if len(shop.jobs) >= least_orders)
    return shop if seed % 4 == 3 else _with_room(shop)


def _with_room(shop):
    """Pins, deadlines and idle rules that are drawn for a few orders leave so many with no plan."""
    return replace(
        shop,
        jobs=tuple(replace(job, deadline=None, pins={}, lot_pins=()) for job in shop.jobs),
        machines=tuple(replace(machine, idle="allowed") for machine in shop.machines),
        rules=replace(shop.rules, max_makespan=None, fifo=False),
    )


def search_all(problems, moves, seed=0, window=40):
    """For each problem, the rules that the best plan breaks, or None if there is no plan."""
    return [_search(problem, moves, seed, narrow_windows(window)) for problem in problems]


def _search(problem, moves, seed, parameters):
    run = Run(problem, Settings(time_limit=3600, seed=seed))
    run.seek_slack()
    searcher = GeneralSearcher(run, run.instance, 0, dispatched_start(run), False, parameters)
    searcher.check_each_move()
    for done in range(SLICES):
        searcher.step(moves // SLICES, done / SLICES)
    assert searcher.mismatches == 0
    if searcher.best_cost() is None:
        return None
    return check(problem, to_schedule(run.instance, searcher.best())).violations
