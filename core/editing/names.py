"""The lists of names that cells pick from, and what else reading a cell depends on."""

from collections.abc import Callable, Iterable

from core.cells.notation import Notation, scale_of
from core.cells.values.ids import Names
from core.model import Problem, ShopProblem
from core.model.shop import Attributes


def _families(problem: ShopProblem) -> Iterable[str | None]:
    yield from (family for table in problem.changeovers for family in table.families)
    yield from (each.family for owner in problem.routing_owners for each in (owner, *owner.operations))


def _attributes(problem: ShopProblem) -> Iterable[Attributes]:
    yield from (each.attributes for owner in problem.routing_owners for each in (owner, *owner.operations))
    yield from (machine.initial_attributes for machine in problem.machines)


def values_of(problem: ShopProblem, attribute: str) -> list[str | float]:
    listed = (v for rule in problem.attribute_changeovers if rule.attribute == attribute for v in rule.values)
    return list(
        dict.fromkeys([*listed, *(each[attribute] for each in _attributes(problem) if attribute in each)])
    )


# Any other list is the ids in the problem's field of that name.
_GATHERED: dict[str, Callable[[ShopProblem], Iterable[str | None]]] = {
    "families": _families,
    "attributes": lambda problem: [
        *(rule.attribute for rule in problem.attribute_changeovers),
        *(name for each in _attributes(problem) for name in each),
    ],
    "groups": lambda problem: (machine.group for machine in problem.machines),
    "machine lines": lambda problem: (machine.line for machine in problem.machines),
    "packages": lambda problem: [*(p.id for p in problem.packages), *(job.package for job in problem.jobs)],
    "operations": lambda problem: (each.id for owner in problem.routing_owners for each in owner.operations),
}


def names_in(problem: Problem, listing: str) -> list[str]:
    if isinstance(problem, ShopProblem) and listing.startswith("values:"):
        return [
            value for value in values_of(problem, listing.removeprefix("values:")) if isinstance(value, str)
        ]
    if isinstance(problem, ShopProblem) and listing in _GATHERED:
        return [name for name in dict.fromkeys(_GATHERED[listing](problem)) if name]
    return [item.id for item in getattr(problem, listing)]


class Context:
    def __init__(self, problem: Problem, notation: Notation) -> None:
        self.problem, self.notation = problem, notation
        self.scale = scale_of(problem)._replace(notation=notation, in_window=True)
        self._names: dict[str, Names] = {}

    def names(self, listing: str) -> Names:
        """Typing "saw" finds "Saw"."""
        if listing not in self._names:
            self._names[listing] = Names(names_in(self.problem, listing))
        return self._names[listing]
