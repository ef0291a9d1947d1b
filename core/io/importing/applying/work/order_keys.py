"""What names an order, where one number stands for several lines that are each to be planned."""

from collections import Counter

from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.draft import Draft
from core.io.importing.options import EACH_ROW, NONE
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.table import Column, Table, count_rows
from core.language import listed, tr
from core.model import ShopProblem


def owner_names(
    table: Table, draft: Draft, column: Column, filtered: list[int], by_product: bool, is_list: bool = False
) -> list[str | None]:
    """Each row's order or product, or None where it names none. `is_list` says that each has one row."""
    if by_product:
        return read_ids(table, column, draft.product_names)
    findings, sheet = table.findings, table.sheet.name
    said, proposed = findings.answer("key", sheet), findings.earlier("key", sheet)
    is_each_row = (said or proposed) == EACH_ROW or (
        column.meaning == "product" and (is_list or _are_separate(table, column))
    )
    key = [] if is_each_row else columns_called(table, said) or columns_called(table, proposed)
    draft.has_key |= said == EACH_ROW or bool(columns_called(table, said))
    if key and key != [column]:
        table.key = key
        columns = listed(repr(own.label) for own in key)
        findings.note(tr("An order is named by {columns} together.", columns=columns))
        joined = _joined_names(table, key)
        is_called_off = is_list and table.has("due") and key[-1].meaning == "product"
        names = [
            name and draft.order_names.add(name) for name in (_numbered(joined) if is_called_off else joined)
        ]
    else:
        known = draft.order_names if column.meaning == "order" else draft.product_names
        names = read_ids(table, column, known)
        if is_list and draft.base and column.meaning == "order" and not said:
            names = _with_new_lines(table, draft, draft.base, names)
    _note_left_out(table, draft, table.key or [column], filtered, is_list)
    return _numbered(names) if is_each_row else names


def _with_new_lines(
    table: Table, draft: Draft, base: ShopProblem, names: list[str | None]
) -> list[str | None]:
    """The order names, with the item added where an order has several. No known order changes its name."""
    products = read_ids(table, table.column("product"), draft.product_names)
    counts = Counter(name for name, _ in set(zip(names, products, strict=True)))
    found = []
    for name, product in zip(names, products, strict=True):
        known, line = base.job_by_id.get(name or ""), f"{name} {product}"
        is_line = counts[name] > 1 and not (known and known.product == product)
        found.append(
            draft.order_names.add(line) if name and product and (is_line or line in base.job_by_id) else name
        )
    return found


def _note_left_out(table: Table, draft: Draft, key: list[Column], filtered: list[int], is_list: bool) -> None:
    """Record the orders that are left out, also by a step, so that other sheets may still name them."""
    names = {row: name_key(" ".join(text_of(table.cell(row, own)) for own in key)) for row in filtered}
    left_out, written = set(names.values()), table.as_written
    for column in (
        column for column in written.columns if written is not table and column.label == key[0].label
    ):
        left_out |= written.keys(column) - table.keys(key[0])
    draft.left_out_orders |= left_out
    draft.left_off_the_list |= left_out if is_list else set()
    for row, status in table.statuses.items():
        if draft.statuses.get(names[row]) in (None, "finished"):
            draft.statuses[names[row]] = status


def columns_called(table: Table, said: str | None) -> list[Column]:
    by_label = {name_key(column.label): column for column in table.columns}
    labels = [] if said in (None, NONE) else [name_key(said or "")]
    labels = (
        labels if labels and labels[0] in by_label else [part for own in labels for part in own.split("+")]
    )
    return [by_label[label] for label in labels] if by_label.keys() >= set(labels) else []


def _are_separate(table: Table, product: Column) -> bool:
    """Whether rows for one product are several orders, as they are with several quantities or dates."""
    own = [column for column in table.columns if column.meaning in ("quantity", "due")]
    return not table.has("step") and count_rows(table, [product, *own]) > count_rows(table, [product])


def _joined_names(table: Table, key: list[Column]) -> list[str | None]:
    names: list[str | None] = []
    last: list[str | None] = [None] * len(key)
    for parts in zip(*(read_ids(table, column) for column in key), strict=True):
        first = next((at for at, part in enumerate(parts) if part), len(key))
        is_same = parts[0] in (None, last[0])
        last = [part or (last[at] if at < first or is_same else None) for at, part in enumerate(parts)]
        names.append(" ".join(filter(None, last)) if any(parts) and last[0] else None)
    return names


def _numbered(names: list[str | None]) -> list[str | None]:
    counts: Counter[str | None] = Counter()
    numbered = []
    for name in names:
        counts[name] += 1
        numbered.append(name and (name if counts[name] == 1 else f"{name} ({counts[name]})"))
    return numbered
