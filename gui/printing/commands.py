"""Printing and exporting as the planner asks for them: a dialog, progress, and any error."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from core.io.export.list_changes import handed_out
from core.io.export.list_sheets import write_list_workbook
from core.io.export.options import ExportOptions, ListChoice
from core.io.export.plan_view import WorkList
from core.io.export.shop_view import ShopView
from core.io.export.summary import plan_warning
from core.io.export.views import view_of
from core.io.monitor import Monitor
from core.language import in_language, marked, tr
from core.model import InputError, ShopProblem
from gui.background import run_with_progress
from gui.charts import PlanView
from gui.document import Document
from gui.file_dialogs import choose_file_to_write
from gui.language import paper_language
from gui.messages import show_error, show_notice
from gui.printing.chart_pages import chart_printout
from gui.printing.files import usual_layout, write_image, write_pdf
from gui.printing.list_dialog import ListDialog, Use, remembered_columns
from gui.printing.page import Printout, draw_pages, send_pages
from gui.printing.work_lists import changes_printout, work_list_printout

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

PDF = {".pdf": marked("PDF document")}
CHART_KINDS = PDF | {".png": marked("PNG picture"), ".svg": marked("SVG drawing")}
LIST_FILES = PDF | {".xlsx": marked("Excel workbook")}


def print_chart(parent: QWidget, view: PlanView) -> None:
    """The times in view, with every row."""
    chart = view.current_chart()
    if chart.gantt is not None:
        with in_language(paper_language()):
            printout = chart_printout(chart.gantt, chart.canvas.span, view.document.is_stale)
        _print(parent, printout)


def export_chart(parent: QWidget, view: PlanView) -> Path | None:
    """Returns the file, if one was written."""
    chart = view.current_chart()
    if (gantt := chart.gantt) is None:
        return None
    span, is_stale, top_row = (
        chart.canvas.span,
        view.document.is_stale,
        chart.canvas.frame().rows(len(gantt.rows.names)).start,
    )
    with in_language(paper_language()):
        printout = chart_printout(gantt, span, is_stale)

    def write(path: Path, monitor: Monitor) -> None:
        if path.suffix.lower() in PDF:
            write_pdf(path, printout, monitor)
        else:
            write_image(path, gantt, span, is_stale, top_row, printout.language)

    return _export(parent, tr("Export the chart"), printout.name, CHART_KINDS, write)


def choose_work_lists(parent: QWidget, document: Document, use: Use) -> ListChoice | None:
    """None if the planner cancels."""
    problem, result = document.planned_problem, document.result
    if not isinstance(problem, ShopProblem) or result is None:
        return ListChoice()
    view = run_with_progress(parent, tr("Listing the work…"), partial(ShopView, problem, result))
    if view is None:
        return None
    dialog = ListDialog(parent, use, problem, result.operations, view.lists, handed_out(document.project))
    choice = dialog.choice if dialog.exec() else None
    dialog.deleteLater()
    return choice


def print_work_lists(parent: QWidget, document: Document, choice: ListChoice | None = None) -> bool:
    """Whether they were printed. With no `choice`, they have all open work."""
    lists = _work_lists(parent, document, choice)
    return bool(lists) and _print(parent, _list_printout(document, lists, choice))


def export_work_lists(parent: QWidget, document: Document, choice: ListChoice | None = None) -> Path | None:
    """Returns the file, if one was written."""
    if not (lists := _work_lists(parent, document, choice)):
        return None
    printout = _list_printout(document, lists, choice)

    def write(path: Path, monitor: Monitor) -> None:
        if path.suffix.lower() in PDF:
            write_pdf(path, printout, monitor)
        else:
            write_list_workbook(path, lists, printout.warning, monitor, printout.language)

    return _export(parent, tr("Export the work lists"), printout.name, LIST_FILES, write)


def export_options(view: PlanView) -> ExportOptions:
    """For an export that looks like the screen, with the planner's columns on its work lists."""
    options = ExportOptions(
        ListChoice(columns=remembered_columns()),
        is_stale=view.document.is_stale,
        list_language=paper_language(),
    )
    gantt = view.current_chart().gantt
    return options._replace(colours=gantt.colours_by_step()) if gantt and gantt.data.shop else options


def _work_lists(parent: QWidget, document: Document, choice: ListChoice | None) -> list[WorkList]:
    problem, result = document.planned_problem, document.result
    if problem is None or result is None:
        return []
    chosen = choice or ListChoice(columns=remembered_columns())

    @in_language(paper_language())
    def list_the_work(monitor: Monitor) -> list[WorkList]:
        return view_of(problem, result, monitor).work_lists(chosen)

    lists = run_with_progress(parent, tr("Listing the work…"), list_the_work)
    if lists == []:
        show_notice(parent, tr("There is no work to list."), [])
    return lists or []


def _list_printout(document: Document, lists: list[WorkList], choice: ListChoice | None) -> Printout:
    assert document.result is not None
    printout = changes_printout if choice and choice.since is not None else work_list_printout
    with in_language(paper_language()):
        return printout(lists, document.problem.name, plan_warning(document.result, document.is_stale))


def _export(
    parent: QWidget, title: str, name: str, kinds: dict[str, str], write: Callable[[Path, Monitor], None]
) -> Path | None:
    described = {suffix: tr(description) for suffix, description in kinds.items()}
    if (path := choose_file_to_write(parent, title, name, described)) is None:
        return None

    def work(monitor: Monitor) -> Path:
        write(path, monitor)
        return path

    try:
        return run_with_progress(parent, tr("Writing {file}…", file=path.name), work)
    except InputError as error:
        show_error(parent, tr("The file cannot be written."), error)
        return None


def _print(parent: QWidget, printout: Printout) -> bool:
    """On Windows a job that has begun cannot be taken back, so Cancel is offered only until it begins."""
    if (printer := _choose_printer(parent, printout.name)) is None:
        return False
    try:
        pages = run_with_progress(parent, tr("Preparing the pages…"), partial(draw_pages, printer, printout))
        if pages:
            title = tr("Sending the pages. To stop them now, cancel the job in the printer's queue.")
            run_with_progress(parent, title, partial(send_pages, printer, pages), can_cancel=False)
    except InputError as error:
        show_error(parent, tr("This cannot be printed."), error)
        return False
    return bool(pages)


def _choose_printer(parent: QWidget, name: str) -> "QPrinter | None":
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter  # It loads the system's printing libraries.

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    layout = usual_layout()
    printer.setPageOrientation(layout.orientation())
    printer.setPageMargins(layout.margins(), layout.units())
    printer.setDocName(name)
    dialog = QPrintDialog(printer, parent)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    return printer if is_accepted else None
