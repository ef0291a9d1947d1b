"""Renaming what decides a changeover: a family, an attribute, or one of an attribute's values."""

from collections.abc import Callable, Mapping
from typing import Any

from msgspec.structs import replace

from core.model import Operation, ShopProblem
from core.model.shop import Attributes


def follow_families(problem: ShopProblem, names: Mapping[str, str]) -> ShopProblem:
    """Renames families everywhere. A product or order that counted as a family gets the new one."""
    products = tuple(
        replace(p, family=names[p.family or p.id]) if (p.family or p.id) in names else p
        for p in problem.products
    )
    jobs = tuple(
        replace(job, family=names[problem.family_of(job)])
        if problem.family_of(job) in names and (job.family or job.product not in problem.product_by_id)
        else job
        for job in problem.jobs
    )
    problem = _families_in_tables(replace(problem, products=products, jobs=jobs), names)
    return with_operations(
        problem, lambda o: replace(o, family=names[o.family]) if o.family and o.family in names else o
    )


def keeping_changeovers(problem: ShopProblem, field: str, names: Mapping[str, str]) -> ShopProblem:
    """Keeps the changeovers of renamed products or orders that have no family.

    Such an item counts as a family of its own name. That family is renamed in the tables too, unless this
    would merge it with another or take it from other items. The item then gets its old name as its family.
    """
    old_name = {new: old for old, new in names.items()}
    stated = {each.family for owner in problem.routing_owners for each in (owner, *owner.operations)}
    tabled = {family for table in problem.changeovers for family in table.families}
    tabled |= {machine.initial_family or "" for machine in problem.machines}
    items: list[Any] = []
    follow = {}
    for item in getattr(problem, field):
        if item.id in old_name and not item.family and not getattr(item, "product", None):
            old = old_name[item.id]
            follows = not (item.id in tabled or (old in tabled and (old in stated or item.id in stated)))
            if follows:
                follow[old] = item.id
            else:
                item = replace(item, family=old)
        items.append(item)
    return _families_in_tables(replace(problem, **{field: tuple(items)}), follow)


def follow_attributes(problem: ShopProblem, names: Mapping[str, str]) -> ShopProblem:
    problem = _with_attributes(problem, lambda old: {names.get(name, name): v for name, v in old.items()})
    rules = (replace(r, attribute=names.get(r.attribute, r.attribute)) for r in problem.attribute_changeovers)
    return replace(problem, attribute_changeovers=tuple(rules))


def follow_values(problem: ShopProblem, attribute: str, values: Mapping[Any, Any]) -> ShopProblem:
    problem = _with_attributes(
        problem, lambda old: {name: values.get(v, v) if name == attribute else v for name, v in old.items()}
    )
    rules = (
        replace(rule, values=tuple(values.get(v, v) for v in rule.values))
        if rule.attribute == attribute
        else rule
        for rule in problem.attribute_changeovers
    )
    return replace(problem, attribute_changeovers=tuple(rules))


def with_operations(problem: ShopProblem, change: Callable[[Operation], Operation]) -> ShopProblem:
    def routed(item: Any) -> Any:
        return replace(item, operations=tuple(map(change, item.operations))) if item.operations else item

    return replace(
        problem, products=tuple(map(routed, problem.products)), jobs=tuple(map(routed, problem.jobs))
    )


def _with_attributes(problem: ShopProblem, change: Callable[[Attributes], Attributes]) -> ShopProblem:
    def changed(item: Any) -> Any:
        return replace(item, attributes=change(item.attributes)) if item.attributes else item

    problem = with_operations(problem, changed)
    return replace(
        problem,
        products=tuple(map(changed, problem.products)),
        jobs=tuple(map(changed, problem.jobs)),
        machines=tuple(replace(m, initial_attributes=change(m.initial_attributes)) for m in problem.machines),
    )


def _families_in_tables(problem: ShopProblem, names: Mapping[str, str]) -> ShopProblem:
    tables = (replace(t, families=tuple(names.get(f, f) for f in t.families)) for t in problem.changeovers)
    machines = (
        replace(m, initial_family=names[m.initial_family])
        if m.initial_family and m.initial_family in names
        else m
        for m in problem.machines
    )
    return replace(problem, changeovers=tuple(tables), machines=tuple(machines))
