"""Changeovers that depend on an attribute, such as colour or width, which is one of the planner's columns."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from msgspec.structs import replace

from core.cells.time_kinds import NEVER
from core.cells.values.words import name_key
from core.io.importing.applying.changeovers.times import read_changeover_times, seconds_or_never
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.machines import applying_to
from core.io.importing.applying.records import extra_value, with_each_operation
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Table
from core.io.importing.tables.times import read_durations
from core.io.importing.tables.vocabulary import WORK
from core.language import marked, tr
from core.model import AttributeChangeover, Job, Operation, Product, ShopProblem
from core.model.issues import suggest
from core.model.time import whole_seconds

Owner = TypeVar("Owner", Job, Product, Operation)


def read_attribute_rules(table: Table, draft: Draft) -> None:
    """A row gives a time for any change, times for up and down, or a time from one value to another."""
    column = table.column("attribute")
    if not table.require("duration", "up", "down") or column is None:
        return
    keep_data_rows(table, [column])
    headers = _own_headers(draft)
    times = [read_durations(table, table.column(meaning)) for meaning in ("up", "down")]
    is_plain = [row for row in table.rows if table.cell(row, table.column("from")) == ""]
    times.insert(0, read_changeover_times(table, table.column("duration"), same=is_plain))
    ends = [read_ids(table, table.column(meaning)) for meaning in ("from", "to")]
    machines = applying_to(table, table.column("machine"), draft)
    pairs: dict[tuple[str, tuple[str, ...] | None], dict[tuple[str, str], float]] = {}
    for row, name, on, before, after, time, up, down in zip(
        table.rows, read_ids(table, column), machines, *ends, *times, strict=True
    ):
        attribute, only = headers.get(name_key(name or "")), tuple(filter(None, on)) or None
        if attribute is None:
            remedy = suggest(
                name or "", headers.values(), tr("Name a column of the orders, products or routings.")
            )
            table.error(
                row, column, marked("'{value}' is not a column of the orders, products or routings."), remedy
            )
        elif before and after:
            pairs.setdefault((attribute, only), {})[before, after] = time or 0
        elif up or down:
            rule = AttributeChangeover(
                attribute, only, up=whole_seconds(up or 0), down=whole_seconds(down or 0)
            )
            draft.attribute_rules.append(rule)
        elif time == NEVER:
            table.error(
                row, column, marked("'{value}' can never change."), tr("Name the values, under From and To.")
            )
        elif time:
            draft.attribute_rules.append(AttributeChangeover(attribute, only, time=whole_seconds(time)))
    for (attribute, only), seconds in pairs.items():
        names = list(dict.fromkeys(name for pair in seconds for name in pair))
        matrix = [[seconds.get((before, after), 0) for after in names] for before in names]
        draft.attribute_rules.append(matrix_rule(attribute, only, names, matrix))


def matrix_rule(
    attribute: str, machines: tuple[str, ...] | None, names: list[str], matrix: Iterable[Iterable[float]]
) -> AttributeChangeover:
    rows = tuple(tuple(map(seconds_or_never, row)) for row in matrix)
    return AttributeChangeover(attribute, machines, values=tuple(map(_value, names)), matrix=rows)


def with_attributes(problem: ShopProblem, draft: Draft) -> ShopProblem:
    """The columns that rules name become attributes, spelt as the rules spell their values."""
    rules = (*draft.attribute_rules, *(draft.base.attribute_changeovers if draft.base else ()))
    if not rules:
        return problem
    names = {name_key(rule.attribute): rule.attribute for rule in rules}
    spelt = {(rule.attribute, key_of_cell(value)): value for rule in rules for value in rule.values}

    def lifted(owner: Owner, on_operations: Iterable[str] = ()) -> Owner:
        found = {
            name: spelt.get((name, key_of_cell(value)), value if isinstance(value, str) else float(value))
            for header, value in owner.extra.items()
            if header not in on_operations
            and (name := names.get(name_key(header)) or names.get(_short(header)))
        }
        return replace(owner, attributes=found | owner.attributes)

    def varying(owner: Job | Product) -> set[str]:
        return {header for operation in owner.operations for header in operation.extra}

    draft.order_fields.add("attributes")
    return replace(
        problem := with_each_operation(problem, lifted),
        jobs=tuple(lifted(job, varying(job)) for job in problem.jobs),
        products=tuple(lifted(product, varying(product)) for product in problem.products),
        attribute_changeovers=tuple(draft.attribute_rules),
    )


def _own_headers(draft: Draft) -> dict[str, str]:
    """The headers of the orders' extra columns and attributes, by key, with and without a bracketed unit."""

    def headers() -> Iterator[str]:
        for record in (*draft.orders.values(), *draft.products.values()):
            yield from record.extra
            yield from (key.partition(":")[2] for key in record.values if key.startswith("attribute:"))
            yield from (name for operation in record.operations for name in operation.attributes)

    return {key: header for header in set(headers()) for key in (_short(header), name_key(header))}


def _short(header: str) -> str:
    return name_key(read_header(header, WORK).name)


def _value(name: str) -> str | float:
    value = extra_value(name)
    return value if isinstance(value, str) else float(value)
