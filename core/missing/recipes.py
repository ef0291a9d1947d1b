"""The routing that makes each material."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from msgspec.structs import replace

from core.model import Operation, Product, ShopProblem


class Recipe(NamedTuple):
    like: str  # The product, or else the order, whose routing it is.
    is_product: bool
    operations: tuple[Operation, ...]
    is_by_name: bool = False  # The product has the material's name, but does not yet say that it makes it.

    @property
    def takes(self) -> list[str]:
        amounts = (pair for operation in self.operations for pair in operation.consumes.items())
        return list(dict.fromkeys(name for name, amount in amounts if amount > 0))


def recipes_of(problem: ShopProblem) -> dict[str, Recipe]:
    """Of several that produce it, the one of its name comes first, then the one with fewest other outputs."""
    of_products = [Recipe(each.id, True, each.operations) for each in problem.products if each.operations]
    of_orders = [Recipe(job.id, False, job.operations) for job in problem.jobs if job.operations]
    recipes: dict[str, Recipe] = {}
    for recipe in sorted(
        [*of_products, *of_orders], key=lambda each: (not each.is_product, len(_made(each)))
    ):
        for material in _made(recipe):
            recipes.setdefault(material, recipe)
    for recipe in of_products:
        if recipe.like in _made(recipe):
            recipes[recipe.like] = recipe
        elif recipe.like in problem.material_by_id and recipe.like not in recipe.takes:
            recipes.setdefault(recipe.like, recipe._replace(is_by_name=True))
    return recipes


def with_output(problem: ShopProblem, name: str) -> ShopProblem:
    """The last operation of the product of that name makes one unit of the material for each of its own."""

    def making(product: Product) -> Product:
        *earlier, last = product.operations
        return replace(product, operations=(*earlier, replace(last, produces={**last.produces, name: 1})))

    return replace(problem, products=tuple(making(p) if p.id == name else p for p in problem.products))


def from_the_top(recipes: Mapping[str, Recipe]) -> list[str]:
    """Each material comes before those that it is made of, unless they form a circle."""
    seen: set[str] = set()
    finished: list[str] = []
    path: list[tuple[str, Iterator[str]]] = [("", reversed(list(recipes)))]
    while path:
        material, parts = path[-1]
        part = next((each for each in parts if each in recipes and each not in seen), None)
        if part is None:
            finished.append(material)
            path.pop()
        else:
            seen.add(part)
            path.append((part, reversed(recipes[part].takes)))
    return finished[-2::-1]


def _made(recipe: Recipe) -> set[str]:
    return {name for each in recipe.operations for name, amount in each.produces.items() if amount > 0}
