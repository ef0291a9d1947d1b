"""How tables and forms look in a workbook."""

import unicodedata
from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta
from itertools import chain, islice

from core.io.workbook.book_writer import BookWriter, Style, Worksheet, refuse_for_excel
from core.io.workbook.kinds import Cell
from core.io.workbook.sheet import Entry, Form, GridRow, Header, Label, Sheet
from core.model.limits import MAX_SHEET_CELLS, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS

PLAN_COLOUR, INPUT_COLOUR, LIST_COLOUR = "#1F4E79", "#5F6B7A", "#2E7D5B"
_RULE = "#B8BFC9"
_ALARM = {"font_color": "#9C0006", "bg_color": "#FFD9DC", "bold": True}
_ROWS_FOR_WIDTHS = 300
_SPARE_ROWS = 2_000  # Pick lists reach this far below the data.
_MOST_PAGE_BREAKS = 1_023


def style(**properties: object) -> Style:
    return tuple(properties.items())


LABEL_STYLES = {
    "title": style(bold=True, font_size=16, font_color=PLAN_COLOUR),
    "name": style(bold=True),
    "remark": style(font_color=INPUT_COLOUR),
    "alarm": style(bold=True, font_color=_ALARM["font_color"]),
}
_BOXED = style(border=1, border_color=_RULE, valign="vcenter")


def write_sheet(book: BookWriter, sheet: Sheet, titles: Collection[str]) -> None:
    """`titles` are the workbook's sheets, which pick lists may refer to."""
    width = len(sheet.headers)
    if (
        sheet.size + 3 > MAX_SHEET_ROWS
        or width > MAX_SHEET_COLUMNS
        or (sheet.size + 3) * width > MAX_SHEET_CELLS
    ):
        refuse_for_excel(f"Sheet '{sheet.title}'", f"It needs {sheet.size:,} rows of {width:,} columns.")
    colour = INPUT_COLOUR if sheet.is_input else LIST_COLOUR if sheet.heading else PLAN_COLOUR
    worksheet = book.add_worksheet(sheet.title, colour)
    rows = iter(sheet.rows)
    sample = list(islice(rows, _ROWS_FOR_WIDTHS))
    top = 1 if sheet.heading else 0
    if sheet.heading:
        book.write(worksheet, 0, 0, sheet.heading, LABEL_STYLES["title"])
        worksheet.set_default_row(21)
        worksheet.set_h_pagebreaks([top + 1 + row for row in sheet.page_breaks[:_MOST_PAGE_BREAKS]])
    else:
        worksheet.autofilter(top, 0, top + max(sheet.size, 1), width - 1)
    worksheet.freeze_panes(top + 1, 0 if sheet.heading else 1)
    worksheet.repeat_rows(0, top)
    for column, header in enumerate(sheet.headers):
        cells = [row[column] for row in sample]
        as_text = book.format(()) if header.is_text else None
        worksheet.set_column(column, column, _width(header, cells, not sheet.heading), as_text)
        is_numeric = any(type(cell) in (int, float, timedelta) for cell in cells) or header.is_figure
        label = Label(header.text, "number header" if is_numeric else "header", header.note)
        _write_label(book, worksheet, top, column, label, colour)
        _add_aids(book, worksheet, header, (top + 1, column, top + sheet.size + _SPARE_ROWS, column), titles)
    cell_style = _BOXED if sheet.heading else ()
    decimals = [
        2 * any(isinstance(cell := row[column], float) and cell % 1 for row in sample)
        if header.is_figure
        else None
        for column, header in enumerate(sheet.headers)
    ]
    book.write_rows(worksheet, top + 1, chain(sample, rows), [(cell_style, places) for places in decimals])


def write_form(book: BookWriter, form: Form) -> None:
    colour = INPUT_COLOUR if form.is_input else PLAN_COLOUR
    worksheet = book.add_worksheet(form.title, colour)
    for column, width in enumerate(form.widths):
        worksheet.set_column(column, column, width)
    if form.is_hidden:
        worksheet.hide()
    if not form.is_input:
        worksheet.hide_gridlines(2)
        worksheet.set_portrait()
    for number, row in enumerate(form.rows):
        if (number + 1) * len(form.widths) > MAX_SHEET_CELLS:
            refuse_for_excel(f"Sheet '{form.title}'", f"It needs over {MAX_SHEET_CELLS:,} cells.")
        if isinstance(row, GridRow):
            looks = [(LABEL_STYLES["name"], None), *[((), None)] * len(row.values)]
            book.write_rows(worksheet, number, [[row.name, *row.values]], looks)
        else:
            _write_form_row(book, worksheet, number, row, form.is_input)


def _write_form_row(
    book: BookWriter, sheet: Worksheet, number: int, row: Sequence[Cell | Label | Entry], is_input: bool
) -> None:
    for column, cell in enumerate(row):
        if isinstance(cell, Label):
            _write_label(book, sheet, number, column, cell, INPUT_COLOUR if is_input else PLAN_COLOUR)
        elif isinstance(cell, Entry):
            book.write(sheet, number, column, cell.value, _BOXED + style(align="left"))
            _add_aids(book, sheet, cell.header, (number, column, number, column), ())
        elif cell is not None:
            book.write(sheet, number, column, cell, (), None if is_input else 0)
    book.count_rows()


def _write_label(
    book: BookWriter, sheet: Worksheet, row: int, column: int, label: Label, colour: str
) -> None:
    as_header = style(bold=True, font_color="#FFFFFF", bg_color=colour, border=1, border_color=_RULE)
    if label.style == "number header":
        as_header += style(align="right", indent=2 if sheet.autofilter_ref else 1)
    book.write(sheet, row, column, label.text, LABEL_STYLES.get(label.style, as_header))
    if label.note:
        size = {"width": 280, "height": 30 + 18 * (len(label.note) // 38), "font_size": 10}
        sheet.write_comment(row, column, label.note, size)


def _add_aids(
    book: BookWriter,
    sheet: Worksheet,
    header: Header,
    area: tuple[int, int, int, int],
    titles: Collection[str],
) -> None:
    area = (*area[:2], min(area[2], MAX_SHEET_ROWS - 1), area[3])
    if header.choices:
        sheet.data_validation(*area, {"validate": "list", "source": list(header.choices)})
    elif header.names_from in titles:
        source = f"='{header.names_from}'!$A$2:$A${MAX_SHEET_ROWS}"
        # A name may well be typed here before it is added there.
        sheet.data_validation(*area, {"validate": "list", "source": source, "show_error": False})
    if header.is_warning:
        alarm = book.highlight(_ALARM)
        sheet.conditional_format(*area, {"type": "cell", "criteria": ">", "value": 0, "format": alarm})


def _width(header: Header, cells: Sequence[Cell], has_filter: bool) -> float:
    least = text_width(header.text) + (5 if has_filter else 3)
    if not any(cells) and (header.is_text or header.is_dated):
        least = max(least, 22 if header.is_dated else 14)
    return min(45, max([least, *(_cell_width(cell) + 2 for cell in set(cells))]))


def _cell_width(cell: Cell) -> float:
    if isinstance(cell, date):
        return 15 if not isinstance(cell, datetime) else 23 if cell.second else 20
    return text_width(cell) if isinstance(cell, str) else min(12, len(str(cell)) + 1)


def text_width(text: str) -> float:
    """In the width of a digit, as Excel counts."""
    if text.isascii():
        return len(text[:99]) + 0.25 * sum(map(str.isupper, text[:99]))
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 1.25 if c.isupper() else 1 for c in text[:99]
    )
