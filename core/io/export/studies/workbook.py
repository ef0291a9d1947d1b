"""A study's report as a workbook, with charts that Excel draws from its sheets."""

from pathlib import Path
from typing import Any

from core.io.export.studies.report import Chart, Column, Report, Series, Table, Value
from core.io.monitor import Monitor, unmonitored
from core.io.workbook.book_writer import BookWriter, writing_workbook
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.sheet_writer import LABEL_STYLES, PLAN_COLOUR, write_sheet

_CHART_SIZE = {"width": 960, "height": 440}
_ROWS_PER_CHART = 26
_GRID = {"visible": True, "line": {"color": "#E1E4E8"}}


def write_study(path: Path, report: Report, monitor: Monitor = unmonitored) -> None:
    charts = [_side_by_side(each) if each.kind == "levels" else each for each in report.charts]
    tables = {table.title: table for table in (*report.tables, *(chart.table for chart in charts))}.values()
    with writing_workbook(path, sum(len(table.rows) for table in tables), monitor) as book:
        _write_summary(book, report._replace(charts=charts))
        for table in tables:
            write_sheet(book, _sheet(table), ())


def _sheet(table: Table) -> Sheet:
    headers = [Header(column.title, is_figure=column.decimals in (1, 2)) for column in table.columns]
    rows = (list(map(_rounded, table.columns, row)) for row in table.rows)
    return Sheet(table.title, headers, rows, len(table.rows), is_input=False)


def _rounded(column: Column, value: Value) -> Value:
    if not isinstance(value, float):
        return value
    if column.decimals is not None:
        return round(value, column.decimals)
    return float(f"{value:.6g}") if abs(value) < 1 else round(value, 3)


def _write_summary(book: BookWriter, report: Report) -> None:
    sheet = book.add_worksheet("Summary", PLAN_COLOUR)
    sheet.hide_gridlines(2)
    book.write(sheet, 0, 0, report.title, LABEL_STYLES["title"])
    lines = [(text, LABEL_STYLES["name"]) for text in report.findings]
    lines += [(f"Sheet {t.title}. {t.note}", LABEL_STYLES["remark"]) for t in report.tables if t.note]
    for row, (text, style) in enumerate(lines, 1):
        book.write(sheet, row, 0, text, style)
    tops = []
    for number, chart in enumerate(each for each in report.charts if each.table.rows):
        tops.append(len(lines) + 2 + number * _ROWS_PER_CHART)
        sheet.insert_chart(tops[-1], 0, _drawn(book, chart))
    sheet.set_h_pagebreaks(tops[1:])


def _drawn(book: BookWriter, chart: Chart) -> Any:
    drawn = _levels(book, chart) if chart.kind == "levels" else _lines(book, chart)
    drawn.set_title({"name": chart.title, "name_font": {"size": 13}})
    drawn.set_y_axis({"name": chart.up, "major_gridlines": _GRID, "num_format": "General"})
    drawn.set_legend({"none": True} if chart.kind == "points" else {"position": "right"})
    drawn.set_size(_CHART_SIZE)
    return drawn


def _lines(book: BookWriter, chart: Chart) -> Any:
    is_timed = chart.kind == "curves"
    drawn = book.add_chart(
        {"type": "scatter", "subtype": "straight" if is_timed else "straight_with_markers"}
    )
    for series in chart.series:
        xs, ys = (
            [chart.table.title, series.rows.start + 1, c, series.rows.stop, c] for c in (series.x, series.y)
        )
        drawn.add_series({"name": series.name, "categories": xs, "values": ys, "line": {"width": 2}})
    scale = {"log_base": 10} if is_timed else {}
    drawn.set_x_axis({"name": chart.across, "num_format": "General", "crossing": "min", **scale})
    return drawn


def _levels(book: BookWriter, chart: Chart) -> Any:
    drawn, last = book.add_chart({"type": "line"}), len(chart.table.rows)
    for series in chart.series:
        xs, ys = ([chart.table.title, 1, column, last, column] for column in (series.x, series.y))
        dot = {"type": "circle", "size": 7}
        drawn.add_series({"name": series.name, "categories": xs, "values": ys, "marker": dot})
    drawn.set_x_axis({"name": "Level", "label_position": "low"})
    return drawn


def _side_by_side(chart: Chart) -> Chart:
    """Excel starts every line at the left, so each needs a column that is empty beside the others' rows."""
    source, every_series = chart.table, chart.series
    rows = [
        [
            source.rows[row][own.x],
            *(source.rows[row][own.y] if each is own else None for each in every_series),
        ]
        for own in every_series
        for row in own.rows
    ]
    table = Table(chart.title, [Column("Level"), *(Column(each.name) for each in every_series)], rows)
    series = [Series(each.name, 0, column, range(len(rows))) for column, each in enumerate(every_series, 1)]
    return chart._replace(table=table, series=series)
