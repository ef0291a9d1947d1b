"""How tables and forms look in a workbook."""

import unicodedata
from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta
from itertools import accumulate, chain, islice
from textwrap import wrap

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from core.cells.kinds import Cell
from core.io.importing.sources.sheet import letters
from core.io.workbook.book_writer import PLAIN, BookWriter, Style, Worksheet, argb, refuse_for_excel
from core.io.workbook.reading.source import sheet_place
from core.io.workbook.sheet import Entry, Form, GridRow, Header, Label, Sheet
from core.language import format_number, tr
from core.model.limits import MAX_SHEET_CELLS, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS

PLAN_COLOUR, INPUT_COLOUR, LIST_COLOUR = "#1F4E79", "#5F6B7A", "#2E7D5B"
_RULE = "#B8BFC9"
_ALARM = Style(bold=True, colour="#9C0006", fill="#FFD9DC")
_ROWS_FOR_WIDTHS = 300
_SPARE_ROWS = 2_000  # Pick lists reach this far below the data.
_MOST_PAGE_BREAKS = 1_023
_MOST_DIGITS_PRINTED = 185  # A wider page would be shrunk below 8 points.
_NAMING_COLUMNS = 2
_LIST_POINTS, _LINE_POINTS = 21, 15
_PADDING = 0.71  # A width in the file includes the margins of the cell.

LABEL_STYLES = {
    "title": Style(bold=True, size=16, colour=PLAN_COLOUR),
    "name": Style(bold=True),
    "remark": Style(colour=INPUT_COLOUR),
    "alarm": _ALARM._replace(fill=""),
}
_BOXED = Style(border=_RULE, is_centred=True)


def write_sheet(book: BookWriter, sheet: Sheet, titles: Collection[str]) -> None:
    """`titles` are the workbook's sheets, which pick lists may refer to."""
    width = len(sheet.headers)
    if (
        sheet.size + 3 > MAX_SHEET_ROWS
        or width > MAX_SHEET_COLUMNS
        or (sheet.size + 3) * width > MAX_SHEET_CELLS
    ):
        rows_needed, columns_needed = format_number(sheet.size), format_number(width)
        message = tr("It needs {rows} rows of {columns} columns.", rows=rows_needed, columns=columns_needed)
        refuse_for_excel(sheet_place(sheet.title), message)
    colour = INPUT_COLOUR if sheet.is_input else LIST_COLOUR if sheet.heading else PLAN_COLOUR
    worksheet = book.add_worksheet(sheet.title, colour)
    rows = iter(sheet.rows)
    sample = list(islice(rows, _ROWS_FOR_WIDTHS))
    worksheet.sheet_state = "hidden" if sheet.is_hidden else "visible"
    top = sheet.header_row
    worksheet.freeze_panes = f"A{top + 1}" if sheet.heading else "B2"
    worksheet.print_title_rows = f"1:{top}"
    labels, styles, widths = [], [], []
    for column, header in enumerate(sheet.headers):
        cells, name = [row[column] for row in sample], letters(column)
        styles.append(_cell_style(header, cells, sheet))
        widths.append(_width(header, cells, styles[-1], sheet))
        set_width(worksheet, column, widths[-1])
        if header.is_text:
            worksheet.column_dimensions[name].number_format = "@"
        is_numeric = any(type(cell) in (int, float, timedelta) for cell in cells) or header.is_figure
        label = Label(
            header.text, "number header" if is_numeric else "header", "" if sheet.heading else header.note
        )
        labels.append(_label_cell(label, colour, not sheet.heading))
        last = min(top + sheet.size + _SPARE_ROWS, MAX_SHEET_ROWS)
        _add_aids(worksheet, header, f"{name}{top + 1}:{name}{last}", titles)
    if sheet.heading:
        _write_list(book, worksheet, sheet._replace(rows=chain(sample, rows)), labels, styles, widths)
        return
    worksheet.auto_filter.ref = f"A1:{letters(width - 1)}{1 + max(sheet.size, 1)}"
    if sheet.prints_narrow:
        _print_first_columns(worksheet, widths, 1 + sheet.size)
    elif not sheet.is_input:
        _print_across(worksheet, widths)
    book.append(labels)
    for row in chain(sample, rows):
        book.append(zip(row, styles, strict=False))


