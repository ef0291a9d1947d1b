"""Which fields of a problem differ from their defaults."""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import attrgetter

from msgspec import NODEFAULT, Struct
from msgspec.structs import fields

from core.model import progress, shop
from core.model.features.entry import Items
from core.model.shop import Job, Operation, Product, ShopProblem


def items_of(problem: ShopProblem, products: Sequence[Product]) -> Items:
    """Only the classes that a switch can lie in: the others are reached through a field that is set."""
    owners: list[Product | Job] = [*products, *problem.jobs]
    operations: list[Operation] = [operation for owner in owners for operation in owner.operations]
    return {
        "ShopProblem": [problem],
        "Rules": [problem.rules],
        "Machine": problem.machines,
        "Resource": problem.resources,
        "Product": products,
        "Job": problem.jobs,
        "Operation": operations,
        "Option": [option for operation in operations for option in operation.options],
        "Progress": [problem.progress] if problem.progress else (),
        "Fact": problem.progress.facts if problem.progress else (),
    }


def any_set(items: Items, names: str) -> bool:
    return any(
        [*map(attrgetter(field), items[owner])].count(default) < len(items[owner])
        for owner, field, default in declared_fields(names)
        if owner in items
    )


def model_class(name: str) -> type[Struct]:
    return (vars(shop) | vars(progress))[name]


@cache
def declared_fields(names: str) -> list[tuple[str, str, object]]:
    """The class, name and default of each field in a declaration."""
    pairs = (name.split(".") for name in names.split())
    return [(owner, *each) for owner, field in pairs for each in _defaults(model_class(owner), field)]


def _defaults(owner: type[Struct], wanted: str) -> Iterable[tuple[str, object]]:
    defaults = {
        each.name: each.default if each.default_factory is NODEFAULT else each.default_factory()
        for each in fields(owner)
    }
    return defaults.items() if wanted == "*" else [(wanted, defaults[wanted])]
