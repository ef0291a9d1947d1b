"""Demand as a grid of products and dates. Each quantity becomes an order that is due on its date."""

from core.cells.values.calendar_words import MONTHS
from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration
from core.cells.values.ids import is_nothing, text_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, free_label, new_column
from core.io.importing.proposing.columns.guessing import ask_for_column
from core.io.importing.steps import Formula, NumberRows, RemoveColumns, Step, Unpivot, column_reference
from core.io.importing.tables.body import is_total, mentions_total
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table, labels_of
from core.io.importing.words import words_of

_ROWS_SEARCHED = 20


def from_dated_demand(written: Table, products: set[str], is_alone: bool) -> Table | None:
    """`products` holds the keys of those that other sheets name."""
    sheet = written.sheet
    for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        below = sheet.rows[row + 1 : row + 30]
        dates = [at for at, cell in enumerate(cells[:400]) if is_date(cell) or _is_month(cell)]
        if len(dates) > 1 and not any(is_date(other[at]) for other in below for at in dates[:3]):
            above = labels_of(
                sheet.rows[row - 1] if row and cells[: dates[0]].count("") == dates[0] else cells
            )
            labels = [label or upper for label, upper in zip(labels_of(cells), above, strict=True)]
            table = Table(sheet, written.findings, written.vocabulary, row, labels)
            return _with_dates_on_top(table, dates, products, is_alone)
        if len({key_of_cell(cell) for cell in cells} & products) > 1 and below and is_date(below[0][0]):
            table = Table(sheet, written.findings, written.vocabulary, row, labels_of(cells))
            return _with_dates_down_the_side(table)
    return None


def _with_dates_on_top(table: Table, dates: list[int], products: set[str], is_alone: bool) -> Table | None:
    days = [column for column in table.columns if column.index in dates]
    kept = [column for column in table.columns if column not in days and not mentions_total(column.label)]
    named = table.column("product") or next(
        (column for column in kept if table.keys(column) & products), None
    )
    cells = [cell for day in days for cell in table.cells(day) if _is_wanted(cell)]
    if table.has("order", "due") or 2 * sum(map(is_duration, cells)) <= len(cells):
        return None
    if named is None and is_alone:
        for column in (column for column in table.columns if column not in kept):
            column.meaning = "quantity"  # So that they are not offered.
        ask_for_column(table, "product")
    if (named := named or table.column("product")) is None:
        return None
    named.meaning = "product"
    kept = [column for column in kept if column.meaning != "quantity"]
    due, quantity = (
        free_label(table, label, set(table.columns) - set(kept)) for label in ("Due", "Quantity")
    )
    steps: list[Step] = [Unpivot(tuple(c.label for c in kept), due, quantity, others=True, drop="zero")]
    are_months = all(_is_month(day.label) for day in days)
    return _as_orders(
        table,
        [c for c in table.columns if c not in (*kept, *days)],
        steps,
        (named.label, due, quantity),
        are_months,
    )


def _with_dates_down_the_side(table: Table) -> Table:
    day, *others = table.columns
    steps: list[Step] = [Unpivot((day.label,), "Product", "Quantity", others=True, drop="zero")]
    return _as_orders(
        table, [c for c in others if is_total(c.label)], steps, ("Product", day.label, "Quantity"), False
    )


def _as_orders(
    table: Table, sums: list[Column], steps: list[Step], labels: tuple[str, str, str], are_months: bool
) -> Table:
    """The demand as orders, each named by its product and date.

    A product may have a row for each customer.
    """
    product, due, _ = labels
    order = free_label(table, "Order")
    name = f'{column_reference(product)} & " " & {column_reference(due)}'
    number = column_reference(order)
    steps = [RemoveColumns(tuple(column.label for column in sums)), *steps] if sums else steps
    steps += [
        NumberRows(order, (product, due)),
        Formula(order, f'{name} & IF({number} > 1, " (" & {number} & ")", "")'),
    ]
    steps += [Formula(due, f"EOMONTH({column_reference(due)})")] if are_months else []
    meanings = zip((*labels, order), ("product", "due", "quantity", "order"), strict=True)
    evidence = because(
        "likely", "demand_by_month" if are_months else "demand_by_date", sheet=table.sheet.name
    )
    table.findings.note(evidence.reason)
    return extended(table, steps, evidence, {label: new_column(own) for label, own in meanings})


def _is_month(cell: Cell) -> bool:
    """Whether the cell names a month, such as "March 2027"."""
    words = words_of(cell) if isinstance(cell, str) else ()
    return len(words) == 2 and words[0] in MONTHS and len(words[1]) == 4 and words[1].isdecimal()


def _is_wanted(cell: Cell) -> bool:
    return not is_nothing(cell) and bool(text_of(cell).strip("0.,"))
