"""A grid with a row for each order or product, and a column for each machine."""

import re

from core.io.importing.findings import Findings, Question
from core.io.importing.layouts.draft import Draft
from core.io.importing.layouts.routings import LAYOUT_ANSWERS, read_owners, set_operations
from core.io.importing.layouts.work_table import ORDER_MEANINGS, TIME_MEANINGS, prepare
from core.io.importing.layouts.work_times import read_column
from core.io.importing.sources.sheet import Cell, Sheet
from core.io.importing.tables.body import is_total, mentions_total
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.headers import Header, read_header, unit_in_titles
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Column, Table, chosen_header_row, labels_of
from core.io.importing.tables.vocabulary import WORK
from core.io.importing.values.durations import is_duration
from core.io.importing.values.ids import is_nothing, read_id, text_of
from core.io.importing.values.words import UNIT_WORDS, word_keys, words_of
from core.model import Operation, Option

_NO_MACHINES = word_keys(
    """price, cost, costs, value, amount, revenue, margin, week, kw, year, customer, client, length, width,
    height, size, mass, weight, kg, pallets, drawing, rev, revision, version, preis, kosten, wert, betrag,
    kunde, woche, gewicht, länge, breite, precio, coste, costo, importe, cliente, semana, peso, lead, note,
    notes, comment, comments, remark, remarks, bemerkung, notas, status, date, datum, fecha, description, max,
    zip, phone"""
)


def find_grid(sheet: Sheet, findings: Findings) -> Table | None:
    """Its columns of times get the meaning that the title gives: duration, unless it says otherwise."""
    chosen = chosen_header_row(sheet, findings)
    rows = range(min(len(sheet.rows) - 1, HEADER_ROWS_SEARCHED)) if chosen is None else [chosen]
    row = next((row for row in rows if chosen is not None or _is_header(sheet, row)), None)
    if row is None:
        return None
    table = _grid_at(sheet, findings, row)
    if table and _lists_machines(table):
        first = table.columns[0].index
        turned = [
            list(cells) for cells in zip(*(sheet.rows[r][first:] for r in (row, *table.rows)), strict=True)
        ]
        turned[0][0] = ""
        sideways = Sheet(sheet.name, turned, separator=sheet.separator, origins=([row, *table.rows], first))
        return _grid_at(sideways, findings, 0, [*table.titles, table.columns[0].label])
    return table


def read_grid(table: Table, draft: Draft, has_orders: bool) -> None:
    column = table.column("order") or table.column("product")
    if not table.require("order", "product") or not table.require(*TIME_MEANINGS) or column is None:
        return
    machines = [(machine, machine.meaning) for machine in table.columns if machine.meaning in TIME_MEANINGS]
    names = {read_id(cell) for cell in table.distinct(column) if not re.search(r"E\+", text_of(cell))}
    if not column.header.meaning and not column.is_chosen and any(map(draft.product_names.find, names)):
        column.meaning = "product"
    by_product = column.meaning == "product" and has_orders
    for machine, _ in machines:
        machine.meaning = f"machine {machine.index}"  # So that they are no rivals.
    prepare(
        table,
        (column.meaning or "",),
        ignored=("step", "setup", "wait", *(ORDER_MEANINGS if by_product else ())),
    )
    for machine, meaning in machines:
        machine.meaning = meaning
    written = read_ids(table, column, draft.order_names if column.meaning == "order" else draft.product_names)
    owners, _ = read_owners(table, draft, column, written, by_product)
    options = _options(table, draft, [machine for machine, _ in machines], by_product)
    are_stages = _are_stages(table, [machine for machine, _ in machines])
    for row, owner, own in zip(table.rows, owners, options, strict=True):
        if owner is None:
            table.missing(row, column, f"Enter the {column.meaning}, or delete the row.")
        elif owner.operations:
            table.error(row, column, f"is also in row {owner.spot.row + 1}.", "Give each row its own name.")
        elif own:
            stages = [Operation(option.machine, (option,)) for option in own]
            set_operations(owner, stages if are_stages else [Operation("1", tuple(own))], table)
        elif not any((row, machine.index) in table.faulty for machine, _ in machines):
            table.error(row, column, "has no time on any machine.", "Enter one, or delete the row.")


def _options(table: Table, draft: Draft, machines: list[Column], by_product: bool) -> list[list[Option]]:
    options: list[list[Option]] = [[] for _ in table.rows]
    seen = set()
    for count, column in enumerate(machines):
        draft.monitor(count / len(machines))
        name = draft.machine_names.add(_machine_name(column))
        if name in seen:
            table.error(table.header_row, column, "heads two columns.", "Give each machine its own name.")
        seen.add(name)
        for own, work in zip(options, read_column(table, column, draft, by_product), strict=True):
            if work and any(work):
                own.append(Option(name, *work))
    return options


