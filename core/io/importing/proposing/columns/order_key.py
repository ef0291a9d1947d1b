"""Which columns name an order, where one number stands for several lines that are each to be planned."""

from core.cells.values.words import name_key
from core.io.importing.applying.work.order_keys import columns_called
from core.io.importing.options import EACH_ROW, Choice
from core.io.importing.proposing.columns.guessing import likely_columns
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.tables.table import Column, Table, count_rows
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import tr


def propose_key(table: Table, is_list: bool, like: list[str]) -> list[Column]:
    """`like` holds the meanings or headers that name the orders on the sheet of orders."""
    findings, sheet, owner = table.findings, table.sheet.name, table.owner
    said = findings.decided("key", sheet)
    if owner is None or said == EACH_ROW or (owner.meaning == "product" and is_list):
        return []
    by_meaning = {column.meaning or name_key(column.label): column for column in table.columns}
    key = columns_called(table, said)
    if not key and like and by_meaning.keys() >= set(like):
        key = [by_meaning[meaning] for meaning in like]
    key = key or _key_by_values(table, owner, is_list) or [owner]
    product = table.column("product")
    if (
        key == [owner]
        and product
        and not is_list
        and count_rows(table, [owner, product]) > count_rows(table, key)
    ):
        product.meaning = None
    if key != [owner]:
        findings.shown_by_file.append(Choice("key", "+".join(column.label for column in key), sheet))
    return key


def ask_about_merged_orders(table: Table) -> None:
    """A column "Order" may be a remark, or name a whole group of lots. Many orders would then become one."""
    order, step = table.column("order"), table.column("step")
    if order is None or order.is_chosen or len(table.rows) < 8:
        return
    is_constant = len(table.keys(order)) == 1
    if step is None:
        likely = likely_columns(table, "order") if is_constant else []
        others = [own.column for own in likely if own.variety == own.filled == 1]
        cause = tr("'{column}' is the same in every row.", column=order.label)
    else:
        others = _tell_repeats_apart(table, order, step)
        cause = tr(
            "With '{column}' as the order, most rows repeat another row and are left out.", column=order.label
        )
    if others:
        text = " ".join([cause, tr("Which column holds the order?")])
        question = table.role_question("order", text, (*others, order))
        if step and is_constant:  # A whole list would shrink to one order, so a command stops too.
            table.findings.ask(question)
        else:
            table.findings.offer(question, order.label, cause if step else "")


def _tell_repeats_apart(table: Table, order: Column, step: Column) -> list[Column]:
    """The columns that could be the order, where most rows repeat an operation with the present one."""
    work = [step, *(own for own in table.columns if own.meaning in ("machine", "product", "order_line"))]
    if table.has("component") or 2 * count_rows(table, [order, *work]) > len(table.rows):
        return []
    free = (Profile(table, own) for own in table.free_columns)
    names = sorted(
        (own for own in free if own.filled == 1 and not own.are_dates), key=lambda own: own.counts_rows
    )
    return [own.column for own in names if count_rows(table, [own.column, *work]) == len(table.rows)]


def _key_by_values(table: Table, order: Column, is_list: bool) -> list[Column]:
    lines = [column for column in table.columns if column.meaning == "order_line"]
    lines += [
        column for column in table.columns if column.meaning is None and _may_number_lines(table, column)
    ]
    product = [column for column in table.columns if column.meaning == "product" and column is not order]
    if is_list:
        keys = [[order], *([order, column] for column in (*lines[:1], *product, *lines[1:]))]
        due = [column for column in table.columns if column.meaning == "due"]
        has_items = count_rows(table, [order, *product]) > count_rows(table, [order])
        if has_items and count_rows(table, [order, *product, *due]) == _count_filled(table, order):
            fallback = [order, *product]  # One of its items is called off on several dates.
        else:
            fallback = []
        return next((key for key in keys if count_rows(table, key) == _count_filled(table, order)), fallback)
    step = [column for column in table.columns if column.meaning == "step"]
    for column in (*lines, *product):
        if count_rows(table, [order, column]) == count_rows(table, [order]):
            continue
        steps_repeat = step and count_rows(table, [order, column, *step]) > count_rows(table, [order, *step])
        is_named = column.meaning in ("order_line", "product")
        rows = [order, *step, *(own for own in table.columns if own.meaning == "machine")]
        rows_repeat = step and count_rows(table, [*rows, column]) > count_rows(table, rows)
        if column.meaning == "product" and (steps_repeat or not step) and _only_repeats(table, rows, column):
            text = tr(
                "Rows that differ in '{column}' have the same order, operation and time.", column=column.label
            )
            return [order, column] if _are_lines(table, order, column, text) else []
        if (is_named and steps_repeat) or (rows_repeat and _numbers_lines(table, order, step[0], column)):
            return [order, column]
        text = tr("'{column}' differs between the operations of one order.", column=column.label)
        if column.meaning == "product" and (not step or _are_lines(table, order, column, text)):
            return [order, column]
    return []


def _may_number_lines(table: Table, column: Column) -> bool:
    """Whether the column may number an order's lines, as "Line", "Item" and "Pos" do.

    Those headers may also mean a machine, a product and an operation.
    """
    is_named = column.header.meaning in ("machine", "product", "step") and column.header.rank > 0
    return is_named and not column.is_chosen and all(key.isdecimal() for key in table.keys(column))


def _numbers_lines(table: Table, order: Column, step: Column, column: Column) -> bool:
    """A column that differs in every row of an order may as well number its operations."""
    is_finer = count_rows(table, [order, column]) == count_rows(table, [order, column, step])
    if not (
        is_finer
        and column.header.meaning == "step"
        and count_rows(table, [order, step]) > count_rows(table, [order])
    ):
        return True
    text = tr(
        "'{column}' tells apart rows that have the same '{other_column}'.",
        column=column.label,
        other_column=step.label,
    )
    answers = {"step": tr("It numbers the operations"), "order_line": tr("Each is an order of its own")}
    table.findings.ask(table.question("meaning", column, text, answers))
    return True


def _only_repeats(table: Table, rows: list[Column], column: Column) -> bool:
    """An export with a row for each raw material gives the same work again for each of them."""
    work = [*rows, *(own for own in table.columns if own.meaning in TIME_MEANINGS)]
    is_timed = any(own.meaning == "duration" for own in work) or table.has("step")
    work += [own for own in table.columns if own.meaning in ("quantity", "due")]
    return is_timed and count_rows(table, [*rows, column]) > count_rows(table, rows) == count_rows(
        table, work
    )


def _are_lines(table: Table, order: Column, product: Column, text: str) -> bool:
    both = f"{order.label}+{product.label}"
    answers = {order.label: tr("It is still one order"), both: tr("Each is an order of its own")}
    is_line = table.findings.settle(table.question("key", product, text, answers)) == both
    return is_line


def _count_filled(table: Table, order: Column) -> int:
    """The rows that are orders: all, if many leave their number to the row above."""
    is_outline = table.cells(order).count("") > max(1, len(table.rows) / 5)
    return len(table.rows) if is_outline else len(table.rows) - table.cells(order).count("")
