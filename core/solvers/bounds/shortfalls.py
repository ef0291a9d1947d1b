"""Materials of which there is never enough, whatever the plan. Adding up finds them at once."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from core.evaluate.settled import Settled
from core.evaluate.stock import made_by, taken_by
from core.language import format_number, marked, tr, tr_count
from core.model import ShopProblem, Step
from core.model.amounts import in_wholes
from core.model.bilingual import bilingual, english_of
from core.model.features import PROGRESS, unhandled
from core.model.time import number_text
from core.solvers.bounds import level

HANDLED = level.HANDLED | {PROGRESS}
MOST_NAMED = 3
NOT_ENOUGH = marked("There is not enough material.")


class Shortfall(NamedTuple):
    """In parts of a unit."""

    material: str
    needed: int  # By the open work that cannot be skipped.
    there: int  # The stock, every receipt, and all that could be made.

    @property
    def missing(self) -> int:
        return self.needed - self.there

    def __str__(self) -> str:
        missing, needed, there = (amount_text(parts) for parts in (self.missing, self.needed, self.there))
        # Translators: {missing}, {needed} and {there} are quantities of the material.
        text = marked(
            "'{material}' is {missing} short: the orders need {needed}, and there will be only {there}."
        )
        return tr(text, material=self.material, missing=missing, needed=needed, there=there)


class Balance(NamedTuple):
    """By material that cannot be bought."""

    supply: dict[str, int]  # Without what open work makes.
    taken: dict[str, Counter[str]]  # By order, then material.
    made: dict[str, Counter[str]]


def shortfalls(problem: ShopProblem) -> list[Shortfall]:
    """The materials that can never suffice. Any one of them proves that there is no plan."""
    if all(material.lead_time is not None for material in problem.materials) or unhandled(problem, HANDLED):
        return []
    supply, by_takers, by_makers = balance_of(problem)
    taken, made = Counter[str](), Counter[str]()
    for order, taken_by_order in by_takers.items():
        taken.update(taken_by_order)
        made.update(by_makers[order])
    every = (Shortfall(name, taken[name], parts + made[name]) for name, parts in supply.items())
    return [each for each in every if each.needed and each.missing > 0]


def balance_of(problem: ShopProblem) -> Balance:
    settled = Settled(problem)
    stocks, scarce = settled.stocks(), (each.id for each in problem.materials if each.lead_time is None)
    balance = Balance({name: sum(change.parts for change in stocks.changes(name)) for name in scarce}, {}, {})
    for job in problem.jobs:
        steps = settled.open_steps(job)
        options = (option for step in steps for option in step.operation.options)
        skippable = {name for option in options for name in option.skips}
        taken, made = balance.taken[job.id], balance.made[job.id] = Counter[str](), Counter[str]()
        for step in steps:
            made.update(dict(made_by(step)))
            taken.subtract(dict(taken_by(step)) if _is_sure(step, skippable) else {})
    return balance


def shortfall_text(found: list[Shortfall]) -> str:
    return bilingual(lambda: " ".join(_shortfall_sentences(found)))


def tells_of_shortfall(message: str) -> bool:
    """Whether a result's message is a `shortfall_text`, in any language. Files hold no other sign."""
    return english_of(message).startswith(NOT_ENOUGH)


def _shortfall_sentences(found: list[Shortfall]) -> Iterator[str]:
    yield tr(NOT_ENOUGH)
    yield from map(str, found[:MOST_NAMED])
    if (more := len(found) - MOST_NAMED) > 0:
        yield tr_count("{count} more material is short.", "{count} more materials are short.", more)


def amount_text(parts: int) -> str:
    """An amount with enough decimals that a small shortage does not read as none."""
    wholes = in_wholes(parts)
    return number_text(wholes) if round(wholes, 2) == wholes else format_number(wholes, ",.6f").rstrip("0")


def _is_sure(step: Step, skippable: set[str]) -> bool:
    return step.operation.id not in skippable or step.pin is not None
