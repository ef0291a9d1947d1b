"""Copying a planner's own column, such as Colour, into the attribute of the same name."""

from collections.abc import Collection
from typing import TypeVar

from msgspec.structs import replace

from core.cells.values.ids import Names
from core.editing.names import names_in
from core.model import Job, Product, ShopProblem

Owner = TypeVar("Owner", Job, Product)


def with_attributes_filled(before: ShopProblem, after: ShopProblem) -> ShopProblem:
    """Fills the attributes that changeover rules name, where a rule is new or a planner's cell has changed.

    An attribute keeps its value if the planner has set it to something other than the column's old value.
    """
    if not after.attribute_changeovers:
        return after
    filler = _Filler(after, {rule.attribute for rule in before.attribute_changeovers})
    return replace(
        after,
        jobs=tuple(filler.filled(job, before.job_by_id.get(job.id)) for job in after.jobs),
        products=tuple(filler.filled(each, before.product_by_id.get(each.id)) for each in after.products),
    )


class _Filler:
    def __init__(self, problem: ShopProblem, ruled_before: Collection[str]) -> None:
        ruled = [rule.attribute for rule in problem.attribute_changeovers]
        self._problem, self._attributes = problem, Names(ruled)
        self._new = {name for name in ruled if name not in ruled_before}
        self._spellings: dict[str, Names] = {}

    def filled(self, owner: Owner, earlier: Owner | None) -> Owner:
        if earlier is not None and earlier.extra == owner.extra and not self._new:
            return owner
        was = {name: value for name, value in self._from_columns(earlier).items() if name not in self._new}
        now, attributes = self._from_columns(owner), dict(owner.attributes)
        for name in was | now:
            if now.get(name) != was.get(name) and attributes.get(name) in (None, was.get(name)):
                attributes.pop(name, None)
                attributes |= {name: now[name]} if name in now else {}
        return owner if attributes == owner.attributes else replace(owner, attributes=attributes)

    def _from_columns(self, owner: Job | Product | None) -> dict[str, str | float]:
        if owner is None:
            return {}
        return {
            name: self._usual_spelling(name, str(value)) if isinstance(value, str | bool) else value
            for header, value in owner.extra.items()
            if value != "" and (name := self._attributes.find(header))
        }

    def _usual_spelling(self, attribute: str, value: str) -> str:
        if attribute not in self._spellings:
            self._spellings[attribute] = Names(names_in(self._problem, f"values:{attribute}"))
        return self._spellings[attribute].add(value)