def _are_stages(table: Table, machines: list[Column]) -> bool:
    if len(machines) == 1:
        return False
    names = ", ".join(map(_machine_name, machines[:6])) + (" …" if len(machines) > 6 else "")
    text = f"The columns {names} could be stages or alternatives."
    question = Question(
        "columns", table.sheet.place(table.header_row), text, LAYOUT_ANSWERS, table.sheet.name
    )
    return table.findings.settle(question) == "stages"


def _machine_name(column: Column) -> str:
    """The header without its unit, but with other brackets, as in "Saw (old)"."""
    header = column.header
    return header.name if header.name and (header.unit and not header.remark) else column.label


def _is_header(sheet: Sheet, row: int) -> bool:
    cells = sheet.rows[row]
    below = next((other for other in sheet.rows[row + 1 : row + 4] if sum(map(is_duration, other))), None)
    filled = [index for index, cell in enumerate(cells) if cell != ""]
    if below is None or len(filled) < 2 or sum(cell != "" for cell in below) < 2:
        return False
    has_corner = read_header(text_of(cells[filled[0]]), WORK).meaning in ("order", "product")
    timed = [index for index, cell in enumerate(below) if is_duration(cell)]
    names = [index for index in filled if not is_duration(cells[index])]
    following = sheet.rows[row + 1]
    if not any(map(is_duration, following)) and sum(cell != "" for cell in following) >= len(filled):
        return False  # The machines are in the next row.
    covers = all(cells[index] != "" for index in timed if index > filled[0])
    return covers and (len(names) > 1 or has_corner or below[filled[0] - 1] != "" == cells[filled[0] - 1])


def _grid_at(sheet: Sheet, findings: Findings, row: int, titles: list[str] | None = None) -> Table | None:
    table = Table(sheet, findings, WORK, row, labels_of(sheet.rows[row]))
    if not table.columns or not table.rows:
        return None
    corner, units_row = table.columns[0], labels_of(sheet.rows[table.rows[0]])
    table.is_grid, table.titles = True, [*(titles or table.titles), corner.label]
    if any(units_row) and all(not text or " ".join(words_of(text)) in UNIT_WORDS for text in units_row):
        table.rows.pop(0)
        for column in table.columns:
            column.header = column.header._replace(unit=unit_in_titles([f"({units_row[column.index]})"]))
    if not any(column.meaning == "order" for column in table.columns) and not corner.is_chosen:
        first = read_header(re.split(r"[\\/]", corner.label)[0], WORK).meaning
        corner.meaning = "product" if first == "product" else "order"
    kind = _kind_of_times(table)
    for column in table.columns:
        if column.meaning in TIME_MEANINGS and not column.is_chosen:
            column.meaning = None  # Beside machines, it is their total.
        elif column.is_chosen and column.meaning in (*TIME_MEANINGS, "machine"):
            column.meaning = kind.meaning if column.meaning == "machine" else column.meaning
        elif column.meaning is None and not column.is_chosen and _holds_times(table, column):
            column.meaning = kind.meaning
            column.header = column.header._replace(unit=column.header.unit or kind.unit, pieces=kind.pieces)
    return table


def _kind_of_times(table: Table) -> Header:
    headers = (read_header(title, WORK) for title in [*table.titles, table.sheet.name])
    return next((header for header in headers if header.meaning in ("rate", "per_piece")), Header("duration"))


def _holds_times(table: Table, column: Column) -> bool:
    words = words_of(column.label)
    if not column.has_header or mentions_total(column.label) or re.search("[€$£%]", column.label):
        return False
    if words and (words[0] in _NO_MACHINES or words[-1] in _NO_MACHINES) and not column.header.unit:
        return False
    cells: list[Cell] = [cell for cell in table.cells(column)[:200] if not is_nothing(cell)]
    return 2 * sum(map(is_duration, cells)) >= len(cells)


def _lists_machines(table: Table) -> bool:
    """Whether machines run down the side, and orders along the top."""

    def kind(text: str) -> str | None:
        words = words_of(re.split(r"[\\/]", text)[0])
        return read_header(" ".join(word for word in words if not word.isdigit()), WORK).meaning

    corner, top = (
        table.columns[0],
        [column.label for column in table.columns[1:] if not is_total(column.label)],
    )
    if corner.is_chosen or kind(corner.label) in ("order", "product") or not top:
        return False
    down = {kind(text_of(cell)) for cell in table.cells(corner)[:50] if not is_total(cell)}
    return (
        kind(corner.label) == "machine"
        or set(map(kind, top)) == {"order"}
        or (down == {"machine"} and "machine" not in map(kind, top))
    )
