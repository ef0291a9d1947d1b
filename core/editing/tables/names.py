"""Where pick lists get their names."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from core.editing.kinds import NameSource
from core.model import ShopProblem


@cache
def ids_of(field: str) -> NameSource:
    return lambda problem: (item.id for item in getattr(problem, field))


def families(problem: ShopProblem) -> Iterable[str | None]:
    yield from (family for table in problem.changeovers for family in table.families)
    yield from (product.family for product in problem.products)
    yield from (job.family for job in problem.jobs)


def groups(problem: ShopProblem) -> Iterable[str | None]:
    return (machine.group for machine in problem.machines)


def packages(problem: ShopProblem) -> Iterable[str | None]:
    """An order's package need not be listed."""
    yield from (package.id for package in problem.packages)
    yield from (job.package for job in problem.jobs)


def operations(problem: ShopProblem) -> Iterable[str]:
    owners: tuple[Any, ...] = (*problem.products, *problem.jobs)
    return (operation.id for owner in owners for operation in owner.operations)
