"""Products and attribute values that differ only in case, width or spacing are one, unless quoted."""

from collections import defaultdict
from collections.abc import Iterable

from core.cells import shop_columns as shop
from core.cells.values.ids import Names
from core.cells.values.words import name_key
from core.io.workbook.reading.source import Source, Tables, ids_of
from core.model import ShopProblem
from core.model.shop import AttributeChangeover


def unify_products(source: Source, tables: Tables) -> None:
    """In format 1, an order with a routing of its own may have been saved with any product, unquoted."""
    products, routings = Names(ids_of(tables[shop.PRODUCTS.title])), tables[shop.ROUTINGS.title]
    for row in routings:
        if (name := row.values.get("product")) and name not in source.quoted:
            row.values["product"] = products.add(name)
    kept = {row.values.get("job") for row in routings} if source.format == 1 else set()
    for row in tables[shop.ORDERS.title]:
        if (name := row.values.get("product")) and name not in source.quoted and row.values["id"] not in kept:
            row.values["product"] = products.find(name) or name


def unify_attribute_values(source: Source, tables: Tables, rules: Iterable[AttributeChangeover]) -> None:
    """A grid's spelling wins, and else the first one met."""
    listed: dict[str, list[str]] = defaultdict(list)
    for rule in rules:
        listed[rule.attribute] += [value for value in rule.values if isinstance(value, str)]
    spellings = defaultdict(Names, {name: Names(values) for name, values in listed.items()})
    for table in (shop.PRODUCTS, shop.ORDERS, shop.ROUTINGS, shop.MACHINES):
        assert table.per_attribute is not None
        for row in tables[table.title]:
            values = row.values.get(table.per_attribute.field, {})
            for name, value in values.items():
                if isinstance(value, str) and value not in source.quoted:
                    values[name] = spellings[name].add(value)


def look_alikes(problem: ShopProblem) -> set[str]:
    """What must be written in quotes to be read back as it is."""
    owners = problem.routing_owners
    holders = [each.attributes for owner in owners for each in (owner, *owner.operations)]
    holders += [machine.initial_attributes for machine in problem.machines]
    named = {pair for each in holders for pair in each.items()}
    named |= {(rule.attribute, value) for rule in problem.attribute_changeovers for value in rule.values}
    groups = defaultdict(list)
    for name, value in named:
        if isinstance(value, str):
            groups[name, name_key(value)].append(value)
    products = Names(problem.product_by_id)
    unlisted = {job.product for job in problem.jobs if job.product} - problem.product_by_id.keys()
    return {*filter(products.find, unlisted), *(v for group in groups.values() if group[1:] for v in group)}