def _print_first_columns(worksheet: Worksheet, widths: list[float], rows: int) -> None:
    fitting = sum(used <= _MOST_DIGITS_PRINTED for used in accumulate(widths))
    if fitting < len(widths):
        worksheet.print_area = f"A1:{letters(fitting - 1)}{rows}"
        worksheet.oddFooter.center.text = "The workbook has more columns than are printed."


def _print_across(worksheet: Worksheet, widths: list[float]) -> None:
    """What is too wide for one page goes on to the next, which repeats the columns that name a row."""
    pages, naming = 1, sum(widths[:_NAMING_COLUMNS])
    used = naming
    for width in widths[_NAMING_COLUMNS:]:
        if used + width > _MOST_DIGITS_PRINTED:
            pages, used = pages + 1, naming
        used += width
    if pages > 1:
        worksheet.page_setup.fitToWidth, worksheet.page_setup.pageOrder = pages, "overThenDown"
        worksheet.print_title_cols = f"A:{letters(_NAMING_COLUMNS - 1)}"


def _write_list(
    book: BookWriter,
    worksheet: Worksheet,
    sheet: Sheet,
    labels: list[tuple[Cell, Style]],
    styles: list[Style],
    widths: list[float],
) -> None:
    worksheet.sheet_format.defaultRowHeight, worksheet.sheet_format.customHeight = _LIST_POINTS, True
    worksheet.row_breaks.brk = [
        Break(sheet.header_row + row) for row in sheet.page_breaks[:_MOST_PAGE_BREAKS]
    ]
    worksheet.sheet_view.showGridLines = False
    remark = sheet.remark, Style(bold=True, align="right")
    book.append([(sheet.heading, LABEL_STYLES["title"]), *[(None, PLAIN)] * (len(labels) - 2), remark])
    worksheet.oddFooter.right.text = sheet.look.page_number
    if sheet.look.column_keys:
        worksheet.row_dimensions[2].hidden = True
        book.append((key, PLAIN) for key in sheet.look.column_keys)
    worksheet.row_dimensions[sheet.header_row].height = 2 * _LINE_POINTS + 2
    book.append((text, style._replace(wraps=True, is_centred=True)) for text, style in labels)
    for number, row in enumerate(sheet.rows, sheet.header_row + 1):
        texts = ((cell, width) for cell, width in zip(row, widths, strict=True) if type(cell) is str)
        lines = max((_line_count(cell, width) for cell, width in texts), default=1)
        if lines > 1:
            worksheet.row_dimensions[number].height = min(lines, 20) * _LINE_POINTS + 4
        book.append(zip(row, styles, strict=True))


