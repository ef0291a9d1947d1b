"""A spot check of proofs: plans slightly better than the optimum, which the checker must refuse.

If it accepts one, the solvers and the checker disagree about a rule.
"""

from collections.abc import Iterator

from msgspec.structs import replace

from core.model import Placement, ShopSchedule

MOST_ORDERS = 5


def with_last_work_sooner(schedule: ShopSchedule, tick: int) -> Iterator[ShopSchedule]:
    """Plans with work one tick sooner: all that ends last, and then the end of each of the last orders."""
    completion = {placed.job: placed.end for placed in sorted(schedule, key=lambda placed: placed.end)}
    makespan = max(completion.values(), default=0)
    yield tuple(_sooner(placed, tick) if placed.end == makespan else placed for placed in schedule)
    for last in sorted(completion.items(), key=lambda item: -item[1])[:MOST_ORDERS]:
        yield tuple(_sooner(each, tick) if (each.job, each.end) == last else each for each in schedule)


def _sooner(placed: Placement, seconds: int) -> Placement:
    return replace(
        placed,
        setup_start=placed.setup_start - seconds,
        setup_end=None if placed.setup_end is None else placed.setup_end - seconds,
        start=placed.start - seconds,
        end=placed.end - seconds,
    )
