"""The operations that progress has put beyond change."""

from typing import Literal

from core.model import ShopProblem

Key = tuple[str, str]  # An order, and one of its operations.
Settled = Literal["done", "running", "frozen"]


def settled_operations(problem: ShopProblem) -> dict[Key, Settled]:
    progress = problem.progress
    if progress is None:
        return {}
    settled: dict[Key, Settled] = {}
    if progress.frozen_until is not None:
        settled = {
            (p.job, p.operation): "frozen" for p in problem.previous if p.start < progress.frozen_until
        }
    for fact in progress.facts:
        settled[fact.job, fact.operation] = "running" if fact.end is None else "done"
    return settled