def _line_count(text: str, width: float) -> int:
    """A Chinese character is as wide as two digits."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    if len(text) + wide <= width:
        return 1
    return len(wrap(text, max(1, int(width * len(text) / (len(text) + wide)) if wide else int(width))))


def _cell_style(header: Header, cells: Sequence[Cell], sheet: Sheet) -> Style:
    style = _BOXED._replace(wraps=True) if sheet.heading else PLAIN
    if sheet.heading and header.is_dated:
        style = style._replace(day_format=sheet.look.day_format)
    decimals = 2 if any(isinstance(cell, float) and cell % 1 for cell in cells) else 0
    return style._replace(decimals=decimals if header.is_figure else None, hides_seconds=header.hides_seconds)


def write_form(book: BookWriter, form: Form) -> None:
    colour = INPUT_COLOUR if form.is_input else PLAN_COLOUR
    worksheet = book.add_worksheet(form.title, colour)
    for column, width in enumerate(form.widths):
        set_width(worksheet, column, width)
    if form.is_hidden:
        worksheet.sheet_state = "hidden"
    if not form.is_input:
        worksheet.sheet_view.showGridLines = False
        worksheet.page_setup.orientation = "portrait"
    if form.first_printed_column:
        first, last = letters(form.first_printed_column), letters(len(form.widths) - 1)
        worksheet.print_area = f"{first}1:{last}{form.size}"
    usual = PLAIN if form.is_input else Style(decimals=0)
    for number, row in enumerate(form.rows, 1):
        if number * len(form.widths) > MAX_SHEET_CELLS:
            message = tr("It needs over {limit} cells.", limit=format_number(MAX_SHEET_CELLS))
            refuse_for_excel(sheet_place(form.title), message)
        items = [Label(row.name, "name"), *row.values] if isinstance(row, GridRow) else row
        cells: list[tuple[Cell, Style]] = []
        for column, item in enumerate(items):
            if isinstance(item, Entry):
                cells.append((item.value, _BOXED._replace(align="left")))
                _add_aids(worksheet, item.header, f"{letters(column)}{number}", ())
            else:
                cells.append(_label_cell(item, colour) if isinstance(item, Label) else (item, usual))
        book.append(cells)


def set_width(sheet: Worksheet, column: int, digits: float) -> None:
    sheet.column_dimensions[letters(column)].width = digits + _PADDING


def _label_cell(label: Label, colour: str, has_filter: bool = False) -> tuple[Cell, Style]:
    as_header = Style(bold=True, colour="#FFFFFF", fill=colour, border=_RULE)
    if label.style == "number header":
        as_header = as_header._replace(align="right", indent=2 if has_filter else 1)
    return label.text, LABEL_STYLES.get(label.style, as_header)._replace(note=label.note)


def _add_aids(sheet: Worksheet, header: Header, area: str, titles: Collection[str]) -> None:
    if header.choices or header.names_from in titles:
        names = f"'{header.names_from}'!$A$2:$A${MAX_SHEET_ROWS}"
        source = f'"{",".join(header.choices)}"' if header.choices else names
        rule = DataValidation("list", source, allow_blank=True, sqref=area)
        rule.showErrorMessage = bool(header.choices)  # A name may well be typed before it is added there.
        sheet.data_validations.append(rule)
    if header.is_warning:
        font, fill = Font(bold=True, color=argb(_ALARM.colour)), PatternFill(bgColor=argb(_ALARM.fill))
        sheet.conditional_formatting.add(area, CellIsRule("greaterThan", ["0"], font=font, fill=fill))


def _width(header: Header, cells: Sequence[Cell], style: Style, sheet: Sheet) -> float:
    """A list's headers wrap, and have no filter buttons."""
    is_on_list = bool(sheet.heading)
    day_width = sheet.look.day_width if is_on_list and header.is_dated else len(style.day_format)
    least = max(map(text_width, header.text.split())) + 3 if is_on_list else text_width(header.text) + 5
    if not any(cells) and (header.is_text or header.is_dated):
        least = max(least, 22 if header.is_dated else 14)
    needed = (_cell_width(cell, style, day_width) + 2 for cell in set(cells))
    return min(30 if is_on_list else 45, max([least, *needed]))


def _cell_width(cell: Cell, style: Style, day_width: int) -> float:
    if isinstance(cell, date):
        clock = 0 if not isinstance(cell, datetime) else 8 if cell.second and not style.hides_seconds else 5
        return day_width + 1 + clock
    return text_width(cell) if isinstance(cell, str) else min(12, len(str(cell)) + 1)


def text_width(text: str) -> float:
    """In the width of a digit, as Excel counts."""
    if text.isascii():
        return len(text[:99]) + 0.25 * sum(map(str.isupper, text[:99]))
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 1.25 if c.isupper() else 1 for c in text[:99]
    )
